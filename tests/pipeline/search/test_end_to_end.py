"""From dumps to answers, through the whole pipeline."""

import json

import pytest

from pipeline import api
from pipeline.bundled import SAMPLES
from pipeline.search import Reference, browse, search
from pipeline.settings import Settings
from tests.pipeline.solr.names import unused_name

TWAIN = "Twain, Mark, 1835-1910"


@pytest.fixture(scope="module")
def samples(solr_url, tmp_path_factory):
    workspace = str(tmp_path_factory.mktemp("samples") / "workspace")
    with unused_name(solr_url) as alias:
        settings = Settings(workspace=workspace, solr=solr_url, collection=alias, shards=2, workers=0)
        api.run(settings, [SAMPLES])
        yield settings


@pytest.fixture
def settings(solr_url, collection, tmp_path):
    workspace = str(tmp_path / "workspace")
    return Settings(workspace=workspace, solr=solr_url, collection=collection, shards=2, workers=0, max_deleted=1)


@pytest.mark.parametrize(
    ("query", "kind", "start"),
    [
        ("tolkien", "Author", "J. R. R. Tolkien"),
        ("shakespeare", "Author", "William Shakespeare"),
        ("dune", "Work", "Dune"),
        ("lord of the rings", "Work", "The lord of the rings"),
        ("harry potter", "Work", "Harry Potter and"),
        ("good omens pratchett", "Work", "Good omens"),
        ("good omens gaiman", "Work", "Good omens"),
        ("herta mueller", "Author", "Herta Müller"),
        ("the who", "Author", "Who"),
        ("it", "Work", "It"),
    ],
)
def test_the_samples_rank_as_a_reader_expects(samples, query, kind, start):
    best = search(samples, query).results[0]
    assert best.type == kind
    assert best.name.lower().startswith(start.lower())


def test_original_script_finds_the_book(samples):
    assert {hit.type for hit in search(samples, "海辺のカフカ").results} >= {"Edition"}


def test_every_identifier_of_the_samples_finds_its_entity(samples):
    for entity in api.entities(samples):
        for number in (number for numbers in entity.facts.identifiers.values() for number in numbers):
            assert entity.bbid in {hit.bbid for hit in search(samples, number, facet_limit=0).results}, number


@pytest.mark.parametrize("index", ["author", "subject", "title", "series", "call-number"])
def test_each_count_is_the_number_of_records_listed(samples, index):
    headings = browse(samples, index, limit=1000, records=1000).headings
    assert any(one.count for one in headings)
    assert [one.count for one in headings] == [len(one.records) for one in headings]


def row(kind, key, revision, **record):
    body = json.dumps({"type": {"key": f"/type/{kind}"}, "key": key, "revision": revision, **record})
    return f"/type/{kind}\t{key}\t{revision}\t2024-01-0{revision}T00:00:00\t{body}\n"


def book(number, revision, author):
    return row("edition", f"/books/OL{number}M", revision, title=f"Book {number}", authors=[{"key": author}])


def test_nightly_changes_keep_the_counts_true(settings, tmp_path):
    def after(*rows):
        dump = tmp_path / f"ol_dump_{len(list(tmp_path.iterdir()))}.txt"
        dump.write_text("".join(rows))
        api.run(settings, [dump])
        return [(one.heading, one.count) for one in browse(settings, "author").headings]

    first, second = "/authors/OL1A", "/authors/OL2A"
    people = row("author", first, 1, name="Homer"), row("author", second, 1, name="Sappho")
    assert after(*people, *(book(number, 1, first) for number in (1, 2, 3))) == [("Homer", 3)]
    assert after(book(1, 2, second), row("delete", "/books/OL2M", 2)) == [("Homer", 1), ("Sappho", 1)]
    assert after(row("author", first, 2, name="Virgil")) == [("Sappho", 1), ("Virgil", 1)]


def test_browsing_to_clemens_leads_to_twain(settings, corpus):
    api.run(settings, [corpus / "catalogues" / "twain-authority.mrc"])
    [clemens] = browse(settings, "author", "Clemens, Samuel", limit=1).headings
    assert clemens.heading.startswith("Clemens, Samuel")
    assert clemens.see + clemens.see_also == [Reference(TWAIN, 0)]
