"""A collection that was created with the first release's configset, of which `first_configset` is a copy."""

from contextlib import ExitStack
from pathlib import Path

import pytest

from pipeline.load.ledger import Ledger
from pipeline.search import NeedsRebuildError, browse, search, suggest
from pipeline.search.first_release import first_document
from pipeline.settings import Settings, Tenant
from pipeline.solr import configset
from tests.pipeline.search import catalogue
from tests.pipeline.search.library import HOBBIT, LIBRARY
from tests.pipeline.search.test_commands import printed

EMMA = catalogue.work("Emma", editions=[{}, {}])


@pytest.fixture
def first_configset():
    def within(action, *arguments):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(configset, "FOLDER", Path(__file__).with_name("first_configset"))
            return action(*arguments)

    return within


def test_it_takes_nightly_loads_until_it_is_rebuilt(library, first_configset):
    first_configset(library.load)
    physical = library.physical

    assert library.put([1, 60], "Revised").remove([2]).load() == (2, 1, 0)

    assert (library.physical, library.in_solr()) == (physical, library.names)
    assert search(library.settings, "revised").total == 2
    assert library.pending().old_configset
    # The release's own version of documents, so that an upgrade posts nothing again.
    assert Ledger.read(library.workspace.manifest, library.settings.collection).receipts[physical].version == 1
    library.load(rebuild=True)
    assert search(library.settings, "revised", by_work=True).results[0].edition_count == 1
    assert not library.pending().old_configset


@pytest.fixture(scope="module")
def first_library(solr_url):
    with pytest.MonkeyPatch.context() as patch, ExitStack() as stack:
        patch.setattr(configset, "FOLDER", Path(__file__).with_name("first_configset"))
        settings = stack.enter_context(catalogue.loaded(solr_url, [], shards=2))
        patch.undo()
        catalogue.put(settings, [*LIBRARY, *EMMA], first_document)
        yield settings


@pytest.mark.parametrize(
    ("query", "options", "name"),
    [
        ("tolkien", {}, "J. R. R. Tolkien"),
        ("hobbit tolkien", {}, HOBBIT.name),
        ("mueller", {}, "Lisel Mueller"),
        ("c++ primer", {}, "C++ primer"),
        ("0-261-10221-4", {}, HOBBIT.name),
        ("harpoon", {}, "Ahab"),
        ("现代", {}, "中国现代文学史"),
        ("한국의 역사", {"starts_with": True}, "한국의 역사"),
        ("good omens", {"operators": True}, "Good omens"),
        ("tolkien", {"filters": {"decade": 1960}}, "Der Herr der Ringe"),
        ('title all "rings guide" or title = "no such book"', {"cql": True}, "A guide to the lord of the rings"),
        ('isbn = 0-261-10221-4 and callNumber = "PR6039*" and author = tolkien', {"cql": True}, HOBBIT.name),
    ],
)
def test_it_answers_as_it_did(first_library, query, options, name):
    assert search(first_library, query, **options).results[0].name == name


def test_it_respells_suggests_browses_and_counts_as_it_did(first_library):
    assert search(first_library, "good omnes").did_you_mean == "good omens"
    assert suggest(first_library, "muel hert").results[0].name == "Herta Müller"
    assert browse(first_library, "author", "tolkien", limit=1).headings[0].count == 3
    assert search(first_library, "tolkien").facets["publisher"] == {"Allen & Unwin": 2, "Klett": 1}


def test_the_terminal_lists_its_entities_in_place_of_works(first_library):
    lines = printed(first_library, "search", "emma", "--facets").splitlines()
    assert [line.split()[0] for line in lines[1:5]] == ["Work", "Edition", "Edition", "3"]


@pytest.mark.parametrize(
    "options", [{"filters": {"location": "Annex"}}, {"filters": {"work_id": "1"}}, {"operators": True}]
)
def test_what_it_cannot_do_asks_for_a_rebuild(first_library, options):
    with pytest.raises(NeedsRebuildError, match="load --rebuild"):
        search(first_library, "emma -persuasion", **options)


def test_it_is_searched_together_with_a_rebuilt_tenant(first_library, solr_url):
    with catalogue.loaded(solr_url, [catalogue.edition("Emma and I")]) as rebuilt:
        tenants = {"old": first_library.collection, "new": rebuilt.collection}
        settings = Settings(
            solr=solr_url, tenants={name: Tenant(workspace=name, collection=own) for name, own in tenants.items()}
        )
        result = search(settings, "emma", tenants=["new", "old"], by_work=True)
    assert [hit.tenant for hit in result.results] == ["old", "old", "old", "new"]
