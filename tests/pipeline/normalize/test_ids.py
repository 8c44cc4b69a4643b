import pytest
from msgspec.structs import replace

from mappings.keys import own_id
from pipeline import api, review
from pipeline.lookup.entities import NotFoundError
from tests.pipeline.mill import authority, book, deletion, isbn, open_library, redirect, work

SHARED = f"020 ## $a{isbn(1)}"
TITLE = "The glass orchard"


def test_a_stub_keeps_its_id_when_its_record_comes(mill):
    mill.run(work("OL1W", TITLE, "OL1A"))
    (stub,) = mill.linked("openlibrary:OL1W", "author")
    assert (stub.sources, stub.bbid) == ((), own_id("openlibrary:OL1A"))
    mill.run(open_library("OL1A", name="Ada Quill"))
    (author,) = mill.linked("openlibrary:OL1W", "author")
    assert (author.bbid, author.name) == (stub.bbid, "Ada Quill")


def test_a_late_authority_record_takes_the_id_of_its_heading(mill):
    mill.run(book(1, TITLE))
    (stub,) = mill.linked("loc:1", "author")
    mill.run(authority("n79000001", "100 1# $aQuill, Ada,$d1901-1980"))
    assert mill.show("lcauth:n79000001").bbid == stub.bbid


def test_a_corrected_title_changes_no_id(mill):
    mill.run(book(1, "The glas orchid"))
    before = {entity["bbid"] for entity in mill.export()}
    mill.run(book(1, TITLE, day=2))
    assert {entity["bbid"] for entity in mill.export()} == before


def test_the_oldest_id_survives_a_merge_and_the_other_redirects(mill):
    mill.run(book(1, TITLE, SHARED, agency="XY"))
    mill.run(book(2, "Something else", year=1999))
    oldest, younger = mill.show("xy:1").bbid, mill.show("loc:2").bbid
    mill.run(book(2, TITLE, SHARED, day=2))
    merged = mill.show(younger)
    assert (merged.bbid, merged.sources, merged.former_bbids) == (oldest, ("loc:2", "xy:1"), (younger,))


def test_after_a_split_one_part_keeps_the_id_and_a_merged_away_id_is_not_used_again(mill):
    mill.run(book(1, TITLE, SHARED, agency="XY"))
    mill.run(book(2, "Something else", year=1999))
    kept, merged_away = mill.show("xy:1").bbid, mill.show("loc:2").bbid
    mill.run(book(2, TITLE, SHARED, day=2))
    mill.run(book(2, "Something else", year=1999, day=3))
    assert mill.show("xy:1").bbid == mill.show(merged_away).bbid == kept
    assert mill.show("loc:2").bbid not in (kept, merged_away)


def test_an_id_outlives_the_record_it_was_made_from_even_if_that_returns_as_another_book(mill):
    mill.run(book(1, TITLE, SHARED), book(1, TITLE, SHARED, agency="XY"))
    assert mill.show("xy:1").bbid == own_id("loc:1")
    mill.run(deletion(1, day=2))
    assert mill.show("xy:1").bbid == own_id("loc:1")
    with pytest.raises(NotFoundError, match="this record was deleted"):
        mill.show("loc:1")
    mill.run(book(1, "Something else", year=1999, day=3))
    assert mill.show("xy:1").bbid == own_id("loc:1") != mill.show("loc:1").bbid


def test_a_deleted_record_that_returns_has_its_id_again(mill):
    mill.run(book(1, TITLE))
    before = mill.export()
    mill.run(deletion(1, day=2))
    assert mill.export() == []
    mill.run(book(1, TITLE, day=3))
    assert mill.export() == before


def test_a_chain_of_redirects_leads_to_its_end(mill):
    mill.run(work("OL1W", TITLE, "OL1A"), redirect("OL1A", "OL2A"), redirect("OL2A", "OL3A"))
    mill.run(redirect("OL3A", "OL4A"), open_library("OL4A", name="Ada Quill"))
    assert [author.sources for author in mill.linked("openlibrary:OL1W", "author")] == [("openlibrary:OL4A",)]
    assert mill.show("openlibrary:OL2A").name == "Ada Quill"
    assert len(mill.export("Author")) == 1


@pytest.mark.parametrize("end", ["OL1A", "OL9A"], ids=["cycle", "dead end"])
def test_redirects_that_lead_nowhere_leave_one_stub_and_only_while_it_is_mentioned(mill, end):
    mill.run(
        work("OL1W", TITLE, "OL1A"), work("OL2W", "Other", "OL2A"), redirect("OL1A", "OL2A"), redirect("OL2A", end)
    )
    assert [author["stub"] for author in mill.export("Author")] == [True]
    mill.run(work("OL1W", TITLE, revision=2), work("OL2W", "Other", revision=2))
    assert mill.export("Author") == []


def test_an_id_stays_with_its_type_when_the_node_that_it_was_made_from_changes_type(mill):
    numbered, bare = "830 #0 $aOrchard tales$0(DLC)n79000004", "830 #0 $aOrchard tales"
    mill.run(book(1, "One", numbered), book(2, "Two", bare))
    (series,) = mill.linked("loc:2", "series")
    assert mill.show("lcauth:n79000004").bbid == series.bbid

    mill.run(authority("n79000004", "130 #0 $aOrchard tales"), book(3, "Three", bare))
    assert [each.bbid for each in mill.linked("loc:2", "series")] == [series.bbid]
    assert mill.show("lcauth:n79000004").facts.type == "Work"


def test_an_author_whose_record_becomes_a_work_is_merged_with_nobody_on_the_way(mill):
    names = {"n79000001": "Quill, Ada,$d1901-1980", "n79000002": "Quill, Ada,$d1901-1980"}
    mill.run(*(authority(number, f"100 1# $a{name}") for number, name in names.items()), book(1, "One"))
    ids = {number: mill.show(f"lcauth:{number}").bbid for number in names}
    mill.run(
        authority("n79000001", "100 1# $aReed, Bo.$tSalt roads", day=2), book(2, "Two", author="Quill, Ada, $d1901-")
    )
    assert {number: mill.show(f"lcauth:{number}").bbid for number in names} == ids


@pytest.mark.parametrize("decide", [None, review.accept, review.discard])
def test_a_topic_that_proves_a_person_leads_to_the_author_unless_an_editor_ruled_on_it(mill, decide):
    mill.run(book(1, "A life", "650 #0 $aAnn Ode"), book(2, "Poems", author="Ode, Ann,$d1801-1870"))
    (topic,), (author,) = mill.linked("loc:1", "subject"), mill.linked("loc:2", "author")
    for editor in ("ann", "bob")[: 2 if decide is review.discard else bool(decide)]:
        decide(mill.settings, topic.bbid, by=editor)
    mill.run(book(1, "A life", "600 10 $aOde, Ann,$d1801-1870", day=2))
    (subject,) = mill.linked("loc:1", "subject")
    assert (subject.bbid, subject.facts.type, subject.status) == (author.bbid, "Author", "pending")
    if decide is not review.discard:
        assert mill.show(topic.bbid).bbid == (topic.bbid if decide else author.bbid)


@pytest.mark.parametrize("is_accepted", [False, True])
def test_a_person_who_proves_a_topic_leads_to_it_unless_an_editor_ruled_on_them(mill, is_accepted):
    mill.run(book(1, "A life", "600 10 $aOdes / Ode, Ann,$d1801-"), book(2, "Poems", "650 #0 $aOdes / Ode, Ann, 1801-"))
    (person,), (topic,) = mill.linked("loc:1", "subject"), mill.linked("loc:2", "subject")
    if is_accepted:
        review.accept(mill.settings, person.bbid, by="ann")
    mill.run(book(1, "A life", "650 #0 $aOdes / Ode, Ann, 1801-", day=2))
    (subject,) = mill.linked("loc:1", "subject")
    assert (subject.facts.type, subject.status, mill.show(topic.bbid).bbid) == ("Subject", "pending", subject.bbid)
    assert mill.show(person.bbid).bbid == (person.bbid if is_accepted else subject.bbid)


def backfilled(mill, rule):
    (mill.folder / "own.toml").write_text(f"[edition]\n{rule}")
    api.backfill(replace(mill.settings, rules=(str(mill.folder / "own.toml"),)), force=True)


def test_a_misspelt_mention_that_a_backfill_drops_leads_to_its_twin_in_the_record(mill):
    mill.run(book(1, TITLE, "650 #0 $aLighthouses", "650 #0 $aLighthauses$9x", "650 #0 $aMarshes$9x"))
    kept, misspelt, other = mill.linked("loc:1", "subject")
    backfilled(mill, 'links.subject = { from = "650", where = { a = "Lighthouses" }, read = "subject" }')
    assert mill.show(misspelt.bbid).bbid == kept.bbid
    with pytest.raises(NotFoundError):
        mill.show(other.bbid)


def test_the_id_of_a_work_that_was_only_quoted_leads_to_the_work_that_a_backfill_gives_its_edition(mill):
    mill.run(book(1, TITLE, "240 10 $aGlass orchard$0(DE-588)4099230-5"))
    (quoted,) = mill.linked("loc:1", "work")
    backfilled(mill, 'uniform_title = { from = "130", read = "uniform_title" }')
    (work_now,) = mill.linked("loc:1", "work")
    assert (mill.show(quoted.bbid).bbid, work_now.facts.identifiers) == (work_now.bbid, {})
