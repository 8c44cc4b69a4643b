"""What an entity's Sources page shows. Its records come in pages, each with its own reasons and fields."""

import sys
from collections import Counter
from contextlib import suppress
from typing import Any

from msgspec.structs import replace

from pipeline import review
from pipeline.decisions.database import has_log
from pipeline.entity import Entity
from pipeline.lookup.entities import NotFoundError
from pipeline.lookup.explanation import Explanation, Participant, Reason, explain
from pipeline.lookup.provenance import givers
from pipeline.lookup.raw import raw_records
from pipeline.web.pages.paging import SIZE, Paging
from pipeline.web.visit import Visit


def sources_of(visit: Visit, entity: Entity) -> dict[str, Any]:
    explanation = _explanation(visit, entity)
    members = [one for own in explanation.entities for one in own.members if one.kind != "decision"]
    places = {member.key: place for place, member in enumerate(members)}
    # The record of a set is no member of the series that it describes, and neither is one of an unpublished merge.
    for key in entity.sources:
        if key not in places:
            places[key] = len(members)
            members.append(Participant(key, "record", ""))
    paging = Paging(visit, len(members))
    here = range(paging.offset, paging.offset + SIZE)

    def is_here(*keys: str) -> bool:
        """What concerns several members stands with the last of them, and what concerns none with the first."""
        return max(places.get(key, 0) for key in keys) in here

    def among(reasons: list[Reason]) -> list[Reason]:
        return [reason for reason in reasons if is_here(reason.a, reason.b)]

    given = _givers(visit, entity) if explanation.entities else {}
    listed = replace(entity, sources=tuple(sorted(filter(is_here, entity.sources), key=places.__getitem__)))
    return {
        "paging": paging,
        "members": members[here.start : here.stop],
        "kinds": Counter(member.kind for member in members),
        "joins": among(explanation.joins),
        "vetoes": among(explanation.vetoes),
        "givers": {key: names for key, names in given.items() if is_here(key)},
        "records": raw_records(visit.workspace, listed, whole=visit.is_editor),
    }


def _explanation(visit: Visit, entity: Entity) -> Explanation:
    if entity.facts.type != "EditionGroup":  # It has no records, and its explanation lists every edition.
        with suppress(NotFoundError):  # It is restored, and not yet published.
            return explain(visit.workspace, entity.bbid)
    return Explanation(entities=[], joined=True)


def _givers(visit: Visit, entity: Entity) -> dict[str, list[str]]:
    may_be_edited = entity.status == "accepted" and has_log(visit.settings)
    decisions = review.history(visit.settings, entity.bbid, limit=sys.maxsize) if may_be_edited else []
    return givers(visit.workspace, entity, decisions)
