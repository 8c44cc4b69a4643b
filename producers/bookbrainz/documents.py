"""Writes each entity as one JSON document, with labels and codes in place of BookBrainz's numbers.

A document quotes the names of what it links to, since matching needs them. So its `revision` is the last one that
changed the entity or one of those names, and an older dump can never undo either.
"""

import sqlite3
from collections.abc import Iterator
from typing import Any

from mappings.bookbrainz.records import TABLE_NAMES
from producers.bookbrainz.masters import DEFAULT_ALIAS

Document = dict[str, Any]

_LANGUAGE = "(SELECT coalesce(iso_code_2b, iso_code_2t, iso_code_3) FROM language WHERE id = {})"
_AREA = "(SELECT name FROM area WHERE id = {})"
_DATE = """CASE WHEN {0}year < 0 THEN '-' WHEN {0}year NOT NULL THEN '' END || printf('%04d', abs({0}year))
    || CASE WHEN {0}month THEN printf('-%02d', {0}month) ELSE '' END
    || CASE WHEN {0}month AND {0}day THEN printf('-%02d', {0}day) ELSE '' END"""
_SPAN = f"{_DATE.format('begin_')} AS begin_date, {_DATE.format('end_')} AS end_date, ended = 't' AS ended"
_OWN_COLUMNS = {
    "Author": f"""{_SPAN}, (SELECT label FROM author_type WHERE id = type_id) AS author_type,
        (SELECT name FROM gender WHERE id = gender_id) AS gender, {_AREA.format("area_id")} AS area,
        {_AREA.format("begin_area_id")} AS begin_area, {_AREA.format("end_area_id")} AS end_area""",
    "Work": "language_set_id, (SELECT label FROM work_type WHERE id = type_id) AS work_type",
    "Edition": """language_set_id, release_event_set_id, author_credit_id, publisher_set_id, edition_group_bbid,
        edition_number, pages, width, height, depth, weight,
        (SELECT label FROM edition_format WHERE id = format_id) AS format,
        (SELECT label FROM edition_status WHERE id = status_id) AS status""",
    "EditionGroup": "author_credit_id, (SELECT label FROM edition_group_type WHERE id = type_id) AS edition_group_type",
    "Publisher": f"""{_SPAN}, (SELECT label FROM publisher_type WHERE id = type_id) AS publisher_type,
        {_AREA.format("area_id")} AS area""",
    "Series": "entity_type AS member_type",
}
_LIVE = f"""
SELECT m.bbid, m.type, m.revision, m.name, (SELECT sort_name FROM alias WHERE id = {DEFAULT_ALIAS}) AS sort_name,
    (SELECT comment FROM disambiguation WHERE id = disambiguation_id) AS disambiguation,
    (SELECT content FROM annotation WHERE id = annotation_id) AS annotation,
    alias_set_id, identifier_set_id, {{columns}}
FROM master m CROSS JOIN {{table}}_data d ON d.id = m.data_id WHERE m.type = ? ORDER BY m.bbid"""
_GONE = "SELECT bbid, type, revision, 1 AS deleted, redirect FROM master WHERE data_id IS NULL ORDER BY bbid"

_ALIASES = f"""
SELECT name, sort_name, {_LANGUAGE.format("language_id")} AS language, "primary" = 't' AS "primary"
FROM alias_set__alias JOIN alias ON id = alias_id WHERE set_id = ? ORDER BY alias_id"""
_IDENTIFIERS = """
SELECT (SELECT label FROM identifier_type t WHERE t.id = type_id) AS type, value
FROM identifier_set__identifier JOIN identifier ON id = identifier_id WHERE set_id = ? ORDER BY identifier_id"""
_LANGUAGES = f"SELECT {_LANGUAGE.format('language_id')} AS code FROM language_set__language WHERE set_id = ?"
_RELEASES = f"""
SELECT {_DATE.format("")} AS date, {_AREA.format("area_id")} AS area
FROM release_event_set__release_event JOIN release_event ON id = release_event_id
WHERE set_id = ? ORDER BY year, month, day, id"""
_CREDITS = (
    'SELECT author_bbid, name, join_phrase FROM author_credit_name WHERE author_credit_id = ? ORDER BY "position"'
)
_PUBLISHERS = "SELECT publisher_bbid FROM publisher_set__publisher WHERE set_id = ? ORDER BY publisher_bbid"
_TIES = """
SELECT tie.is_source, tie.other, m.type, r.type_id, t.label, t.link_phrase, r.attribute_set_id
FROM tie JOIN master m ON m.bbid = tie.other JOIN relationship r ON r.id = tie.id
LEFT JOIN relationship_type t ON t.id = r.type_id WHERE tie.bbid = ? ORDER BY tie.id"""
_ATTRIBUTES = """
SELECT coalesce(lower(t.name), CASE a.attribute_type WHEN 1 THEN 'position' WHEN 2 THEN 'number' END), v.text_value
FROM relationship_attribute_set__relationship_attribute s JOIN relationship_attribute a ON a.id = s.attribute_id
JOIN relationship_attribute_text_value v ON v.attribute_id = a.id
LEFT JOIN relationship_attribute_type t ON t.id = a.attribute_type WHERE s.set_id = ? ORDER BY a.id"""
_TARGET = """
SELECT m.named_in, t.bbid, t.type, t.name FROM master m LEFT JOIN master t ON t.bbid = m.leads_to WHERE m.bbid = ?"""

_LINKS_TO = "Edition", "EditionGroup", "Work", "Series", "Publisher", "Author"
"""A type links to itself and to those after it. So an author does not list a thousand works."""
_FLAGS = "ended", "primary", "deleted"


def documents(database: sqlite3.Connection) -> Iterator[Document]:
    """The live entities by type, and then those that were deleted or merged away."""
    for type_, table in TABLE_NAMES.items():
        for row in objects(database, _LIVE.format(table=table, columns=_OWN_COLUMNS[type_]), type_):
            yield _dated(database, _Writer(database, row).completed())
    for row in objects(database, _GONE):
        yield _dated(database, row)


class _Writer:
    """Replaces the ids of sets in an entity's row by their content."""

    def __init__(self, database: sqlite3.Connection, row: Document) -> None:
        self._database, self._row = database, row

    def completed(self) -> Document:
        credits = self._rows(_CREDITS, "author_credit_id")
        publishers = [self._target(each["publisher_bbid"]) for each in self._rows(_PUBLISHERS, "publisher_set_id")]
        members = {
            "aliases": self._rows(_ALIASES, "alias_set_id"),
            "identifiers": self._rows(_IDENTIFIERS, "identifier_set_id"),
            "languages": [each["code"] for each in self._rows(_LANGUAGES, "language_set_id") if each],
            "release_events": self._rows(_RELEASES, "release_event_set_id"),
            "credit": "".join(each.get("name", "") + each.get("join_phrase", "") for each in credits),
            "authors": list(filter(None, (self._target(each.get("author_bbid")) for each in credits))),
            "publishers": list(filter(None, publishers)),
            "edition_group": self._target(self._row.pop("edition_group_bbid", None)),
            "relationships": self._relationships(),
        }
        return self._row | {name: value for name, value in members.items() if value}

    def _rows(self, query: str, column: str) -> list[Document]:
        return list(objects(self._database, query, self._row.pop(column))) if column in self._row else []

    def _target(self, bbid: str | None) -> Document | None:
        """The live entity that a BBID leads to."""
        if not (bbid and (found := self._database.execute(_TARGET, [bbid]).fetchone())):
            return None
        named_in, id_, type_, name = found
        self._row["revision"] = max(self._row["revision"], named_in)
        return {"id": id_, "type": type_, "name": name} if id_ else None

    def _relationships(self) -> list[Document]:
        """Each once, though both its ends have a row for it. The later row's attributes count."""
        found, own = {}, self._row
        ties = self._database.execute(_TIES, [own["bbid"]])
        for is_source, other, other_type, type_id, label, phrase, attribute_set in ties:
            is_held = other_type in _LINKS_TO[_LINKS_TO.index(own["type"]) :] or (is_source and other_type == "Series")
            if is_held and (target := self._target(other)) and target["id"] != own["bbid"]:
                ends = (own["type"], other_type) if is_source else (other_type, own["type"])
                kind = {"label": label, "phrase": phrase, "source_type": ends[0], "target_type": ends[1]}
                kind["direction"] = "forward" if is_source else "backward"
                attributes = self._database.execute(_ATTRIBUTES, [attribute_set]) if attribute_set is not None else ()
                given = {name: value for name, value in attributes if name and value}
                found[type_id, is_source, target["id"]] = kind | target | ({"attributes": given} if given else {})
        return list(found.values())


def objects(database: sqlite3.Connection, query: str, *parameters: object) -> Iterator[Document]:
    """The rows by their columns' names, without nulls."""
    rows = database.execute(query, parameters)
    names = [column[0] for column in rows.description]
    for row in rows:
        pairs = zip(names, row, strict=True)
        yield {name: bool(value) if name in _FLAGS else value for name, value in pairs if value is not None}


def _dated(database: sqlite3.Connection, document: Document) -> Document:
    found = database.execute("SELECT created_at FROM revision WHERE id = ?", [document["revision"]]).fetchone()
    return document | {"modified": found[0]} if found and found[0] else document
