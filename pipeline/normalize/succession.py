"""Hands a mention's id and decisions on to its new key, when other rules give it one."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from rapidfuzz import fuzz, process

from mappings.keys import is_mention
from mappings.model import EntityType, Link, Record
from mappings.text import fold
from pipeline.normalize.claims import Claims, mentions
from pipeline.normalize.node import SAME, Kind

_NEARLY_THE_SAME = 80


def claim_successors(claims: Claims, old: Record, new: Record, *, same_bytes: bool) -> None:
    """Tie each mention that a record has lost to the one in its place.

    These claims are never taken back, and count once no record has the old key.
    """
    for was, key in _successors(old, new, same_bytes):
        claims.add(was.target.type, was.key, Kind.SUCCESSOR, key.encode(), 1)
        claims.add(was.target.type, key, Kind.MATCH_KEY, (SAME + was.key).encode(), 1)


def _successors(old: Record, new: Record, same_bytes: bool) -> Iterator[tuple[Link, str]]:
    """Pair lost mentions with their new keys. A mention's place counts only if the record's bytes are the same."""
    if not (old.description and new.description):
        return
    before, after = ({link.key: link for link in mentions(each.links)} for each in (old.description, new.description))
    gone, come = _only_in(before, after), _only_in(after, before)
    for (role, type_), links in gone.items():
        others = come[role, type_]
        for place, link in enumerate(links):
            # Today's rules may find that an edition is not of the work whose number it quotes.
            if not (is_mention(link.key) or (same_bytes and role == "work")):
                continue
            if successor := next((other for other in after.values() if _succeeds(other, link)), None):
                yield link, successor.key
            elif same_bytes and len(others) == len(links):
                yield link, others[place].key
            elif same_bytes and (twin := _twin(link, after.values())):
                yield link, twin
            elif role == "work" and new.type != old.type:  # A series is its own work.
                yield link, new.key


def _twin(old: Link, links: Iterable[Link]) -> str:
    """A name that has been repaired may have become one that the record has already."""
    names = {
        each.key: each.target.name for each in links if (each.role, each.target.type) == (old.role, old.target.type)
    }
    found = process.extractOne(old.target.name, names, scorer=fuzz.ratio, score_cutoff=_NEARLY_THE_SAME)
    return found[2] if found else ""


def _only_in(ours: dict[str, Link], theirs: dict[str, Link]) -> dict[tuple[str, EntityType], list[Link]]:
    """The links that only we have, by their role and type."""
    by_role = defaultdict(list)
    for key, link in ours.items():
        if key not in theirs:
            by_role[link.role, link.target.type].append(link)
    return by_role


def _succeeds(new: Link, old: Link) -> bool:
    """Whether a link is the old heading within a vocabulary, or a publisher, person or topic of the old name."""
    if new.target.type != old.target.type:
        topic, person = (old, new) if old.target.type == "Subject" else (new, old)
        are_both = (topic.target.type, person.target.type, person.role) == ("Subject", "Author", "subject")
        return are_both and _names(topic, person)
    return new.key.startswith(f"{old.key}|") or (
        new.role == old.role == "publisher" and old.target.name in (new.target.name, *new.target.aliases)
    )


def _names(topic: Link, person: Link) -> bool:
    """Whether a topic is a person's name, with at most dates after it."""
    text, forms = f"{fold(topic.target.name)} ", (person.target.name, person.target.sort_name)
    return "--" not in topic.target.name and any(text.startswith(f"{fold(form)} ") for form in forms)
