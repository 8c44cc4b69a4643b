import pytest

from pipeline import review
from pipeline.errors import BibmillError
from tests.pipeline.mill import book
from tests.pipeline.review.records import HOBBIT_1993, KREGE, TOLKIEN


def test_edits_add_up_before_they_are_published(catalogue, settings):
    before = catalogue.show(HOBBIT_1993)
    review.edit(settings, HOBBIT_1993, {"subtitle": "a  journe\u0301y", "year": "1994", "binding": ""}, by="ann")
    review.edit(
        settings,
        HOBBIT_1993,
        by="bob",
        add={"isbn": "1-85798-218-5", "aliases": ["Hobbit", "Hobbit"], "translator": KREGE},
        remove={"isbn": "0261102214", "author": TOLKIEN},
    )
    catalogue.publish()
    after = catalogue.show("isbn:1857982185")
    assert {name: after[name] for name in after if after[name] != before[name] and name != "relationships"} == {
        "status": "accepted",
        "name": "The Hobbit: a journéy",
        "sort_name": "Hobbit: a journéy",
        "subtitle": "a journéy",
        "year": 1994,
        "release_date": "1994",
        "binding": None,
        "disambiguation": "HarperCollins, 1994",
        "aliases": ("Hobbit",),
        "identifiers": {"isbn": ("9781857982183",), "openlibrary": ("OL10236417M",)},
        "provenance": dict.fromkeys(["name", "sort_name", "subtitle", "year", "release_date"], "editor"),
    }
    assert catalogue.related(HOBBIT_1993, "translator") == ["Wolfgang Krege"]
    assert catalogue.related(HOBBIT_1993, "author") == []
    assert [(each.by, each.revision) for each in review.history(settings, HOBBIT_1993)] == [("ann", 1), ("bob", 2)]
    assert catalogue.updates() == {}


def test_a_renamed_author_is_filed_and_quoted_by_the_new_name(catalogue, settings):
    review.edit(settings, TOLKIEN, {"name": "Ronald Tolkien"}, by="ann")
    catalogue.publish()
    assert catalogue.show(TOLKIEN)["sort_name"] == "Tolkien, Ronald"
    assert catalogue.related(HOBBIT_1993, "author") == ["Ronald Tolkien"]


def test_an_edit_that_changes_nothing_makes_no_revision(settings):
    review.accept(settings, HOBBIT_1993, by="ann")
    assert review.edit(settings, HOBBIT_1993, {"pages": "285"}, by="ann") == []


def test_a_wrong_edit_is_refused_with_its_cause(settings):
    faults = [
        (HOBBIT_1993, {"values": {"page": "3"}}, "Did you mean pages"),
        (HOBBIT_1993, {"values": {"bbid": "x"}}, "no field to edit"),
        (HOBBIT_1993, {"values": {"gender": "male"}}, "no field to edit in this Edition"),
        (HOBBIT_1993, {"values": {"pages": "-3"}}, "not a whole number"),
        (HOBBIT_1993, {"values": {"pages": ["1", "2"]}}, "takes one value"),
        (HOBBIT_1993, {"values": {"name": " "}}, "needs a name"),
        (HOBBIT_1993, {"values": {"name": "\udcff"}}, "not valid UTF-8"),
        (HOBBIT_1993, {"values": {"release_date": "1993-02-29"}}, "not a date"),
        (HOBBIT_1993, {"values": {"languages": "English"}}, "not a MARC language code"),
        (HOBBIT_1993, {"values": {"format": "scroll"}}, "not one of print"),
        (HOBBIT_1993, {"add": {"isbn": "0261102215"}}, "not a valid isbn"),
        (HOBBIT_1993, {"add": {"pages": "3"}}, "not a list"),
        (HOBBIT_1993, {"add": {"series": TOLKIEN}}, "cannot be the series"),
        (HOBBIT_1993, {"add": {"author": "gnd:0"}}, "nothing here"),
        (HOBBIT_1993, {"remove": {"places": "Paris"}}, "does not have Paris. It has: London"),
        (HOBBIT_1993, {}, "Say what to change"),
        (TOLKIEN, {"values": {"end_date": "1800"}}, "before the begin_date"),
    ]
    for reference, arguments, cause in faults:
        with pytest.raises(BibmillError, match=cause):
            review.edit(settings, reference, by="ann", **arguments)
    assert review.history(settings) == []


def test_a_web_link_goes_by_its_address_and_keeps_its_label(mill):
    mill.run(book(1, "One", *(f"856 42 $uhttps://{name}.example/$3{name}" for name in "ab")))
    review.edit(mill.settings, "loc:1", remove={"web_links": "https://a.example/"}, by="ann")
    review.edit(mill.settings, "loc:1", {"web_links": ["https://b.example/", "https://c.example/"]}, by="ann")
    links = review.inspect(mill.settings, "loc:1").entity.facts.web_links
    assert [(link.url, link.label) for link in links] == [("https://b.example/", "b"), ("https://c.example/", "")]
