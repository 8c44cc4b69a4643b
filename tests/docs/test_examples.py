"""The examples of the README and the manual, run on the samples and against a real Solr."""

import json
import os
import shutil
import sys
import tarfile
import uuid
from pathlib import Path

import duckdb
import pytest

import bibmill
from pipeline.solr import admin
from pipeline.solr.connection import Connection
from tests.docs.pages import MANUAL, PAGES, README, SAMPLES, blocks, words
from tests.docs.terminal import type_in

WALKTHROUGH = MANUAL / "walkthrough.md"
QUERIES = [
    line
    for block in blocks(*(page for page in PAGES if page not in (README, WALKTHROUGH)), language="sh")
    for line in block.lines
    if line.startswith(("bibmill search", "bibmill suggest", "bibmill browse"))
]


@pytest.fixture
def home(folder, solr_url, collection, monkeypatch):
    """A reader's home folder with bibmill installed. Only the servers' addresses differ from the defaults."""
    (folder / "bibmill/.venv").mkdir(parents=True)
    (folder / "bibmill/.venv/bin").symlink_to(Path(sys.executable).parent)
    monkeypatch.setenv("HOME", str(folder))
    monkeypatch.setenv("PATH", str(folder / "bibmill/.venv/bin"), prepend=os.pathsep)
    ours = {"SOLR": solr_url, "COLLECTION": collection, "SOLR_HOME": folder / "solr", "PORT": 0}
    for name, value in ours.items():
        monkeypatch.setenv(f"BIBMILL_{name}", str(value))
    return folder


@pytest.fixture(scope="module")
def loaded_samples(tmp_path_factory, solr_url):
    folder, name = tmp_path_factory.mktemp("samples"), f"test{uuid.uuid4().hex[:12]}"
    sources = f"sources = [{{ path = '{SAMPLES}' }}]"
    (folder / "bibmill.toml").write_text(f"solr = '{solr_url}'\ncollection = '{name}'\n{sources}\n")
    bibmill.run(bibmill.load_settings(folder / "bibmill.toml", solr=solr_url, workspace=str(folder / "workspace")))
    yield folder
    connection = Connection(solr_url)
    physical = admin.aliases(connection)[name]
    admin.delete_alias(connection, name)
    admin.delete_collection(connection, physical)


@pytest.fixture
def in_catalogue(loaded_samples, folder, monkeypatch):
    monkeypatch.chdir(loaded_samples)


def follow(page):
    """Type all of a page's commands in order. Gives a function that finds what those with a given start printed."""
    printed = [(" ".join(words(line)), type_in(line)) for block in blocks(page) for line in block.lines]
    return lambda start: [text for line, text in printed if line.startswith(start)]


def test_the_readmes_quick_start_leads_from_dumps_to_a_search_and_back(home):
    shutil.copytree(SAMPLES, "dumps")
    printed = follow(README)
    assert "The lord of the rings / J. R. R. Tolkien" in printed("bibmill search")[0]
    assert "openlibrary:OL10236417M" in printed("bibmill show")[0]
    assert "<form" in printed("bibmill serve")[0]
    assert "Atemschaukel" in Path("entities.jsonl").read_text(encoding="utf-8")
    assert list(Path("tables/editions").glob("*.parquet"))
    assert b"Atemschaukel" in Path("merged.mrc").read_bytes()
    assert list(bibmill.entities(bibmill.load_settings())) == []


def test_the_walkthrough_leads_from_an_export_to_tables_marc_and_a_nightly_job_with_a_backup(home):
    shutil.copy(SAMPLES / "loc/books.xml", "export.mrc")
    shutil.copy(SAMPLES / "loc/books.mrc", "changes.mrc")
    exported = Path("export.mrc").read_text(encoding="utf-8").count('tag="001"')
    changes = Path("changes.mrc").read_bytes().count(b"\x1d")
    printed = follow(WALKTHROUGH)

    first, dry, second = printed("bibmill run")
    assert f" {exported} new" in first
    assert "The hobbit" in printed("bibmill search")[0]
    assert "Tolkien, J. R. R." in printed("bibmill browse")[0]
    assert "local:2001276594" in printed("bibmill show")[0]
    (query,) = blocks(WALKTHROUGH, language="sql")
    with duckdb.connect() as database:
        assert sum(editions for _, editions in database.sql(query.text).fetchall()) == exported
    assert b"(local)2001276594" in Path("merged.mrc").read_bytes()
    assert all(f" {changes} new" in text for text in (dry, second))
    assert f" {changes} deleted" in printed("bibmill undo")[0]
    night = json.loads((home / "catalogue/runs.jsonl").read_text())
    assert (night["exit_status"], night["records"]["unchanged"]) == (0, exported)
    assert all("There is nothing to do." in text for text in printed("bibmill status"))
    with tarfile.open(home / "catalogue-backup.tar.gz") as backup:
        kept = {"./bibmill.toml", "./decisions.jsonl", "./workspace/manifest.json", "./workspace/accounts.sqlite"}
        assert kept <= set(backup.getnames())


@pytest.mark.usefixtures("in_catalogue")
@pytest.mark.parametrize("line", QUERIES)
def test_a_query_finds_something_in_the_samples(line):
    answer = json.loads(type_in(f"{line} --json"))
    assert answer.get("results") or answer.get("headings")
    assert not answer.get("relaxed")


@pytest.mark.usefixtures("in_catalogue")
@pytest.mark.parametrize("block", blocks(*PAGES, language="console"), ids=str)
def test_a_command_prints_what_the_page_shows(block):
    (line,) = block.lines
    assert type_in(line) == block.text.partition("\n")[2]


@pytest.mark.usefixtures("in_catalogue")
@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, language="python")], ids=lambda page: page.name
)
def test_a_pages_python_runs_as_one_script(page):
    names = {"__name__": "__main__", "__file__": "script.py"}
    for block in blocks(page, language="python"):
        exec(compile("\n" * block.line + block.text, page, "exec"), names)
