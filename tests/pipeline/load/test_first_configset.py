"""A collection that was created with the first release's configset, of which `first_configset` is a copy."""

from pathlib import Path

import msgspec
import pytest

from pipeline.search import browse, search, suggest
from pipeline.solr import configset
from pipeline.solr.connection import connect
from tests.pipeline.search import catalogue
from tests.pipeline.search.library import LIBRARY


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
    library.load(rebuild=True)
    assert not library.pending().old_configset


def answers(settings):
    """Every field's terms, and what the commands make of them."""
    connection = connect(settings)
    fields = connection.query(settings.collection, "admin/luke", {"numTerms": 0})["fields"]
    terms = connection.query(settings.collection, "browse", {"terms.fl": list(fields), "terms.limit": -1})["terms"]
    texts = ("tolkien", "hobbit tolkien", "mueller", "c++ primer", "0-261-10221-4", "good omnes", "whale", "现代")
    return {
        "terms": {field: found for field, found in terms.items() if field != "_version_"},
        "search": [search(settings, text) for text in texts],
        "suggest": [suggest(settings, text[:4]) for text in texts],
        "browse": [browse(settings, index, "m") for index in ("author", "title", "subject")],
    }


def test_it_indexes_todays_documents_with_nothing_lost(library, first_configset):
    found = []
    for load in (lambda: first_configset(library.load, True), lambda: library.load(True)):
        load()
        catalogue.put(library.settings, LIBRARY)
        found.append(msgspec.to_builtins(answers(library.settings)))
    first, today = found
    assert "aliases_autocomplete" in first["terms"]
    assert first == today
