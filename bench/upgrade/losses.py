"""The records and ids that a workspace had, and no longer has."""

from collections.abc import Iterator

import polars as pl

from bench.upgrade.catalogue import Catalogue, Exported
from pipeline.workspace.tables import ENTITIES

Entities = dict[str, Exported]


def lost_raw(before: pl.DataFrame, after: pl.DataFrame) -> list[str]:
    """The keys of the stored versions whose bytes are gone."""
    return before.join(after, on="raw", how="anti")["key"].to_list()


def lost_records(before: Entities, after: Entities) -> Iterator[str]:
    """Those that no entity has any more."""
    kept = {key for entity in after.values() for key in entity.sources}
    return (f"{key} ({entity.name})" for entity in before.values() for key in entity.sources if key not in kept)


def lost_ids(catalogue: Catalogue, before: Entities, after: Entities) -> Iterator[str]:
    """Those that lead nowhere, or to an entity with none of their records."""
    redirects = dict(pl.concat(catalogue.opened().scan(ENTITIES, ["redirect"])).select("bbid", "redirect").rows())
    for then in before.values():
        bbid = then.bbid
        while redirects.get(bbid):
            bbid = redirects[bbid]
        if not (now := after.get(bbid)):
            yield f"{then.type} {then.bbid} ({then.name}) {'has ended' if bbid in redirects else 'is unknown'}"
        elif then.sources and set(then.sources).isdisjoint(now.sources):
            yield f"{then.type} {then.bbid} ({then.name}) leads to {now.type} {bbid} ({now.name})"
