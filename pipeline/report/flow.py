"""The layout of the flow chart, in which a ribbon leads from each source to each type of entity that it feeds."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

MENTIONS = "Mentions"
_OTHERS = "Others"

_SOURCES_NAMED = 6
_RIBBONS_HEIGHT = 300
_THINNEST = 1.0
_LABEL_HEIGHT = 36
_GAP = 8

Weights = Mapping[tuple[str, str], float]
"""By the names of a ribbon's left and right end."""


class Post(NamedTuple):
    """Where ribbons start or end."""

    name: str
    total: int
    top: float
    height: float


class Ribbon(NamedTuple):
    source: str
    type: str
    total: int
    left: float
    right: float
    height: float


class Flow(NamedTuple):
    sources: list[Post]
    types: list[Post]
    ribbons: list[Ribbon]
    height: float


def lay_out(records: Mapping[str, Mapping[str, int]], stubs: Mapping[str, int]) -> Flow:
    """Heights are in pixels. Names that start with a capital cannot be a source's, which is in lower case."""
    counts = _counts(records, stubs)
    scale = _RIBBONS_HEIGHT / max(1, counts.total())
    heights = {ends: max(_THINNEST, count * scale) for ends, count in counts.items()}
    names = list(dict.fromkeys(source for source, _ in counts))
    types = sorted({type_ for _, type_ in counts}, key=lambda type_: (_mean_place(counts, names, type_), type_))
    height = max(sum(map(_room, _sums(heights, side).values())) for side in (0, 1))
    sources, targets = (_posts(order, counts, heights, side, height) for side, order in enumerate((names, types)))

    ribbons = []
    left, right = ({post.name: post.top for post in posts} for posts in (sources, targets))
    for ends in sorted(counts, key=lambda ends: (names.index(ends[0]), types.index(ends[1]))):
        source, type_ = ends
        ribbons.append(Ribbon(source, type_, counts[ends], left[source], right[type_], heights[ends]))
        left[source] += heights[ends]
        right[type_] += heights[ends]
    return Flow(sources, targets, ribbons, height)


def _counts(records: Mapping[str, Mapping[str, int]], stubs: Mapping[str, int]) -> Counter[tuple[str, str]]:
    counts: Counter[tuple[str, str]] = Counter()
    for place, source in enumerate(sorted(records, key=lambda source: -sum(records[source].values()))):
        name = source if place < _SOURCES_NAMED else _OTHERS
        counts.update({(name, type_): count for type_, count in records[source].items()})
    counts.update({(MENTIONS, type_): count for type_, count in stubs.items()})
    return counts


def _mean_place(counts: Weights, names: list[str], type_: str) -> float:
    """Putting each type level with the sources that feed it keeps the crossings few."""
    feeds = [counts.get((name, type_), 0) for name in names]
    return sum(place * count for place, count in enumerate(feeds)) / sum(feeds)


def _sums(weights: Weights, side: int) -> dict[str, float]:
    names = {ends[side] for ends in weights}
    return {name: sum(weight for ends, weight in weights.items() if ends[side] == name) for name in names}


def _room(height: float) -> float:
    return max(height, _LABEL_HEIGHT) + _GAP


def _posts(names: list[str], counts: Weights, heights: Weights, side: int, height: float) -> list[Post]:
    totals, own = _sums(counts, side), _sums(heights, side)
    slack = (height - sum(map(_room, own.values()))) / max(1, len(names))
    posts, top = [], 0.0
    for name in names:
        room = _room(own[name]) + slack
        posts.append(Post(name, int(totals[name]), top + (room - own[name]) / 2, own[name]))
        top += room
    return posts
