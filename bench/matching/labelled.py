"""The model-labelled works of `works.tsv`."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from bench.matching.catalogue import catalogue_of_files, catalogue_of_records, words
from bench.matching.citations import cite_marc, cite_open_library
from bench.matching.records import is_authority, marc_records, open_library_lines, subfields, titles_by_key
from bench.matching.scores import Result, disagreements, pairwise
from mappings.marc_record import MarcRecord

_NAMES_AND_TITLES = ("100", "110", "111", "130", "240", "245", "400", "410", "411", "430", "700", "710", "711", "730")
_WORK_OR_AUTHOR = re.compile(rb"/(?:works|authors)/(OL\d+[WA])")


def read_labels() -> dict[str, str]:
    lines = Path(__file__).with_name("works.tsv").read_text(encoding="utf-8").splitlines()
    return dict(line.split("\t") for line in lines if not line.startswith("#"))


def measure_labelled(corpus: Path, labels: Mapping[str, str], workers: int | None, *, whole: bool) -> Result:
    marc = list(marc_records([corpus / "dumps/loc", corpus / "dumps/dnb", corpus / "catalogues"]))
    titles, lines = titles_by_key(marc), open_library_lines(corpus / "dumps/openlibrary")
    if whole:
        catalogue = catalogue_of_files([corpus / "dumps", corpus / "catalogues"], workers)
    else:
        chosen = [titles[key] for key in labels if key in titles]
        catalogue = catalogue_of_records(chosen + _authorities(chosen, marc), workers, _with_links(labels, lines))
    groups = {key: catalogue.work_of(key) for key in labels}

    def cite(key: str) -> str:
        return cite_marc(key, titles[key]) if key in titles else cite_open_library(key, lines) if key in lines else key

    lost = list(groups.values()).count(None)
    return Result(
        "works",
        pairwise(labels, groups),
        "0.995, 0.93",
        f"{len(labels):,} model-labelled records of {len(set(labels.values()))} works; the output lacks {lost}",
        list(disagreements(labels, groups, cite, catalogue.title_of)),
    )


def _authorities(titles: list[MarcRecord], marc: list[MarcRecord]) -> list[MarcRecord]:
    """Those with a surname or title that one of the titles has."""
    wanted = {entry for record in titles for entry in _entry_words(record)}
    return [record for record in marc if is_authority(record) and not wanted.isdisjoint(_entry_words(record))]


def _entry_words(record: MarcRecord) -> set[frozenset[str]]:
    entries = (entry for tag, content in record.fields if tag in _NAMES_AND_TITLES for entry in subfields(content, "a"))
    return {words(entry.partition(",")[0]) for entry in entries}


def _with_links(keys: Iterable[str], lines: Mapping[str, bytes]) -> list[bytes]:
    """The lines of these records, of their works, and of the authors of both."""
    found, waiting = {}, list(keys)
    while waiting:
        if (key := waiting.pop()) in lines and key not in found:
            found[key] = lines[key]
            waiting += [f"openlibrary:{number.decode()}" for number in _WORK_OR_AUTHOR.findall(lines[key])]
    return list(found.values())
