import pytest

from pipeline import review
from pipeline.export import workers
from tests.pipeline.bookbrainz.exports import links, messages
from tests.pipeline.bookbrainz.sites import Orchard, load, targets
from tests.pipeline.mill import Mill, authority, book, isbn, open_library

BOOKS = (
    book(1, "The Glass Orchard", f"020 ## $a{isbn(1)}", "700 1# $aInk, Ida,$eill.", "490 0# $aHarbour books ;$v4"),
    book(2, "Le verger de verre", "240 10 $aGlass orchard.$lFrench", "700 1# $aMot, Tom,$etranslator", language="fre"),
    book(3, "Steam pumps", "490 0# $aRiver books ;$v7", "700 1# $aCog, Cy,$eauthor", "700 1# $aEdge, Ed,$eeditor",
         "650 #0 $aPumps", "600 10 $aWatt, James", author="Reed, Ben", year=1972),
    book(4, "Bombas", "700 1# $aMot, Tom,$etranslator", author="Vane, Val", language="spa"),
    book(5, "Bombas", "700 1# $aMot, Tom,$etranslator", author="Vane, Val", language="spa", year=1980),
    book(6, "Salt", "490 0# $aQuay novels ;$v2", "700 1# $aGone, Guy,$eauthor"),
    authority("n1", "100 1# $aTwig, Mark", "500 1# $wr$iReal identity:$aClay, Sam"),
    authority("n2", "100 1# $aClay, Sam", "500 1# $wr$iAlternate identity:$aTwig, Mark"),
    open_library("OL1M", title="Tides", authors=[{"key": "/authors/OL2A"}], works=[{"key": "/works/OL9W"}]),
)  # fmt: skip


@pytest.fixture(autouse=True)
def small_tasks(monkeypatch):
    monkeypatch.setattr(workers, "ROWS_PER_TASK", 30)


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    mill, site = Mill(tmp_path_factory.mktemp("relationships")), Orchard()
    site.edit(site.series, entity_type="Work")
    site.add("Series", "Quay novels", entity_type="Work")
    site.relate(site.add("Author", "Pia Pen"), "Illustrator", site.add("Edition", "Pictures"))
    load(mill, site, *BOOKS)
    review.discard(mill.settings, targets(mill.show("loc:6"), "author")[1], by="ann")
    review.accept(mill.settings, "loc:3", by="ann")
    review.publish(mill.settings)
    return mill


def in_words(mill, **options):
    names = {each["bbid"]: each["name"] for each in mill.export()}
    return {(names[e["source"]], e["type"], names[e["target"]], e["targetType"]): e for e in links(mill, **options)}


def test_each_link_has_bookbrainzs_type_and_direction_and_its_number(mill):
    mill.run(*BOOKS[2:])
    found = in_words(mill)
    assert {key: (each["typeId"], each["number"]) for key, each in found.items() if "Steam pumps" in key} == {
        ("Ben Reed", "wrote", "Steam pumps", "Work"): (8, None),
        ("Cy Cog", "wrote", "Steam pumps", "Work"): (8, None),
        ("Ben Reed", "credit", "Steam pumps", "Edition"): (None, None),
        ("Cy Cog", "credit", "Steam pumps", "Edition"): (None, None),
        ("Ed Edge", "edited", "Steam pumps", "Edition"): (5, None),
        ("Folio House", "published", "Steam pumps", "Edition"): (4, None),
        ("Steam pumps", "contains", "Steam pumps", "Work"): (10, None),
        ("Steam pumps", "series", "River books", "Series"): (72, "7"),
    }
    assert found["Cy Cog", "credit", "Steam pumps", "Edition"]["position"] == 1
    assert found["Tom Mot", "translated", "Bombas", "Work"]["typeId"] == 9
    assert found["Mark Twig", "is a pen name of", "Sam Clay", "Author"]["typeId"] == 18
    assert ("Bombas", "edition group", "Bombas", "EditionGroup") in found


def test_only_the_links_that_bookbrainz_lacks_are_sent_and_under_its_dumps_ids(catalogue):
    found = in_words(catalogue)
    assert {key[:3] for key in found if "The Glass Orchard" in key} == {
        ("Ida Ink", "illustrated", "The Glass Orchard"),
        ("Le verger de verre", "contains", "The Glass Orchard"),  # Nobody has translated the original.
    }
    assert found["Ada Quill", "wrote", "Salt", "Work"]["typeId"] == 1
    assert found["Salt", "contains", "Salt", "Work"]["typeId"] == 2


def test_a_series_of_works_gets_the_work_of_an_edition(catalogue):
    link = in_words(catalogue)["Salt", "series", "Quay novels", "Series"]
    assert (link["sourceType"], link["source"], link["number"]) == (
        "Work",
        *targets(catalogue.show("loc:6"), "work"),
        "2",
    )


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"status": "pending"},
        {"status": "accepted"},
        {"types": ["Edition", "Author"]},
        {"types": "Author", "status": "pending"},
        {"language": "spa"},
        {"year": 1950, "types": ["Edition", "Work"]},
    ],
)
def test_every_end_is_in_bookbrainz_or_in_the_same_export(catalogue, options):
    theirs = {each["bbid"] for each in catalogue.export() if f"bookbrainz:{each['bbid']}" in each["sources"]}
    ends, found = theirs | messages(catalogue, **options).keys(), links(catalogue, **options)
    assert all({each["source"], each["target"]} <= ends for each in found)
    if not options.keys() & {"language", "year"}:
        whole = [each for each in links(catalogue) if {each["source"], each["target"]} <= ends]
        # A link that moves to a work comes with its edition.
        assert [each for each in found if each in whole] == found
        assert {each["type"] for each in whole if each not in found} <= {"series", "translated"}
    assert found or options == {"status": "accepted"}


def test_a_link_is_sent_when_its_other_end_becomes_a_message(mill):
    mill.run(BOOKS[2])
    review.accept(mill.settings, "loc:3", by="ann")
    review.publish(mill.settings)
    assert (links(mill, status="accepted"), links(mill, since=2)) == ([], [])
    review.accept(mill.settings, *targets(mill.show("loc:3"), "publisher"), by="ann")
    review.publish(mill.settings)
    assert [each["typeId"] for each in links(mill, status="accepted", since=2)] == [4]
