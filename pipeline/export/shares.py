"""One task's share of an export: the entities to write in a range of ids, and the ids that have gone."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import polars as pl
from msgspec.structs import replace
from polars import Boolean, String, col

from pipeline.entity import Entity
from pipeline.export.filters import Filters
from pipeline.export.spill import Spill
from pipeline.export.workers import Workers
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.entities import CONTENT, entities_of
from pipeline.workspace.spans import Span
from pipeline.workspace.tables import ENTITIES
from pipeline.workspace.workspace import Workspace

_COLUMNS = "bbid", "type", *CONTENT


class Choice(NamedTuple):
    types: Sequence[str | None]
    """None is for the ended ids whose type a repair has forgotten."""
    status: str | None
    generation: int
    """Only later ones are wanted. It is -1 for a full export."""
    since: int | None
    """The run that the generation stands for."""
    filters: Filters | None
    keeps_links: bool
    """Whether those that lead out of the selection stay."""


class Share(NamedTuple):
    span: Span
    scans: bool
    """Whether it has all rows of the wanted generations, beside those that are listed."""
    listed: pl.DataFrame
    """Each `bbid`, and whether it is `selected`. If not, it has left the selection."""
    cut: pl.DataFrame
    """The links from a `bbid` to a `target` outside the selection."""

    def split(self, count: int) -> list["Share"]:
        return [Share(span, self.scans, span.cut(self.listed), span.cut(self.cut)) for span in self.span.split(count)]

    def entities(
        self, workspace: Workspace, choice: Choice, takes: Callable[[Entity], bool] = lambda entity: True
    ) -> tuple[list[Entity], list[str]]:
        """In an export of changes, an entity that is no longer wanted has gone, just as one that has ended."""
        bucket = Bucket(workspace.store, 0, self.span, {ENTITIES.name: workspace.parts(ENTITIES)})
        rows = bucket.find(ENTITIES, self.listed["bbid"], _COLUMNS)
        if self.scans:
            scanned = bucket.read(ENTITIES, _COLUMNS, choice.generation).select(rows.columns)
            rows = pl.concat([scanned, rows.join(scanned, on="bbid", how="anti")])
        rows = rows.filter(col("type").is_in(choice.types, nulls_equal=True)).sort("bbid")
        left = self.listed.filter(~col("selected"))["bbid"]
        live = self._without_cut_links(entities_of(rows.filter(~col("bbid").is_in(left.implode()))))
        wanted = [entity for entity in live if choice.status in (None, entity.status) and takes(entity)]
        gone = sorted(set(rows["bbid"]) - {entity.bbid for entity in wanted}) if choice.generation >= 0 else []
        return wanted, gone

    def _without_cut_links(self, entities: Iterable[Entity]) -> Iterator[Entity]:
        outside = {bbid: set(targets) for bbid, targets in self.cut.group_by("bbid").agg("target").iter_rows()}
        for entity in entities:
            if targets := outside.get(entity.bbid):
                kept = tuple(link for link in entity.relationships if link.target not in targets)
                entity = replace(entity, relationships=kept)
            yield entity


class Shares:
    """The whole export, to be cut into shares. `scanned` is the number of rows that they scan, if they do."""

    def __init__(self, workers: Workers, scanned: int | None) -> None:
        self._scanned = scanned
        self.listed: Spill = workers.spill(bbid=String, selected=Boolean)
        self.cut: Spill = workers.spill(bbid=String, target=String)

    @property
    def rows(self) -> int:
        return (self._scanned or 0) + self.listed.rows

    def of(self, span: Span) -> Share:
        return Share(span, self._scanned is not None, self.listed.read(span), self.cut.read(span))
