import pytest

from pipeline import api
from pipeline.lookup.inverse import inverse_relationships
from pipeline.lookup.raw import raw_records
from pipeline.workspace.tables import CROWDED
from pipeline.workspace.workspace import Workspace
from tests.pipeline.mill import book, deletion, isbn, open_library, work

TITLE = "The glass orchard"


def inverse(mill, entity, **page):
    return inverse_relationships(Workspace.open(mill.settings.workspace), entity, **page)


def test_a_renamed_author_changes_the_entities_that_quote_the_name_and_no_others(mill):
    authors = open_library("OL1A", name="Ada Quil"), open_library("OL2A", name="Bo Reed")
    mill.run(*authors, work("OL1W", TITLE, "OL1A"), work("OL2W", "Reeds", "OL2A"))
    mill.run(open_library("OL1A", revision=2, name="Ada Quill"))
    assert sorted((event.type, event.new["name"]) for event in api.changes(mill.settings)) == [
        ("UPDATE", "Ada Quill"),
        ("UPDATE", TITLE),
    ]
    assert mill.show("openlibrary:OL1W").relationships[0].name == "Ada Quill"


def test_a_new_date_stamp_alone_changes_no_entity(mill):
    mill.run(book(1, TITLE))
    mill.run(book(1, TITLE, day=2))
    assert list(api.changes(mill.settings)) == []


def test_events_tell_a_merge_from_a_deletion(mill):
    shared = f"020 ## $a{isbn(1)}"
    mill.run(book(1, TITLE, shared), book(2, "Other", agency="XY"), book(3, "Doomed"))
    mill.run(book(2, TITLE, shared, agency="XY", day=2), deletion(3, day=2))
    gone = [event for event in api.changes(mill.settings) if event.type == "DELETE" and event.old["type"] == "Edition"]
    assert {event.old["name"]: event.merged_into for event in gone} == {"Other": mill.show("loc:1").bbid, "Doomed": ""}


def test_two_editions_of_a_work_in_one_language_form_a_group(mill):
    uniform = "240 10 $aGlass orchard"
    mill.run(book(1, TITLE, uniform), book(2, "Der gläserne Garten", uniform + "$lGerman", language="ger"))
    assert (len(mill.export("Work")), mill.export("EditionGroup")) == (1, [])

    mill.run(book(3, TITLE, uniform, year=1975))
    (group,) = mill.linked("loc:1", "edition_group")
    assert (group.name, group.facts.languages, mill.linked("loc:2", "edition_group")) == (TITLE, ("eng",), [])
    members = {link.source for link in inverse(mill, group).relationships}
    assert members == {mill.show("loc:1").bbid, mill.show("loc:3").bbid}

    mill.run(deletion(3, day=2))
    assert (mill.export("EditionGroup"), mill.linked("loc:1", "edition_group")) == ([], [])
    mill.run(book(4, TITLE, uniform, year=1999))
    assert mill.linked("loc:4", "edition_group")[0].bbid == group.bbid


def test_a_series_lists_its_volumes_in_their_order_a_page_at_a_time(mill):
    mill.run(*(book(n, f"Tale {30 - n}", f"830 #0 $aOrchard tales ;$vv. {n}") for n in (10, 2, 1)))
    (series,) = mill.linked("loc:1", "series")
    page = inverse(mill, series, offset=1, limit=5)
    assert (page.total, [link.name for link in page.relationships]) == (3, ["Tale 28", "Tale 20"])


@pytest.mark.parametrize("number", [[f"020 ## $a{isbn(1)}"], []], ids=["by ISBN", "by description"])
def test_a_book_that_hundreds_of_libraries_describe_is_one_edition(mill, number):
    def copy(n):
        own = f"300 ## $a{200 + n % 3} p.", f"700 1# $aAide{'abcdefgh'[n % 8]}, {'ABCDE'[n % 5]}.", *number
        return book(1, TITLE, *own, agency=f"L{n}")

    mill.run(*map(copy, range(230)))
    assert [len(edition["sources"]) for edition in mill.export("Edition")] == [230]


def test_an_identifier_of_very_many_different_books_joins_none_and_is_reported(mill, caplog):
    shared = f"020 ## $a{isbn(1)}"
    pair = book(1, TITLE, shared, author=""), open_library("OL1M", title=TITLE, isbn_13=[isbn(1)])
    mill.run(*pair)
    assert mill.show("loc:1") == mill.show("openlibrary:OL1M")
    mill.run(*(book(n, f"Title {n}", shared) for n in range(2, 60)))
    assert f"too many different records to join any, such as 'isbn:{isbn(1)}'" in caplog.text
    assert mill.show("loc:1") != mill.show("openlibrary:OL1M")
    (crowded,) = Workspace.open(mill.settings.workspace).scan(CROWDED)
    assert (f"isbn:{isbn(1)}", 60) in crowded.select("key", "nodes").rows()
    assert "shared by 60 records" in "".join(api.explain(mill.settings, "loc:1", "openlibrary:OL1M").comparison)
    mill.run(*(deletion(n, day=2) for n in range(2, 30)), force=True)
    assert mill.show("loc:1") == mill.show("openlibrary:OL1M")
    assert not any(rows.height for rows in Workspace.open(mill.settings.workspace).scan(CROWDED))


def test_a_changed_priority_is_applied_to_what_is_stored(mill):
    shared = f"020 ## $a{isbn(1)}"
    mill.run(book(1, TITLE, shared), open_library("OL1M", title=TITLE.title(), isbn_13=[isbn(1)]))
    assert mill.show("loc:1").name == TITLE
    mill.run(priority=("openlibrary", "*"))
    assert mill.show("loc:1").name == TITLE.title()


def test_a_series_stays_a_series_when_the_record_of_its_serial_comes(mill):
    mill.run(book(1, TITLE, "830 #0 $aOrchard tales$v3$w(DE-101)118540238", agency="DE-101"))
    (series,) = mill.linked("dnb:1", "series")
    mill.run(book(118540238, "Orchard tales :$ba quarterly", "022 ## $a0024-9319", kind="as", agency="DE-101"))
    (told,) = mill.linked("dnb:1", "series")
    assert (told.bbid, told.name, told.facts.subtitle) == (series.bbid, "Orchard tales", "a quarterly")
    assert (told.sources, told.facts.identifiers["issn"]) == (("dnb:118540238",), ("0024-9319",))
    assert [link.name for link in told.relationships if link.type == "publisher"] == ["Folio House"]
    assert (told.facts.type, mill.show("dnb:118540238").facts.type) == ("Series", "Edition")
    assert [record.key for record in raw_records(Workspace.open(mill.settings.workspace), told)] == ["dnb:118540238"]
    mill.run(deletion(118540238, day=2, agency="DE-101"))
    assert mill.linked("dnb:1", "series") == [series]


def test_a_set_describes_a_series_only_while_a_volume_names_it_so(mill):
    whole = bytearray(book(118540238, "Orchard tales", f"020 ## $a{isbn(1)}", agency="DE-101"))
    whole[19] = ord("a")
    mill.run(bytes(whole))
    assert mill.names("Series") == []
    mill.run(book(1, TITLE, "800 1# $aQuill, Ada$tOrchard tales$v3$w(DE-101)118540238", agency="DE-101"))
    (series,) = mill.linked("dnb:1", "series")
    assert (series.sources, series.facts.year) == (("dnb:118540238",), 1950)
    assert mill.show(f"isbn:{isbn(1)}").facts.level == "set"
    mill.run(book(1, TITLE, day=2, agency="DE-101"))
    assert mill.names("Series") == []


def test_two_records_that_a_national_library_keeps_apart_stay_apart(mill):
    mill.run(*(book(n, TITLE, f"020 ## $a{isbn(1)}") for n in (1, 2)))
    assert len(mill.export("Edition")) == 2


def test_an_edition_that_is_linked_to_only_later_is_quoted_by_its_own_title(mill):
    mill.run(book(50000001, "Collected papers"))
    mill.run(book(2, "A paper", "773 0# $tColl. pap.$w(DLC)50000001"))
    assert [link.name for link in mill.show("loc:2").relationships if link.type == "part_of"] == ["Collected papers"]
