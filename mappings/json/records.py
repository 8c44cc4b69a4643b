"""From a JSON document to a `Record`."""

import re
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from mappings.batches import Kind
from mappings.draft import Draft, finish_edition, finish_named, finish_titled
from mappings.errors import RecordError
from mappings.json.shapes import items
from mappings.json.source import JsonSource
from mappings.model import Description, EntityType, Link, Record, Skip
from mappings.values.attribution import is_nobody
from mappings.values.dates import is_too_early_for_isbn, is_yet_to_come
from mappings.values.mentions import named_author
from mappings.values.titles import filed, guessed_article

_TIME = re.compile(r"(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d):(\d\d))?", re.A)
_WHOLE_NUMBER = re.compile(r"(\d{1,18})(?:\.0+)?")
_MAX_REVISION = 2**62


class _Pending(Struct, gc=False):
    kind: Kind
    content: dict[str, Any]
    origin: JsonSource
    named_source: str
    blank: Record
    """All but the description."""

    def likely_key(self) -> str:
        return self.blank.key

    def finished(self, draft: Draft) -> Record:
        if draft.withdrawn:
            targets = self._keys(draft.redirect)
            return replace(self.blank, redirect=targets[0] if len(targets) == 1 else "")
        if draft.suppressed:
            return replace(self.blank, suppressed=True)
        if _has_false_year(draft.facts, self.blank.modified):
            draft.facts.year, draft.facts.release_date = None, ""
        facts = (self.origin.finish or finished_facts)(draft, self.blank.key)
        if self.named_source:
            facts.links = self._renamed(facts.links)
        return replace(self.blank, description=facts, supersedes=draft.supersedes and self._keys(draft.supersedes))

    def _keys(self, ids: tuple[str, ...]) -> tuple[str, ...]:
        """The keys of the other records that a rule names."""
        keys = {self.origin.key(id_, self.blank.type, self.named_source) for id_ in ids}
        return tuple(sorted(keys - {"", self.blank.key}))

    def _renamed(self, links: tuple[Link, ...]) -> tuple[Link, ...]:
        """Records that are loaded under another name refer to each other under that name."""
        own = self.origin.name
        return tuple(
            replace(
                link,
                key=self.named_source + link.key.removeprefix(own) if link.key.startswith(f"{own}:") else link.key,
                target=replace(link.target, links=self._renamed(link.target.links)),
            )
            for link in links
        )


def identified(document: dict[str, Any], origin: JsonSource, named_source: str) -> _Pending | Record | Skip:
    """The document's key and type. A deletion or a redirect needs no rules, and is a record already."""
    found, named_source = origin.identify(document), "" if origin.keeps_name else named_source
    if isinstance(found, Skip):
        return found
    if found.type not in origin.types:
        raise RecordError(f"the record's type is {found.type!r}, and not one of {', '.join(origin.types)}")
    if not (key := origin.key(found.id, found.type, named_source)):
        raise RecordError("the record has no id")
    modified, timestamp = _time(found.modified or "")
    blank = Record(key=key, type=found.type, version=_revision(found.revision), modified=modified, timestamp=timestamp)
    if found.deleted or found.redirect:
        target = origin.key(found.redirect, found.type, named_source)
        return replace(blank, redirect="" if target == key else target)
    return _Pending((origin.name, origin.name, found.type, ""), document, origin, named_source, blank)


def links_by_id(origin: JsonSource, type_: EntityType, role: str, value: Any) -> list[Link]:
    """Links to the source's other records. Each is an id, or an object that may also overrule the type and the role."""
    links = []
    for item in items(value):
        given = item if type(item) is dict else {"id": item}
        name, number, own_role = (" ".join(origin.texts(given.get(each))) for each in ("name", "number", "role"))
        target = Description(type=given.get("type") or type_, name=name, sort_name=name)
        if target.type not in origin.types:
            raise RecordError(f"a link's type is {target.type!r}, and not one of {', '.join(origin.types)}")
        if key := origin.key(given.get("id"), target.type):
            links.append(Link("_".join(own_role.lower().split()) or role, key, target, number))
    return links


def _time(text: str) -> tuple[str, int]:
    """
    >>> _time("2024-03-01T10:20:30.123456"), _time("yesterday")
    (('2024-03-01', 202403011020300), ('', 0))
    """
    found = _TIME.match(text)
    return (text[:10], int("".join(found.groups("")).ljust(15, "0"))) if found else ("", 0)


def _revision(value: Any) -> int:
    """A whole number, also where a data frame has made a fraction of it.

    >>> [_revision(value) for value in (2, "2", 2.0, "2.0", 2.5)]
    [2, 2, 2, 2, 0]
    """
    if type(value) in (str, float) and (found := _WHOLE_NUMBER.fullmatch(str(value))):
        value = int(found[1])
    return value if type(value) is int and 0 <= value < _MAX_REVISION else 0


def _has_false_year(facts: Description, modified: str) -> bool:
    if not facts.year:
        return False
    has_isbn = facts.type == "Edition" and "isbn" in facts.identifiers
    return is_yet_to_come(facts.year, modified) or (has_isbn and is_too_early_for_isbn(facts.year))


def finished_facts(draft: Draft, key: str) -> Description:
    """Work out what no rule has given: a name's other forms, and an edition's work."""
    facts = draft.facts
    if facts.type == "Author":
        if facts.name:
            _read_name(facts)
    elif facts.type not in ("Edition", "Work"):
        facts.heading = facts.heading or facts.name
        facts.sort_name = facts.sort_name or filed(facts.name, guessed_article(facts.name))
    else:
        _find_article(draft)
        if facts.type == "Edition":
            return finish_edition(draft, key)
        finish_titled(draft, key)
    return finish_named(draft, key)


def _read_name(facts: Description) -> None:
    named = named_author(facts.name, facts.begin_date, facts.end_date)
    facts.name = named.name
    facts.sort_name = facts.sort_name or named.sort_name
    facts.heading = facts.heading or named.heading
    facts.kind = facts.kind or named.kind
    if named.kind == "person":
        facts.begin_date, facts.end_date = named.begin_date, named.end_date
    facts.attribution = facts.attribution or named.attribution
    facts.tentative = is_nobody(facts)


def _find_article(draft: Draft) -> None:
    """Some records keep the article apart from the title. The others do not mark it."""
    facts = draft.facts
    if draft.article and facts.title:
        draft.article += "" if draft.article[-1] in "'’-" else " "
        facts.title = draft.article + facts.title.removeprefix(draft.article)
    else:
        draft.article = guessed_article(facts.title, facts.languages[0] if facts.languages else "unknown")
