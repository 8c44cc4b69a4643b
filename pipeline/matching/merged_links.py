"""The links of a merged description."""

from collections.abc import Sequence

from mappings.keys import is_mention
from mappings.model import Link
from pipeline.matching.authorities import is_bare
from pipeline.matching.evidence import Member
from pipeline.matching.names import could_be_one, has_creator, is_credit


def merged_links(ranked: Sequence[Member]) -> tuple[Link, ...]:
    """The links of the best member, those of the others that say something new, and one work."""
    kept: dict[tuple[str, str], Link] = {}
    works = []
    # An anonymous classic stays so, though one edition enters it under its translator.
    is_anonymous = 2 * sum(has_creator(member) for member in ranked) < len(ranked) and not has_creator(ranked[0])
    for member in ranked:
        better = [link for link in kept.values() if is_credit(link) or link.role == "publisher"]
        for link in member.facts.links:
            known = kept.get((link.role, link.key))
            if link.role == "work":
                works.append(link)
            elif is_anonymous and is_credit(link) and not member.is_record and ranked[0].facts.heading:
                continue
            elif (link.number and not known.number) if known else _is_additional(link, member, better):
                kept[link.role, link.key] = link
    if ranked[0].facts.type == "Work":
        return tuple(_best_known(link, ranked) for link in kept.values())
    return (*kept.values(), *sorted(works, key=lambda link: is_mention(link.key))[:1])


def _best_known(link: Link, ranked: Sequence[Member]) -> Link:
    """A work is credited to the person with dates or a number, and not to the bare name that another edition gives."""
    if not (is_credit(link) and is_bare(link.key, link.target)):
        return link
    others = (other for member in ranked for other in member.facts.links if other.role == link.role)
    known = (other for other in others if not is_bare(other.key, other.target))
    return next((other for other in known if could_be_one(link.target, other.target)), link)


def _is_additional(link: Link, member: Member, better: Sequence[Link]) -> bool:
    """Whether the link is to something that the better members do not link to in other words."""
    in_role = [other for other in better if other.role == link.role]
    if link.role == "publisher":
        return not in_role
    if not is_credit(link):
        return True
    if not member.is_record:  # One edition's adapter is no author of the work.
        return not any(map(is_credit, better))
    if not (link.target.name and all(other.target.name for other in in_role)):
        return not in_role
    if any(could_be_one(link.target, other.target) for other in better if is_credit(other)):
        return False
    # As many in one role on both sides are the same people, spelled in another way.
    return not in_role or len(in_role) < sum(own.role == link.role for own in member.facts.links)
