"""formats/2-unfilled.tar.xz is a workspace that the release of format 2 made. Never make it again.

It has two books with notes, genres and keywords (lib:1, lib:2), a journal (3) with a part (6), and Alma's placeholder
(4) with a part (5). An editor has accepted 1, 3 and 6, and has taken a note out of 2.
"""

import json
import tarfile
from pathlib import Path

import pytest

from pipeline import api, review
from pipeline.errors import BibmillError
from tests.pipeline.mill import Mill, book, open_library


def unpacked(mill):
    with tarfile.open(Path(__file__).with_name("formats") / "2-unfilled.tar.xz") as archive:
        archive.extractall(mill.folder, filter="data")
    return mill


@pytest.fixture(scope="module")
def backfilled(tmp_path_factory):
    mill = unpacked(Mill(tmp_path_factory.mktemp("format-2")))
    api.backfill(mill.settings)
    return mill


@pytest.fixture(scope="module")
def upgraded(tmp_path_factory):
    """With a night since the upgrade, so that the library has some holdings that name it."""
    mill = unpacked(Mill(tmp_path_factory.mktemp("format-2")))
    mill.run(book(7, "Weirs", "852 ## $bAttic", agency="lib"))
    return mill


@pytest.mark.parametrize(
    "options",
    [
        *({"library": "lib"}, {"kind": "journal"}, {"year": 1955}),
        *({"format": "marc"}, {"format": "marcxml"}, {"format": "parquet"}),
    ],
    ids=str,
)
def test_an_export_that_would_be_wrong_is_refused_until_the_backfill(upgraded, backfilled, tmp_path, caplog, options):
    (option,) = options
    with pytest.raises(BibmillError, match=f"`--{option}.* records of lib, .* Run `bibmill backfill`"):
        api.export(upgraded.settings, tmp_path / "out", **options)
    assert list(tmp_path.iterdir()) == []
    assert api.export(backfilled.settings, tmp_path / "out", **options).entities
    assert "backfill" not in caplog.text


@pytest.mark.parametrize(
    "options",
    [
        *({}, {"types": "Edition", "status": "accepted"}, {"format": "bookbrainz"}),
        *({"source": "lib"}, {"language": "eng"}, {"format": "parquet", "types": "Author"}),
    ],
    ids=str,
)
def test_an_export_that_only_lacks_new_fields_needs_no_backfill(upgraded, tmp_path, caplog, options):
    assert api.export(upgraded.settings, tmp_path / "out.jsonl", **options).entities
    assert "Run `bibmill backfill`" in caplog.text


def test_open_librarys_records_need_the_backfill_only_for_their_kinds(mill):
    mill.run(book(1, "Weirs"), open_library("OL1M", title="Tides"))
    path = Path(mill.settings.workspace, "manifest.json")
    manifest = json.loads(path.read_text())
    manifest["rules"]["openlibrary"] = ["2"]  # As an upgrade leaves it.
    path.write_text(json.dumps(manifest))
    assert api.export(mill.settings, mill.folder / "out.xml", format="marcxml").entities
    with pytest.raises(BibmillError, match="records of openlibrary, so editions lack their finer kinds"):
        api.export(mill.settings, mill.folder / "films.jsonl", kind="film")


def test_an_accepted_book_gets_what_its_record_always_said(backfilled):
    book = backfilled.show("lib:1")
    facts = book.facts
    assert (book.status, facts.keywords, facts.holdings[0].library) == ("accepted", ("tide tables",), "lib")
    assert "For use in the reading room." in facts.notes[-1]
    assert "Another summary." in facts.summary
    assert facts.web_links[0].note == "Members only"
    assert [[each.name for each in backfilled.linked("lib:1", role)] for role in ("subject", "genre")] == [
        ["Harbors"],
        ["Sea stories"],
    ]


def test_an_accepted_serial_is_a_journal_with_its_years_and_its_part(backfilled):
    journal = backfilled.show("lib:3")
    assert (journal.facts.kind, journal.facts.year, journal.facts.end_year) == ("journal", 1950, 1960)
    assert backfilled.linked("lib:6", "part_of") == [journal]


def test_only_an_edited_field_waits_for_an_approval(backfilled):
    assert backfilled.show("lib:2").facts.notes == ("First note.",)
    waiting = {
        update.name: [each.field for each in update.differences] for update in review.updates(backfilled.settings)
    }
    assert waiting == {"Salt and rope": ["notes"]}


def test_the_placeholder_goes_and_leaves_its_copy_to_its_part(backfilled):
    assert not [each["name"] for each in backfilled.export() if each["name"].startswith("Host")]
    assert [holding.shelf_mark for holding in backfilled.show("lib:5").facts.holdings] == ["Tracts 41"]
