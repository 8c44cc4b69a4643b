"""Keeps the table ITEMS in step with the entities: each change of a title, and the libraries that it has left."""

from collections import Counter
from collections.abc import Iterable

import polars as pl
from polars import col

from pipeline.tasks.steps import Steps
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.items import WHOLE_CATALOGUE, item_rows
from pipeline.workspace.table import Table
from pipeline.workspace.tables import ENTITIES, ITEMS

_CHANGES = Table("item-changes", ITEMS.schema, scratch=True)

# Searching the JSON takes a fraction of the time that parsing it would. A text in it has no bare quote.
_TEXT = r'"(?:[^"\\]|\\.)*"'
_BEFORE_LIBRARY, _AFTER_LIBRARY = '"library":', ',"copies":'
_HAS_RECORDS = rf'"records":\{{{_TEXT}:\d'


def note_items(bucket: Bucket, rows: pl.DataFrame) -> None:
    """For entities that are written, each with its `type` and `body`, and those that they replace with `_old`."""
    now, before = _memberships(rows), _memberships(rows.with_columns(type="type_old", body="body_old"))
    left = before.join(now, on=["bbid", "library"], how="anti").with_columns(live=False)
    bucket.write(_CHANGES, item_rows(pl.concat([now, left]), bucket.generation))


def store_items(steps: Steps) -> None:
    _add_libraries(steps, steps.run("Listing items", _store, _CHANGES))


def list_items_anew(steps: Steps) -> None:
    """Put right whatever ITEMS lacks or has too much, by going through all entities."""
    steps.run("Listing items", _note_all, ENTITIES)
    _add_libraries(steps, steps.run("Listing items", _store_differences, _CHANGES, ITEMS))


def _memberships(rows: pl.DataFrame) -> pl.DataFrame:
    """Each entity that has a merged MARC record, once for the whole catalogue and once for each of its libraries."""
    titles = rows.select("bbid", "type", "body").filter(col("type").is_in(["Edition", "Series"])).drop_nulls("body")
    titles = titles.filter((col("type") == "Edition") | col("body").str.contains(_HAS_RECORDS))
    found = titles.select("bbid", library=col("body").str.extract_all(_BEFORE_LIBRARY + _TEXT + _AFTER_LIBRARY))
    name = col("library").str.strip_prefix(_BEFORE_LIBRARY).str.strip_suffix(_AFTER_LIBRARY).str.json_decode(pl.String)
    held = found.explode("library").drop_nulls().unique().with_columns(name).filter(col("library") != WHOLE_CATALOGUE)
    return pl.concat([titles.select("bbid", library=pl.lit(WHOLE_CATALOGUE)), held]).with_columns(live=True)


def _note_all(bucket: Bucket) -> None:
    rows = bucket.read(ENTITIES, ["type", "body"])
    ended = rows.filter(col("body").is_null(), type="Edition")
    ended = ended.select("bbid", library=pl.lit(WHOLE_CATALOGUE), live=False)
    bucket.write(_CHANGES, item_rows(pl.concat([_memberships(rows), ended]), bucket.generation))


def _store(bucket: Bucket) -> Counter[str]:
    return _written(bucket, bucket.read(_CHANGES))


def _store_differences(bucket: Bucket) -> Counter[str]:
    due, stored = bucket.read(_CHANGES), bucket.read(ITEMS)
    lacking = due.join(stored, on=[*ITEMS.identity, "live"], how="anti")
    stale = stored.filter("live").join(due, on=ITEMS.identity, how="anti")
    ended = item_rows(stale.with_columns(bbid=col("id").bin.encode("hex"), live=False), bucket.generation)
    return _written(bucket, pl.concat([lacking, ended]))


def _written(bucket: Bucket, rows: pl.DataFrame) -> Counter[str]:
    """Write rows of ITEMS, and give their libraries."""
    bucket.write(ITEMS, rows)
    return Counter(rows["library"].unique())


def _add_libraries(steps: Steps, names: Iterable[str]) -> None:
    manifest = steps.job.workspace.manifest
    manifest.libraries = sorted({*manifest.libraries, *names} - {WHOLE_CATALOGUE})
