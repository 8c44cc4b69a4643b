"""Whether two records of an edition name the same publisher and place. A word counts as far as it is rare."""

from functools import lru_cache
from itertools import product, starmap

from msgspec import Struct
from rapidfuzz.distance import Indel

from mappings.keys import is_mention
from mappings.model import Link
from mappings.values.publishers import COMMON_WORDS, publisher
from pipeline.matching.evidence import Member
from pipeline.matching.fields import AGREE, CLOSE, DIFFER, UNKNOWN, Agreement, Field
from pipeline.matching.words import CACHED, SMALL, Words, abbreviates, is_latin, significant, spellings, vocabulary

_PARTICLES = vocabulary("particles") | SMALL
_FIRM_WORDS = vocabulary("firm") | _PARTICLES
_COMMON = COMMON_WORDS | vocabulary("issuer") | vocabulary("forenames")
_PRINTERS = vocabulary("printer")
_ISSUERS = vocabulary("issuer")
_TOWNS = spellings("towns")
_BEST_FIRST = AGREE, CLOSE, UNKNOWN, DIFFER
_SHORTEST_ABBREVIATION = 3
_RESPELT = 0.7


class _Publisher(Struct, frozen=True, gc=False):
    words: Words
    """Without those that only say what sort of firm it is."""
    rare: Words
    run_together: str
    acronym: str
    is_printer: bool

    def __str__(self) -> str:
        return " ".join(self.words)


Publishers = tuple[_Publisher, ...]


def publishers_of(member: Member) -> Publishers:
    keys = [_worded_key(link) for link in member.facts.links if link.role == "publisher"]
    return tuple(filter(None, map(_publisher, keys)))


def _worded_key(link: Link) -> str:
    """A publisher's number or id says nothing to another source, but the name that it quotes does."""
    if is_mention(link.key):
        return link.key
    return (publisher(link.target.name) or link).key


@lru_cache(4 * CACHED)  # Every edition's keys need it.
def _publisher(key: str) -> _Publisher | None:
    name = significant(key.partition(":")[2])
    acronym = "".join([word[0] for word in name]) if len(name) > 2 else ""
    words = tuple([word for word in name if len(word) > 1 and word not in _FIRM_WORDS] or filter(None, [acronym]))
    rare = tuple([word for word in words if word not in _COMMON])
    return _Publisher(words, rare, "".join(name), acronym, not _PRINTERS.isdisjoint(name)) if words else None


def telling_word(publishers: Publishers) -> str:
    """The one that another record of the edition is likeliest to have too."""
    return max([word for each in publishers for word in each.rare] or publishers[0].words, key=len)


def _compare_publishers(a: Publishers, b: Publishers) -> Agreement:
    return min((_compare(ours, theirs) for ours, theirs in product(a, b)), key=_BEST_FIRST.index)


def _compare(a: _Publisher, b: _Publisher) -> Agreement:
    """Unknown: one record may name the real publisher in place of a printer, of "The Society", or of "Oxford"."""
    short, long = sorted((a.words, b.words), key=len)
    is_within = all(_has(long, word) for word in short)
    if _has_a_rare_word_of(a, b) or _has_a_rare_word_of(b, a) or "".join(short) == "".join(long):
        return AGREE
    if is_within and (len(short) > 1 or len(long) == 1):
        return AGREE
    if a.acronym in b.words or b.acronym in a.words or any(starmap(_is_respelt, product(a.rare, b.rare))):
        return CLOSE
    are_two_printers = a.is_printer and b.is_printer and a.rare and b.rare
    is_vague = is_within or _ISSUERS.issuperset(short) or ((a.is_printer or b.is_printer) and not are_two_printers)
    return UNKNOWN if is_vague or is_latin(short[0]) != is_latin(long[0]) else DIFFER


def _has_a_rare_word_of(a: _Publisher, b: _Publisher) -> bool:
    return any(_has(a.rare, word) or (len(word) > 5 and word in a.run_together) for word in b.rare)


def _is_respelt(a: str, b: str) -> bool:
    """As by another scheme of romanization: "Yaqazah", "Yaqdhah"."""
    return a[:2] == b[:2] and min(len(a), len(b)) > 4 and Indel.normalized_similarity(a, b) >= _RESPELT


def places_of(member: Member) -> Words:
    return _places(member.facts.places)


@lru_cache(CACHED)
def _places(places: tuple[str, ...]) -> Words:
    words = (word for word in significant(" ".join(places)) if len(word) > 1 and word not in _PARTICLES)
    return tuple(_TOWNS.get(word, word) for word in words)


def _compare_places(a: Words, b: Words) -> Agreement:
    """A firm has several seats, and a town several names, so places can only agree."""
    return AGREE if any(_has(b, word) for word in a) else UNKNOWN


def _has(words: Words, word: str) -> bool:
    """Whether it is among them, shortened or misspelt."""
    long_enough = (other for other in words if min(len(word), len(other)) >= _SHORTEST_ABBREVIATION)
    return word in words or any(abbreviates(word, other) for other in long_enough)


PUBLISHER = Field("publisher", publishers_of, _compare_publishers, most_values=50)
PLACE = Field("place", places_of, _compare_places, most_values=1)
