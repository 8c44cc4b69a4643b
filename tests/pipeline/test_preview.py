import json

import pytest
from click.testing import CliRunner

from pipeline.cli.preview import preview
from pipeline.errors import BibmillError, UsageError
from tests.producers.dumps import BOOKS, book, iso


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    holdings = book(8, leader="00000ny  a22000003  4500")
    (tmp_path / "books.mrc").write_bytes(iso(BOOKS[0]) + b"\n" + iso(holdings) + b"junk\x1d" + iso(*BOOKS[1:]))
    return lambda *arguments: CliRunner().invoke(preview, arguments, catch_exceptions=False).stdout


def test_each_record_is_shown_with_its_outcome_and_nothing_is_written(run, tmp_path):
    first, second, third, *_ = (" ".join(part.split()) for part in run("books.mrc").split("\n\n"))
    assert first.startswith("books.mrc, record 1 (iso2709) key loc:1 type Edition name Walden")
    assert "-> author Henry Thoreau" in first
    assert "skipped" in second
    assert "repaired line ends between records" in second
    assert "rejected the bytes have no leader" in third
    assert [path.name for path in tmp_path.iterdir()] == ["books.mrc"]


def test_json_gives_the_records_up_to_the_limit_under_the_given_source(run):
    records = json.loads(run("books.mrc", "--json", "--limit", "4", "--source", "mine"))["records"]
    assert [record["position"] for record in records] == [1, 2, 3, 4]
    assert records[3]["record"]["key"] == "mine:2"
    assert records[3]["record"]["description"]["name"] == "Cañón del Río"


def test_a_reply_without_records_says_so(run, tmp_path):
    (tmp_path / "none.xml").write_text("<collection/>")
    assert run("none.xml") == "There are no records.\n"


def test_a_bad_input_fails_and_a_bad_rule_file_is_wrong_usage(run, tmp_path):
    with pytest.raises(BibmillError, match=r"gone\.mrc: there is no such file") as caught:
        run("gone.mrc")
    assert caught.value.exit_status == 1
    (tmp_path / "mine.toml").write_text("[edition")
    with pytest.raises(UsageError, match=r"mine\.toml"):
        run("books.mrc", "--rules", "mine.toml")
