"""Decisions as lines of JSON, for a backup or for another workspace."""

import os
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import IO, TypeVar

import msgspec
from msgspec import Struct, field

from mappings.errors import RecordError
from mappings.lengths import check_lengths, excess
from pipeline.decisions.backlog import check_log, unpublished
from pipeline.decisions.database import connected, has_log, last_number, transaction
from pipeline.decisions.decision import Decision
from pipeline.decisions.log import Log
from pipeline.errors import BibmillError
from pipeline.migration.decisions import upgraded
from pipeline.settings import Settings
from pipeline.wording import counted, json_line
from pipeline.workspace.outputs import output
from pipeline.workspace.workspace import Workspace

T = TypeVar("T")

FORMAT = 3
"""Of an export. How the log stores its decisions has no say in it."""
_LONGEST_HEADER = 200


class _Header(Struct):
    bibmill_decisions: int
    """The format."""
    count: int


class _Entry(Struct):
    id: str


class Imported(Struct):
    added: int = 0
    known: int = 0
    diverged: list[Decision] = field(default_factory=list)
    """Left out, because this log has decided on the same entities in the meantime."""


def export_decisions(settings: Settings, file: IO[bytes] | str | os.PathLike[str]) -> int:
    """Write a header and every decision, and return how many there are. A file named by its path loses nothing."""
    if not has_log(settings):
        unpublished(settings, Workspace.open(settings.workspace).manifest)
    with connected(settings) as connection, ExitStack() as stack:
        log, last = Log(connection), last_number(connection)
        if isinstance(file, str | os.PathLike):
            file = stack.enter_context(output(settings, file, partial(_loss, log)))
        file.write(json_line(_Header(FORMAT, last)))
        file.writelines(map(json_line, log.whole(last)))
    return last


def import_decisions(settings: Settings, lines: Iterable[bytes], origin: str = "The export") -> Imported:
    """Append the decisions of an export that the log lacks. A damaged export adds none.

    The workspace need not exist yet, and a log that was lost is made again.
    """
    result, numbered = Imported(), ((n, line) for n, line in enumerate(lines, 1) if line.strip())
    header = _decoded(*next(numbered, (1, b"")), partial(msgspec.convert, type=_Header), origin)
    if header.bibmill_decisions > FORMAT:
        raise BibmillError(f"{origin} has format {header.bibmill_decisions}, and this bibmill reads up to {FORMAT}.")
    with connected(settings, create=True) as connection, transaction(connection):
        log = Log(connection)
        for number, line in numbered:
            decision = _decoded(number, line, upgraded, origin)
            if not log.has(decision.id) and (problem := _too_long(decision)):
                raise BibmillError(f"{origin}, line {number:,}: {problem}. Shorten it. No decision was imported.")
            _take(log, decision, result)
        if (count := result.added + result.known + len(result.diverged)) < header.count:
            raise BibmillError(f"{origin} ends after {count:,} of its {header.count:,} decisions. None was imported.")
        if Workspace.exists(settings.workspace):
            check_log(connection, settings, Workspace.open(settings.workspace).manifest)
    return result


def _loss(log: Log, backup: Path) -> str:
    """An export may replace only an export, and only one whose decisions are all in the log."""
    with backup.open("rb") as lines:
        try:
            msgspec.json.decode(lines.readline(_LONGEST_HEADER), type=_Header)
            lacking = sum(not log.has(msgspec.json.decode(line, type=_Entry).id) for line in lines if line.strip())
        except (msgspec.DecodeError, UnicodeError):
            return "is not a sound export of decisions"
    advice = "`bibmill review import` adds such decisions"
    return f"has {counted(lacking, 'decision')} that the log lacks ({advice})" if lacking else ""


def _too_long(decision: Decision) -> str:
    """What is wrong with the first name in a decision that is past the limit, or "" if none is."""
    standings = [each for own in decision.effects.values() if own for each in (own, own.suspended) if each]
    try:
        for snapshot in filter(None, (each for own in standings for each in (own.ruling.snapshot, own.base))):
            check_lengths(snapshot.description, "")
    except RecordError as error:
        return str(error)
    return excess("name", decision.name)


def _take(log: Log, decision: Decision, result: Imported) -> None:
    if log.has(decision.id):
        result.known += 1
    elif log.last_to_rule(decision.keys, decision.language) != decision.follows or not all(
        map(log.has, decision.undoes)
    ):
        result.diverged.append(decision)
    else:
        log.append(decision)
        result.added += 1


def _decoded(number: int, line: bytes, convert: Callable[[object], T], origin: str) -> T:
    try:
        return convert(msgspec.json.decode(line.decode("utf-8-sig")))
    except (msgspec.DecodeError, UnicodeError) as error:
        raise BibmillError(
            f"{origin}, line {number:,}: this is not what `bibmill review export` writes ({error}). "
            "No decision was imported."
        ) from None
