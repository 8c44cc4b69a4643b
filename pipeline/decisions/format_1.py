"""Reads a log of format 1, which held decisions and their effects as plain JSON, into today's tables."""

import sqlite3
from itertools import groupby
from operator import itemgetter

from msgspec import DecodeError
from msgspec.json import Decoder
from msgspec.structs import replace

from pipeline.decisions.decision import Decision, Standing
from pipeline.decisions.log import Log

_decode_decision = Decoder(Decision).decode
_decode_standing: Decoder[Standing | None] = Decoder(Standing | None)


def set_aside(connection: sqlite3.Connection) -> None:
    """Free the names that today's tables and triggers need."""
    for (trigger,) in connection.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'").fetchall():
        connection.execute(f'DROP TRIGGER "{trigger}"')
    connection.execute("DROP TABLE subjects")
    connection.execute("DROP TABLE ties")
    connection.execute("ALTER TABLE decisions RENAME TO old_decisions")


def carry_over(connection: sqlite3.Connection) -> None:
    """No decision was ever deleted, so each gets the number that it had."""
    query = (
        "SELECT number, old_decisions.body, ruling, effects.body FROM old_decisions LEFT JOIN effects USING (number) "
        "ORDER BY number"
    )
    log = Log(connection)
    for (number, body), rows in groupby(connection.execute(query), itemgetter(0, 1)):
        try:
            effects = {ruling: _decode_standing.decode(standing) for _, _, ruling, standing in rows if ruling}
            log.append(replace(_decode_decision(body), effects=effects))
        except DecodeError as error:
            raise sqlite3.DatabaseError(f"decision {number:,} is damaged ({error})") from error
    connection.execute("DROP TABLE old_decisions")
    connection.execute("DROP TABLE effects")
