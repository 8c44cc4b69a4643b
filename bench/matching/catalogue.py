"""What the ordinary pipeline makes of some records, read from its published entities alone."""

import re
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory
from unicodedata import normalize

from bench.synthetic.marc_formats import iso2709
from mappings.marc_record import MarcRecord
from pipeline import api
from pipeline.entity import Entity
from pipeline.settings import Settings


class Catalogue:
    def __init__(self, entities: Iterable[Entity]) -> None:
        self.entities = {entity.bbid: entity for entity in entities}
        self.of_record = {key: entity for entity in self.entities.values() for key in entity.sources}

    def targets(self, key: str, type_: str) -> list[Entity]:
        """The entities of a type that a record's entity links to."""
        links = self.of_record[key].relationships if key in self.of_record else ()
        return [self.entities[bbid] for bbid in dict.fromkeys(r.target for r in links if r.target_type == type_)]

    def work_of(self, key: str) -> str | None:
        """The id of an edition's work. An edition without one, such as a serial, stands for itself."""
        if (edition := self.of_record.get(key)) is None:
            return None
        return next((link.target for link in edition.relationships if link.type == "work"), edition.bbid)

    def credited(self, key: str, name: str) -> str | None:
        """The id of the one of a record's authors who bears this name, or else the only one with its surname."""
        authors, wanted = self.targets(key, "Author"), words(name)
        found = [author for author in authors if wanted in map(words, _names(author))]
        if not found and len(found := [a for a in authors if words(name.partition(",")[0]) <= words(a.name)]) > 1:
            return None
        return found[0].bbid if found else None

    def title_of(self, bbid: str) -> str:
        entity = self.entities[bbid]
        return f"{entity.facts.type} {entity.facts.heading or entity.name!r} ({entity.disambiguation})"


def words(text: str) -> frozenset[str]:
    """Without case, accents or numbers, so that a heading with dates equals the name in natural order."""
    return frozenset(re.findall(r"[^\W\d_]+", re.sub("[\u0300-\u036f]", "", normalize("NFD", text)).lower()))


def _names(entity: Entity) -> tuple[str, ...]:
    return entity.name, entity.facts.sort_name, entity.facts.heading, *entity.facts.aliases, *entity.facts.variants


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
