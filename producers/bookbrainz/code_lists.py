"""The dump's ids for languages and types, which an export to BookBrainz needs. They are no entity's."""

import sqlite3
from typing import Any

from producers.bookbrainz.documents import objects

_LABELLED = {
    # Of the thousands that MARC has no code for, the site offers only some.
    "language": """SELECT coalesce(iso_code_2b, iso_code_2t, iso_code_3), id FROM language
        WHERE coalesce(iso_code_2b, iso_code_2t) NOT NULL OR frequency IS NOT '0'""",
    "gender": "SELECT name, id FROM gender",
    "author_type": "SELECT label, id FROM author_type",
    "edition_format": "SELECT label, id FROM edition_format",
}
_TYPES = {
    "identifier_type": """SELECT id, label, entity_type, validation_regex AS pattern, deprecated = 't' AS deprecated
        FROM identifier_type WHERE label NOT NULL AND entity_type NOT NULL""",
    "relationship_type": """SELECT id, label, link_phrase AS phrase, source_entity_type AS source,
        target_entity_type AS target, deprecated = 't' AS deprecated
        FROM relationship_type WHERE label NOT NULL AND source NOT NULL AND target NOT NULL""",
}


def code_lists(database: sqlite3.Connection) -> dict[str, Any]:
    """With the dump's last `revision`."""
    return {
        "revision": database.execute("SELECT coalesce(max(revision), 0) FROM master").fetchone()[0],
        **{name: {label: id_ for label, id_ in database.execute(query) if label} for name, query in _LABELLED.items()},
        **{name: list(objects(database, query)) for name, query in _TYPES.items()},
    }
