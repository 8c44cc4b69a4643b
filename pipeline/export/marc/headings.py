"""Brings a record's headings and linking fields in line with its entity's relationships, and adds their ids."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from mappings.keys import source_of
from mappings.marc import hosts, links
from mappings.marc.fields import clean_field
from mappings.marc.vocabularies import home_of_title
from mappings.marc_record import MarcRecord
from mappings.model import CREATOR_ROLES, Link
from mappings.text import composed
from pipeline.entity import Entity, Relationship
from pipeline.export.marc.description import put_in_imprint
from pipeline.export.marc.draft import Draft
from pipeline.export.marc.titles import Title
from pipeline.export.marc.wording import new_field, renamed, renumbered, with_id
from pipeline.workspace.ids import node_id

_CREDITS, _SUBJECTS, _SERIES, _HOSTS, _WORKS = "credits", "subjects", "series", "hosts", "works"
_GROUPS = {
    **dict.fromkeys(("subject", "genre"), _SUBJECTS),
    **dict.fromkeys(("part_of", "has_part"), _HOSTS),
    **dict.fromkeys(("contains", "related_work"), _WORKS),
    "series": _SERIES,
    "publisher": "publishers",
    "work": "work",
}
"""Which fields give the links of each role. All other links to an author are credits."""

_MAIN_ENTRIES = "100", "110", "111", "130"
_Reader = Callable[[str, str, str], Sequence[Link | None]]
_READERS: dict[str, dict[str, _Reader]] = {
    _CREDITS: dict.fromkeys(("100", "110", "111", "700", "710", "711"), links.contributor),
    _WORKS: dict.fromkeys(("700", "710", "711", "730"), links.contributor),
    _SUBJECTS: {
        **dict.fromkeys(("600", "610", "611", "630", "647", "648", "650", "651"), links.subject),
        "655": lambda tag, content, home: [links.genre(tag, content, home)],
        "689": lambda tag, content, _: links.chain_subject(tag, content),
    },
    _SERIES: dict.fromkeys(
        ("440", "490", "800", "810", "811", "830"), lambda tag, content, _: [links.series(tag, content)]
    ),
    _HOSTS: {
        "773": lambda tag, content, _: [hosts.parent(tag, content)],
        "774": lambda tag, content, _: [hosts.constituent(tag, content)],
    },
}


class _Tie(NamedTuple):
    """A record's link, and what has become of it."""

    link: Link
    relationship: Relationship | None
    """None if the entity lacks it: an editor has removed it or discarded its target, or it waits as an update."""
    is_renumbered: bool

    @property
    def is_gone(self) -> bool:
        """A tentative target never was an entity, and its field stays."""
        return not (self.relationship or self.link.target.tentative)

    @property
    def is_outdated(self) -> bool:
        return self.relationship.is_corrected or self.is_renumbered if self.relationship else self.is_gone


def link(draft: Draft, entity: Entity, titles: Sequence[Title]) -> None:
    """The best member's fields stay, unless the entity says otherwise. What they lack comes from the other members."""
    all_ties = [_ties(entity, title) for title in titles]
    best = all_ties[0] if titles else {}
    had_main_entry = not titles or bool(draft.contents(_MAIN_ENTRIES))
    wanted: dict[str, list[Relationship]] = {}
    for each in entity.relationships:
        wanted.setdefault(_group(each.type, each.target_type), []).append(each)

    for group in _READERS:
        ties, lacking = best.get(group, ()), wanted.get(group, ())
        if ties and (group in (_CREDITS, _HOSTS) or any(tie.is_outdated for tie in ties)):
            shown = _revise(draft, titles[0], group, ties)
        else:
            shown = {tie.relationship for tie in ties}
        if lacking := [each for each in lacking if each not in shown]:
            for title, own in zip(titles[1:], all_ties[1:], strict=True):
                lacking = _adopt(draft, title, group, own.get(group, []), lacking)
            # An author who is only a number so far has no heading.
            for each in (each for each in lacking if each.heading or group == _HOSTS):
                is_main = had_main_entry and each.type in CREATOR_ROLES and not draft.contents(_MAIN_ENTRIES)
                draft.fields.append(new_field(each, is_main=is_main))
    if not titles or had_main_entry != bool(draft.contents(_MAIN_ENTRIES)):
        traced = str(len(draft.contents(_MAIN_ENTRIES)[:1]))
        draft.fields = [(tag, traced + content[1:] if tag == "245" else content) for tag, content in draft.fields]

    ties, publishers = best.get("publishers", ()), wanted.get("publishers", ())
    if any(tie.is_outdated for tie in ties) or {tie.relationship for tie in ties} != {*publishers}:
        put_in_imprint(draft, "b", [each.name for each in publishers])
    draft.fields += map(new_field, wanted.get("work", ()))


def _group(role: str, target_type: str) -> str:
    return _GROUPS.get(role) or (_CREDITS if target_type == "Author" else "")


def _ties(entity: Entity, title: Title) -> dict[str, list[_Tie]]:
    """By group. A key is known by its position, which is how its own entity's id starts."""
    by_key = {(each.type, each.target[:8]): each for each in entity.relationships}
    by_key |= {(each.type, key): each for each in entity.relationships if each.via for key in each.via.split()}
    own = [link for link in title.facts.links if link.role != "work"]
    keyed = [by_key.get((link.role, node_id(link.key)[:4].hex())) for link in own]
    pairs = [(link, each or _namesake(entity, link, keyed)) for link, each in zip(own, keyed, strict=True)]
    found: dict[str, list[_Tie]] = {}
    for link, now in pairs:
        is_renumbered = bool(now and now.number != link.number and not _has_number(now, pairs))
        found.setdefault(_group(link.role, link.target.type), []).append(_Tie(link, now, is_renumbered))
    return found


def _has_number(now: Relationship, pairs: list[tuple[Link, Relationship | None]]) -> bool:
    """Two links to one series are one relationship, which has the number of the first."""
    return any((link.number, relationship) == (now.number, now) for link, relationship in pairs)


def _namesake(entity: Entity, link: Link, taken: list[Relationship | None]) -> Relationship | None:
    """Where keys do not tell: an entity was accepted under earlier rules, or an earlier release wrote its row."""
    alike = [each for each in entity.relationships if (each.type, each.name) == (link.role, link.target.name)]
    if entity.records:  # The field may have the number of a namesake whom an editor has replaced.
        alike = [each for each in alike if each not in taken and not link.target.identifiers]
    return next(iter(alike), None)


def _traced(title: Title, group: str, ties: Sequence[_Tie]) -> Iterator[tuple[str, str, list[_Tie]]]:
    """A group's fields with their ties. The rules do not note where a link came from, so the fields are read again."""
    readers, source = _READERS[group], source_of(title.mapped.key)
    fields = read = [each for each in title.carried.fields if each[0] in readers]
    if group == _CREDITS and (paired := _in_order(fields, ties)):
        yield from paired
        return
    if group == _HOSTS:
        context = [each for each in title.whole.fields if each[0] in ("001", "003", "035")]
        keyed = hosts.with_local_keys(MarcRecord("", context + fields), source, title.mapped.has_system_id)
        read = keyed.fields[len(context) :]
    home = home_of_title(source, dict(title.carried.fields))
    for (tag, content), (_, text) in zip(fields, read, strict=True):
        found = [link for link in readers[tag](tag, clean_field(text), home) if link]
        own = [tie for tie in ties if any(link.key == tie.link.key for link in found)]
        # A rule may have told a link apart by a longer key.
        if own := own or [tie for tie in ties if any(_is_worded_alike(link, tie.link) for link in found)]:
            yield tag, content, own


def _in_order(fields: list[tuple[str, str]], ties: Sequence[_Tie]) -> list[tuple[str, str, list[_Tie]]]:
    """Most records have one field for each credited key, in the same order. That spares reading their names again."""
    by_key: dict[str, list[_Tie]] = {}
    for tie in ties:
        by_key.setdefault(tie.link.key, []).append(tie)
    paired = [(*field, own) for field, own in zip(fields, by_key.values(), strict=False)]
    agree = (f"\x1fa{own[0].link.target.heading[:3]}" in composed(content) for _, content, own in paired)
    return paired if len(fields) == len(by_key) and all(agree) else []


def _is_worded_alike(one: Link, other: Link) -> bool:
    names = [(each.target.type, each.target.name, each.target.heading, each.number) for each in (one, other)]
    return bool(one.target.name) and names[0] == names[1]


def _updated(tag: str, content: str, ties: Sequence[_Tie]) -> str:
    """A field with its targets' corrections and ids."""
    for tie in ties:
        if tie.relationship and tie.relationship.is_corrected:
            content = renamed(tag, content, tie.relationship)
        if tie.relationship and tie.is_renumbered:
            content = renumbered(tag, content, tie.relationship)
    return with_id(tag, content, first) if (first := ties[0].relationship) else content


def _revise(draft: Draft, title: Title, group: str, ties: Sequence[_Tie]) -> set[Relationship | None]:
    """Update or drop each of the best member's fields, and give the relationships that are then shown."""
    updated, gone, shown = {}, set(), set[Relationship | None]()
    for tag, content, own in _traced(title, group, ties):
        if any(tie.is_gone for tie in own):
            gone.add((tag, content))
        else:
            updated[tag, content] = tag, _updated(tag, content, own)
            shown.update(tie.relationship for tie in own)
    if gone:
        draft.drop(lambda *each: each in gone)
    draft.fields = [updated.get(each, each) for each in draft.fields]
    return shown


def _adopt(draft: Draft, title: Title, group: str, ties: list[_Tie], lacking: list[Relationship]) -> list[Relationship]:
    """Add another member's fields for relationships that are lacking, and give those that still are."""
    for tag, content, own in _traced(title, group, ties) if any(tie.relationship in lacking for tie in ties) else ():
        brought = [tie.relationship for tie in own]
        if all(brought) and any(each in lacking for each in brought):
            draft.adopt(tag, _updated(tag, content, own), title.carried, f"7{tag[1:]}" if tag[0] == "1" else tag)
            lacking = [each for each in lacking if each not in brought]
    return lacking
