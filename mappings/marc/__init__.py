"""What is particular to MARC 21: whole fields read as headings, titles and links, and the kinds of record."""
