"""Matches the rows of someone's list against the catalogue, and gives the list back with what was found."""
