"""What an editor's choices in a merge come to."""

from collections.abc import Mapping

from pipeline.errors import UsageError
from pipeline.review.actions.editing import FIXED, YEARS, check_dates, follow_dates
from pipeline.review.cases.fields import TITLE_PARTS, Fields

NAMING = ("name", *TITLE_PARTS, "sort_name", "heading")
"""The fields that say what an entity is called. They are one choice."""


def whole_choices(first: Fields, second: Fields, choose: Mapping[str, str]) -> dict[str, str]:
    """Check the choices, and let one for any part of the name or title stand for all its parts."""
    for name, side in choose.items():
        value = first.get(name) or second.get(name)
        if name in FIXED or not value:
            raise UsageError(f"Neither entity has a field {name!r} to choose.")
        if side not in ("first", "second") and not (side == "both" and isinstance(value, tuple)):
            raise UsageError(f"{name}={side}: the choice is `first` or `second`, or for a list `both`.")
    sides = {choose[name] for name in NAMING if name in choose}
    if len(sides) > 1:
        raise UsageError("A name or title is taken whole. Choose all of its parts from the same entity.")
    return {**choose, **{name: side for side in sides for name in NAMING if name in first | second}}


def chosen_values(first: Fields, second: Fields, merged: Fields, choose: Mapping[str, str]) -> Fields:
    """The values that the merged entity is to have in place of those that the merge alone gave."""
    chosen: Fields = {}
    for name, side in choose.items():
        both = tuple(dict.fromkeys((*first.get(name, ()), *second.get(name, ())))) if side == "both" else None
        chosen[name] = both or (first if side == "first" else second).get(name)
    if "name" in chosen and not chosen["name"]:
        raise UsageError("An entity needs a name.")
    # A year brings its date along, and a date its year, unless both were chosen.
    for name, other in YEARS, YEARS[::-1]:
        if name in choose and other not in choose and chosen[name]:
            chosen[other] = (first if choose[name] == "first" else second).get(other)
    new = merged | chosen
    follow_dates(merged, new, given=chosen)
    check_dates(new, chosen, trusted=(first, second))
    aliases = (*(new.get("aliases") or ()), first.get("name"), second.get("name"))
    new["aliases"] = tuple(each for each in dict.fromkeys(aliases) if each and each != new.get("name"))
    return {name: value for name, value in new.items() if _unordered(value) != _unordered(merged.get(name))}


def _unordered(value: object) -> object:
    return (frozenset(value) if isinstance(value, tuple) else value) or None
