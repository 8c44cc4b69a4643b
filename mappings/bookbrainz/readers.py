"""BookBrainz's identifiers and relationships. They go by their types' words, since each database numbers its own."""

from functools import lru_cache
from typing import Any

from mappings.bookbrainz.records import BOOKBRAINZ
from mappings.json.records import links_by_id
from mappings.json.shapes import items, texts
from mappings.model import Link
from mappings.tables import table
from mappings.text import fold
from mappings.values.numbers import Number, checked
from mappings.values.terms import term_finder

_named_scheme = term_finder("bookbrainz", "schemes", r"\d*")


def labelled_numbers(value: Any) -> list[Number]:
    """Identifiers with the label of their type. One that bibmill has no scheme for goes under that label.

    >>> labelled_numbers([{"type": "ISBN-10", "value": "0-261-10221-4"}, {"type": "ISFDB Title ID", "value": "7"}])
    [(False, 'isbn', '9780261102217'), (False, 'isfdb_title', '7')]
    """
    labelled = ((scheme_of(item.get("type") or ""), text) for item in items(value) for text in texts(item.get("value")))
    return [number for scheme, text in labelled for number in checked(scheme, text)]


@lru_cache(maxsize=256)
def scheme_of(label: str) -> str:
    """The scheme of an identifier, by the label of its type."""
    words = [word for word in fold(label).split() if word != "id" and word.isascii()]
    return _named_scheme(label) or "_".join(words) or "other"


def relationships(value: Any) -> list[Link]:
    """The links that relationships make, in the roles that mappings/tables/bookbrainz.toml gives them."""
    links = []
    for item in items(value):
        words = f"{item.get('label') or ''} {item.get('phrase') or ''}"
        if role := _role(item["source_type"], item["target_type"], words, item["direction"]):
            number = item.get("attributes", {}).get("number") if role == "series" else None
            links += links_by_id(BOOKBRAINZ, item["type"], role, item | {"number": number})
    return links


@lru_cache(maxsize=1024)
def _role(source: str, target: str, words: str, direction: str) -> str:
    said = f" {fold(words)}"
    fitting = (
        kind
        for kind in table("bookbrainz", "relationships")
        if kind.get("source", source) == source
        and kind.get("target", target) == target
        and any(f" {word}" in said for word in kind.get("words", [""]))
    )
    return str(next(fitting).get(direction, ""))
