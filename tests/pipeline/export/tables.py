"""Reads exported tables as lists of dicts, and applies an export of changes as the manual says."""

from pathlib import Path

import pyarrow.parquet as pq

ENTITY_TABLES = "authors", "works", "editions", "edition_groups", "publishers", "series", "subjects"
TABLES = *ENTITY_TABLES, "relationships", "identifiers", "records", "holdings", "redirects"


def read_tables(folder):
    def rows(name):
        files = Path(folder, name).glob("*.parquet")
        return [row for file in files for row in pq.ParquetFile(file).read().to_pylist(maps_as_pydicts="strict")]

    return {name: sorted(rows(name), key=repr) for name in TABLES}


def bbids_in(tables):
    return {row["bbid"] for name in ENTITY_TABLES for row in tables[name]}


def updated(tables, changes, gone):
    ids = bbids_in(changes) | set(gone)

    def stays(name, row):
        return row["bbid"] not in ids and not (name == "redirects" and row["target"] in ids)

    return {
        name: sorted([row for row in tables[name] if stays(name, row)] + changes[name], key=repr) for name in TABLES
    }
