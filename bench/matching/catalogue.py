"""What the ordinary pipeline makes of some records, read from its published entities alone."""

import re
from collections.abc import Iterable
from pathlib import Path
from sys import intern
from tempfile import TemporaryDirectory
from typing import NamedTuple
from unicodedata import normalize

from bench.synthetic.marc_formats import iso2709
from mappings.marc_record import MarcRecord
from mappings.model import EntityType
from pipeline import api
from pipeline.entity import Entity
from pipeline.settings import Settings


class Brief(NamedTuple):
    """As much of an entity as scoring needs, so that a million fit in memory."""

    bbid: str
    type: EntityType
    title: str
    names: tuple[str, ...]
    """The one that it goes by comes first."""
    sources: tuple[str, ...]
    targets: tuple[str, ...]
    work: str


class Catalogue:
    def __init__(self, entities: Iterable[Entity]) -> None:
        self.entities = {entity.bbid: _brief(entity) for entity in entities}
        self.of_record = {key: entity for entity in self.entities.values() for key in entity.sources}

    def targets(self, key: str, type_: EntityType) -> list[Brief]:
        """The entities of a type that a record's entity links to."""
        targets = (self.entities[bbid] for bbid in (self.of_record[key].targets if key in self.of_record else ()))
        return [target for target in targets if target.type == type_]

    def work_of(self, key: str) -> str | None:
        """The id of an edition's work. An edition without one, such as a serial, stands for itself."""
        edition = self.of_record.get(key)
        return (edition.work or edition.bbid) if edition else None

    def credited(self, key: str, name: str) -> str | None:
        """The id of the one of a record's authors who bears this name, or else the only one with its surname."""
        authors, wanted = self.targets(key, "Author"), words(name)
        if found := [author for author in authors if wanted in map(words, author.names)]:
            return found[0].bbid
        surname = words(name.partition(",")[0] if "," in name else name.rpartition(" ")[2])
        found = [author for author in authors if surname <= words(author.names[0])]
        return found[0].bbid if len(found) == 1 else None

    def title_of(self, bbid: str) -> str:
        return self.entities[bbid].title


def words(text: str) -> frozenset[str]:
    """Without case, accents or numbers, so that a heading with dates equals the name in natural order."""
    return frozenset(re.findall(r"[^\W\d_]+", re.sub("[\u0300-\u036f]", "", normalize("NFD", text)).lower()))


def _brief(entity: Entity) -> Brief:
    facts, links = entity.facts, entity.relationships
    return Brief(
        intern(entity.bbid),
        facts.type,
        f"{facts.type} {facts.heading or entity.name!r} ({entity.disambiguation})",
        tuple(dict.fromkeys((entity.name, facts.sort_name, facts.heading, *facts.aliases, *facts.variants))),
        entity.sources,
        tuple(dict.fromkeys(intern(link.target) for link in links)),
        next((intern(link.target) for link in links if link.type == "work"), ""),
    )


def catalogue_of_files(paths: Iterable[Path], workers: int | None) -> Catalogue:
    """Run the files into a new workspace, as `bibmill run --no-load` does."""
    with TemporaryDirectory() as workspace:
        settings = Settings(workspace=workspace, no_load=True, workers=workers)
        api.run(settings, paths)
        return Catalogue(api.entities(settings))


def catalogue_of_records(marc: Iterable[MarcRecord], workers: int | None, lines: Iterable[bytes] = ()) -> Catalogue:
    """The same for MARC records and the lines of an Open Library dump."""
    with TemporaryDirectory() as folder:
        Path(folder, "records.mrc").write_bytes(b"".join(map(iso2709, marc)))
        if dump := b"".join(line + b"\n" for line in lines):
            Path(folder, "ol_dump.txt").write_bytes(dump)
        return catalogue_of_files([Path(folder)], workers)
