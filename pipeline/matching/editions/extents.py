"""What the extent says: pages, volumes, leaves, discs and running time."""

import re
from functools import lru_cache

from mappings.text import fold
from mappings.values.carriers import named_carrier
from pipeline.matching.evidence import Member
from pipeline.matching.fields import AGREE, CLOSE, CONFLICT, DIFFER, UNKNOWN, Agreement, Field
from pipeline.matching.words import CACHED, Words

_VOLUME = r"(?:v|vols?|volumes|volumi|Bde?|Bände|Teile|Hefte|cahiers|t|tomes|tomos|pts?|parts)\b"
_VOLUMES = re.compile(rf"\b(\d{{1,3}}) ?{_VOLUME}(\.? in 1\b)?")
_UNCOUNTED = re.compile(rf"(?!v\.?,){_VOLUME}\.?(?:$| ?[<(;:])|(?:CD|DVD|(?:Compact|sound|audio) ?[Dd]isc)s$")
_LEAVES = re.compile(r"lea(?:f|ves)|fragment|Bl(?:att|ätter)", re.I)
_ESTIMATE = re.compile(r"(?:ca\.|circa|approximately|etwa) ?\[?\d")
_FIGURES_OR_WORD = re.compile(r"\d+|[^\W\d]+")
_DAMAGED = ("partial", "incomplete", "fragment", "fragments", "imperfect")
_COUNTED = re.compile(r"(?<![\d/])(\d{1,3})(?: ?x)? ?([^\W\d][^\d(+,;:]*)")
_TIME = re.compile(
    r"(?:(\d{1,2}) ?(?:h|hrs?|hours?|Std|Stunden?|heures?|or[ae])\b\W*)?(\d{1,4}) ?(?:[Mm]in|mn\b|['’′](?!['’′]))"
    r"|(?:(\d{1,2}):)?(\d{1,3}):\d\d\b"
    r"|(\d{1,2}) ?(?:h|hrs?|hours?|Std|Stunden?|heures?|or[ae])(?![^\W\d])\W*(\d\d\b)?"
)
_SEVERAL_TIMES = re.compile(r"\b(?:each|je|à|chacun|ciascuno)\b|\d ?x ?\d|\d[,;+] ?\d+ ?[Mm]in")
_FEWEST_PAGES = 6
"""A handful of pages is more often the front matter of a record that breaks off."""


def pages_of(member: Member) -> int | None:
    facts = member.facts
    return facts.pages if (facts.pages or 0) >= _FEWEST_PAGES and not _ESTIMATE.match(facts.extent) else None


def _compare_pages(a: int, b: int) -> Agreement:
    """Libraries give the last numbered page, and the trade counts every leaf."""
    gap = abs(a - b)
    if gap <= max(2, max(a, b) // 33):
        return CLOSE
    return DIFFER if gap <= max(32, max(a, b) // 3) else CONFLICT


def _compare_pages_of_music(a: int, b: int) -> Agreement:
    """Most pieces are short, so two pages more are another one."""
    agreement = _compare_pages(a, b)
    return DIFFER if agreement is CLOSE and abs(a - b) > max(a, b) // 33 else agreement


def volumes_of(member: Member) -> int | None:
    """The number of volumes, if the extent states it."""
    return _volumes(member.facts.extent)[0]


@lru_cache(CACHED)
def _volumes(extent: str) -> tuple[int | None, bool]:
    """With whether they are bound as one."""
    found = _VOLUMES.search(extent)
    return (int(found[1]), bool(found[2])) if found else (None, False)


def _volume_counts(member: Member) -> frozenset[int]:
    """A set that is paged throughout may be bound, and described, as one volume."""
    count, is_bound_as_one = _volumes(member.facts.extent)
    return frozenset(filter(None, (count, 1 if is_bound_as_one or pages_of(member) else None)))


def _compare_volume_counts(a: frozenset[int], b: frozenset[int]) -> Agreement:
    if a & b:
        return AGREE
    return CONFLICT if {1} in (a, b) else DIFFER


def is_open_set(member: Member) -> bool:
    """Whether it is a set that is still appearing, by its date or by an extent without a number."""
    facts = member.facts
    return facts.is_open or bool(_UNCOUNTED.match(facts.extent) and not facts.pages)


def is_set(member: Member) -> bool:
    count, is_bound_as_one = _volumes(member.facts.extent)
    return member.facts.level == "set" or ((count or 1) > 1 and not is_bound_as_one) or is_open_set(member)


def is_one_piece(member: Member) -> bool:
    """Whether it is known to be one volume, disc or sheet."""
    facts = member.facts
    return bool(facts.pages or facts.level == "volume" or facts.extent.startswith("1 ")) and not is_set(member)


def _leaves(member: Member) -> Words | None:
    """What there is of a fragment or a broadside, whose few leaves give no count of pages to compare."""
    extent = member.facts.extent
    return None if pages_of(member) or not _LEAVES.search(extent) else tuple(_FIGURES_OR_WORD.findall(fold(extent)))


def _compare_leaves(a: Words, b: Words) -> Agreement:
    ours, theirs = ({word for word in words if word.isdigit() or word in _DAMAGED} for words in (a, b))
    return UNKNOWN if ours == theirs else DIFFER


@lru_cache(CACHED)
def discs(extent: str) -> int | None:
    """How many discs, cassettes or reels there are.

    >>> [discs(each) for each in ("2 sound discs (96 min.)", "1 coffret (3 DVD)", "1 online resource", "CDs")]
    [2, 3, None, None]
    """
    counts = (int(count) for count, what in _COUNTED.findall(extent) if named_carrier(what) not in (None, "online"))
    return next(counts, None)


def _compare_discs(a: int, b: int) -> Agreement:
    """One library counts the bonus disc, and another notes it."""
    return DIFFER if abs(a - b) == 1 else CONFLICT


@lru_cache(CACHED)
def minutes(extent: str) -> int | None:
    """The running time, unless the extent gives several.

    >>> [minutes(each) for each in ("1 DVD (ca. 118 Min.)", "1 DVD (1 h 58)", "1 CD (1:58:10)", "1 CD (58'10'')")]
    [118, 118, 118, 58]
    >>> minutes("2 cassettes (3 hr., 16 min.)"), minutes("2 DVDs (je 45 Min.)"), minutes("2 CDs (61:02, 58:40)")
    (196, None, None)
    """
    times = _TIME.findall(extent)
    if len(times) != 1 or _SEVERAL_TIMES.search(extent):
        return None
    hours, rest = ("".join(times[0][start::2]) or "0" for start in (0, 1))
    return 60 * int(hours) + int(rest)


def _compare_minutes(a: int, b: int) -> Agreement:
    """The box and the player may say otherwise, so a shared number outweighs any gap."""
    return CLOSE if abs(a - b) <= max(1, max(a, b) // 33) else DIFFER


PAGES = Field("pages", pages_of, _compare_pages)
PAGES_OF_MUSIC = Field("pages", lambda member: member.facts.pages, _compare_pages_of_music)
VOLUMES = Field("volumes", _volume_counts, _compare_volume_counts)
LEAVES = Field("leaves", _leaves, _compare_leaves)
DISCS = Field("discs", lambda member: discs(member.facts.extent), _compare_discs)
RUNNING_TIME = Field("running time", lambda member: minutes(member.facts.extent), _compare_minutes)
