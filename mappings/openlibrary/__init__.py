"""What is particular to Open Library: the shapes of its values, its links and the kinds of record."""
