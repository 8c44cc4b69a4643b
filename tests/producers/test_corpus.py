import csv

import pytest

from mappings.rules import load_rules
from producers.errors import DumpError
from producers.marc.xml_parsing import read_carefully
from producers.marc.xml_patterns import read_plain
from producers.parse import parse
from tests.producers.dumps import blocks_in, read

NO_DUMPS = ("messy/sru-diagnostic.xml", "pairs/goldfinch-labels.csv")


def parsed(path):
    return [parse(block, load_rules()) for block in blocks_in(path)]


@pytest.mark.parametrize("folder", ["dumps", "messy", "catalogues", "api", "pairs", "twins"])
def test_each_file_gives_as_many_records_as_the_manifest_says_and_all_can_be_read(corpus, folder):
    with open(corpus / "MANIFEST.tsv", encoding="utf-8") as manifest:
        rows = [row for row in csv.DictReader(manifest, delimiter="\t") if row["file"].startswith(folder)]
    expected = {row["file"]: int(row["records"]) for row in rows if row["file"] not in NO_DUMPS}
    assert expected
    for name, count in expected.items():
        results = parsed(corpus / name)
        rejects = [reject for result in results for reject in result.rejects]
        assert [reject.reason for reject in rejects if reject.kind != "unmappable"] == [], name
        assert len(rejects) <= count // 1000, name
        assert len(rejects) + sum(len(result.rows) + result.skipped.total() for result in results) == count, name


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("twins/lawlib.marc8.mrc.gz", "twins/lawlib.utf8.mrc.gz"),
        ("twins/camel.mrk", "twins/camel.mrc"),
        ("twins/multiscript.json", "dumps/loc/multiscript.mrc"),
        ("twins/multiscript.xml", "dumps/loc/multiscript.mrc"),
        ("twins/testset-2013.mrc.gz", "dumps/dnb/testset-2013.xml.gz"),
    ],
)
def test_twins_give_equal_fields_and_equal_records(corpus, one, other):
    assert read(corpus / one).fields == read(corpus / other).fields
    first, second = ([row.record for result in parsed(corpus / name) for row in result.rows] for name in (one, other))
    assert first == second


@pytest.mark.parametrize("name", ["dumps/dnb/sru-2025.xml.gz", "dumps/loc/BooksAll.part01.xml.gz"])
def test_real_xml_takes_the_fast_way_and_gives_what_the_parser_gives(corpus, name):
    outcome = read(corpus / name)
    assert all(read_plain(raw) for _, raw in outcome.frames)
    assert [read_carefully(raw, set()) for _, raw in outcome.frames] == outcome.records


def test_text_that_was_encoded_three_times_is_restored(corpus):
    titles = " ".join(read(corpus / "messy/utf8-labelled-marc8.mrc").titles)
    assert "Pétain" in titles
    assert "Ã" not in titles


def test_a_real_sru_diagnostic_is_quoted(corpus):
    with pytest.raises(DumpError, match="unsupported index"):
        read(corpus / "messy/sru-diagnostic.xml")
