"""Deletes records on the operator's word. Their heads stay, without content, so that nothing stored revives them."""

import logging
from collections.abc import Sequence
from functools import partial

import polars as pl
from msgspec.structs import replace
from polars import col

from mappings.keys import stored_keys
from pipeline.errors import BibmillError
from pipeline.produce.known import forget
from pipeline.produce.rules import require_source
from pipeline.tasks.job import Job
from pipeline.tasks.steps import steps_of
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.ids import node_id
from pipeline.workspace.tables import HEADS, IS_LIVE

log = logging.getLogger(__name__)

_LISTED = 5


def removed(heads: pl.DataFrame, generation: int) -> pl.DataFrame:
    """As after a deletion, only a newer version brings one back."""
    blanks = {"digest": pl.lit(b""), "file": pl.lit("")}
    return heads.with_columns(**blanks, gone=True, absent=True, suppressed=False, generation=generation)


def forgotten(heads: pl.DataFrame, generation: int) -> pl.DataFrame:
    """Any version brings one back, once its hash is forgotten too."""
    return removed(heads, generation).with_columns(hash=pl.lit(b""), version=0, datestamp=0, run=0)


def remove_records(job: Job, keys: Sequence[str]) -> None:
    """A key that both a title and an authority record have means the title."""
    candidates = {key: list(map(node_id, stored_keys(key))) for key in keys}
    heads = job.workspace.find(HEADS, [id_ for own in candidates.values() for id_ in own])
    stored = set(heads["id"])
    ids = {key: [id_ for id_ in own if id_ in stored] for key, own in candidates.items()}
    if unknown := [key for key, own in ids.items() if not own]:
        more = f" and {len(unknown) - _LISTED:,} more" if len(unknown) > _LISTED else ""
        raise BibmillError(
            f"No record has the key {', '.join(unknown[:_LISTED])}{more}, so nothing was removed. "
            "A key is like loc:00000002, and `bibmill show` lists an entity's under `sources`."
        )
    heads = heads.filter(col("id").is_in([own[0] for own in ids.values()]))
    if shared := [key for key, own in ids.items() if len(own) > 1]:
        log.info("Authority records with the same numbers stay. Name one as %s.", stored_keys(shared[0])[1])
    with steps_of(job, "remove") as steps:
        job.workspace.manifest.generation += 1
        bucket = steps.bucket()
        bucket.write(HEADS, removed(heads.filter(col("file") != ""), bucket.generation))
        steps.add(bucket.close())
    _count(job, heads.filter(IS_LIVE).height)


def remove_source(job: Job, source: str) -> None:
    """It is as if the source had never been read, except that its configured files are not taken again."""
    manifest = job.workspace.manifest
    require_source(manifest, source)
    with steps_of(job, "remove", source) as steps:
        manifest.generation += 1
        _count(job, steps.run("Removing records", partial(_remove_range, source), HEADS)["live"])
        forget(steps, source)
    del manifest.rules[source]
    manifest.system_ids = [each for each in manifest.system_ids if each != source]
    manifest.code_lists.pop(source, None)
    manifest.snapshots = {
        scope: each for scope, each in manifest.snapshots.items() if not scope.startswith(f"{source}/")
    }
    # One that brought nothing new may hold the source's records as well.
    for name, read in manifest.inputs.items():
        if source in (read.sources or [source]):
            manifest.inputs[name] = replace(read, withdrawn=True)
    for name, state in manifest.source_states.items():
        if source in (state.sources or [source]):
            manifest.source_states[name] = replace(state, withdrawn=True)


def _remove_range(source: str, bucket: Bucket) -> dict[str, int]:
    heads = bucket.read(HEADS).filter(source=source)
    bucket.write(HEADS, forgotten(heads, bucket.generation))
    return {"live": heads.filter(IS_LIVE).height}


def _count(job: Job, live: int) -> None:
    job.run.summary.records.read += live
    job.run.summary.records.deleted += live
