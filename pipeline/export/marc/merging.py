"""From entities to their merged records."""

from collections.abc import Iterator, Sequence

from mappings.marc.kinds import AGENCY
from mappings.marc_record import MarcRecord
from mappings.model import Description, Holding
from pipeline.entity import Entity
from pipeline.export.marc.description import blank_record, describe
from pipeline.export.marc.draft import Draft
from pipeline.export.marc.headings import link
from pipeline.export.marc.legality import legal
from pipeline.export.marc.numbers import identify
from pipeline.export.marc.titles import Title, titles_of
from pipeline.workspace.workspace import Workspace

_SHELVING_SCHEMES = {"lc": "0", "dewey": "1", "nlm": "2", "sudoc": "3", "other": "8"}


def has_marc(entity: Entity) -> bool:
    """Every edition has a merged record, and so has a series that is catalogued as a title of its own."""
    return entity.facts.type == "Edition" or bool(entity.records)


def merged_records(workspace: Workspace, entities: Sequence[Entity]) -> Iterator[MarcRecord]:
    """The record of each of these entities, which must all have one. Ask once for a whole batch."""
    return map(_merged, entities, titles_of(workspace, entities))


def _merged(entity: Entity, titles: list[Title]) -> MarcRecord:
    draft = Draft(titles[0].carried if titles else blank_record(entity.facts))
    said = titles[0].facts if titles else Description(type=entity.facts.type)
    draft.fields += [("001", entity.bbid), ("003", AGENCY)]
    describe(draft, entity, said)
    identify(draft, entity, said)
    link(draft, entity, titles)
    for holding in entity.facts.holdings:
        _locate(draft, holding)
    return legal(draft.finished())


def _locate(draft: Draft, holding: Holding) -> None:
    """An 852 has room for one barcode. So each copy with a barcode gets its own, and the others share one."""
    indicators = _SHELVING_SCHEMES.get(holding.scheme, " ") + " "
    mark = holding.shelf_mark.removeprefix(holding.prefix).strip()
    shelf = ("a", holding.library), ("b", holding.location), ("k", holding.prefix), ("h", mark)
    item_type = "9", holding.item_type  # MARC 21 has no subfield for it, and leaves $9 to local use.
    copies = [("p", barcode) for barcode in holding.barcodes]
    if (others := holding.copies - len(copies)) > 0 or not copies:
        copies.append(("t", f"{len(copies) + 1}-{holding.copies}" if others > 1 else ""))
    draft.add("852", indicators, ("3", holding.statement), *shelf, copies[0], ("z", holding.note), item_type)
    for copy in copies[1:]:
        draft.add("852", indicators, *shelf, copy, item_type)
