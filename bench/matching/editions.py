"""The edition pairs of `bench.pairs`. The even rows are a check, so their misses are not shown."""

from pathlib import Path

from bench.matching.citations import cite_marc
from bench.matching.records import control, marc_records
from bench.matching.scores import Result
from bench.pairs import LABELS, RECORDS, SOURCE, entity_of_each_record, misses_of_odd_rows, read_pairs, score
from mappings.keys import record_key


def measure_editions(corpus: Path, workers: int | None, *, with_misses: bool) -> list[Result]:
    pairs, entities = read_pairs(corpus / LABELS), entity_of_each_record(corpus / RECORDS, workers)
    misses = []
    if with_misses:
        records = {
            record_key(SOURCE, control(record, "001").replace(" ", "")): record
            for record in marc_records([corpus / RECORDS])
        }
        for a, b, same in misses_of_odd_rows(pairs, entities):
            misses.append("not joined:" if same else "wrongly joined:")
            misses += [f"    {cite_marc(key, records[key]) if key in records else key}" for key in (a, b)]
    return [
        Result("editions", score(pairs, entities), "0.9985, 0.93", f"{len(pairs):,} pairs", misses),
        Result("editions, even rows", score(pairs[1::2], entities), "within 0.01 of all rows"),
    ]
