"""Normalizers of single values, whatever source they come from."""
