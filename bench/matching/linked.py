"""DNB's links to other editions (775) and forms (776), as labels for works. The pipeline gets the records without."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import combinations

from bench.matching.catalogue import Catalogue, catalogue_of_records
from bench.matching.citations import cite_marc
from bench.matching.records import fields, gnd_number, subfields
from bench.matching.scores import Result, Score, listing
from mappings.marc_record import MarcRecord

Pair = tuple[str, str]

_LINKS = ("775", "776")


def measure_linked(titles: Mapping[str, MarcRecord], labels: Mapping[str, str], workers: int | None) -> Result:
    """Recall is that of the linked pairs. Links say nothing against a join, so false ones are told by `verdict`."""
    catalogue = catalogue_of_records(map(without_links, titles.values()), workers)
    links = linked_pairs(titles)
    missed = sorted(
        (a, b) for a, b in links if not catalogue.work_of(a) or catalogue.work_of(a) != catalogue.work_of(b)
    )

    def cite(key: str) -> str:
        return cite_marc(key, titles[key])

    false_pairs, refuted, unconfirmed = 0, [], []
    for work, keys in _records_by_work(titles, catalogue).items():
        verdicts = {pair: pair in links or verdict(pair, titles, labels) for pair in combinations(keys, 2)}
        parts = [
            (next((labels[key] for key in part if key in labels), "an unlabelled part"), part)
            for part in _connected(keys, [pair for pair, same in verdicts.items() if same])
        ]
        if false := list(verdicts.values()).count(False):
            false_pairs += false
            refuted.append(list(listing(f"wrongly joined in {catalogue.title_of(work)}", parts, cite)))
        elif len(parts) > 1:
            unconfirmed.append(list(listing(f"not confirmed: {catalogue.title_of(work)}", parts, cite)))
    not_joined = [["not joined:", *(f"    {cite(key)}" for key in pair)] for pair in missed]
    return Result(
        "linked",
        Score(len(links) - len(missed), false_pairs, len(missed)),
        "no new false pair, 0.75",
        f"{len(refuted)} works hold the false pairs, and {len(unconfirmed)} more join records that nothing confirms",
        [line for lines in (*not_joined, *refuted, *unconfirmed) for line in lines],
        has_precision=False,
    )


def without_links(record: MarcRecord) -> MarcRecord:
    return MarcRecord(record.leader, [field for field in record.fields if field[0] not in _LINKS])


def linked_pairs(titles: Mapping[str, MarcRecord]) -> set[Pair]:
    """Each in the order of its keys, if both records are there."""
    return {
        (min(key, other), max(key, other))
        for key, record in titles.items()
        for content in fields(record, *_LINKS)
        for number in subfields(content, "w")
        if (other := number.replace("(DE-101)", "dnb:")) in titles and other != key
    }


def verdict(pair: Pair, titles: Mapping[str, MarcRecord], labels: Mapping[str, str]) -> bool | None:
    """Whether two records are of one work, by the labels or by GND numbers. None if those do not tell."""
    if all(key in labels for key in pair):
        return labels[pair[0]] == labels[pair[1]]

    def numbers(*tags: str) -> list[set[str]]:
        return [set(filter(None, map(gnd_number, fields(titles[key], *tags)))) for key in pair]

    if all(works := numbers("130", "240")):
        return works[0] == works[1]
    if all(numbers("100", "110", "111")) and set.isdisjoint(*numbers("100", "110", "111", "700", "710", "711")):
        return False
    return None


def _records_by_work(titles: Mapping[str, MarcRecord], catalogue: Catalogue) -> dict[str, list[str]]:
    works = defaultdict(list)
    for key in sorted(titles):
        if work := catalogue.work_of(key):
            works[work].append(key)
    return works


def _connected(keys: list[str], pairs: list[Pair]) -> Iterator[list[str]]:
    part_of = {key: frozenset([key]) for key in keys}
    for a, b in pairs:
        if b not in part_of[a]:
            part_of |= dict.fromkeys(joined := part_of[a] | part_of[b], joined)
    return map(sorted, dict.fromkeys(part_of.values()))
