"""Shares the editions out among the sources, and writes their dumps."""

from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import IO

from bench.synthetic.chance import Chance
from bench.synthetic.overlap import dnb, loc, openlibrary
from bench.synthetic.overlap.answers import Answer, Described
from bench.synthetic.overlap.works import Literature

_HOLDINGS = (
    (loc.records, {"eng": 0.7, "ger": 0.25}),
    (dnb.records, {"eng": 0.15, "ger": 0.95}),
    (openlibrary.records, {"eng": 0.7, "ger": 0.35}),
)
"""The share of the editions in each language that a source has."""


def write_sources(folder: Path, records: int, seed: int) -> dict[str, list[Answer]]:
    """Write exactly this many records, and give the answers for each record key."""
    answers: dict[str, list[Answer]] = {}
    files: dict[str, IO[bytes]] = {}
    with ExitStack() as stack:
        for record in _records(records, seed):
            if len(answers) == records:
                break
            if record.key not in answers:
                if record.file not in files:
                    files[record.file] = stack.enter_context((folder / record.file).open("wb"))
                files[record.file].write(record.content)
                answers[record.key] = record.answers
    return answers


def _records(records: int, seed: int) -> Iterator[Described]:
    """An authority, author or work comes again before each edition that needs it."""
    for edition in Literature(seed, records).editions():
        chance = Chance(f"holdings {seed}", edition.number)
        for describe, shares in _HOLDINGS:
            if chance.share() < shares[edition.language]:
                yield from describe(edition, seed)
