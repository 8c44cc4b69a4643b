"""A catalogue of generated records, and the addresses that clients ask it for."""

import random
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

from bench.synthetic.inputs import marc_dump
from bench.synthetic.marc_formats import iso2709
from mappings.marc_record import SUBFIELD, MarcRecord
from pipeline import api
from pipeline.entity import Entity
from pipeline.settings import Settings
from pipeline.web.pages.paging import SIZE
from pipeline.workspace.workspace import Workspace

_HUBS = 10
_HUB_PAGES = 25
_NARROWED = "", "", "", "&language=ger", "&from=1950&to=2000", "&sort=-year", "&page=2"


class Survey(NamedTuple):
    sample: list[Entity]
    hubs: dict[str, int]
    """The entities with the most links, and how many each has."""


def load(settings: Settings, folder: Path, records: int, hub_links: int) -> None:
    with (folder / "hub.mrc").open("wb") as file:
        file.writelines(map(_on_one_subject, range(hub_links)))
    api.run(settings, [marc_dump(records), folder / "hub.mrc"])


def survey(settings: Settings, size: int) -> Survey:
    """Ids are hashes, so every so-manyth entity is a fair sample."""
    links, sample = Counter[str](), []
    step = max(1, Workspace.open(settings.workspace).manifest.total // size)
    for number, entity in enumerate(api.entities(settings)):
        links.update(link.target for link in entity.relationships)
        if number % step == 0 and entity.facts.name:
            sample.append(entity)
    return Survey(sample, dict(links.most_common(_HUBS)))


def searches(found: Survey, chance: random.Random) -> Iterator[str]:
    """One to four words from anywhere in a name, so that common words come up as often as they occur."""
    while True:
        words = chance.choice(found.sample).name.split()
        start = chance.randrange(len(words))
        text = " ".join(words[start : start + chance.randint(1, 4)])
        yield "/search?" + urlencode({"q": text}) + chance.choice(_NARROWED)


def entities(found: Survey, chance: random.Random) -> Iterator[str]:
    """No entity comes again before all have come."""
    while True:
        yield from (f"/entity/{entity.bbid}" for entity in chance.sample(found.sample, len(found.sample)))


def hubs(found: Survey, chance: random.Random) -> Iterator[str]:
    while True:
        bbid, links = chance.choice(list(found.hubs.items()))
        yield f"/entity/{bbid}?page={chance.randint(1, max(1, min(_HUB_PAGES, links // SIZE // 4)))}"


def _on_one_subject(number: int) -> bytes:
    fields = {"245": f"00$aOrchard survey {number}", "260": "  $bFolio House,$c1950", "650": " 0$aOrchards"}
    data = [(tag, text.replace("$", SUBFIELD)) for tag, text in fields.items()]
    return iso2709(MarcRecord("00000nam a2200000 a 4500", [("001", str(number)), ("003", "XY"), *data]))
