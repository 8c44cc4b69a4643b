"""Comparing titles, which catalogues cut, divide and spell in different ways.

Words that one title leaves out say little. Words that stand in place of others ("Ohio", "Iowa") mean another book.
"""

import re
from collections.abc import Container, Iterator
from functools import lru_cache
from itertools import pairwise

from msgspec import Struct
from rapidfuzz.distance import Indel

from mappings.model import Description
from pipeline.matching.fields import AGREE, CLOSE, CONFLICT, DIFFER, Agreement
from pipeline.matching.words import CACHED, Words, abbreviates, alike, in_figures, numbers, significant, vocabulary

_PART_WORDS = vocabulary("part")
_LONE_LETTER = re.compile(r" [A-HJ-UWYZ]\b")  # Many times quicker to look for.
_LETTERED = re.compile(r"(\w{2,})\.? ([A-HJ-UWYZ])(?=$|[,;:)]| [^A-Z]|\.$| *$)")
_GENRES = vocabulary("genre")
_GENERIC = vocabulary("collective") | vocabulary("generic")


class Title(Struct, frozen=True, gc=False):
    proper: Words
    subtitle: Words
    number: Words
    part: Words
    """The name of the part."""
    names_series: bool = False
    """Whether it ends as the trade's titles do, in a series with a number: "Dune (Dune chronicles, book 1)"."""

    @property
    def words(self) -> Words:
        return self.proper + self.subtitle + self.number + self.part

    def __str__(self) -> str:
        return " ".join(self.words)


def title_of(facts: Description) -> Title | None:
    return _cached_title(facts.name, facts.title, facts.subtitle, facts.part_number, facts.part_name)


def read_title(name: str, title: str, subtitle: str = "", part_number: str = "", part_name: str = "") -> Title | None:
    """For a title that is needed once, and not worth a place in the cache."""
    proper = in_figures(significant(title or name))
    if not proper:
        return None
    rest = in_figures(significant(subtitle)) if subtitle else ()
    number = _part_number(part_number) if part_number else _letters(f"{title or name} {subtitle}")
    part = in_figures(significant(part_name)) if part_name else ()
    names_series = not number and name[-1:] == ")" and _names_series(name)
    return Title(proper, () if _GENRES.issuperset(rest) else rest, number, part, names_series)


_cached_title = lru_cache(CACHED)(read_title)


def _part_number(text: str) -> Words:
    words = in_figures(significant(text))
    return numbers(words) or tuple(word for word in words if word not in _PART_WORDS)


def _letters(text: str) -> Words:
    """A letter that numbers a part. Roman numerals are numbers already.

    >>> _letters("Spelling workshop: level A, teacher's edition"), _letters("The book a child needs")
    (('a',), ())
    """
    if not _LONE_LETTER.search(text):
        return ()
    return tuple(letter.lower() for word, letter in _LETTERED.findall(text) if word.lower() in _PART_WORDS)


def _names_series(title: str) -> bool:
    before, _, bracket = (in_figures(significant(text)) for text in title.rpartition("("))
    series = tuple(word for word in bracket if not word.isdigit() and word not in _PART_WORDS)
    # "Naruto (Naruto, vol. 2)" is a volume, with no title of its own.
    return series not in ((), before) and bracket[-1].isdigit() and not numbers(before)


def volume_of(title: Title) -> Words:
    """The number of the part, also where a record has it in the title: "Papers, vol. 2", "Faust, erster Teil"."""
    words = title.proper + title.subtitle
    if title.number or _PART_WORDS.isdisjoint(words):
        return title.number
    pairs = list(pairwise(words))
    after = tuple(number for word, number in pairs if word in _PART_WORDS and number.isdigit())
    before = tuple(number for number, word in pairs if word in _PART_WORDS and len(word) > 3 and number.isdigit())
    is_span = len(after) == 1 and any(a == after[0] and b.isdigit() and len(b) < 3 for a, b in pairs)  # "Band 1 und 2"
    return () if is_span else after or before


def has_generic_word(words: Words) -> bool:
    return not _GENERIC.isdisjoint(words)


def distinctive_words(words: Words) -> int:
    return len([word for word in words if word not in _GENERIC and not word.isdigit()])


def is_generic(words: Words, names: Container[str] = ()) -> bool:
    """Whether unrelated books could well have this title. The words of the author's name add nothing to it.

    >>> is_generic(("annual", "report", "1998")), is_generic(("keatss", "poems"), {"keats"}), is_generic(("1984",))
    (True, True, False)
    """
    return has_generic_word(words) and all(
        word in _GENERIC or word.isdigit() or word in names or word.removesuffix("s") in names for word in words
    )


def compare_titles(a: Title, b: Title) -> Agreement:
    """Close: one leaves words out or misspells them. Differ: they start alike, and then part ways."""
    if "".join(a.words) == "".join(b.words):
        return AGREE
    if _other_part(a, b) or _other_part(b, a):
        return CONFLICT
    replaced = [(ours, theirs) for ours, theirs in _gaps(a.words, b.words) if not _same_but_for_slips(ours, theirs)]
    if any(other_numbers(ours, theirs) for ours, theirs in replaced):
        return CONFLICT
    one_in_other = _within(a.proper, b.words) or _within(b.proper, a.words)
    if not replaced and (one_in_other or alike("".join(a.words), "".join(b.words))):
        return CLOSE
    return DIFFER if one_in_other else CONFLICT


def other_numbers(a: Words, b: Words) -> bool:
    return bool(numbers(a) and numbers(b)) and not _nested(numbers(a), numbers(b))


def _other_part(title: Title, other: Title) -> bool:
    """Whether the title names a part, and the other is the whole or another part."""
    ours, theirs = volume_of(title), volume_of(other)
    if ours and theirs and not _nested(ours, theirs):
        return True
    if title.part and _within(title.part, other.words):
        return False
    if title.part and other.part:
        return not _within(other.part, title.words)
    return not _within(ours, other.words) if ours and not title.names_series else bool(title.part)


def _gaps(a: Words, b: Words) -> Iterator[tuple[Words, Words]]:
    """What each has between the runs of words that they share."""
    a, b = sorted((a, b))
    end_a = end_b = 0
    for start_a, start_b, size in Indel.opcodes(a, b).as_matching_blocks():
        if start_a > end_a or start_b > end_b:
            yield a[end_a:start_a], b[end_b:start_b]
        end_a, end_b = start_a + size, start_b + size


def _same_but_for_slips(a: Words, b: Words) -> bool:
    if not (a and b):
        return True
    if other_numbers(a, b):
        return False
    in_pairs = len(a) == len(b) and all(map(abbreviates, a, b))
    return in_pairs or _within(a, b) or _within(b, a) or abbreviates("".join(a), "".join(b))


def _within(words: Words, others: Words) -> bool:
    """Whether each word is among the others, where "hand book" and "handbook" are the same."""
    known = set(others)
    if known.issuperset(words):
        return True
    known.update(map("".join, pairwise(others)))
    known.update(word for pair in pairwise(words) if "".join(pair) in others for word in pair)
    return all(word in known or any(alike(word, other) for other in others) for word in words)


def _nested(a: Words, b: Words) -> bool:
    return set(a) <= set(b) or set(b) <= set(a)
