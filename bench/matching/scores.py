"""Pairwise precision and recall of a grouping against labels, and where the two disagree."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from math import comb
from typing import NamedTuple, TypeVar

Item = TypeVar("Item", bound=Hashable)

_SHOWN_OF_LARGEST = 3


class Score(NamedTuple):
    """Counts of pairs."""

    right: int
    false: int
    missed: int

    @property
    def precision(self) -> float | None:
        return self.right / (self.right + self.false) if self.right + self.false else None

    @property
    def recall(self) -> float | None:
        return self.right / (self.right + self.missed) if self.right + self.missed else None

    def cells(self, *, with_precision: bool = True) -> str:
        """For a table with the columns of `SCORE_COLUMNS`."""
        precision = self.precision if with_precision else None
        shares = ["-" if share is None else f"{share:.4f}" for share in (precision, self.recall)]
        return " | ".join([*shares, *(f"{count:,}" for count in self)])


SCORE_COLUMNS = "Precision | Recall | Right pairs | False | Missed"


class Result(NamedTuple):
    name: str
    score: Score
    target: str
    note: str = ""
    misses: Sequence[str] = ()
    has_precision: bool = True
    """False where the right and the false pairs come from different labels."""

    def row(self) -> str:
        return f"| {self.name} | {self.score.cells(with_precision=self.has_precision)} | {self.target} | {self.note} |"


def pairwise(labels: Mapping[Item, Hashable], groups: Mapping[Item, str | None]) -> Score:
    """Over all pairs of labelled items. An item whose group is None is joined with nothing."""
    placed = [(label, groups[item]) for item, label in labels.items() if groups[item] is not None]
    right = _pairs(placed)
    return Score(right, _pairs(group for _, group in placed) - right, _pairs(labels.values()) - right)


def _pairs(values: Iterable[Hashable]) -> int:
    return sum(comb(count, 2) for count in Counter(values).values())


def disagreements(
    labels: Mapping[Item, str],
    groups: Mapping[Item, str | None],
    cite: Callable[[Item], str],
    title_of: Callable[[str], str],
) -> Iterator[str]:
    """The lines for each group with several labels, and then for each label in several groups."""
    by_group: dict[str, dict[str, list[Item]]] = defaultdict(lambda: defaultdict(list))
    by_label: dict[str, dict[str | None, list[Item]]] = defaultdict(lambda: defaultdict(list))
    for item, label in labels.items():
        by_label[label][groups[item]].append(item)
        if (group := groups[item]) is not None:
            by_group[group][label].append(item)
    for group, labelled in by_group.items():
        if len(labelled) > 1:
            yield from listing(f"wrongly joined in {title_of(group)}", labelled.items(), cite)
    for label, grouped in by_label.items():
        if len(grouped) > 1 or len(grouped.get(None, ())) > 1:
            parts = [(title_of(group) if group else "no entity", items) for group, items in grouped.items()]
            yield from listing(f"not joined: {label}", parts, cite)


def listing(headline: str, parts: Iterable[tuple[str, list[Item]]], cite: Callable[[Item], str]) -> Iterator[str]:
    """A few items of the largest part, and all of the others."""
    yield headline
    for place, (name, items) in enumerate(sorted(parts, key=lambda part: -len(part[1]))):
        yield f"  {len(items)} in {name}"
        yield from (f"    {cite(item)}" for item in (items if place else items[:_SHOWN_OF_LARGEST]))
