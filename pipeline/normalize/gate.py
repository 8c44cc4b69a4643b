"""Refuses a run that looks like an accident: a mass deletion, or a field that has gone missing."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from mappings.keys import source_of
from mappings.model import Description, Record
from pipeline.errors import RefusedError
from pipeline.settings import Settings

_FEW = 10
"""So many records prove nothing about a source, whatever their share."""
_NEARLY_ALL = 0.9


@dataclass
class Turnover:
    """Counts of the records that left and came, in the form of the manifest's `fill`."""

    removed: Counter[str] = field(default_factory=Counter)
    added: Counter[str] = field(default_factory=Counter)
    before: Counter[str] = field(default_factory=Counter)
    after: Counter[str] = field(default_factory=Counter)
    """With `before`, the two versions of the records that were replaced."""
    deleted: Counter[str] = field(default_factory=Counter)
    """By source. A redirect is no deletion."""

    def __add__(self, other: "Turnover") -> "Turnover":
        return Turnover(**{name: counts + getattr(other, name) for name, counts in vars(self).items()})

    def count_old(self, record: Record, *, replaced: bool) -> None:
        (self.before if replaced else self.removed).update(_filled(record))

    def count_new(self, record: Record, *, replaces: bool) -> None:
        if record.description:
            (self.after if replaces else self.added).update(_filled(record))
        elif replaces and not record.redirect:
            self.deleted[source_of(record.key)] += 1

    def applied_to(self, fill: dict[str, int]) -> dict[str, int]:
        return dict(sorted((Counter(fill) + self.added + self.after - self.removed - self.before).items()))


def check_gate(turnover: Turnover, fill: dict[str, int], settings: Settings) -> None:
    drop = settings.max_fill_drop
    # New records may differ in kind from the stored ones, so they are held only to fields that nearly all have.
    collapses = dict(_collapses(fill, turnover.applied_to(fill), _NEARLY_ALL, drop, "its"))
    collapses.update(_collapses(turnover.before, turnover.after, 0, drop, "the changed"))
    if faults := [*_mass_deletions(turnover, fill, settings.max_deleted), *collapses.values()]:
        raise RefusedError(
            "\n  ".join(["Nothing was published, because", *faults]) + "\nIf that is right, add --force."
        )


def fill_rates(fill: dict[str, int]) -> Iterator[tuple[str, str, str, float]]:
    """Source, type, field, and the share of records that have it."""
    for name, count in fill.items():
        kind, _, field_name = name.rpartition("/")
        if kind in fill:
            source, _, type_ = kind.rpartition("/")
            yield source, type_, field_name, count / fill[kind]


def _mass_deletions(turnover: Turnover, fill: dict[str, int], limit: float) -> Iterator[str]:
    for source, deleted in sorted(turnover.deleted.items()):
        stored = sum(count for name, count in fill.items() if name.rpartition("/")[0] == source)
        if deleted > max(_FEW, limit * stored):
            yield (
                f"{source} would lose {deleted:,} of its {stored:,} records ({deleted / stored:.0%}), "
                f"and max_deleted is {limit:.0%}."
            )


def _collapses(
    before: dict[str, int], after: dict[str, int], floor: float, limit: float, which: str
) -> Iterator[tuple[str, str]]:
    for source, type_, name, old in fill_rates(before):
        kind = f"{source}/{type_}"
        if old >= floor and before[f"{kind}/{name}"] > _FEW and after.get(kind, 0) > _FEW:
            new = after.get(f"{kind}/{name}", 0) / after[kind]
            if new < old * (1 - limit):
                text = f"in {source}, the fill rate of {name} in {which} {type_} records"
                yield f"{kind}/{name}", f"{text} would fall from {old:.0%} to {new:.0%}."


def _filled(record: Record) -> list[str]:
    kind = f"{source_of(record.key)}/{record.type}"
    return [kind, *(f"{kind}/{name}" for name in _main_fields(record.description))] if record.description else []


def _main_fields(facts: Description) -> Iterator[str]:
    linked = {
        "author" if link.target.type == "Author" and link.role != "subject" else link.role for link in facts.links
    }
    yield from linked.intersection(("author", "publisher", "subject"))
    values = {
        "name": facts.name,
        "isbn": "isbn" in facts.identifiers,
        "year": facts.year,
        "language": facts.languages,
        "pages": facts.pages,
        "dates": facts.begin_date or facts.end_date,
    }
    yield from (name for name, value in values.items() if value)
