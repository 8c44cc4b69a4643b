"""Copies the columns that describe entities into SQLite, where they can be joined in whatever order they came.

No other table is kept, so nothing of BookBrainz's editors is.
"""

import sqlite3
from operator import itemgetter

from msgspec import Struct

from mappings.bookbrainz.records import TABLE_NAMES
from producers.bookbrainz.pg_dump import NULL, Copy, copied_rows, unescaped
from producers.errors import DOWNLOAD_AGAIN, DumpError, NotADumpError
from producers.format import Chunks


class _Table(Struct, frozen=True):
    key: str
    others: str = ""
    optional: str = ""
    """Columns that a dump may lack, and that are then null."""
    is_needed: bool = True
    schema: str = "bookbrainz"

    @property
    def columns(self) -> list[str]:
        return f"{self.key} {self.others} {self.optional}".split()


_SETS = "alias_set_id identifier_set_id relationship_set_id annotation_id disambiguation_id"
_SPAN = "begin_year begin_month begin_day end_year end_month end_day"
_TABLES = {
    "entity": _Table("bbid", "type"),
    "entity_redirect": _Table("source_bbid", "target_bbid"),
    **{f"{name}_header": _Table("bbid", "master_revision_id") for name in TABLE_NAMES.values()},
    **{f"{name}_revision": _Table("bbid id", "data_id") for name in TABLE_NAMES.values()},
    "author_data": _Table("id", f"{_SETS} {_SPAN} gender_id type_id", "ended begin_area_id end_area_id area_id"),
    "work_data": _Table("id", f"{_SETS} language_set_id", "type_id"),
    "edition_data": _Table(
        "id",
        f"{_SETS} edition_group_bbid author_credit_id publisher_set_id language_set_id release_event_set_id "
        "width height pages format_id",
        "depth weight status_id edition_number",
    ),
    "edition_group_data": _Table("id", _SETS, "author_credit_id type_id"),
    "publisher_data": _Table("id", f"{_SETS} {_SPAN}", "ended area_id type_id"),
    "series_data": _Table("id", _SETS, "entity_type"),
    "alias_set": _Table("id", "default_alias_id"),
    "alias_set__alias": _Table("set_id alias_id"),
    "alias": _Table("id", "name sort_name language_id primary"),
    "identifier_set__identifier": _Table("set_id identifier_id"),
    "identifier": _Table("id", "type_id value"),
    "identifier_type": _Table("id", "label", "entity_type validation_regex deprecated"),
    "disambiguation": _Table("id", "comment"),
    "annotation": _Table("id", "content"),
    "language_set__language": _Table("set_id language_id"),
    "release_event_set__release_event": _Table("set_id release_event_id"),
    "release_event": _Table("id", "year month day", "area_id"),
    "publisher_set__publisher": _Table("set_id publisher_bbid"),
    "author_credit_name": _Table("author_credit_id position", "author_bbid name join_phrase"),
    "relationship_set__relationship": _Table("set_id relationship_id"),
    "relationship": _Table("id", "type_id source_bbid target_bbid attribute_set_id"),
    "relationship_type": _Table("id", "label", "link_phrase source_entity_type target_entity_type deprecated"),
    "relationship_attribute_set__relationship_attribute": _Table("set_id attribute_id"),
    "relationship_attribute": _Table("id", "attribute_type"),
    "relationship_attribute_text_value": _Table("attribute_id", "text_value"),
    "author_type": _Table("id", "label"),
    "edition_format": _Table("id", "label"),
    "language": _Table("id", "iso_code_2b", "iso_code_2t iso_code_3 frequency", schema="musicbrainz"),
    "gender": _Table("id", "name", schema="musicbrainz"),
    "area": _Table("id", "name", is_needed=False, schema="musicbrainz"),
    "revision": _Table("id", "created_at", is_needed=False),
    "relationship_attribute_type": _Table("id", "name", is_needed=False),
    **dict.fromkeys(
        ("work_type", "edition_status", "edition_group_type", "publisher_type"), _Table("id", "label", is_needed=False)
    ),
}
_BY_FULL_NAME = {f"{table.schema}.{name}": name for name, table in _TABLES.items()}
_NUMBERS = ("id", "year", "month", "day", "position", "width", "height", "depth", "weight", "pages")
_MOST_NAMED = 5


def load_tables(database: sqlite3.Connection, chunks: Chunks) -> None:
    """Raises `DumpError` if the dump is damaged, or lacks a table or a column that is needed."""
    database.create_function("unescaped", 1, unescaped, deterministic=True)
    for name, table in _TABLES.items():
        columns, key = ", ".join(map(_declaration, table.columns)), table.key.replace(" ", ", ")
        database.execute(f"CREATE TABLE {name} ({columns}, PRIMARY KEY ({key})) WITHOUT ROWID")
    seen = set()
    for copy, lines in copied_rows(chunks):
        seen.add(copy.table)
        if copy.table in _BY_FULL_NAME:
            _insert(database, copy, lines)
    if not any(name.startswith("bookbrainz.") for name in seen):
        raise NotADumpError(
            "this PostgreSQL dump has no COPY block of a BookBrainz table. "
            "Check that it is the right file, and that it was written with its data and without --inserts."
        )
    if missing := [full for full, name in _BY_FULL_NAME.items() if _TABLES[name].is_needed and full not in seen]:
        raise DumpError(f"the dump lacks the {_named('table', missing)}. Give the whole dump.")


def _is_number(column: str) -> bool:
    return column.rpartition("_")[2] in _NUMBERS or column == "attribute_type"


def _declaration(column: str) -> str:
    return f'"{column}" INT CHECK (typeof("{column}") != \'text\')' if _is_number(column) else f'"{column}" TEXT'


def _insert(database: sqlite3.Connection, copy: Copy, lines: bytes) -> None:
    name = _BY_FULL_NAME[copy.table]
    table = _TABLES[name]
    if missing := [each for each in f"{table.key} {table.others}".split() if each not in copy.columns]:
        raise DumpError(f"the table {copy.table} lacks the {_named('column', missing)}. Give the whole dump.")
    given = [column for column in table.columns if column in copy.columns]
    names = ", ".join(f'"{column}"' for column in given)
    values = ", ".join(_value(column, f"?{number}") for number, column in enumerate(given, 1))
    try:
        rows = [line.split("\t") for line in lines.decode().split("\n")[:-1]]
        if any(len(row) != len(copy.columns) for row in rows):
            raise ValueError(f"it does not have the {len(copy.columns)} columns of its header")
        picked = map(itemgetter(*map(copy.columns.index, given)), rows)
        database.executemany(f"INSERT OR REPLACE INTO {name} ({names}) VALUES ({values})", picked)
    except (ValueError, sqlite3.IntegrityError) as error:
        fault = error if isinstance(error, ValueError) else "a number or a key is none"
        raise DumpError(f"a row of the table {copy.table} is damaged: {fault}. {DOWNLOAD_AGAIN}") from error


def _value(column: str, parameter: str) -> str:
    """Python sees only the few texts that have an escape."""
    plain = f"nullif({parameter}, '{NULL}')"
    if _is_number(column):
        return plain
    return f"CASE WHEN instr({plain}, '\\') THEN unescaped({parameter}) ELSE {plain} END"


def _named(kind: str, names: list[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return f"{kind}{'s' * (len(names) > 1)} {', '.join(names[:_MOST_NAMED])}{more}"
