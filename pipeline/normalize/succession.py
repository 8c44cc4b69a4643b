"""When other rules give a record's mention another key, the id and the decisions of the old key go to the new one."""

from collections import defaultdict
from collections.abc import Iterator

from mappings.keys import is_mention
from mappings.model import Link, Record
from pipeline.normalize.claims import Claims, mentions
from pipeline.normalize.node import SAME, Kind


def claim_successors(claims: Claims, old: Record, new: Record, *, same_bytes: bool) -> None:
    """These claims are never taken back, and count once no record has the key.

    A new version of a record may be the first to meet the new rules. There, only a plain likeness counts.
    """
    for was, key in _successors(old, new, same_bytes):
        claims.add(was.target.type, was.key, Kind.SUCCESSOR, key.encode(), 1)
        claims.add(was.target.type, key, Kind.MATCH_KEY, (SAME + was.key).encode(), 1)


def _successors(old: Record, new: Record, same_bytes: bool) -> Iterator[tuple[Link, str]]:
    if not (old.description and new.description):
        return
    before, after = ({link.key: link for link in mentions(each.links)} for each in (old.description, new.description))
    gone, come = _only_in(before, after), _only_in(after, before)
    for role, links in gone.items():
        others = come[role]
        for place, link in enumerate(links):
            if not is_mention(link.key):
                continue
            if heir := next((other for other in after.values() if _is_heir(other, link)), None):
                yield link, heir.key
            elif same_bytes and len(others) == len(links) and others[place].target.type == link.target.type:
                yield link, others[place].key
            elif role == "work" and new.type != old.type:  # A series is its own work.
                yield link, new.key


def _only_in(ours: dict[str, Link], theirs: dict[str, Link]) -> dict[str, list[Link]]:
    by_role = defaultdict(list)
    for key, link in ours.items():
        if key not in theirs:
            by_role[link.role].append(link)
    return by_role


def _is_heir(new: Link, old: Link) -> bool:
    """The same heading within a vocabulary, or a name that has become one of another's."""
    if new.target.type != old.target.type:
        return False
    return new.key.startswith(f"{old.key}|") or (
        new.role == old.role == "publisher" and old.target.name in (new.target.name, *new.target.aliases)
    )
