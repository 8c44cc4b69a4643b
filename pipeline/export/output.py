"""What an output is. docs/export.md shows how to add one."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from mappings.model import ENTITY_TYPES
from pipeline.entity import Entity
from pipeline.workspace.workspace import Workspace


@dataclass(frozen=True)
class Output:
    write: Callable[[Sequence[Entity], Workspace], Iterable[bytes]]
    """Turns a batch of entities into bytes, on a worker."""
    signature: bytes
    """A pattern for how its files begin. No other file is replaced."""
    head: bytes = b""
    tail: bytes = b""
    types: Sequence[str] = ENTITY_TYPES
    takes: Callable[[Entity], bool] = lambda entity: True
    warning: Callable[[Entity], str] = lambda entity: ""
    """For an entity that it does not take, why the user should know. The export counts those with each warning."""
    by_type: bool = False
    """Whether all entities of one type come before those of the next, in the order of `types`."""
    suffix: str = ""
    """With one, such as ".json", it can fill a folder too: each piece that `write` yields is a file."""
    keeps_links: bool = False
    """Whether, under a filter, entities keep their links to what the export lacks."""
    ranks: Callable[[Sequence[Entity], Workspace], Sequence[int]] = lambda entities, workspace: [0] * len(entities)
    """A small number for each entity of a batch. Those with 0 come first, and the others follow in its order."""
