"""Reading the log, and appending to it."""

import sqlite3
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from msgspec.json import Decoder, encode
from msgspec.structs import replace

from mappings.keys import own_id
from pipeline.decisions.decision import Action, Decision, Effects, Standing
from pipeline.decisions.packing import compressed, decompressed, packed_id, packed_subject
from pipeline.workspace.ids import node_id

_decode = Decoder(Decision).decode

_NODE_BYTES = 6
"""Of a short id. Should a stranger share these, its rulings do no harm."""
_VALUES_AT_ONCE = 500
_ACTION, _UNDONE, _REQUEST = "\taction ", "\tundone ", "\trequest "
"""These open the subjects that index decisions by action, undone decision and request. No typed text has a tab."""


@dataclass(frozen=True)
class Log:
    connection: sqlite3.Connection

    def append(self, decision: Decision) -> None:
        """Call it within a transaction."""
        body = compressed(encode(replace(decision, undone=False, effects=dict(sorted(decision.effects.items())))))
        row = packed_id(decision.id), body
        number = self.connection.execute("INSERT INTO decisions VALUES (NULL, ?, ?)", row).lastrowid
        marks = [_UNDONE + each for each in decision.undoes]
        marks += [_REQUEST + each for each in decision.request.split()[:1]]
        if decision.action != "accept":  # Those come by the million, and need no index to be found.
            marks.append(_ACTION + decision.action)
        subjects = map(packed_subject, {*map(own_id, decision.keys), decision.bbid, *decision.identifiers, *marks})
        self.connection.executemany("INSERT INTO subjects VALUES (?, ?)", [(each, number) for each in subjects])
        for key, standing in decision.effects.items():
            ruling = _packed_ruling(key)
            self.connection.execute("INSERT INTO rulings VALUES (?, ?)", (ruling, number))
            ties = [(node_id(named)[:_NODE_BYTES], ruling) for named in (standing.keys if standing else ())]
            self.connection.executemany("INSERT OR IGNORE INTO ties VALUES (?, ?)", ties)

    def has(self, id_: str) -> bool:
        return self.number_of(id_) > 0

    def number_of(self, id_: str) -> int:
        """A decision's place in the log, or 0 if it has none."""
        row = self.connection.execute("SELECT number FROM decisions WHERE id = ?", [packed_id(id_)]).fetchone()
        return int(row[0]) if row else 0

    def with_id(self, id_: str) -> Decision | None:
        return _without_effects(self._at(number)) if (number := self.number_of(id_)) else None

    def requested(self, seen: str) -> list[Decision]:
        """The decisions whose `request` opens with this digest."""
        return self._marked([_without_effects(self._at(number)) for number in self._numbers([_REQUEST + seen])])

    def is_undone(self, id_: str) -> bool:
        return bool(self._numbers([_UNDONE + id_]))

    def about(self, keys: Iterable[str], language: str, after: int = 0) -> list[Decision]:
        """The decisions on any of these keys, the oldest first, without their effects."""
        return [_without_effects(each) for each in self.whole_about(keys, language, after)]

    def whole_about(self, keys: Iterable[str], language: str | None, after: int = 0) -> list[Decision]:
        """The same with their effects. None stands for any language."""
        named = set(keys)
        # A key's own id also finds the decisions on an entity that has kept that id, and lost the key.
        decisions = (self._at(number) for number in self._numbers(map(own_id, named)) if number > after)
        own = [each for each in decisions if language in (None, each.language) and named.intersection(each.keys)]
        return self._marked(own)

    def last_number_among(self, subjects: Iterable[str]) -> int:
        return max(self._numbers(subjects), default=0)

    def last_on(self, subjects: Iterable[str]) -> Decision | None:
        """The last decision on an entity that had one of these bbids or identifiers."""
        numbers = self._numbers(subjects)
        return _without_effects(self._at(numbers[-1])) if numbers else None

    def last_to_rule(self, keys: Iterable[str], language: str) -> str:
        """The id of the last decision on any of these keys that was more than a vote."""
        decisions = map(self._at, reversed(self._numbers(map(own_id, keys))))
        return next((each.id for each in decisions if each.language == language and each.action != "vote"), "")

    def newest(self, before: int, action: str = "") -> Iterator[tuple[int, Decision]]:
        """The decisions below a number, the last first, without their effects. An action leaves out most others."""
        if action in ("", "accept"):
            found = self._decisions("WHERE number < ? ORDER BY number DESC", before)
        else:
            clauses = "JOIN subjects USING (number) WHERE subject = ? AND number < ? ORDER BY subjects.number DESC"
            found = self._decisions(clauses, _ACTION + action, before)
        return ((number, self._marked([_without_effects(each)])[0]) for number, each in found)

    def of_action(self, action: Action, after: int, last: int) -> Iterator[Decision]:
        """The decisions of one action, other than accept, between two numbers."""
        clauses = "JOIN subjects USING (number) WHERE subject = ? AND number > ? AND number <= ? ORDER BY number"
        return (each for _, each in self._decisions(clauses, _ACTION + action, after, last))

    def before(self, decision: Decision) -> Effects:
        """The rulings that a decision changed, as they were until then."""
        number, effects = self.number_of(decision.id), Effects()
        query = "SELECT max(number) FROM rulings WHERE ruling = ? AND number < ?"
        for key in self._at(number).effects:
            (earlier,) = self.connection.execute(query, (_packed_ruling(key), number)).fetchone()
            effects[key] = self._at(earlier).effects[key] if earlier else None
        return effects

    def first_on(self, ruling: str) -> int:
        """The number of the decision that first put a ruling in force."""
        query = "SELECT min(number) FROM rulings WHERE ruling = ?"
        return int(self.connection.execute(query, [_packed_ruling(ruling)]).fetchone()[0])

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

    def _marked(self, decisions: list[Decision]) -> list[Decision]:
        """Say of each whether it has been taken back."""
        rows = self._among("SELECT subject FROM subjects WHERE subject IN ({})", (_UNDONE + d.id for d in decisions))
        undone = {subject for (subject,) in rows}
        return [replace(each, undone=True) if _UNDONE + each.id in undone else each for each in decisions]

    def _numbers(self, subjects: Iterable[str]) -> list[int]:
        rows = self._among("SELECT number FROM subjects WHERE subject IN ({})", map(packed_subject, subjects))
        return sorted({number for (number,) in rows})

    def _at(self, number: int) -> Decision:
        ((_, decision),) = self._decisions("WHERE number = ?", number)
        return decision

    def _decisions(self, clauses: str, *values: int | str) -> Iterator[tuple[int, Decision]]:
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
