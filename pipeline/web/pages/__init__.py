"""The pages for readers and editors."""
