"""The type under which a record is stored. It is that of its entity, unless a snapshot has to tell the two apart."""

from mappings.keys import is_holdings
from mappings.model import ENTITY_TYPES, EntityType, Record

SERIES_TITLE = "SeriesTitle"
"""The title record of a series, which comes with the other titles and not with the authorities for series."""
HOLDINGS = "Holdings"


def stored_type(record: Record) -> str:
    if is_holdings(record.key):
        return HOLDINGS
    is_title = record.type == "Series" and record.description and record.description.kind == "serial"
    return SERIES_TITLE if is_title else record.type


def entity_type(stored: str) -> EntityType:
    """The best guess, for a deletion."""
    return next((type_ for type_ in ENTITY_TYPES if type_ == stored), "Edition")
