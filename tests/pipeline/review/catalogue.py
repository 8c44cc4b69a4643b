"""A workspace of the sample records, and nightly dumps that change them."""

from dataclasses import dataclass, field
from pathlib import Path

from msgspec.structs import replace

from pipeline import api, review
from pipeline.settings import Settings
from tests.pipeline.review.records import SAMPLES, dump_line, sample_documents


@dataclass
class Catalogue:
    settings: Settings
    folder: Path
    documents: dict = field(default_factory=sample_documents)
    dumps: list = field(default_factory=list)

    def night(self, **changes):
        """Run a dump with the next revision of each Open Library record. None deletes one."""
        lines = []
        for number, values in changes.items():
            old = self.documents.get(number, {"revision": 0})
            new = {"type": {"key": "/type/delete"}} if values is None else old | values
            self.documents[number] = new | {"revision": old["revision"] + 1}
            lines.append(dump_line(number, self.documents[number]))
        self.dumps.append(self.folder / f"night-{len(self.dumps)}.txt")
        self.dumps[-1].write_text("".join(lines), encoding="utf-8")
        return api.run(self.settings, self.dumps[-1:])

    def publish(self):
        return review.publish(self.settings)

    def show(self, reference):
        return api.show(self.settings, reference).public()

    def related(self, reference, role):
        return [each["name"] for each in self.show(reference)["relationships"] if each["type"] == role]

    def export(self):
        return {entity.bbid: entity.public() for entity in api.entities(self.settings)}

    def dangling(self):
        entities = self.export()
        return [link for each in entities.values() for link in each["relationships"] if link["target"] not in entities]

    def updates(self):
        """For each entity with a pending update, the fields that it changes."""
        return {each.name: [change.field for change in each.differences] for each in review.updates(self.settings)}

    def discard(self, reference):
        for name in "ann", "bob":
            review.discard(self.settings, reference, by=name)

    def rebuilt(self):
        """Another workspace, made from all the dumps at once and an export of the decisions."""
        settings = replace(self.settings, workspace=str(self.folder / "rebuilt"), no_load=True)
        with (self.folder / "decisions.jsonl").open("w+b") as file:
            review.export_decisions(self.settings, file)
            file.seek(0)
            assert not review.import_decisions(settings, file).diverged
        api.run(settings, [SAMPLES, *self.dumps])
        return Catalogue(settings, self.folder)
