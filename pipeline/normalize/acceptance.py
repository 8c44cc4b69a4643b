"""What an accepted entity takes from its records without an editor's approval."""

from collections.abc import Collection, Sequence
from typing import Any

from msgspec.structs import replace

from mappings.keys import bbid_in
from mappings.model import FIELDS, Description, Link, WebLink
from mappings.versions import JOINT_AUTHORS_SINCE, LATER_ROLES, LATER_SCHEMES, WIDENED
from pipeline.matching.names import is_credit, is_undated
from pipeline.normalize.node import Node, Ruling, Snapshot


def leading_verdict(group: Sequence[Node]) -> Ruling | None:
    """A group has several only where BookBrainz has merged entities. The one on the entity that it kept counts."""
    verdicts = [node.ruling for node in group if node.ruling and node.ruling.is_verdict]
    return max(verdicts, key=lambda verdict: is_on_bookbrainz(verdict, group), default=None)


def is_on_bookbrainz(verdict: Ruling, group: Sequence[Node]) -> bool:
    return any(node.bbid and node.key in verdict.anchors for node in group)


def filled(accepted: Snapshot, imported: Snapshot | None, version: int, edited: Collection[str]) -> Snapshot:
    """Add the records' holdings, and what the mapping of the accepted snapshot's `version` could not give.

    What BookBrainz has needs no approval at all, so there only the edits stay.
    """
    if imported and any(map(bbid_in, imported.sources)):
        return _with_edits(imported, accepted, edited)
    if any(map(bbid_in, accepted.sources)):  # BookBrainz has it no more.
        accepted = replace(accepted, sources=tuple(key for key in accepted.sources if not bbid_in(key)))
    if not imported or imported.description.type != accepted.description.type:
        return accepted
    ours, theirs = _with_settled_credits(accepted.description, imported.description, edited), imported.description
    later = [name for name, each in FIELDS.items() if each.since_in(ours.type) > version and not getattr(ours, name)]
    widened = [name for name, since in WIDENED.items() if since > version and name not in edited]
    gaps = {name: getattr(theirs, name) for name in (*later, *(each for each in widened if _adds(theirs, ours, each)))}
    equivalents = {each.partition("|")[2] for each in gaps.get("equivalents", ())}  # They are aliases too.
    if {*ours.aliases} < {*theirs.aliases} <= {*ours.aliases, *equivalents}:
        gaps["aliases"] = theirs.aliases
    schemes = {scheme for scheme, since in LATER_SCHEMES.get(ours.type, {}).items() if since > version}
    if numbers := {scheme: values for scheme, values in theirs.identifiers.items() if scheme in schemes}:
        gaps["identifiers"] = dict(sorted((numbers | ours.identifiers).items()))
    givers = {name: giver for name, giver in imported.provenance.items() if name in gaps}
    links = _with_later_links(ours, theirs, version, edited)
    described = replace(ours, **gaps | {"holdings": theirs.holdings, "links": links})
    return Snapshot(described, accepted.sources, accepted.provenance | givers)


def _with_edits(imported: Snapshot, accepted: Snapshot, edited: Collection[str]) -> Snapshot:
    """An edited name is a field's, or as in identifiers.isbn and relationships.author that of a part of one."""
    facts, ours = imported.description, accepted.description
    for table, _, key in (name.partition(".") for name in edited):
        if table == "relationships":
            own = (link for link in ours.links if link.role == key)
            facts = replace(facts, links=(*(link for link in facts.links if link.role != key), *own))
        elif key:
            entries = getattr(facts, table) | {key: getattr(ours, table).get(key)}
            facts = replace(facts, **{table: {name: values for name, values in entries.items() if values}})
        else:
            facts = replace(facts, **{table: getattr(ours, table)})
    givers = {name: giver for name, giver in imported.provenance.items() if name not in edited}
    givers |= {name: giver for name, giver in accepted.provenance.items() if name in edited}
    return Snapshot(facts, imported.sources, givers)


def _with_settled_credits(ours: Description, theirs: Description, edited: Collection[str]) -> Description:
    """A credit to a bare name leads to the person whom the name has proved to mean, unless an editor has chosen it."""
    bare = [link for link in ours.links if is_undated(link.key, link.target)]
    kept = (link for link in bare if f"relationships.{link.role}" not in edited and link not in theirs.links)
    meant = {link.key: new.key for link in kept for new in theirs.links if replace(new, key=link.key) == link}
    links = (replace(link, key=meant.get(link.key, link.key)) if is_credit(link) else link for link in ours.links)
    return replace(ours, links=tuple(links)) if meant else ours


def _adds(theirs: Description, ours: Description, name: str) -> bool:
    """Whether their value of a field only says more than ours. Kinds and formats were told apart more finely."""
    old, new = getattr(ours, name), getattr(theirs, name)
    if name in ("kind", "format"):
        return ours.type == "Edition"
    return old in new if isinstance(old, str) else {*map(_essence, old)} <= {*map(_essence, new)}


def _essence(item: Any) -> Any:
    return item.url if isinstance(item, WebLink) else item


def _with_later_links(
    ours: Description, theirs: Description, version: int, edited: Collection[str]
) -> tuple[Link, ...]:
    """Our links, and theirs in the roles that came later. A subject that has become a genre is one no more."""
    roles = {role for role, since in LATER_ROLES.get(ours.type, {}).items() if since > version}
    roles -= {link.role for link in ours.links}
    later = [link for link in theirs.links if link.role in roles]
    if ours.type == "Work" and version < JOINT_AUTHORS_SINCE and "relationships.author" not in edited:
        later += _joint_authors(ours, theirs)
    if not later:
        return ours.links
    genres = {link.key for link in later if link.role == "genre" and "relationships.subject" not in edited}
    genres -= {link.key for link in theirs.links if link.role == "subject"}
    links = [*(link for link in ours.links if link.role != "subject" or link.key not in genres), *later]
    # In the records' order if nothing else differs, so that no update seems to wait.
    return theirs.links if {*map(_tie, links)} == {*map(_tie, theirs.links)} else tuple(links)


def _joint_authors(ours: Description, theirs: Description) -> list[Link]:
    """The authors that they have beside all of ours."""
    known, stated = ({link.key: link for link in each.links if link.role == "author"} for each in (ours, theirs))
    return [link for key, link in stated.items() if key not in known] if known and known.keys() < stated.keys() else []


def _tie(link: Link) -> tuple[str, str, str]:
    return link.role, link.key, link.number
