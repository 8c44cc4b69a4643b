import pytest
from lxml import html

from pipeline import api
from pipeline.errors import RefusedError
from pipeline.report import write_report
from tests.pipeline.mill import book, isbn, open_library


def sections(mill, **options):
    """The words of the header and of each section."""
    page = html.parse(write_report(mill.settings, mill.folder / "page.html", **options))
    return {
        part.get("id", "header"): " ".join(" ".join(part.itertext()).split())
        for part in page.xpath("//header | //section")
    }


def test_the_command_writes_report_html_and_prints_its_path(mill):
    mill.run(book(1, "Tides"))
    assert mill.command("report", "--no-load").stdout == "report.html\n"
    assert "Run 1" in (mill.folder / "report.html").read_text(encoding="utf-8")


def test_it_follows_the_records_and_gives_examples_of_faults(mill):
    wrong_length = b"00001" + book(1, "Tides")[5:]
    mill.run(wrong_length, book(2, "Shoals"), open_library("OL2A"))
    page = sections(mill)
    assert "Records 3 read New 2 " in page["flow"]
    assert "Entities 6 changed Created 6 " in page["flow"]
    assert "1 unmappable For example:" in page["findings"]
    assert "openlibrary:OL2A" in page["findings"]
    assert "1 wrong record length For example:" in page["findings"]
    assert "2 records and what they mention make 6 entities" in page["holdings"]


def test_fill_rates_stand_beside_those_of_the_run_before(mill):
    mill.run(book(1, "Tides", f"020 ## $a{isbn(1)}"))
    mill.run(book(2, "Shoals"))
    mill.run(book(3, "Reefs"), book(4, "Dunes"))
    assert "25.0% was 50.0%" in sections(mill)["fill"]
    assert "50.0% was 100%" in sections(mill, run=2)["fill"]
    assert "No earlier run" in sections(mill, run=1)["fill"]


def test_a_vacuum_is_reported_only_when_asked_for(mill):
    mill.run(book(1, "Tides"))
    api.vacuum(mill.settings)
    assert "Run 1 done" in sections(mill)["header"]
    assert "bibmill vacuum" in sections(mill, run=2)["header"]


def test_a_first_run_that_was_refused_has_a_report_that_says_why(mill):
    with pytest.raises(RefusedError):
        mill.run(open_library("OL2A"), error_budget=0)
    page = sections(mill)
    assert "Run 1 refused" in page["header"]
    assert "error budget" in page["header"]
    assert "There are no entities." in page["holdings"]


def test_an_unknown_run_leaves_the_last_report_as_it_is(mill):
    mill.run(book(1, "Tides"))
    (mill.folder / "report.html").write_text("earlier")
    assert "Run 9 is not on record" in mill.command("report", "--no-load", "--run", 9, status=1).stderr
    assert (mill.folder / "report.html").read_text() == "earlier"


def test_a_missing_folder_is_named(mill):
    mill.run(book(1, "Tides"))
    assert "nowhere" in mill.command("report", "--no-load", "-o", "nowhere/report.html", status=1).stderr
