"""A table of contents that is written as one text."""

import re

from mappings.values.punctuation import trim_punctuation

_BREAK = re.compile(r"(?<!\d)--+|--+(?!\d)|\. ?[–—] | — ")


def entries(text: str) -> list[str]:
    """Two hyphens part the entries, except between numbers.

    >>> entries("The ferry.--The war, 1914--1918 -- The mill.")
    ['The ferry', 'The war, 1914--1918', 'The mill']
    """
    return list(filter(None, map(trim_punctuation, _BREAK.split(text))))
