"""One task's share of an export: the entities to write in a range of ids, and the ids that have gone."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from polars import col

from pipeline.entity import Entity
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.entities import CONTENT, entities_of
from pipeline.workspace.spans import Span
from pipeline.workspace.tables import ENTITIES
from pipeline.workspace.workspace import Workspace


class Choice(NamedTuple):
    types: Sequence[str | None]
    """None is for the ended ids whose type a repair has forgotten."""
    status: str | None
    generation: int
    """Only later ones are wanted. It is -1 for a full export."""


class Share(NamedTuple):
    span: Span

    def entities(
        self, workspace: Workspace, choice: Choice, takes: Callable[[Entity], bool] = lambda entity: True
    ) -> tuple[list[Entity], list[str]]:
        """In an export of changes, an entity that is no longer wanted has gone, just as one that has ended."""
        bucket = Bucket(workspace.store, 0, self.span, {ENTITIES.name: workspace.parts(ENTITIES)})
        rows = bucket.read(ENTITIES, ["type", *CONTENT], choice.generation)
        rows = rows.filter(col("type").is_in(choice.types, nulls_equal=True)).sort("bbid")
        wanted = [entity for entity in entities_of(rows) if choice.status in (None, entity.status) and takes(entity)]
        gone = sorted(set(rows["bbid"]) - {entity.bbid for entity in wanted}) if choice.generation >= 0 else []
        return wanted, gone
