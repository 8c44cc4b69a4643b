"""The libraries of union/, whose records are labelled by their OCLC numbers and then lose them."""

import re
from collections import defaultdict
from collections.abc import Mapping
from itertools import combinations

from bench.matching.citations import side_by_side
from bench.matching.libraries import Pair, are_joined, editions_of
from bench.matching.records import fields, subfields
from bench.matching.scores import Result, Score
from mappings.keys import source_of
from mappings.marc_record import SUBFIELD, MarcRecord

_OCLC = re.compile(r"(?:\(OCoLC\)(?:oc[mn]|on)?|oc[mn]|on)0*(\d+)")
_SYSTEM_NUMBERS = ("019", "035")


def measure_union(titles: Mapping[str, MarcRecord], workers: int | None) -> Result:
    """Recall alone, since WorldCat has several numbers for many an edition."""
    editions = editions_of({key: without_oclc(record) for key, record in titles.items()}, workers)
    pairs = pairs_across_libraries(titles)
    missed = [pair for pair in pairs if not are_joined(*pair, editions)]
    return Result(
        "union",
        Score(right=len(pairs) - len(missed), false=0, missed=len(missed)),
        "any, 0.97",
        f"{len(pairs):,} pairs across libraries that shared an OCLC number",
        [line for pair in missed for line in ("not joined:", *side_by_side(*pair, titles))],
        has_precision=False,
    )


def pairs_across_libraries(titles: Mapping[str, MarcRecord]) -> list[Pair]:
    """The records of two libraries that have an OCLC number in common."""
    holders = defaultdict(set)
    for key, record in titles.items():
        for number in (number for content in fields(record, "035") for number in subfields(content, "a")):
            if found := _OCLC.fullmatch(number.strip()):
                holders[found[1]].add(key)
    pairs = {pair for keys in holders.values() for pair in combinations(sorted(keys), 2)}
    return sorted((a, b) for a, b in pairs if source_of(a) != source_of(b))


def without_oclc(record: MarcRecord) -> MarcRecord:
    """Also without those in links and local fields. The 001 stays, which in these libraries is their own."""

    def strip(content: str) -> str:
        start, *parts = content.split(SUBFIELD)
        return SUBFIELD.join([start, *(part for part in parts if not _OCLC.match(part, 1))])

    return MarcRecord(record.leader, [(tag, strip(text)) for tag, text in record.fields if tag not in _SYSTEM_NUMBERS])
