"""Keeps the index from identifiers to entities."""

from collections.abc import Iterable

from pipeline.entity import Entity
from pipeline.steps import Bucket
from pipeline.workspace.table import Table
from pipeline.workspace.tables import IDENTIFIERS, identifier_hash

IDENTIFIER_CHANGES = Table("identifier-changes", IDENTIFIERS.schema, scratch=True)


def note_identifiers(bucket: Bucket, old: Iterable[Entity], new: Iterable[Entity]) -> None:
    before, after = _entries(old), _entries(new)
    bucket.write(IDENTIFIER_CHANGES, [(*entry, entry in after) for entry in before ^ after])


def store_identifiers(bucket: Bucket) -> None:
    bucket.write(IDENTIFIERS, bucket.read(IDENTIFIER_CHANGES))


def _entries(entities: Iterable[Entity]) -> set[tuple[str, str]]:
    return {
        (identifier_hash(scheme, value), entity.bbid)
        for entity in entities
        for schemes in (entity.facts.identifiers, entity.facts.invalid_identifiers)
        for scheme, values in schemes.items()
        for value in values
    }
