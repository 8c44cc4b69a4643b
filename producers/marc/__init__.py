"""MARC 21 in each of its serializations."""
