"""Merges two lines of change to the same fields."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from pipeline.errors import BibmillError, UsageError
from pipeline.review.cases.fields import Fields, differing, shown, told

_LEADERS = {"heading": "sort_name", "sort_name": "name", "name": "title", "year": "release_date"}
"""A choice for one field also settles a conflict in the field that is derived from it."""


class ConflictError(BibmillError):
    """Both sides changed a field, and nobody has said which to keep."""


@dataclass(frozen=True)
class ThreeWay:
    base: Fields
    ours: Fields
    theirs: Fields
    merged: Fields
    """With our value wherever there is a conflict."""
    conflicts: tuple[str, ...]

    def settled(self, keep: Mapping[str, str]) -> Fields:
        for name, side in keep.items():
            if side not in ("ours", "theirs"):
                raise UsageError(f"Cannot keep {name}={side}: the choice is `ours` or `theirs`.")
            if name not in self.ours | self.theirs | self.base:
                raise UsageError(f"Cannot keep {name}={side}: neither side has such a field.")
        choices = {name: _choice(name, keep) for name in (*self.conflicts, *keep)}
        if open_ := [name for name, side in choices.items() if not side]:
            lines = [
                f"{n}: {told(shown(self.ours.get(n)))} (ours), {told(shown(self.theirs.get(n)))} (theirs)"
                for n in open_
            ]
            hint = f"Choose with --keep {open_[0]}=ours or --keep {open_[0]}=theirs."
            raise ConflictError("\n  ".join(["Both sides changed", *lines]) + f"\n{hint}")
        return self.merged | {n: (self.ours if side == "ours" else self.theirs).get(n) for n, side in choices.items()}


def three_way(base: Fields, ours: Fields, theirs: Fields, edited: Collection[str]) -> ThreeWay:
    """Take their changes into ours. Only a field that was edited can be in conflict.

    >>> base = {"name": "A", "year": 1, "aliases": ("x", "y")}
    >>> ours, theirs = {"name": "B", "year": 1, "aliases": ("x", "y", "z")}, {"name": "C", "year": 2, "aliases": ("y",)}
    >>> result = three_way(base, ours, theirs, edited=["name", "aliases"])
    >>> result.merged, result.conflicts
    ({'name': 'B', 'year': 2, 'aliases': ('y', 'z')}, ('name',))
    """
    merged, conflicts = dict(ours), []
    for name, their in differing(base, theirs).items():
        old, our = base.get(name), ours.get(name)
        if our in (old, their):
            merged[name] = their
        elif isinstance(our or their, tuple) and not _both_replace(old or (), our or (), their or ()):
            merged[name] = united(old or (), our or (), their or ())
        elif name in edited:
            conflicts.append(name)
        else:
            merged[name] = their
    return ThreeWay(base, ours, theirs, merged, tuple(conflicts))


def _both_replace(old: tuple[Any, ...], ours: tuple[Any, ...], theirs: tuple[Any, ...]) -> bool:
    """Whether both sides took out the same item, and each put in something else."""
    before, our, their = set(old), set(ours), set(theirs)
    return bool(before - our - their and our - before - their and their - before - our)


def united(old: tuple[Any, ...], ours: tuple[Any, ...], theirs: tuple[Any, ...]) -> tuple[Any, ...]:
    """A list with both sides' additions and removals."""
    kept = [item for item in ours if item in theirs or item not in old]
    return (*kept, *(item for item in theirs if item not in old and item not in ours))


def _choice(name: str, keep: Mapping[str, str]) -> str:
    return keep.get(name) or (_choice(_LEADERS[name], keep) if name in _LEADERS else "")
