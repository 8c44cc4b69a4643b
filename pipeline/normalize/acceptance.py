"""What an accepted entity takes from its records without an editor's approval."""

from msgspec.structs import replace

from mappings.model import CREATOR_ROLES, LATER_FIELDS, NO_CREDITS, OF_A_SERIES_RECORD, Description, Link
from pipeline.normalize.node import Snapshot

_LATER_SCHEMES = {"Edition": ("report_number", "zdb"), "Subject": ("gnd", "lccn"), "Author": ("gnd", "lccn")}
_LATER_IN_TYPE = {"Author": ("places",), "Series": OF_A_SERIES_RECORD}
_LATER_ROLES = {"contains", *NO_CREDITS} - {"subject"}


def filled(accepted: Snapshot, imported: Snapshot | None, *, complete: bool) -> Snapshot:
    """Holdings always follow the records. An acceptance that is not `complete` also gets what it could not have."""
    if not imported or imported.description.type != accepted.description.type:
        return accepted
    ours, theirs = accepted.description, imported.description
    if ours.holdings != theirs.holdings:
        ours = replace(ours, holdings=theirs.holdings)
    if complete:
        return accepted if ours is accepted.description else replace(accepted, description=ours)
    names = (*LATER_FIELDS, *_LATER_IN_TYPE.get(ours.type, ()))
    gaps = {name: getattr(theirs, name) for name in names if not getattr(ours, name)}
    if {*ours.aliases} ^ {*theirs.aliases} <= {each.partition("|")[2] for each in theirs.equivalents} - {*ours.aliases}:
        gaps["aliases"] = theirs.aliases
    schemes = set(_LATER_SCHEMES.get(ours.type, ())) & theirs.identifiers.keys() - ours.identifiers.keys()
    identifiers = ours.identifiers | {scheme: theirs.identifiers[scheme] for scheme in schemes}
    ours = replace(ours, identifiers=dict(sorted(identifiers.items())), links=_links(ours, theirs), **gaps)
    givers = {name: giver for name, giver in imported.provenance.items() if name in gaps}
    return Snapshot(ours, accepted.sources, accepted.provenance | givers)


def _links(ours: Description, theirs: Description) -> tuple[Link, ...]:
    roles = set() if ours.type == "Edition" else set(_LATER_ROLES)
    if ours.type == "Work" and not ours.links:  # A work without a creator had no credits at all.
        roles |= {link.role for link in theirs.links if link.target.type == "Author"} - {*CREATOR_ROLES, "subject"}
    roles -= {link.role for link in ours.links}
    return (*ours.links, *(link for link in theirs.links if link.role in roles))
