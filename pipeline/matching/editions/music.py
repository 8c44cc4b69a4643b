"""What tells one piece of music or one pressing from the next: its numbers, its key, and its publisher's number."""

import re
from collections import defaultdict
from functools import lru_cache
from itertools import product

from msgspec import Struct

from mappings.text import fold
from pipeline.matching.evidence import Member
from pipeline.matching.fields import AGREE, DIFFER, UNKNOWN, Agreement, Field
from pipeline.matching.words import CACHED

_NUMBER = re.compile(r"(?<![^\W\d])([Oo]p(?:us)?|[Nn](?:[or°º]|um[eé]ro|ummer)?|[A-Z][A-Za-z]{0,3})\.? ?(\d+[a-z]?)\b")
_LABELS = {"opus": "op", "kv": "k"} | dict.fromkeys(("n", "nr", "numero", "nummer"), "no")

_PITCHES = dict(zip("cdefgab", (0, 2, 4, 5, 7, 9, 11), strict=True))
_SYLLABLES = dict(zip(("do", "re", "mi", "fa", "sol", "la", "si", "ut"), "cdefgabc", strict=True))
_SHIFTS = {"flat": -1, "bemol": -1, "bemolle": -1, "sharp": 1, "diese": 1, "diesis": 1, "": 0}
_SHIFT = "|".join(filter(None, _SHIFTS))
_IN_ENGLISH = re.compile(rf"\b([a-g])(?: ({_SHIFT}))? (major|minor)\b")
_IN_SYLLABLES = re.compile(rf"\b({'|'.join(_SYLLABLES)})(?: ({_SHIFT}))? (majeur|mineur|maggiore|minore)\b")
_IN_GERMAN = re.compile(r"\b([a-h])(is|es|s|) (dur|moll)\b")
_SIGNS = str.maketrans({"♭": " flat", "♯": " sharp", "#": " sharp"})
_NAMES = "C", "C♯", "D", "E♭", "E", "F", "F♯", "G", "A♭", "A", "B♭", "B"

_NO_DIGIT = re.compile(r"\D")
_SUFFIX = re.compile(r"\d ?([a-z])$")
_FEWEST_DIGITS, _UNMISTAKABLE = 3, 6


class Composition(Struct, frozen=True, gc=False):
    marks: frozenset[tuple[str, str]]
    """Each number after its label, as ("op", "27"), and each key after "key"."""

    def __str__(self) -> str:
        return ", ".join(value if label == "key" else f"{label} {value}" for label, value in sorted(self.marks))


@lru_cache(CACHED)
def composition(title: str) -> Composition | None:
    """The numbers and keys in a title.

    >>> print(composition("Sonatas, piano, K. 333, B♭ major"), "=", composition("Sonate B-Dur KV 333"))
    k 333, B♭ major = k 333, B♭ major
    """
    marks = {(_LABELS.get(fold(label), fold(label)), number) for label, number in _NUMBER.findall(title)}
    marks.update(("key", key) for key in _keys(fold(title.translate(_SIGNS))))
    return Composition(frozenset(marks)) if marks else None


def _keys(text: str) -> list[str]:
    found = [(_PITCHES[note] + _SHIFTS[shift], mode) for note, shift, mode in _IN_ENGLISH.findall(text)]
    found += [(_PITCHES[_SYLLABLES[note]] + _SHIFTS[shift], mode) for note, shift, mode in _IN_SYLLABLES.findall(text)]
    for note, ending, mode in _IN_GERMAN.findall(text):  # There, H is B, and B is B flat.
        pitch = _PITCHES["b" if note == "h" else note] - (note == "b")
        found.append((pitch + (1 if ending == "is" else -1 if ending else 0), mode))
    return [f"{_NAMES[pitch % 12]} {'major' if mode[:2] in ('ma', 'du') else 'minor'}" for pitch, mode in found]


def _composition_of(member: Member) -> Composition | None:
    """From its own title, and from the uniform title that its work has."""
    facts = member.facts
    titles = [facts.name, *(link.target.name for link in facts.links if link.role == "work")]
    return composition(" ; ".join(titles))


def compare_compositions(a: Composition, b: Composition) -> Agreement:
    """Only numbers under one label are compared: "no. 14" may well be "op. 27"."""
    by_label: dict[str, tuple[set[str], set[str]]] = defaultdict(lambda: (set(), set()))
    for side, each in enumerate((a, b)):
        for label, value in each.marks:
            by_label[label][side].add(value)
    nested = [ours <= theirs or theirs <= ours for ours, theirs in by_label.values() if ours and theirs]
    if not nested:
        return UNKNOWN
    return AGREE if all(nested) else DIFFER


def publisher_numbers(member: Member) -> frozenset[str]:
    return frozenset(filter(None, map(_bare_number, member.facts.identifiers.get("publisher_number", ()))))


def _bare_number(number: str) -> str:
    """Its figures, and a closing letter, which marks a vocal score or a part. Records differ in the prefix.

    >>> [_bare_number(each) for each in ("BA 5678a", "DG 419 237-2", "Nr. 7")]
    ['5678a', '4192372', '']
    """
    digits, suffix = _NO_DIGIT.sub("", number).lstrip("0"), _SUFFIX.search(number)
    return digits + (suffix[1] if suffix else "") if len(digits) >= _FEWEST_DIGITS else ""


def _compare_publisher_numbers(a: frozenset[str], b: frozenset[str]) -> Agreement:
    """A label prints its number with and without the start of its bar code."""
    pairs = (sorted(pair, key=len) for pair in product(a, b))
    is_shared = any(short == long or (len(short) >= _UNMISTAKABLE and long.endswith(short)) for short, long in pairs)
    return AGREE if is_shared else DIFFER


COMPOSITION = Field("composition", _composition_of, compare_compositions)
PUBLISHER_NUMBER = Field("publisher's number", publisher_numbers, _compare_publisher_numbers)
