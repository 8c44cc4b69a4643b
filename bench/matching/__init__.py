"""Precision and recall of the matching rules: on real records with labels, and on generated ones."""
