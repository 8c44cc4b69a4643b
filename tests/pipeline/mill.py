"""Writes small dumps and runs them through the pipeline."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pymarc
from msgspec.structs import replace
from stdnum import ean

from pipeline import api
from pipeline.settings import Settings
from pipeline.solr.connection import Connection
from pipeline.workspace.workspace import Workspace

BIBMILL = str(Path(sys.executable).with_name("bibmill"))


def marc(number, *fields, day=1, status="n", kind="am", agency="DLC"):
    """Fields are written as "245 10 $aTitle$bsubtitle", with # for a blank indicator."""
    record = pymarc.Record(leader=f"00000{status}{kind} a2200000 a 4500", force_utf8=True)
    stamp = f"202401{day:02}120000.0" if day else None
    for tag, data in ("001", str(number)), ("003", agency), ("005", stamp):
        if data:
            record.add_field(pymarc.Field(tag, data=data))
    for text in fields:
        if text < "010":
            record.add_field(pymarc.Field(text[:3], data=text[4:]))
        else:
            subfields = [pymarc.Subfield(part[0], part[1:]) for part in text[7:].split("$")[1:]]
            record.add_field(pymarc.Field(text[:3], pymarc.Indicators(*text[4:6].replace("#", " ")), subfields))
    return record.as_marc()


def book(number, title, *fields, author="Quill, Ada, $d1901-1980", year=1950, language="eng", **options):
    own = [f"008 240101s{year}    xx {' ' * 17}{language} d", f"245 10 $a{title}", f"260 ## $bFolio House,$c{year}"]
    return marc(number, *own, *([f"100 1# $a{author}"] if author else []), *fields, **options)


def authority(number, *fields, **options):
    return marc(number, f"010 ## $a{number}", *fields, kind="z ", **options)


def deletion(number, **options):
    return marc(number, status="d", **options)


def harvested(*items):
    """An OAI-PMH page. An item is an identifier, a day of February and a record, or None for a deleted header."""
    records = []
    for identifier, day, record in items:
        status = "" if record else ' status="deleted"'
        stamp = f"<identifier>{identifier}</identifier><datestamp>2024-02-{day:02}T10:00:00Z</datestamp>"
        xml = record and pymarc.record_to_xml(pymarc.Record(record), namespace=True).decode()
        records.append(
            f"<record><header{status}>{stamp}</header>{f'<metadata>{xml}</metadata>' if xml else ''}</record>"
        )
    root = '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">'
    return f"{root}<ListRecords>{''.join(records)}</ListRecords></OAI-PMH>".encode()


def isbn(number):
    stem = f"9780{number:08}"
    return stem + ean.calc_check_digit(stem)


def open_library(number, type_=None, revision=1, **fields):
    folder, own_type = {"A": ("authors", "author"), "W": ("works", "work"), "M": ("books", "edition")}[number[-1]]
    key, type_, time = f"/{folder}/{number}", f"/type/{type_ or own_type}", "2024-01-01T00:00:00.000000"
    document = {"key": key, "type": {"key": type_}, "revision": revision, **fields}
    return f"{type_}\t{key}\t{revision}\t{time}\t{json.dumps(document)}\n".encode()


def redirect(number, target, revision=2):
    return open_library(
        number, "redirect", revision, location=f"/{'authors' if target[-1] == 'A' else 'works'}/{target}"
    )


def work(number, title, *authors, revision=1):
    credits = [{"author": {"key": f"/authors/{author}"}} for author in authors]
    return open_library(number, revision=revision, title=title, authors=credits)


class Mill:
    """A workspace in a folder. Tasks run in this process and nothing is loaded, unless the settings say otherwise."""

    def __init__(self, folder, **settings):
        self.folder = Path(folder)
        self.folder.mkdir(exist_ok=True)
        self.settings = Settings(
            **{"workspace": str(self.folder / "workspace"), "workers": 0, "no_load": True} | settings
        )
        self._files = 0

    def write(self, *records):
        """One file for the MARC records and one for the Open Library rows."""
        paths = []
        for is_row in False, True:
            if chosen := [record for record in records if record.startswith(b"/type/") == is_row]:
                self._files += 1
                paths.append(self.folder / f"dump{self._files}")
                paths[-1].write_bytes(b"".join(chosen))
        return paths

    def run(self, *records, force=False, dry_run=False, **settings):
        return api.run(replace(self.settings, **settings), self.write(*records), force=force, dry_run=dry_run)

    def with_sources(self, *sources, **settings):
        return replace(self.settings, sources=sources, **settings)

    def opened(self):
        return Workspace.open(self.settings.workspace)

    def export(self, type_=None):
        found = (json.loads(json.dumps(entity.public())) for entity in api.entities(self.settings))
        return [entity for entity in found if type_ in (None, entity["type"])]

    def names(self, type_):
        return sorted(entity["name"] for entity in self.export(type_))

    def show(self, reference):
        return api.show(self.settings, reference)

    def linked(self, reference, role):
        return [self.show(link.target) for link in self.show(reference).relationships if link.type == role]

    def command(self, *arguments, **options):
        return bibmill(*arguments, "-w", self.settings.workspace, cwd=self.folder, **options)


def environment(**variables):
    return {name: value for name, value in os.environ.items() if not name.startswith("BIBMILL_")} | variables


def bibmill(*arguments, status=0, env=None, **options):
    done = subprocess.run([BIBMILL, *map(str, arguments)], capture_output=True, env=env or environment(), **options)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert done.returncode == status, done.stderr
    assert "Traceback" not in done.stderr, done.stderr
    return done


def without_ids(entities):
    """The entities with each id replaced by its entity's content, so that workspaces of different pasts compare."""
    content = {e["bbid"]: json.dumps({**e, "bbid": None, "relationships": None}, sort_keys=True) for e in entities}
    return sorted(
        (content[e["bbid"]], [json.dumps({**link, "target": content[link["target"]]}) for link in e["relationships"]])
        for e in entities
    )


def solr_content(url, collection):
    """Each document's id and digest."""
    found = Connection(url).query(
        collection, "select", {"q": "*:*", "defType": "lucene", "fl": "bbid,digest", "rows": 10**6}
    )
    return {document["bbid"]: document["digest"] for document in found["response"]["docs"]}
