"""Which shelf a mark stands on: by the scheme that its record states, or else by its form."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from mappings.model import Description
from pipeline.search.filing import NEIGHBOURS, Index, filing_key

_STATED: dict[str, Index] = {"lc": "call-number", "nlm": "call-number", "dewey": "dewey", "sudoc": "sudoc"}

_CUTTER = r" ?(?:\. ?x?[A-Z]|(?-i:[A-Z]{1,2}))\d"
_LC_CLASS = r"(?:[A-Z]{1,2}|DAW|DJK|K[A-Z]{2}) ?\d{1,4}(?:\.\d+)?"
_FORMS: dict[Index, re.Pattern[str]] = {
    "sudoc": re.compile(r"[A-Z]{1,4} ?\d+ ?\. ?(?:[A-Z]{1,3} ?)?\d+(?:[/-][A-Z\d][A-Z\d ]*)* ?:", re.I),
    "call-number": re.compile(rf"{_LC_CLASS}(?: \d{{4}})?{_CUTTER}", re.I),
    "dewey": re.compile(r"\d{3}(?:/?\.\d| (?:[A-Z][a-z]?\d|[A-Z]{2}|[A-Z][a-z]+$))"),
}
"""What leaves no doubt of a scheme, even after a prefix."""
# Without a cutter, a blank is all that tells the accession number "A 1234" from LC's class "A1234". NLM has the blank.
_CLASS_ALONE = re.compile(r"[A-Z]{1,3}\d|[A-Z]{1,3} \d+\.\d|(?:Q[S-Z]|W[A-Z]?) \d{1,3}(?!\d)", re.I)
_RUNS = "BD|BOX|CASSETTE|CDR?|DVD|LP|MC|MF|MICROFICHE|MICROFILM|MSS?|VHS|VIDEO"
_ACCESSION = re.compile(rf"(?:{_RUNS})[ -]*\d+(?!\d|\.\d|{_CUTTER})", re.I)
_PREFIX = re.compile(r"[^\s\d]+\s+|[+*]+|[fjq](?=[A-Z\d])")
_MOST_PREFIXES = 3


class Place(NamedTuple):
    shelf: Index
    mark: str
    """Without its prefix."""


def places_of(facts: Description) -> list[Place]:
    """Where a book files: first where its copies stand, and then under its class numbers."""
    places = [place_of(each.shelf_mark, each.scheme, each.prefix) for each in facts.holdings if each.shelf_mark]
    if facts.type == "Series":  # Its class numbers may be those of its volumes.
        return places + [place_of(mark) for mark in facts.shelf_marks]
    places += [place_of(number, "lc") for number in facts.call_numbers]
    places += map(place_of, facts.shelf_marks)
    if facts.dewey_numbers:
        taken = {filing_key("dewey", mark).partition(" ")[0] for shelf, mark in places if shelf == "dewey"}
        places += [Place("dewey", number) for number in facts.dewey_numbers if number not in taken]
    return places


@lru_cache(maxsize=NEIGHBOURS)
def place_of(mark: str, scheme: str = "", prefix: str = "") -> Place:
    """A mark that does not fit the stated scheme goes by its form. Whatever fits none is on the shelf of all others.

    >>> place_of("Oversize QL696.C4 O34"), place_of("CD 5100", "lc")
    (Place(shelf='call-number', mark='QL696.C4 O34'), Place(shelf='shelf-mark', mark='CD 5100'))
    """
    bare = mark.removeprefix(prefix).strip() or mark
    if scheme != "other" and not _ACCESSION.match(mark):
        stated = _STATED.get(scheme)
        if stated and filing_key(stated, bare):
            return Place(stated, bare)
        for rest in _without_prefixes(bare):
            for shelf, form in _FORMS.items():
                if (form.match(rest) or shelf == stated) and filing_key(shelf, rest):
                    return Place(shelf, rest)
        if _CLASS_ALONE.match(bare) and filing_key("call-number", bare):
            return Place("call-number", bare)
    # In "Video 12", what the record calls a prefix is the name of the run.
    return Place("shelf-mark", bare if bare[:1].isalpha() else mark)


def _without_prefixes(mark: str) -> Iterator[str]:
    """The mark, and what is left of it after each word that may be a prefix."""
    yield mark
    for _ in range(_MOST_PREFIXES):
        if not (found := _PREFIX.match(mark)):
            return
        mark = mark[found.end() :]
        yield mark
