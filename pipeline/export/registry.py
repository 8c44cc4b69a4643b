"""The outputs at hand: the built-in ones, and those of the entry point group `bibmill.outputs`."""

from collections.abc import Iterable, Sequence
from importlib.metadata import entry_points

from pipeline.entity import Entity
from pipeline.errors import BibmillError, UsageError
from pipeline.export.bookbrainz.messages import MESSAGES
from pipeline.export.marc import ISO_2709, MARCXML
from pipeline.export.output import Output
from pipeline.wording import json_line
from pipeline.workspace.workspace import Workspace


def _json_lines(entities: Sequence[Entity], _: Workspace) -> Iterable[bytes]:
    return (json_line(entity.public()) for entity in entities)


BUILT_IN = {
    "bibmill": Output(_json_lines, signature=rb'\{"bbid":"[0-9a-f-]{36}","type":"'),
    "bookbrainz": MESSAGES,
    "marc": ISO_2709,
    "marcxml": MARCXML,
}

RELATIONSHIPS, TABLES = "bookbrainz-relationships", "parquet"
"""The formats that are no `Output`, since they do not go entity by entity."""


def named(name: str) -> Output:
    if name in BUILT_IN:
        return BUILT_IN[name]
    if name not in (points := entry_points(group="bibmill.outputs")).names:
        known = ", ".join([*BUILT_IN, RELATIONSHIPS, TABLES, *sorted(points.names)])
        raise UsageError(f"There is no format {name!r}. Choose among {known}, or install it, on the workers too.")
    try:
        output = points[name].load()
    except Exception as error:
        raise BibmillError(f"The output {points[name].value} cannot be loaded: {error}. Mend it.") from error
    if not isinstance(output, Output):
        raise BibmillError(f"The output {points[name].value} must be a bibmill.Output.")
    return output
