"""The corpus's libraries, each under a source of its own, and the editions that the pipeline makes of their records."""

from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

from bench.matching.records import control, is_authority, marc_records
from bench.synthetic.marc_formats import iso2709
from mappings.keys import record_key, source_of
from mappings.marc.identity import system_id
from mappings.marc_record import MarcRecord
from pipeline import api
from pipeline.settings import Settings, Source

Pair = tuple[str, str]
"""Two record keys, in order."""

UNION = {name: f"union/{name}.mrc.gz" for name in ("aeadna", "lebau", "nic", "njp", "nnc", "nnu", "uacaaul")}
LIBRARIES = UNION | {
    "temple": "catalogues/temple-alma.tgz",
    "lc": "catalogues/lc-export-marc8.mrc.gz",
    "dnb": "dumps/dnb",
}

_CONTROL_NUMBERS = ("010", "015", "016", "019", "035", "079", "889")


def library_records(corpus: Path, libraries: Mapping[str, str]) -> dict[str, MarcRecord]:
    """The newest version of each bibliographic record, by the key that bibmill gives it."""
    titles: dict[str, MarcRecord] = {}
    for source, path in libraries.items():
        for record in marc_records([corpus / path]):
            key = record_key(source, system_id(record, dict(record.fields)) or control(record, "001").strip())
            is_newest = key not in titles or control(record, "005") >= control(titles[key], "005")
            if is_newest and not is_authority(record):
                titles[key] = record
    return titles


def editions_of(titles: Mapping[str, MarcRecord], workers: int | None) -> dict[str, str]:
    """The id of each record's edition. A record that is in none, such as a deleted one, is left out."""
    of_source = defaultdict(list)
    for key, record in titles.items():
        of_source[source_of(key)].append(iso2709(record))
    with TemporaryDirectory() as folder:
        for source, records in of_source.items():
            Path(folder, f"{source}.mrc").write_bytes(b"".join(records))
        sources = tuple(Source(path=f"{folder}/{source}.mrc", source=source) for source in of_source)
        settings = Settings(workspace=f"{folder}/workspace", sources=sources, no_load=True, workers=workers)
        api.run(settings)
        editions = (entity for entity in api.entities(settings) if entity.facts.type == "Edition")
        return {key: edition.bbid for edition in editions for key in edition.sources}


def editions_without_numbers(titles: Mapping[str, MarcRecord], workers: int | None) -> dict[str, str]:
    """The same if no record had a control number. The numbers that publishers give, such as the ISBN, stay."""
    renamed = {record_key(source_of(key), f"r{place}"): key for place, key in enumerate(titles)}
    given = {new: _renumbered(titles[key], new.partition(":")[2]) for new, key in renamed.items()}
    return {renamed[key]: bbid for key, bbid in editions_of(given, workers).items()}


def _renumbered(record: MarcRecord, number: str) -> MarcRecord:
    kept = [(tag, content) for tag, content in record.fields if tag not in ("001", "907", *_CONTROL_NUMBERS)]
    return MarcRecord(record.leader, [("001", number), *kept])


def groups_of(editions: Mapping[str, str]) -> list[list[str]]:
    """The records of each edition that has several, in the order of their keys."""
    groups = defaultdict(list)
    for key in sorted(editions):
        groups[editions[key]].append(key)
    return [group for group in groups.values() if len(group) > 1]


def are_joined(first: str, second: str, editions: Mapping[str, str]) -> bool:
    return first in editions and editions[first] == editions.get(second)
