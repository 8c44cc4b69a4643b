"""The files that arrive after the upgrade: the full export once more, and a night's changes."""

import shutil
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

import polars as pl
import pymarc

from pipeline.settings import Source

_ONE_IN = 20
_NOTE = "Changed in the night."


def under_new_names(sources: Sequence[Source], folder: Path) -> Iterator[Source]:
    folder.mkdir()
    for number, each in enumerate(sources):
        path = Path(each.path)
        copy = folder / f"{number}-{path.name}"
        (shutil.copytree if path.is_dir() else shutil.copy)(path, copy)
        yield Source(path=str(copy), source=each.source)


def changes(parsed: pl.DataFrame, keys: Collection[str], folder: Path) -> Iterator[Source]:
    """A later version of some of the binary MARC records in UTF-8, among them those with these keys."""
    is_plain = (pl.col("format") == "iso2709") & (pl.col("raw").bin.slice(9, 1) == b"a")
    is_chosen = pl.col("key").is_in(list(keys)) | (pl.col("key").hash() % _ONE_IN == 0)
    chosen = parsed.filter(pl.col("key").is_unique(), pl.col("state") == "live", is_plain, is_chosen)
    folder.mkdir()
    for number, ((source,), own) in enumerate(chosen.group_by("source_option")):
        path = folder / f"{number}.mrc"
        path.write_bytes(b"".join(map(_changed, own["raw"])))
        yield Source(path=str(path), source=source or "")


def _changed(raw: bytes) -> bytes:
    record = pymarc.Record(raw, utf8_handling="replace")
    record.remove_fields("005")
    note = pymarc.Field("500", pymarc.Indicators(" ", " "), [pymarc.Subfield("a", _NOTE)])
    record.add_ordered_field(pymarc.Field("005", data="20260101000000.0"), note)
    return bytes(record.as_marc())
