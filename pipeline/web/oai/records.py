"""Items as headers and records, in each metadata format."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from lxml import etree

from pipeline.entity import Entity
from pipeline.export.marc import marcxml, merged_records
from pipeline.lookup.entities import entities_by_id
from pipeline.web.dublin_core import dublin_core
from pipeline.web.elements import Element, add, located
from pipeline.web.oai.names import identifier_start, set_spec
from pipeline.web.oai.protocol import OaiError, spelled
from pipeline.web.visit import Visit
from pipeline.workspace.datestamps import Datestamps
from pipeline.workspace.items import WHOLE_CATALOGUE, Item

_OAI_DC = "http://www.openarchives.org/OAI/2.0/oai_dc/"


class Format(NamedTuple):
    schema: str
    namespace: str
    describe: Callable[[Visit, Sequence[Entity]], Iterable[Element]]


def _in_dublin_core(visit: Visit, entities: Sequence[Entity]) -> Iterable[Element]:
    return (dublin_core(entity, visit.full_url(f"/entity/{entity.bbid}"), _OAI_DC) for entity in entities)


def _in_marc(visit: Visit, entities: Sequence[Entity]) -> Iterable[Element]:
    return (etree.fromstring(marcxml(record)) for record in merged_records(visit.workspace, entities))


FORMATS = {
    "oai_dc": Format("http://www.openarchives.org/OAI/2.0/oai_dc.xsd", _OAI_DC, _in_dublin_core),
    "marc21": Format(
        "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd", "http://www.loc.gov/MARC21/slim", _in_marc
    ),
}


def format_of(prefix: str) -> Format:
    if prefix not in FORMATS:
        raise OaiError("cannotDisseminateFormat", f"The formats are {' and '.join(FORMATS)}.")
    return FORMATS[prefix]


class Page:
    """Some items of one library, or of the whole catalogue."""

    def __init__(
        self, visit: Visit, datestamps: Datestamps, items: Sequence[Item], library: str = WHOLE_CATALOGUE
    ) -> None:
        self._visit, self._datestamps, self._items, self._library = visit, datestamps, items, library
        self._entities = entities_by_id(visit.workspace, [item.bbid for item in items if item.live])
        self._identifier_start = identifier_start(visit.settings)

    def add_headers(self, parent: Element) -> None:
        for item in self._items:
            self._add_header(parent, item)

    def add_records(self, parent: Element, format_: Format) -> None:
        described = format_.describe(self._visit, list(self._entities.values()))
        metadata = dict(zip(self._entities, described, strict=True))
        for item in self._items:
            self._add_header(record := add(parent, "record"), item)
            if item.live:
                add(record, "metadata").append(located(metadata[item.bbid], format_.schema))

    def _add_header(self, parent: Element, item: Item) -> None:
        header = add(parent, "header") if item.live else add(parent, "header", status="deleted")
        add(header, "identifier", self._identifier_start + item.bbid)
        add(header, "datestamp", spelled(self._datestamps.of(item.generation)))
        holdings = self._entities[item.bbid].facts.holdings if item.live else ()
        for library in sorted({self._library, *(holding.library for holding in holdings)} - {WHOLE_CATALOGUE}):
            add(header, "setSpec", set_spec(library))
