"""Reading the log, and appending to it."""

import sqlite3
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from msgspec.json import Decoder, encode
from msgspec.structs import replace

from mappings.keys import own_id
from pipeline.decisions.decision import Decision, Standing
from pipeline.decisions.packing import compressed, decompressed, packed_id, packed_subject
from pipeline.workspace.ids import node_id

_decode = Decoder(Decision).decode

_NODE_BYTES = 6
"""Of a short id. Should a stranger share these, its rulings do no harm."""
_VALUES_AT_ONCE = 500


@dataclass(frozen=True)
class Log:
    connection: sqlite3.Connection

    def append(self, decision: Decision) -> None:
        """Call it within a transaction."""
        body = compressed(encode(replace(decision, effects=dict(sorted(decision.effects.items())))))
        row = packed_id(decision.id), body
        number = self.connection.execute("INSERT INTO decisions VALUES (NULL, ?, ?)", row).lastrowid
        subjects = map(packed_subject, {*map(own_id, decision.keys), decision.bbid, *decision.identifiers})
        self.connection.executemany("INSERT INTO subjects VALUES (?, ?)", [(each, number) for each in subjects])
        for key, standing in decision.effects.items():
            ruling = _packed_ruling(key)
            self.connection.execute("INSERT INTO rulings VALUES (?, ?)", (ruling, number))
            ties = [(node_id(named)[:_NODE_BYTES], ruling) for named in (standing.keys if standing else ())]
            self.connection.executemany("INSERT OR IGNORE INTO ties VALUES (?, ?)", ties)

    def has(self, id_: str) -> bool:
        return self.connection.execute("SELECT 1 FROM decisions WHERE id = ?", [packed_id(id_)]).fetchone() is not None

    def about(self, keys: Iterable[str], language: str, after: int = 0) -> list[Decision]:
        """The decisions on any of these keys, the oldest first, without their effects."""
        return [_without_effects(each) for each in self.whole_about(keys, language, after)]

    def whole_about(self, keys: Iterable[str], language: str, after: int = 0) -> list[Decision]:
        decisions = (self._at(number) for number in self._numbers(map(own_id, keys)) if number > after)
        return [each for each in decisions if each.language == language]

    def last_number_among(self, subjects: Iterable[str]) -> int:
        return max(self._numbers(subjects), default=0)

    def last_on(self, subjects: Iterable[str]) -> Decision | None:
        """The last decision on an entity that had one of these bbids or identifiers."""
        numbers = self._numbers(subjects)
        return _without_effects(self._at(numbers[-1])) if numbers else None

    def last_to_rule(self, keys: Iterable[str], language: str) -> str:
        """The id of the last decision on any of these keys that was more than a vote."""
        return next((each.id for each in reversed(self.about(keys, language)) if each.action != "vote"), "")

    def recent(self, limit: int) -> list[Decision]:
        return [_without_effects(each) for _, each in self._decisions("ORDER BY number DESC LIMIT ?", limit)][::-1]

    def whole(self, last: int, after: int = 0) -> Iterator[Decision]:
        """Every decision up to a number, with its effects."""
        return (each for _, each in self._decisions("WHERE number > ? AND number <= ? ORDER BY number", after, last))

    def effects(self, after: int, last: int) -> Iterator[tuple[str, Standing | None]]:
        for decision in self.whole(last, after):
            yield from decision.effects.items()

    def standings(self, node_ids: Iterable[bytes]) -> dict[str, Standing]:
        """The rulings in force that name, or once named, any of these nodes."""
        query = "SELECT ruling, max(number) FROM ties JOIN rulings USING (ruling) WHERE node IN ({}) GROUP BY ruling"
        latest = dict(self._among(query, (id_[:_NODE_BYTES] for id_ in node_ids)))
        return {
            key: standing
            for number in sorted(set(latest.values()))
            for key, standing in self._at(number).effects.items()
            if standing and latest.get(_packed_ruling(key)) == number
        }

    def last_number_on(self, key: str) -> int:
        return self.last_number_among([own_id(key)])

    def _numbers(self, subjects: Iterable[str]) -> list[int]:
        rows = self._among("SELECT number FROM subjects WHERE subject IN ({})", map(packed_subject, subjects))
        return sorted({number for (number,) in rows})

    def _at(self, number: int) -> Decision:
        ((_, decision),) = self._decisions("WHERE number = ?", number)
        return decision

    def _decisions(self, clauses: str, *values: int) -> Iterator[tuple[int, Decision]]:
        for number, body in self.connection.execute(f"SELECT number, body FROM decisions {clauses}", values):
            yield number, _decode(decompressed(body))

    def _among(self, query: str, values: Iterable[str | bytes]) -> Iterator[Any]:
        """The rows of a query whose {} stands for the values. SQLite takes only so many in one statement."""
        waiting = iter(values)
        while some := list(islice(waiting, _VALUES_AT_ONCE)):
            yield from self.connection.execute(query.format(",".join("?" * len(some))), some)


def _packed_ruling(key: str) -> str | bytes:
    """All rulings' keys are alike up to the colon."""
    return packed_id(key.partition(":")[2])


def _without_effects(decision: Decision) -> Decision:
    return replace(decision, effects={})
