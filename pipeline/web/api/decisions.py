"""Decisions by the editor whom the request's token, session or proxy names."""

from collections.abc import Callable
from functools import partial
from typing import Annotated, Any, Literal, TypeAlias

from litestar.handlers import HTTPRouteHandler
from litestar.params import JSONBody, QueryParameter
from msgspec import Meta, Struct, field

from pipeline import review
from pipeline.web import limits
from pipeline.web.api.shapes import Limit, Text, api_route
from pipeline.web.guards.access import editors
from pipeline.web.routing import BATCHES, DECIDING, Reference, Visiting
from pipeline.web.visit import Decide, Visit

Short: TypeAlias = Annotated[str, Meta(max_length=limits.QUERY_CHARACTERS)]
Values: TypeAlias = dict[str, str | int | Annotated[list[str], Meta(max_length=limits.PAGE)] | None]


class Signed(Struct, kw_only=True, forbid_unknown_fields=True):
    version: Annotated[str | None, Meta(description="If the entity has another by now, the answer is 409.")] = None
    note: Short = ""


class Edit(Signed, kw_only=True):
    set: Values = field(default_factory=dict)
    add: Values = field(default_factory=dict)
    remove: Values = field(default_factory=dict)
    was: Values = field(default_factory=dict)


class Approval(Signed, kw_only=True):
    keep: dict[str, Literal["ours", "theirs"]] = field(default_factory=dict)


class Reversal(Signed, kw_only=True):
    revision: Annotated[int, Meta(ge=0)]


class Split(Signed, kw_only=True):
    other: Short | None = None
    other_version: str | None = None


class Merge(Signed, kw_only=True):
    other: Short
    other_version: str | None = None
    choose: dict[str, Literal["first", "second", "both"]] = field(default_factory=dict)


class Decided(Struct):
    decisions: list[dict[str, Any]]


def _decision(action: str) -> Callable[[Callable[..., Decided]], HTTPRouteHandler]:
    path = f"/api/entities/{{reference:str}}/{action}"
    return api_route(path, "POST", access=editors, threads=DECIDING, security=[{"token": []}])


def _decide(visit: Visit, reference: str, data: Signed | None, decide: Decide, *given: Any, **options: Any) -> Decided:
    """Call a function of `review`, if the versions that the body names still hold."""
    data = data or Signed()
    seen = [(reference, data.version)]
    if isinstance(data, Merge | Split) and data.other:
        seen.append((data.other, data.other_version))
    versions = {named: version for named, version in seen if version is not None}
    decisions = visit.decide(versions, partial(decide, visit.settings, reference, *given, **options), data.note)
    return Decided([each.public() for each in decisions])


def _plain(decide: Decide, description: str) -> HTTPRouteHandler:
    """The route of a decision that needs nothing but its entity."""

    def answer(visit: Visiting, reference: Reference, data: JSONBody[Signed | None] = None) -> Decided:
        return _decide(visit, reference, data, decide)

    answer.__name__, answer.__doc__ = decide.__name__, description  # OpenAPI shows these.
    return _decision(decide.__name__)(answer)


accept = _plain(review.accept, "Keep the entity as it is, whatever later imports say.")
discard = _plain(review.discard, "Cast one vote to remove the entity.")
restore = _plain(review.restore, "Undo a discard, or set the votes aside.")
decline = _plain(review.decline, "Refuse a pending update.")
undo = _plain(review.undo, "Take back the last decision on the entity, with its ids and edits.")


class Listed(Decided):
    next: Annotated[int, Meta(description="Give it as `before` for the next page. It is 0 at the end.")]


@api_route("/api/decisions", threads=BATCHES)
def past(
    visit: Visiting,
    action: Text = "",
    by: Text = "",
    type_: Annotated[str, QueryParameter(name="type")] = "",
    name: Text = "",
    before: Annotated[int, QueryParameter(ge=0, le=10**12)] = 0,
    limit: Limit = 20,
) -> Listed:
    """The decisions that fit, the last first. A page may be short, or empty, before the end."""
    found = review.decisions(visit.settings, before=before, limit=limit, action=action, by=by, type_=type_, name=name)
    return Listed([each.public() for each in found.entries], found.next)


@_decision("edit")
def edit(visit: Visiting, reference: Reference, data: JSONBody[Edit]) -> Decided:
    """Change fields, and accept the entity."""
    return _decide(visit, reference, data, review.edit, data.set, add=data.add, remove=data.remove, was=data.was)


@_decision("approve")
def approve(visit: Visiting, reference: Reference, data: JSONBody[Approval | None] = None) -> Decided:
    """Take a pending update."""
    return _decide(visit, reference, data, review.approve, keep=data.keep if data else None)


@_decision("revert")
def revert(visit: Visiting, reference: Reference, data: JSONBody[Reversal]) -> Decided:
    """Go back to an earlier revision."""
    return _decide(visit, reference, data, review.revert, data.revision)


@_decision("merge")
def merge(visit: Visiting, reference: Reference, data: JSONBody[Merge]) -> Decided:
    """Make this entity, the first, and the other one."""
    return _decide(visit, reference, data, review.merge_by_field, data.other, data.choose)


@_decision("split")
def split(visit: Visiting, reference: Reference, data: JSONBody[Split | None] = None) -> Decided:
    """Take this record out of its entity, or keep it apart from the other."""
    return _decide(visit, reference, data, review.split, data.other if data else None)
