"""The links of a merged description."""

from collections.abc import Sequence

from mappings.keys import is_mention
from mappings.model import Description, Link
from pipeline.matching.names import could_be_one, is_credit


def merged_links(described: Sequence[Description]) -> tuple[Link, ...]:
    """The links of the best description, and those of the others that say something new."""
    kept: dict[tuple[str, str], Link] = {}
    for facts in described:
        better = [link for link in kept.values() if is_credit(link) or link.role == "publisher"]
        for link in facts.links:
            known = kept.get((link.role, link.key))
            adds = link.number and not known.number if known else link.role != "work" and _is_additional(link, better)
            if adds:
                kept[link.role, link.key] = link
    works = [link for facts in described for link in facts.links if link.role == "work"]
    return (*kept.values(), *sorted(works, key=lambda link: is_mention(link.key))[:1])


def _is_additional(link: Link, better: Sequence[Link]) -> bool:
    if link.role == "publisher":
        return all(other.role != "publisher" for other in better)
    if not is_credit(link):
        return True
    credits = [other for other in better if is_credit(other)]
    if not link.target.name:
        return not credits
    return not any(
        could_be_one(link.target, other.target) if other.target.name else other.role == link.role for other in credits
    )
