"""New revisions of an entity, by editing its fields."""

import logging
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from msgspec.structs import replace

from mappings.lengths import NAMES, excess
from mappings.model import FIELDS, Link, WebLink
from mappings.values.names import inverted_order
from mappings.values.titles import filed, guessed_article, with_part
from pipeline.decisions.decision import Decision, Effects, typed
from pipeline.entity import EDITOR
from pipeline.errors import UsageError
from pipeline.matching.names import year_of
from pipeline.normalize.node import Snapshot
from pipeline.review.cases.case import Case
from pipeline.review.cases.fields import (
    RELATIONSHIPS,
    TITLE_PARTS,
    Fields,
    Related,
    changes_between,
    differing,
    fields_of,
    shown,
    told,
    with_fields,
)
from pipeline.review.cases.finding import find_case
from pipeline.review.cases.session import Session, deciding
from pipeline.review.cases.threeway import ConflictError, three_way
from pipeline.review.cases.values import TARGET_TYPES, field_name, is_list, parsed
from pipeline.settings import Settings

log = logging.getLogger(__name__)

FIXED = "type", "sources", "holdings"
"""The fields that are nobody's choice."""
YEARS = "year", "release_date"
_SPANS = ("begin_date", "end_date"), ("year", "end_year")

Values = Mapping[str, str | int | Sequence[str] | None]


def edit(
    settings: Settings,
    reference: str,
    values: Values | None = None,
    *,
    by: str,
    add: Values | None = None,
    remove: Values | None = None,
    was: Values | None = None,
    note: str = "",
) -> list[Decision]:
    """Set fields, add to lists or remove from them, and accept the entity. An empty value clears a field.

    For a field that is set, `was` may say what the editor saw in it. What has changed since is then merged in.
    """
    if not (values or add or remove):
        raise UsageError("Say what to change. Give --set, --add or --remove FIELD=VALUE.")
    with deciding(settings, by, note) as session:
        case = find_case(session, reference)
        snapshot = case.live()
        old = fields_of(snapshot, session.targets(snapshot))
        given = _set(session, case, old, values or {})
        given |= _merged(_set(session, case, old, was or {}), given, old)
        given = _with_lists_changed(session, case, old, given, add or {}, remove or {})
        changed = differing(old, _completed(old, given))
        if case.acceptance and not changed:
            log.info("%s has these values already.", case)
            return []
        return [revise(session, case, old, changed)]


def revise(session: Session, case: Case, old: Fields, changed: Fields, detail: str = "") -> Decision:
    """Record the next revision, in which an editor has changed these fields."""
    for name in NAMES:
        if problem := excess(name, changed.get(name) or ""):
            raise UsageError(f"Nothing was changed: {problem}. Shorten it.")
    snapshot, accepted = case.live(), case.acceptance
    new = with_fields(snapshot, changed, {name: EDITOR for name in changed if changed[name] and not is_list(name)})
    edited = tuple(dict.fromkeys([*(accepted.edited if accepted else ()), *changed]))
    effects = next_revision(case, new, edited)
    return session.record("edit", case, effects, changes=changes_between(old, old | changed), detail=detail)


def next_revision(case: Case, new: Snapshot, edited: tuple[str, ...]) -> Effects:
    accepted = case.acceptance
    standing = case.accepting(new, accepted.seen if accepted else case.live(), edited)
    return case.judged(replace(standing, outlives_source=bool(accepted and accepted.outlives_source)))


def _set(session: Session, case: Case, old: Fields, values: Values) -> Fields:
    given: Fields = {}
    for name, items in _read(session, case, old, values):
        if len(items) > 1 and not is_list(name):
            raise UsageError(f"{name} takes one value, and {len(items)} were given.")
        if name == "web_links":  # An address that stays keeps its label.
            labelled = {link.url: link for link in old.get(name, ())}
            items = tuple(labelled.get(link.url, link) for link in items)
        given[name] = items if is_list(name) else next(iter(items), None)
    return given


def _merged(was: Fields, given: Fields, present: Fields) -> Fields:
    """The given fields of which it is known what they were, with what has changed in them since."""
    base, ours, theirs = (
        {name: side.get(name) or None for name in given if name in was} for side in (was, given, present)
    )
    merge = three_way(base, ours, theirs, edited=ours)
    if merge.conflicts:
        now = "; ".join(f"{name} is now {told(shown(theirs[name]))}" for name in merge.conflicts)
        raise ConflictError(f"Nothing was changed, since others have changed the same: {now}.")
    return merge.merged


def _with_lists_changed(
    session: Session, case: Case, old: Fields, given: Fields, add: Values, remove: Values
) -> Fields:
    given = dict(given)
    for name, items in _read(session, case, old, remove, lists_only=True):
        present = (old | given).get(name, ())
        if absent := [item for item in items if _identity(item) not in map(_identity, present)]:
            raise UsageError(f"{name} does not have {absent[0]}. It has: {'; '.join(map(str, present)) or 'nothing'}.")
        given[name] = tuple(item for item in present if _identity(item) not in map(_identity, items))
    for name, items in _read(session, case, old, add, lists_only=True):
        given[name] = tuple({_identity(item): item for item in (*(old | given).get(name, ()), *items)}.values())
    return given


def _read(
    session: Session, case: Case, old: Fields, values: Values, *, lists_only: bool = False
) -> Iterator[tuple[str, tuple[Any, ...]]]:
    for given, value in values.items():
        name = field_name(case.type, given)
        if lists_only and not is_list(name):
            raise UsageError(f"{name} is not a list, so it can only be set.")
        listed = [value or ""] if isinstance(value, str | None) else [str(value)] if isinstance(value, int) else value
        texts = filter(None, map(typed, listed))
        if name.startswith(RELATIONSHIPS):
            yield name, tuple(dict.fromkeys(_related(session, case, name, text, old.get(name, ())) for text in texts))
        else:
            # What a record gave may stay, even if no editor could enter it.
            own = old.get(name, ()) if is_list(name) else [old.get(name)]
            present = {_identity(item): item for item in own}
            items = [present.get(text) or parsed(case.type, name, text) for text in texts]
            yield name, tuple(items if name in FIELDS and FIELDS[name].may_repeat else dict.fromkeys(items))


def _related(session: Session, case: Case, name: str, text: str, present: tuple[Related, ...]) -> Related:
    """A relationship, from the target's ID and, after " ; ", its number in a series."""
    role, (reference, _, number) = name.partition(".")[2], text.partition(" ; ")
    target = find_case(session, reference)
    if known := next((each for each in present if each.link.key in target.keys), None):
        number = number or known.number
        return Related(known.bbid, number, known.name, replace(known.link, number=number))
    if role not in TARGET_TYPES:
        raise UsageError(f"{role!r} is no role of a relationship. The roles are: {', '.join(TARGET_TYPES)}.")
    if target.type not in TARGET_TYPES[role] or target.keys == case.keys:
        raise UsageError(f"{name}={text}: {target} cannot be the {role} of {case}.")
    mention = replace(target.live().description, links=())
    return Related(target.bbid, number, target.name, Link(role, target.anchors[0], mention, number))


def _identity(item: Any) -> Any:
    return item.bbid if isinstance(item, Related) else item.url if isinstance(item, WebLink) else item


def _completed(old: Fields, given: Fields) -> Fields:
    """The new fields. Those that are derived from a changed one follow it, unless they were given too."""
    new = old | given

    def follows(name: str, *leaders: str) -> bool:
        return name not in given and any(new.get(leader) != old.get(leader) for leader in leaders)

    if follows("name", *TITLE_PARTS) and new.get("title"):
        short = with_part(new["title"], new.get("part_number") or "", new.get("part_name") or "")
        new["name"] = f"{short}: {new['subtitle']}" if new.get("subtitle") else short
    if "name" in new and not new["name"]:
        raise UsageError("An entity needs a name.")
    if follows("sort_name", "name"):
        new["sort_name"] = _sort_name(new)
    if follows("heading", "name", "sort_name"):
        for name in "name", "sort_name":
            if old.get(name) and new.get(name) and old.get("heading", "").startswith(old[name]):
                new["heading"] = new[name] + old["heading"].removeprefix(old[name])
    follow_dates(old, new, given)
    check_dates(new, given, trusted=[old])
    return new


def follow_dates(old: Fields, new: Fields, given: Collection[str]) -> None:
    """Let the year follow a changed date, or the date a changed year, unless it was given too."""
    year, date = new.get("year"), new.get("release_date")
    if "year" not in given and date != old.get("release_date"):
        new["year"] = year_of(date or "")
    elif "release_date" not in given and year != old.get("year") and new["type"] == "Edition":
        new["release_date"] = year and f"{year:0{4 + (year < 0)}}"


def check_dates(new: Fields, given: Collection[str], trusted: Sequence[Fields]) -> None:
    """Refuse two dates that contradict each other, unless an entity had just these already."""
    for pair in *_SPANS, YEARS:
        first, second = values = [new.get(name) for name in pair]
        is_known = any(values == [each.get(name) for name in pair] for each in trusted)
        if is_known or not (first and second and set(pair).intersection(given)):
            continue
        earlier, later = (each if isinstance(each, int) else year_of(each) for each in (first, second))
        if not (earlier and later):
            continue
        if pair == YEARS and earlier != later:
            raise UsageError(f"The year {first} would contradict the release_date {second}.")
        if later < earlier or _is_earlier_in_the_year(second, first):
            raise UsageError(f"The {pair[1]} {second} would lie before the {pair[0]} {first}.")


def _is_earlier_in_the_year(date: object, other: object) -> bool:
    """As far as both dates go.

    >>> _is_earlier_in_the_year("1900-03-01", "1900-04"), _is_earlier_in_the_year("1900", "1900-04")
    (True, False)
    """
    ours, theirs = str(date), str(other)
    length = min(len(ours), len(theirs))
    return ours[:5] == theirs[:5] and ours[4:5] == "-" and ours[:length] < theirs[:length]


def _sort_name(fields: Fields) -> str:
    name: str = fields["name"]
    if fields["type"] in ("Author", "Subject"):
        return inverted_order(name) if fields.get("kind") == "person" else name
    return filed(name, guessed_article(name, (fields.get("languages") or ["unknown"])[0]))
