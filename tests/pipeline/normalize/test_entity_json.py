"""A body is spliced together from texts, and its digest decides whether an entity has changed."""

import msgspec
import pytest

from pipeline.entity import Entity
from pipeline.workspace.tables import ENTITIES
from pipeline.workspace.workspace import Workspace
from tests.pipeline.mill import open_library, work

ODD = {
    "quotes": 'Say "when"',
    "backslashes": "C:\\new\\u0041\\",
    "groups": "$1 and ${0} and $$ {}",
    "members": 'x","relationships":[],"disambiguation":"y',
    "controls": "a\x01b\x08c\x1bd\x7fe",
    "scripts": "Ærø \u200f שלום 𠮷 \U0001f4d6 \ufffd",
}


@pytest.mark.parametrize("odd", ODD.values(), ids=ODD)
def test_a_stored_body_is_what_encoding_its_entity_gives(mill, odd):
    links = {"authors": [{"key": "/authors/OL1A"}], "works": [{"key": "/works/OL1W"}], "series": [f"Tales {odd} ; 3"]}
    mill.run(
        open_library("OL1A", name=f"Ada {odd} Quill"),
        work("OL1W", f"The {odd} orchard", "OL1A"),
        open_library("OL1M", title=f"The {odd} orchard", publishers=[f"Folio {odd} House"], **links),
    )
    mill.run(open_library("OL1A", revision=2, name=f"Bo {odd} Reed"))

    bodies = [body for rows in Workspace.open(mill.settings.workspace).scan(ENTITIES) for body in rows["body"]]
    assert len(bodies) == 5
    assert bodies == [msgspec.json.encode(msgspec.json.decode(body, type=Entity)).decode() for body in bodies]
    edition, author = mill.show("openlibrary:OL1M"), mill.show("openlibrary:OL1A")
    assert author.name in [link.name for link in edition.relationships]
    assert mill.linked("openlibrary:OL1M", "publisher")[0].name in edition.disambiguation
    if odd.isprintable():
        assert odd in edition.name
