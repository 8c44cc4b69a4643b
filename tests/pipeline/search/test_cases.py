"""The queries in cases/search beside the corpus, which follow the test suites of other library catalogues."""

import csv

import pytest

from pipeline import api
from pipeline.search import browse, search
from pipeline.settings import Settings

LEAST_SHARE = 0.97
OPTIONS = {"search": {}, "operators": {"operators": True}, "cql": {"cql": True}, "starts": {"starts_with": True}}


@pytest.fixture
def cases(corpus):
    folder = corpus.parent / "cases" / "search"
    if not folder.is_dir():
        pytest.skip("There is no folder cases/search beside the one that BIBMILL_CORPUS names")
    return folder


@pytest.fixture
def load(solr_url, collection, tmp_path):
    """Loads a file, and gives the settings and the 001 of each entity's records."""

    def loaded(path):
        settings = Settings(workspace=str(tmp_path), solr=solr_url, collection=collection, source="cases", workers=0)
        api.run(settings, [path])
        return settings, {one.bbid: [key.partition(":")[2] for key in one.sources] for one in api.entities(settings)}

    return loaded


def hits(settings, mode, query):
    if mode == "shelf":
        window = browse(settings, "call-number", query.split(" < ")[0], limit=30, records=5)
        return [hit for heading in window.headings for hit in heading.records]
    options = {"sort": mode.removeprefix("sort:")} if mode.startswith("sort:") else OPTIONS[mode]
    return search(settings, query, filters={"type": "Edition"}, limit=100, facet_limit=0, **options).results


def holds(expected, found):
    kind, *wanted = expected.split()
    return {
        "has": set(wanted) <= set(found),
        "not": not set(wanted) & set(found),
        "only": set(wanted) == set(found),
        "first": found[:1] == wanted,
        "order": [one for one in found if one in wanted] == wanted,
    }[kind]


def test_nearly_all_expectations_hold(cases, load):
    settings, numbers = load(cases / "records.mrk")
    with (cases / "queries.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    failed = []
    for row in rows:
        found = [number for hit in hits(settings, row["mode"], row["query"]) for number in numbers[hit.bbid]]
        if not holds(row["expected"], found):
            failed.append(f"{row['mode']} {row['query']}: {row['expected']}, but found {found}")
    print(f"{len(rows) - len(failed)} of {len(rows)} hold.", *failed, sep="\n")
    assert len(failed) <= (1 - LEAST_SHARE) * len(rows)
