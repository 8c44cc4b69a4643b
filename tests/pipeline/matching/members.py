"""Members for the tests, and the rules applied to them in memory."""

from collections import defaultdict

from msgspec.structs import replace

from mappings.keys import is_mention
from mappings.model import Description, Link
from mappings.values import mentions
from mappings.values.publishers import publisher as publisher_link
from pipeline.matching import group, judge, match_keys
from pipeline.matching.evidence import Member

ISBN = {"isbn": ("9780000000019",)}


def edition(key, title="Salt roads of the north", by="Quill, Ada", publisher="Folio House", links=(), **fields):
    credits = [mentions.author(by) if by else None, publisher_link(publisher) if publisher else None]
    usual = {"year": 1950, "pages": 240, "languages": ("eng",), "format": "print", "kind": "book"}
    facts = Description(type="Edition", name=title, title=title, links=(*filter(None, credits), *links))
    return Member(key, replace(facts, **usual | fields), is_record=True)


def author(key, heading, **fields):
    """With the key "~", a heading as a title record gives it."""
    link = mentions.author(heading)
    return _member(link.key if key == "~" else key, replace(link.target, **fields))


def subject(key, heading, **fields):
    link = mentions.subject(heading)
    return _member(link.key if key == "~" else key, replace(link.target, **fields))


def series(key, name, **fields):
    return _member(key, replace(mentions.series(name).target, **fields))


def work(key, title, by="Quill, Ada", **fields):
    links = (mentions.author(by),) if by else ()
    member = _member(key, Description(type="Work", name=title, title=title, links=links, **fields))
    return replace(member, creators=tuple(link.key for link in links))


def keyed(role, key, type_="Author"):
    return Link(role, key, Description(type=type_))


def _member(key, facts):
    return Member(key, facts, is_record=not is_mention(key))


def evidence(members, hints=()):
    blocks = defaultdict(list)
    for member in sorted(members, key=lambda member: member.key):
        for key in {*match_keys(member), *(hint.match_key for hint in hints if hint.key == member.key)}:
            blocks[key].append(member)
    return [edge for key, block in blocks.items() if len(block) > 1 for edge in judge(key, block)]


def keys_of(grouping):
    return [[member.key for member in members] for members in grouping.groups]


def grouped(*members, hints=()):
    return keys_of(group(members, evidence(members, hints)))


def joined(*members, hints=()):
    return len(grouped(*members, hints=hints)) == 1
