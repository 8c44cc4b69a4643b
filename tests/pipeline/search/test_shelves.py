"""Each kind of shelf mark files in its own order, and is found as people type it."""

import pytest

from mappings.model import Holding
from pipeline.search import browse, records_under, search, shelf
from pipeline.search.documents.shelving import place_of
from tests.pipeline.search.catalogue import edition, entity, loaded

ORDERS = {
    "call-number": ["CD921 .A5", "QS 4 G7", "QV 55 B2 2001", "W1 JO12", "WB 18.2 K3", "WB 100", "WB 100 A1", "Z1 .A1"],
    "dewey": ["030 WOR", "598 ADA", "598 B123", "598 B13", "598.2 v.2", "598.2 v.10", "598.233", "598.3 Sm57"],
    "sudoc": [
        *("A 1.2:F 7", "A 1.2:F 7/998", "A 1.2:F 7/2003", "A 1.2:F 7/2", "A 1.2:12", "A 1.2/3:A 1", "A 1.11:B 2"),
        *("A 13.2:T 7", "AE 1.102:G 9", "Y 4.AG 8/1:C 6"),
    ],
    "shelf-mark": ["A 99", "A 10000", "CD 87", "CD 610", "CD 6100 v2", "CD 61003", "DVD 7", "FIC MOR", "Rara 8 Th 55"],
}
SHELVED = {mark: edition(f"Volume {mark}", shelf_marks=(mark,)) for marks in ORDERS.values() for mark in marks}
TERNS = edition("Terns", holdings=(Holding("Rare", "Folio QL696.L3 H27 2004", prefix="Folio"),))
BREAD = edition("Bread", dewey_numbers=("641.815", "664"), holdings=(Holding("Main", "J 641.815 KEE 2011"),))
REEDS = edition("Reeds", holdings=(Holding("Main", "YA FIC REE 2015", ("loan-desk/b",), prefix="YA"),))
PAPERS = entity("Series", "Estuary papers", holdings=(Holding("Annex", "Per 12"),))


@pytest.fixture(scope="module")
def stacks(solr_url):
    with loaded(solr_url, [*SHELVED.values(), TERNS, BREAD, REEDS, PAPERS]) as settings:
        yield settings


@pytest.mark.parametrize("index", ORDERS)
def test_each_scheme_files_in_a_list_and_an_order_of_its_own(stacks, index):
    assert [one.heading for one in browse(stacks, index, limit=50).headings if one.heading in SHELVED] == ORDERS[index]


@pytest.mark.parametrize(
    ("mark", "scheme", "prefix", "place"),
    [
        ("Ref Desk QA76.9 .D3", "", "", ("call-number", "QA76.9 .D3")),
        ("fND237.H7 A4", "", "", ("call-number", "ND237.H7 A4")),
        ("PS 8576", "lc", "", ("call-number", "PS 8576")),
        ("D 3.9", "sudoc", "", ("sudoc", "D 3.9")),
        ("Docs I 19.3:1565", "", "", ("sudoc", "I 19.3:1565")),
        ("DVD 791.43 STA", "", "", ("dewey", "791.43 STA")),
        ("REF 920", "dewey", "", ("dewey", "920")),
        ("B LINCOLN", "dewey", "", ("shelf-mark", "B LINCOLN")),
        ("LP 412", "lc", "", ("shelf-mark", "LP 412")),
        ("Tape 412", "", "Tape", ("shelf-mark", "Tape 412")),
        ("Hb 12.5 A3", "other", "", ("shelf-mark", "Hb 12.5 A3")),
    ],
)
def test_a_mark_goes_by_its_stated_scheme_where_it_fits_and_else_by_its_form(mark, scheme, prefix, place):
    assert place_of(mark, scheme, prefix) == place


@pytest.mark.parametrize(
    ("typed", "book"),
    [
        *((typed, TERNS) for typed in ("QL696.L3 H27 2004", "ql 696 .l3 h27", "Folio QL696.L3 H27")),
        *((typed, BREAD) for typed in ("641.815 KEE 2011", "641.815 kee", "J 641.815 KEE 2011")),
        *((typed, REEDS) for typed in ("FIC REE 2015", "FIC REE", "YA FIC REE", "loan-desk/b")),
    ],
)
def test_a_copy_is_found_by_its_barcode_and_by_its_mark_without_the_prefix_or_year(stacks, typed, book):
    assert [hit.bbid for hit in search(stacks, typed, relax=False, facet_limit=0).results] == [book.bbid]
    if typed != "loan-desk/b":
        assert [hit.bbid for hit in search(stacks, f'callNumber = "{typed}"', cql=True).results] == [book.bbid]


@pytest.mark.parametrize("typed", ["QL696.L3 H2", "QL696.L3 H27 2005", "QL 696", "FIC RE"])
def test_part_of_a_cutter_or_another_year_is_not_the_call_number(stacks, typed):
    assert not search(stacks, typed, relax=False, facet_limit=0).total


def test_a_list_is_entered_by_the_start_of_a_class_or_by_a_mark_with_its_prefix(stacks):
    targets = ("dewey", "6"), ("sudoc", "ae"), ("call-number", "w"), ("call-number", "f QL696.L3"), ("shelf-mark", "d")
    firsts = [browse(stacks, index, target, limit=1).headings[0].heading for index, target in targets]
    assert firsts == ["641.815 KEE 2011", "AE 1.102:G 9", "W1 JO12", "QL696.L3 H27 2004", "DVD 7"]


def test_a_dewey_class_is_listed_unless_the_copy_stands_in_it(stacks):
    assert [records_under(stacks, "dewey", number).total for number in ("641.815", "664")] == [0, 1]


def test_whatever_has_a_mark_stands_on_a_shelf(stacks):
    for book in (TERNS, BREAD, REEDS, PAPERS, *(SHELVED[marks[2]] for marks in ORDERS.values())):
        around = shelf(stacks, book, each_side=1)
        assert around.headings[around.target_offset].records[0].bbid == book.bbid


def test_a_book_is_on_its_own_shelf_however_many_share_its_call_number(solr_url):
    volumes = [edition(f"Volume {letter}", call_numbers=("AY100 .F4",)) for letter in "ABCDEF"]
    with loaded(solr_url, volumes) as settings:
        for book in volumes:
            (mark,) = shelf(settings, book).headings
            assert (mark.count, len(mark.records)) == (6, 3)
            assert book.bbid in [hit.bbid for hit in mark.records]
