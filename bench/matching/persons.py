"""DNB's persons, labelled by their GND numbers, which every second record then loses."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from bench.matching.catalogue import catalogue_of_records
from bench.matching.citations import cite_marc
from bench.matching.records import fields, gnd_number, subfields, without_subfields
from bench.matching.scores import Result, disagreements, pairwise
from mappings.marc_record import MarcRecord

_PERSONAL_NAMES = ("100", "600", "689", "700", "800")


class Credit(NamedTuple):
    key: str
    name: str


def measure_persons(titles: Mapping[str, MarcRecord], workers: int | None, *, keep_dates: bool) -> Result:
    labels = {credit: number for key, record in titles.items() for credit, number in _numbered_credits(key, record)}
    given = dict(titles) | {key: stripped(titles[key], keep_dates=keep_dates) for key in sorted(titles)[1::2]}
    catalogue = catalogue_of_records(given.values(), workers)
    groups = {credit: catalogue.credited(*credit) for credit in labels}

    def cite(credit: Credit) -> str:
        return f"{credit.name} in {cite_marc(credit.key, given[credit.key])}"

    return Result(
        "persons" if keep_dates else "undated",
        pairwise(labels, groups),
        "0.998, 0.985" if keep_dates else "0.988, any",
        f"{len(labels):,} credits, of which the output lacks {list(groups.values()).count(None):,}",
        list(disagreements(labels, groups, cite, catalogue.title_of)),
    )


def stripped(record: MarcRecord, *, keep_dates: bool) -> MarcRecord:
    def strip(tag: str, content: str) -> str:
        return without_subfields(content, "0d" if tag in _PERSONAL_NAMES and not keep_dates else "0")

    return MarcRecord(record.leader, [(tag, strip(tag, content)) for tag, content in record.fields])


def _numbered_credits(key: str, record: MarcRecord) -> Iterator[tuple[Credit, str]]:
    for content in fields(record, "100", "700"):
        # With a title, the number is the work's.
        if (number := gnd_number(content)) and not subfields(content, "t"):
            yield Credit(key, " ".join(subfields(content, "a"))), number
