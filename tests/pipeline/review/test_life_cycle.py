"""Every path of review, through nightly runs, a backfill and a rebuild, against a real Solr."""

import pytest
from msgspec.structs import replace

from pipeline import api, review
from pipeline.lookup.inverse import inverse_relationships
from pipeline.search import search
from pipeline.workspace.workspace import Workspace
from tests.pipeline.review.catalogue import Catalogue
from tests.pipeline.review.records import CLEMENS, DUNE_1990, HOBBIT_1937, HOBBIT_1993, ITS_TWIN, TOM_SAWYER, TWAIN

HERBERT = "openlibrary:OL79034A"
ANGELS = "loc:2011050952", "loc:2012014871"
RULES = '[openlibrary.edition]\nsummary = { from = "weight" }\n'


@pytest.fixture
def served(settings, tmp_path, solr_url, collection):
    catalogue = Catalogue(replace(settings, no_load=False, solr=solr_url, collection=collection), tmp_path)
    api.load(catalogue.settings)
    return catalogue


def found(catalogue, query="", **filters):
    filters = {name: [value] for name, value in filters.items()}
    return [hit.bbid for hit in search(catalogue.settings, query, filters=filters, limit=500).results]


def test_decisions_hold_through_nightly_runs_a_backfill_and_a_rebuild(served, tmp_path):
    assert found(served, status="accepted") == []
    accept_and_edit(served)
    discard_merge_and_split(served)
    meet_updates(served)
    backfill_and_rebuild(served, tmp_path)
    restore(served)


def accept_and_edit(served):
    settings = served.settings
    served.night(OL10236417M={"number_of_pages": 286})
    assert (served.show(HOBBIT_1993)["pages"], served.updates()) == (286, {})

    last = found(served, "the hunger angel", type="Edition")[1]
    assert last in [served.show(key)["bbid"] for key in ANGELS]
    decisions = review.accept(settings, last, HERBERT, DUNE_1990, by="ann")
    decisions += review.edit(settings, HOBBIT_1993, {"pages": 300}, add={"aliases": "Smaugfall"}, by="bob")
    assert found(served, status="accepted") == []
    served.publish()
    assert sorted(found(served, status="accepted")) == sorted(decision.bbid for decision in decisions)
    assert found(served, "the hunger angel", type="Edition")[0] == last
    assert found(served, "Smaugfall") == [served.show(HOBBIT_1993)["bbid"]]


def discard_merge_and_split(served):
    settings, sawyer = served.settings, served.show(TOM_SAWYER)["bbid"]
    review.discard(settings, TOM_SAWYER, by="ann")
    review.merge(settings, TWAIN, CLEMENS, by="ann")
    review.split(settings, ITS_TWIN, by="bob")
    served.night(OL1M={"title": "A dune reader", "authors": [{"key": "/authors/OL79034A"}]})
    assert sawyer in found(served, "Tom Sawyer")

    page = inverse_relationships(Workspace.open(settings.workspace), api.show(settings, HERBERT))
    listed = [(each.name, each.status) for each in page.relationships]
    assert listed[:2] == [("Dune", "accepted"), ("A dune reader", "pending")]
    assert [each.revision for each in review.history(settings, HERBERT)] == [1]

    review.discard(settings, TOM_SAWYER, by="bob")
    served.night(OL7041392M={"number_of_pages": 9}, OL7500941M={"weight": "1 pound"})
    assert sawyer not in found(served)
    assert (served.dangling(), served.updates()) == ([], {})


def meet_updates(served):
    settings, before = served.settings, served.export()
    summary = served.night(
        OL10236417M={"number_of_pages": 290, "edition_name": "4th ed."}, OL7500941M={"number_of_pages": 1}
    )
    assert (served.export(), summary.solr.posted) == (before, 0)
    assert served.updates() == {"Dune": ["pages"], "The Hobbit": ["edition_statement", "pages"]}

    review.decline(settings, DUNE_1990, by="ann")
    review.approve(settings, HOBBIT_1993, by="ann", keep={"pages": "ours"})
    served.night(OL7500941M={"weight": "2 pounds"})
    assert served.updates() == {}
    assert search(settings, "Smaugfall").results[0].disambiguation == "HarperCollins, 1993, 4th ed."
    assert served.show(HOBBIT_1993)["pages"] == 300


def backfill_and_rebuild(served, folder):
    (folder / "rules.toml").write_text(RULES)
    served.settings = replace(served.settings, rules=(str(folder / "rules.toml"),))
    before = served.export()
    api.backfill(served.settings, rebuild=True)
    assert served.export() == before
    assert served.updates() == {"Dune": ["summary"]}
    assert sorted(found(served)) == list(before)
    assert api.verify(served.settings).ok

    rebuilt = served.rebuilt()
    assert rebuilt.export() == before
    assert rebuilt.updates() == {"Dune": ["summary"]}
    assert rebuilt.show(TWAIN) == rebuilt.show(CLEMENS)
    assert rebuilt.show(HOBBIT_1937)["sources"] == (HOBBIT_1937,)


def restore(served):
    (decision,) = review.restore(served.settings, TOM_SAWYER, by="ann")
    served.publish()
    assert decision.bbid in found(served, "Tom Sawyer", status="pending")
    assert served.show(TOM_SAWYER)["pages"] == 9
