"""Keeps the index from identifiers to entities."""

from collections.abc import Iterable, Iterator

from pipeline.entity import Entity
from pipeline.steps import Bucket
from pipeline.workspace.table import Table
from pipeline.workspace.tables import IDENTIFIERS, identifier_hash

IDENTIFIER_CHANGES = Table("identifier-changes", IDENTIFIERS.schema, scratch=True)


def identifier_entries(entity: Entity) -> Iterator[tuple[str, str]]:
    for schemes in entity.facts.identifiers, entity.facts.invalid_identifiers:
        for scheme, values in schemes.items():
            yield from ((identifier_hash(scheme, value), entity.bbid) for value in values)


def note_identifiers(bucket: Bucket, old: Iterable[Entity], new: set[tuple[str, str]]) -> None:
    before = {entry for entity in old for entry in identifier_entries(entity)}
    bucket.write(IDENTIFIER_CHANGES, [(*entry, entry in new) for entry in before ^ new])


def store_identifiers(bucket: Bucket) -> None:
    bucket.write(IDENTIFIERS, bucket.read(IDENTIFIER_CHANGES))
