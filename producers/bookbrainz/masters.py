"""Works out what is current: each entity's master revision, where its BBID leads, and the relationships in force."""

import sqlite3
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter
from typing import Any

from mappings.bookbrainz.records import TABLE_NAMES
from producers.errors import DOWNLOAD_AGAIN, DumpError

_MASTER = """
CREATE TABLE master (
    bbid TEXT PRIMARY KEY, type TEXT, revision INT, data_id INT, name TEXT,
    named_in INT,   -- the revision that last renamed, merged or deleted it, or what it leads to
    redirect TEXT,
    leads_to TEXT   -- the live entity that a link to it means, if there is one
) WITHOUT ROWID"""

DEFAULT_ALIAS = """coalesce(
    (SELECT default_alias_id FROM alias_set WHERE id = d.alias_set_id),
    (SELECT a.id FROM alias_set__alias s JOIN alias a ON a.id = s.alias_id WHERE s.set_id = d.alias_set_id
     ORDER BY a."primary" DESC, a.id))"""
"""The id of the default alias of the data `d`."""

_REVISIONS = f"""
SELECT h.bbid, h.master_revision_id, r.id, r.data_id, d.id, (SELECT name FROM alias WHERE id = {DEFAULT_ALIAS})
FROM {{0}}_header h LEFT JOIN {{0}}_revision r ON r.bbid = h.bbid LEFT JOIN {{0}}_data d ON d.id = r.data_id
WHERE h.master_revision_id NOT NULL ORDER BY h.bbid, r.id"""

_REDIRECTS = """
INSERT OR REPLACE INTO master (bbid, type, revision, named_in, redirect)
SELECT r.source_bbid, coalesce(m.type, e.type), coalesce(m.revision, 0), coalesce(m.revision, 0), r.target_bbid
FROM entity_redirect r LEFT JOIN master m ON m.bbid = r.source_bbid LEFT JOIN entity e ON e.bbid = r.source_bbid
WHERE r.source_bbid != r.target_bbid"""

# UNION ends a circle of redirects, which then leads nowhere.
_CHAINS = """
UPDATE master SET (leads_to, named_in) = (
    WITH RECURSIVE chain(bbid) AS (
        SELECT master.bbid UNION SELECT m.redirect FROM chain JOIN master m ON m.bbid = chain.bbid)
    SELECT max(m.leads_to), max(m.named_in) FROM chain JOIN master m ON m.bbid = chain.bbid)
WHERE redirect NOT NULL"""

_REACHED = """
INSERT OR IGNORE INTO reached
SELECT s.relationship_id FROM master m JOIN {0}_data d ON d.id = m.data_id
JOIN relationship_set__relationship s ON s.set_id = d.relationship_set_id WHERE m.type = ?"""

_TIES = """
INSERT INTO tie SELECT m.leads_to, r.id, {is_source}, r.{other}_bbid
FROM reached JOIN relationship r ON r.id = reached.id JOIN master m ON m.bbid = r.{own}_bbid
WHERE m.leads_to NOT NULL ORDER BY 1, 2"""


def find_masters(database: sqlite3.Connection) -> None:
    """Make the tables `master`, with a row for each entity, and `tie`, with one for each end of a relationship."""
    database.execute(_MASTER)
    for type_, table in TABLE_NAMES.items():
        masters = _masters(type_, table, database.execute(_REVISIONS.format(table)))
        database.executemany("INSERT OR REPLACE INTO master VALUES (?, ?, ?, ?, ?, ?, NULL, ?)", masters)
    database.execute(_REDIRECTS)
    database.execute(_CHAINS)

    database.execute("CREATE TABLE reached (id INTEGER PRIMARY KEY)")
    for type_, table in TABLE_NAMES.items():
        database.execute(_REACHED.format(table), [type_])
    database.execute("CREATE TABLE tie (bbid, id, is_source, other, PRIMARY KEY (bbid, id, is_source)) WITHOUT ROWID")
    database.execute(_TIES.format(is_source=1, own="source", other="target"))
    database.execute(_TIES.format(is_source=0, own="target", other="source"))


def _masters(type_: str, table: str, revisions: Iterator[Any]) -> Iterator[tuple[object, ...]]:
    """A missing row is never taken for a deletion."""
    for (bbid, wanted), rows in groupby(revisions, itemgetter(0, 1)):
        history = [row[2:] for row in rows]
        if not (master := next((each for each in history if each[0] == wanted), None)):
            raise _lacking(f"{table}_revision", wanted, bbid)
        _, data_id, found, name = master
        if data_id != found:
            raise _lacking(f"{table}_data", data_id, bbid)
        latest = named_in = history[-1][0]
        for revision, _, _, earlier_name in reversed(history):
            if earlier_name != name:
                break
            named_in = revision
        yield bbid, type_, latest, data_id, name, named_in, None if data_id is None else bbid


def _lacking(table: str, id_: int, bbid: str) -> DumpError:
    return DumpError(f"the table bookbrainz.{table} lacks the row {id_}, which {bbid} needs. {DOWNLOAD_AGAIN}")
