"""Records by source and type, and how many of them have each main field."""

from msgspec import Struct

from pipeline.normalize.gate import fill_rates
from pipeline.workspace.manifest import Manifest


class FillRate(Struct, frozen=True):
    source: str
    type: str
    field: str
    rate: float
    previous: float | None
    """None if the earlier run had no records of this source and type."""


def fill_before(manifest: Manifest, number: int) -> tuple[int | None, dict[str, int]]:
    """The last run before a given one that left any records, and its counts."""
    earlier = (run for run in reversed(manifest.runs) if run.number < number and run.fill)
    return next(((run.number, run.fill) for run in earlier), (None, {}))


def compare_fill(now: dict[str, int], before: dict[str, int]) -> list[FillRate]:
    """A field that no record has any more is not counted in `now`, and is the one that matters most.

    >>> compare_fill({"loc/Edition": 4}, {"loc/Edition": 4, "loc/Edition/isbn": 1})
    [FillRate(source='loc', type='Edition', field='isbn', rate=0.0, previous=0.25)]
    """
    new, old = ({(source, type_, name): rate for source, type_, name, rate in fill_rates(f)} for f in (now, before))
    return [
        FillRate(*key, new.get(key, 0.0), old.get(key, 0.0) if kind in before else None)
        for key in sorted(new.keys() | old.keys())
        if (kind := "/".join(key[:2])) in now
    ]
