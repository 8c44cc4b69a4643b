"""From one format to the next. The manifest stays as it is until all else is written."""

import logging
from functools import partial

import polars as pl
from polars import col

from pipeline.migration import format_1, format_2
from pipeline.migration.files import migrate_entities, rewrite_files
from pipeline.migration.manifests import EarlierManifest, in_todays_format
from pipeline.migration.nodes import migrate_nodes
from pipeline.migration.records import DESCRIBED, migrate_records
from pipeline.normalize.assemble import ENTRY_CHANGES, index_entities, stored_entries
from pipeline.normalize.credits import credit_works
from pipeline.normalize.items import list_items_anew
from pipeline.normalize.linking import LINK_CHANGES, waiting_links
from pipeline.normalize.phases import WORKS
from pipeline.normalize.totals import TOTAL_CHANGES
from pipeline.settings import Settings
from pipeline.tasks.job import open_job
from pipeline.tasks.progress import begin_step, following
from pipeline.tasks.steps import Steps, copy_rows, steps_of
from pipeline.workspace import tables
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.entities import CONTENT
from pipeline.workspace.ids import short_ids
from pipeline.workspace.manifest import FORMAT
from pipeline.workspace.rejects import rejects_in, write_rejects
from pipeline.workspace.tables import CLAIMS, ENTITIES

log = logging.getLogger(__name__)

_PLAN = {
    "Converting entities": {"Rewriting files": 2},
    "Sorting records": {"Reading records": 2, "Storing records": 2},
    "Converting the index": {"Converting nodes": 6, "Converting keys": 1, "Listing links": 4, "Indexing": 1},
}
_RENAMED = format_1.KNOWN, format_1.KEYS, format_1.CROWDED, format_1.EDGES, format_1.CREDITS, format_1.PLANS


def migrate(settings: Settings) -> None:
    with open_job(settings, "upgrade") as job:
        if not isinstance(manifest := job.workspace.manifest, EarlierManifest):  # Another command was quicker.
            return
        log.info("Upgrading %s to format %d. This is done once.", job.workspace.store, FORMAT)
        with job.timed("upgrade"), following(_PLAN):
            with steps_of(job, "upgrade") as steps:
                begin_step("Converting entities")
                migrate_entities(steps)
                if manifest.format == 1:
                    _migrate_format_1(steps)
                else:
                    rewrite_files(steps, tables.CREDITS, format_2.renamed_credits)
                    rewrite_files(steps, CLAIMS, format_2.encoded_anew)
                format_2.migrate_format_2(steps)
                if not manifest.damaged:  # Otherwise the repair does it.
                    list_items_anew(steps)
            job.workspace.manifest = in_todays_format(manifest)
        job.publish()
        job.workspace.sweep()


def _migrate_format_1(steps: Steps) -> None:
    manifest = steps.job.workspace.manifest
    entities = manifest.tables.pop(ENTITIES.name, [])
    manifest.tables = {format_1.PREFIX + name: layers for name, layers in manifest.tables.items()}
    manifest.tables[ENTITIES.name] = entities
    for table in format_1.TABLES:  # Its files did not list the ranges of their row groups.
        rewrite_files(steps, table, table.shaped)

    begin_step("Sorting records")
    paths, manifest.parsed = [part.path for part in manifest.parsed], []
    migrate_records(steps, paths)

    begin_step("Converting the index")
    steps.run("Converting nodes", migrate_nodes, format_1.NODES, format_1.MEMBERS)
    steps.run("Converting keys", _convert_keys, *_RENAMED, DESCRIBED)
    credit_works(steps)
    steps.run("Crediting works", partial(copy_rows, WORKS.claims, CLAIMS), WORKS.claims)
    steps.run("Listing links", _list_entries, ENTITIES, format_1.LINKS, reads=[format_1.MEMBERS])
    steps.run("Indexing", partial(copy_rows, TOTAL_CHANGES, tables.TOTALS), TOTAL_CHANGES)
    index_entities(steps)
    manifest.tables = {name: layers for name, layers in manifest.tables.items() if not name.startswith(format_1.PREFIX)}
    store = steps.job.workspace.store  # Its rejects had fewer columns.
    manifest.rejects = {write_rejects(store, rejects_in(store, path)): run for path, run in manifest.rejects.items()}


def _convert_keys(bucket: Bucket) -> None:
    id_, hash_ = short_ids(col("id")).alias("id"), col("hash").str.decode("hex")
    known = bucket.read(format_1.KNOWN).with_columns(id_, hash_)
    known = known.join(bucket.read(DESCRIBED).unique("hash"), on="hash", how="left")
    bucket.write(format_2.KNOWN, known.with_columns(col("source").fill_null(""), col("time").fill_null(0)))
    bucket.write(tables.KEYS, bucket.read(format_1.KEYS).with_columns(id_, hash_, count=1))
    bucket.write(tables.CROWDED, bucket.read(format_1.CROWDED).with_columns(hash_))
    others = col("others").list.eval(short_ids(pl.element()))
    bucket.write(tables.EDGES, bucket.read(format_1.EDGES).with_columns(id_, col("via").str.decode("hex"), others))
    bucket.write(
        tables.CREDITS, bucket.read(format_1.CREDITS).with_columns(id_, work=short_ids(col("work")), entity=None)
    )
    anchors = bucket.read(format_1.PLANS).filter(col("bbid") != col("anchor"))
    bucket.write(tables.ANCHORS, anchors.select(id=short_ids(col("bbid")), anchor=short_ids(col("anchor"))))


def _list_entries(bucket: Bucket) -> None:
    for rows in bucket.read(ENTITIES, CONTENT).iter_slices():
        for table, own in zip(ENTRY_CHANGES, stored_entries(rows), strict=True):
            bucket.write(table, own)
    unlabelled = bucket.read(format_1.MEMBERS, ["bbid", "label"]).filter(col("label").is_null())
    links = bucket.find(format_1.LINKS, unlabelled["id"]).join(
        unlabelled, left_on="target", right_on="id", suffix="_of"
    )
    bucket.write(LINK_CHANGES, waiting_links(links.select(target=short_ids(col("bbid_of")), id=short_ids(col("bbid")))))
