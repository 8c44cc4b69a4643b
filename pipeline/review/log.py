"""Reading the log, and appending to it."""

import sqlite3
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter

from msgspec.json import Decoder, encode
from msgspec.structs import replace

from mappings.keys import own_id
from pipeline.review.decision import Decision, Standing

_decode_decision = Decoder(Decision).decode
_decode_standing: Decoder[Standing | None] = Decoder(Standing | None)

_AMONG = "IN (SELECT value FROM json_each(?))"
_ABOUT = f"number IN (SELECT number FROM subjects WHERE subject {_AMONG})"
_LATEST = "number = (SELECT max(number) FROM effects later WHERE later.ruling = effects.ruling)"


@dataclass(frozen=True)
class Log:
    connection: sqlite3.Connection

    def append(self, decision: Decision) -> None:
        """Call it within a transaction."""
        row = decision.id, decision.language, _json(replace(decision, effects={}))
        number = self.connection.execute("INSERT INTO decisions VALUES (NULL, ?, ?, ?)", row).lastrowid
        subjects = {*map(own_id, decision.keys), decision.bbid, *decision.identifiers}
        self.connection.executemany("INSERT INTO subjects VALUES (?, ?)", [(each, number) for each in subjects])
        for ruling, standing in decision.effects.items():
            self.connection.execute("INSERT INTO effects VALUES (?, ?, ?)", (number, ruling, _json(standing)))
            ties = [(own_id(key), ruling) for key in (standing.keys if standing else ())]
            self.connection.executemany("INSERT OR IGNORE INTO ties VALUES (?, ?)", ties)

    def has(self, id_: str) -> bool:
        return self.connection.execute("SELECT 1 FROM decisions WHERE id = ?", [id_]).fetchone() is not None

    def about(self, keys: Iterable[str], language: str, after: int = 0) -> list[Decision]:
        """The decisions on any of these keys, the oldest first, without their effects."""
        query = f"SELECT body FROM decisions WHERE {_ABOUT} AND language = ? AND number > ? ORDER BY number"
        rows = self.connection.execute(query, [_json(list(map(own_id, keys))), language, after])
        return [_decode_decision(body) for (body,) in rows]

    def last_on(self, subjects: Iterable[str]) -> Decision | None:
        """The last decision on an entity that had one of these bbids or identifiers."""
        query = f"SELECT body FROM decisions WHERE {_ABOUT} ORDER BY number DESC"
        row = self.connection.execute(query, [_json(list(subjects))]).fetchone()
        return _decode_decision(row[0]) if row else None

    def last_to_rule(self, keys: Iterable[str], language: str) -> str:
        """The id of the last decision on any of these keys that was more than a vote."""
        return next((each.id for each in reversed(self.about(keys, language)) if each.action != "vote"), "")

    def recent(self, limit: int) -> list[Decision]:
        rows = self.connection.execute("SELECT body FROM decisions ORDER BY number DESC LIMIT ?", [limit])
        return [_decode_decision(body) for (body,) in rows][::-1]

    def whole(self, last: int) -> Iterator[Decision]:
        """Every decision up to a number, with its effects."""
        query = (
            "SELECT decisions.body, ruling, effects.body FROM decisions LEFT JOIN effects USING (number) "
            "WHERE number <= ? ORDER BY number, ruling"
        )
        for body, rows in groupby(self.connection.execute(query, [last]), itemgetter(0)):
            effects = {ruling: _decode_standing.decode(standing) for _, ruling, standing in rows if ruling}
            yield replace(_decode_decision(body), effects=effects)

    def effects(self, after: int, last: int) -> Iterator[tuple[str, Standing | None]]:
        query = "SELECT ruling, body FROM effects WHERE number > ? AND number <= ? ORDER BY number"
        for ruling, body in self.connection.execute(query, [after, last]):
            yield ruling, _decode_standing.decode(body)

    def standings(self, node_ids: Iterable[bytes]) -> dict[str, Standing]:
        """The rulings in force that name, or once named, any of these nodes."""
        # A short id gives the start of the UUID. Should a stranger share that, its rulings do no harm.
        starts = [f"{id_[:4].hex()}-{id_[4:6].hex()}" for id_ in node_ids]
        tied = "ruling IN (SELECT ruling FROM json_each(?) CROSS JOIN ties WHERE node > value AND node < value || '~')"
        query = f"SELECT ruling, body FROM effects WHERE {tied} AND {_LATEST}"
        rows = self.connection.execute(query, [_json(starts)])
        return {ruling: standing for ruling, body in rows if (standing := _decode_standing.decode(body))}

    def acceptances(self) -> Iterator[Standing]:
        for (body,) in self.connection.execute(f"SELECT body FROM effects WHERE {_LATEST} ORDER BY number"):
            if (standing := _decode_standing.decode(body)) and standing.ruling.action == "accept":
                yield standing


def _json(value: object) -> str:
    return encode(value).decode()
