"""From what an editor types to a case, also for an entity that is discarded."""

from dataclasses import replace

from mappings.keys import own_id
from pipeline.decisions.decision import typed
from pipeline.errors import BibmillError
from pipeline.lookup.entities import NotFoundError, entities_by_id, find_ids, identifier_of, member_ids, node_ids
from pipeline.normalize.identity import History
from pipeline.review.cases.case import Case
from pipeline.review.cases.session import Session, language_of
from pipeline.workspace.ids import node_id
from pipeline.workspace.members import find_memberships

_LISTED = 10


def find_case(session: Session, reference: str) -> Case:
    """The one entity that a bbid, record key or identifier names."""
    reference = typed(reference)
    try:
        bbids = find_ids(session.workspace, reference)
    except NotFoundError:
        if case := _remembered(session, reference):
            return case
        raise
    entities = entities_by_id(session.workspace, bbids)
    cases = [
        _case_of(session, bbid, language_of(entities[bbid]) if bbid in entities else "", reference) for bbid in bbids
    ]
    # Entities that wait to be merged are one already.
    found = list({case.keys: case for case in cases if case}.values())
    if len(found) > 1:
        listed = "".join(f"\n  {case}" for case in found[:_LISTED])
        raise BibmillError(f"{reference} names {len(found)} entities. Give the bbid of one:{listed}")
    if case := found[0] if found else _remembered(session, bbids[0]):
        return case
    raise NotFoundError(f"{reference}: the entity {bbids[0]} was deleted.")


def named_keys(case: Case, reference: str) -> list[str]:
    """The records or mentions within a case that a reference means: by their key, own id or identifier."""
    reference = typed(reference)
    described = [member for member in case.group.members if member.description]
    if named := [member.key for member in described if node_id(member.key) in node_ids(reference)]:
        return named
    scheme, value = identifier_of(reference)
    holders = [member for member in described if value in member.facts.identifiers.get(scheme, ())]
    return [member.key for member in [each for each in holders if each.is_record] or holders]


def _case_of(session: Session, bbid: str, language: str, reference: str) -> Case | None:
    ids = member_ids(session.workspace, bbid)
    groups = session.groups(ids)
    parts = [
        session.case(bbid, group, language) for group in dict.fromkeys(groups[id_] for id_ in ids if id_ in groups)
    ]
    if len(parts) > 1 and not language:
        parts = [_with_returning_id(session, part) for part in parts]

    def claim(case: Case) -> tuple[bool, ...]:
        """After a split that is not published yet, a key means its own part, and a bbid the part that will keep it."""
        named = bool(named_keys(case, reference)) if ":" in reference else case.bbid == reference.lower()
        return named, case.bbid == bbid, case.verdict is not None, bbid in map(own_id, case.keys)

    return max(parts, key=claim, default=None)


def _with_returning_id(session: Session, part: Case) -> Case:
    """Until an undo is published, the workspace still has both sides of the merge under one id."""
    if not any(each.undoes for each in session.history(part, session.workspace.manifest.decisions)):
        return part
    rows = find_memberships(session.workspace.normalized(), map(node_id, part.keys), ["history"])
    earlier = [each.bbid for packed in rows["history"] for each in History.unpack(packed, "").earlier[:1]]
    entity = entities_by_id(session.workspace, [part.bbid]).get(part.bbid)
    own = earlier or list(map(own_id, part.keys))
    former = [each for each in own if entity and each in entity.former_bbids]
    return replace(part, bbid=former[0]) if former and part.bbid not in own else part


def _remembered(session: Session, reference: str) -> Case | None:
    """The workspace forgets the identifiers of a discarded entity, and the work of a discarded EditionGroup."""
    if decision := session.log.last_on([reference.lower(), ":".join(identifier_of(reference))]):
        ids = [node_id(key) for key in decision.keys]
        if ids[0] in session.groups(ids):
            case = session.cases_at([(decision.keys[0], decision.language)])[0]
            if case.verdict or case.imported:
                return replace(case, bbid=decision.bbid) if decision.language else case
    return None
