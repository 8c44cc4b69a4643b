"""Input of any size, modelled on real records.

A record depends only on its number, so a dump is the beginning of every larger one.
"""
