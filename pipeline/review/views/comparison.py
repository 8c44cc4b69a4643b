"""Two entities side by side, as an editor sees them before a merge."""

from msgspec import Struct

from pipeline.decisions.decision import Shown
from pipeline.review.actions.editing import FIXED, YEARS
from pipeline.review.actions.merge_choices import NAMING
from pipeline.review.actions.merging import both_sides, comparable
from pipeline.review.cases.case import Case
from pipeline.review.cases.fields import RELATIONSHIPS, Fields, Targets, fields_of, shown
from pipeline.review.cases.session import reading
from pipeline.review.views.inspection import Inspection, inspected
from pipeline.settings import Settings


class Pair(Struct, frozen=True):
    field: str
    first: Shown
    second: Shown
    differs: bool
    choices: tuple[str, ...]
    """What `merge_by_field` takes for this field, the likeliest first. Empty if there is nothing to choose."""
    goes_with: str = ""
    """For a part of the name or title, the field whose choice it shares."""


class Comparison(Struct, frozen=True):
    first: Inspection
    second: Inspection
    joined: bool
    """Whether they are one entity already."""
    fields: list[Pair]
    both_edited: bool = False


class _Side(Struct, frozen=True):
    choice: str
    fields: Fields
    is_accepted: bool = False
    edited: tuple[str, ...] = ()
    of_records: Fields = {}


def compare(settings: Settings, first: str, second: str) -> Comparison:
    """Every field that either of two entities of one type has."""
    with reading(settings) as session:
        a, b = comparable(session, first, second)
        ours, theirs = both_sides(session, a, b)
        names = sorted((ours | theirs).keys() - {"type"}, key=_order(ours, theirs).index)
        one, other = inspected(session, [a, b])
        targets = session.targets(*(case.acceptance.seen for case in (a, b) if case.acceptance))
        sides = _side("first", a, ours, targets), _side("second", b, theirs, targets)
        joined, both_edited = a.keys == b.keys, all(side.edited for side in sides)
        return Comparison(one, other, joined, [_pair(name, *sides) for name in names], both_edited and not joined)


def _order(ours: Fields, theirs: Fields) -> list[str]:
    """A field that only the second has stands after the one that it follows there."""
    names, place = list(ours), 0
    for name in theirs:
        if name not in names:
            names.insert(place, name)
        place = names.index(name) + 1
    return names


def _side(choice: str, case: Case, fields: Fields, targets: Targets) -> _Side:
    if not (accepted := case.acceptance):
        return _Side(choice, fields)
    return _Side(choice, fields, True, accepted.edited, fields_of(accepted.seen, targets))


def _pair(name: str, first: _Side, second: _Side) -> Pair:
    values, differs = (shown(side.fields.get(name)) for side in (first, second)), _differs(name, first, second)
    if name in NAMING and name != "name":
        return Pair(name, next(values), next(values), differs, (), goes_with="name")
    together = NAMING if name == "name" else (name,)
    is_open = name not in (*FIXED, "decade") and any(_differs(each, first, second) for each in together)
    return Pair(name, next(values), next(values), differs, _choices(name, first, second) if is_open else ())


def _differs(name: str, first: _Side, second: _Side) -> bool:
    ours, theirs = first.fields.get(name), second.fields.get(name)
    return set(ours or ()) != set(theirs or ()) if isinstance(ours or theirs, tuple) else ours != theirs


def _choices(name: str, first: _Side, second: _Side) -> tuple[str, ...]:
    """What an editor has entered comes first, then a value before a gap, and then the accepted entity's."""
    related = NAMING if name in NAMING else YEARS if name in YEARS else (name,)
    leader = "year" if name in YEARS and _differs("year", first, second) else name  # A date goes with its year.

    def weight(side: _Side) -> tuple[bool, ...]:
        return any(each in side.edited for each in related), leader in side.fields, side.is_accepted

    best, other = sorted((first, second), key=weight, reverse=True)
    choices, ours, theirs = [best.choice, other.choice], best.fields.get(name), other.fields.get(name)
    if isinstance(ours, tuple) and theirs:
        removed = set(best.of_records.get(name, ())).difference(ours) if name in best.edited else set()
        # Two publishers or works are more likely one under two names than two.
        is_one = name.startswith(RELATIONSHIPS) and not name.endswith(".subject")
        choices.insert(2 if is_one or removed.intersection(theirs) else 0, "both")
    return tuple(choices)
