from itertools import permutations

import pytest

from pipeline import api
from pipeline.errors import RefusedError
from pipeline.lookup.entities import NotFoundError
from pipeline.workspace.summary import RecordCounts, current_run
from tests.pipeline.mill import authority, book, deletion, marc, open_library


def test_every_record_read_is_counted_once(mill):
    mill.run(book(1, "Kept"), book(2, "Old title"), book(3, "Doomed"))
    holdings = marc(9, "852 ## $aDLC", kind="x ")
    summary = mill.run(
        *(book(1, "Kept"), book(2, "New title", day=2), deletion(3, day=2), book(4, "Fresh"), book(4, "Fresh")),
        *(holdings, marc(5, "500 ## $aA note and no title.")),
    )
    assert summary.records == RecordCounts(read=7, new=1, changed=1, unchanged=2, deleted=1, skipped=1, rejected=1)
    assert mill.names("Edition") == ["Fresh", "Kept", "New title"]


def test_an_older_version_undoes_nothing(mill):
    mill.run(book(1, "Second thoughts", day=5), open_library("OL1A", revision=3, name="Newer Name"))
    summary = mill.run(book(1, "First thoughts", day=2), open_library("OL1A", revision=2, name="Older Name"))
    assert summary.records.unchanged == 2
    assert (mill.show("loc:1").name, mill.show("openlibrary:OL1A").name) == ("Second thoughts", "Newer Name")


def test_replaying_an_old_file_revives_nothing(mill):
    mill.run(book(1, "Gone"), book(2, "Stays"))
    mill.run(deletion(1, day=2))
    mill.run(book(1, "Gone"), book(1, "Gone, in a wording not seen before"))
    assert mill.names("Edition") == ["Stays"]


def test_a_record_without_a_date_replaces_the_stored_one(mill):
    mill.run(book(1, "Before", day=0))
    assert mill.run(book(1, "After", day=0)).records.changed == 1
    assert mill.names("Edition") == ["After"]


def test_an_authority_and_a_title_with_one_number_are_both_kept(mill):
    mill.run(book(7, "A title", author=""), authority(7, "100 1# $aName, Some"), source="town")
    assert [entity["sources"] for entity in mill.export() if not entity["stub"]] == [["town:7"], ["town:7"]]


def test_records_without_a_source_get_one_warning(mill, caplog):
    api.run(mill.settings, [*mill.write(book(1, "One", agency="")), *mill.write(book(2, "Two", agency=""))])
    assert sum("--source" in message for message in caplog.messages) == 1
    assert mill.show("marc:2").name == "Two"


def test_a_snapshot_deletes_what_it_lacks_of_its_own_source_and_types(mill):
    others = book(1, "Elsewhere", agency="XY"), open_library("OL1A", name="Some Author")
    mill.run(book(1, "Stays"), book(2, "Dropped"), open_library("OL1W", title="Dropped too"), *others)
    mill.run(book(1, "Stays"), open_library("OL2W", title="New work"), snapshot=True)
    sources = sorted(source for entity in mill.export() for source in entity["sources"])
    assert sources == ["loc:1", "openlibrary:OL1A", "openlibrary:OL2W", "xy:1"]


def test_only_a_later_snapshot_brings_back_what_a_snapshot_deleted(mill):
    both = book(1, "One"), book(2, "Two")
    mill.run(*both)
    bbid = mill.show("loc:2").bbid
    mill.run(both[0], snapshot=True)
    mill.run(*both)
    with pytest.raises(NotFoundError, match="was deleted"):
        mill.show("loc:2")
    mill.run(*both, snapshot=True)
    assert mill.show("loc:2").bbid == bbid


def test_a_snapshot_keeps_a_record_that_it_holds_in_an_unreadable_form(mill):
    mill.run(book(1, "One"), book(2, "Two"))
    assert mill.run(book(1, "One"), marc(2, "500 ## $aNo title.", day=2), snapshot=True).records.rejected == 1
    assert mill.names("Edition") == ["One", "Two"]


def test_past_the_error_budget_nothing_is_published_and_the_rejects_are_kept(mill):
    bad = [marc(number, "500 ## $aNo title.") for number in range(10, 30)]
    with pytest.raises(RefusedError, match="20 of 21 records"):
        mill.run(book(1, "Sound"), *bad)
    assert mill.export() == []
    assert "loc:10" in mill.command("rejects").stdout
    mill.command("rejects", "--extract", "bad.mrc")
    assert (mill.folder / "bad.mrc").read_bytes() == b"".join(bad)
    assert mill.run(book(1, "Sound"), *bad, error_budget=0.99).records.new == 1


@pytest.mark.parametrize("status", "xs ")
def test_only_d_deletes_a_title_and_an_unknown_status_is_a_repair(mill, status):
    mill.run(book(1, "Live", status=status))
    assert mill.names("Edition") == ["Live"]
    assert [finding.count for finding in current_run.get().repairs.values()] == [1]


@pytest.mark.parametrize("titles", list(permutations(["Alder", "Birch", "Cedar"])))
def test_of_equal_versions_in_one_run_the_last_in_the_last_file_counts(mill, titles):
    first, second, third = (book(1, title) for title in titles)
    api.run(mill.settings, [*mill.write(first), *mill.write(second, third)][::-1])
    assert mill.names("Edition") == [titles[-1]]


def test_a_record_is_not_published_while_folio_suppresses_it(mill):
    mill.run(book(1, "Hidden", "999 ff $t1"), book(2, "Shown", "999 ff $t0"), book(3, "Local", "999 ## $t1"))
    assert mill.names("Edition") == ["Local", "Shown"]
    mill.run(book(1, "Hidden", "999 ff $t0"), book(2, "Shown", "999 ff $t1"))
    assert mill.names("Edition") == ["Hidden", "Local"]


@pytest.mark.parametrize("kind", ["ohne Umlenkung", "mit Umlenkung", "mit Teilumlenkung"])
@pytest.mark.parametrize("joint", " -")
def test_the_two_people_of_a_gnd_split_both_remain(mill, kind, joint):
    def person(number, name, *fields):
        return marc(number, f"035 ## $a(DE-588){number}", f"100 1# $a{name}", *fields, kind="z ", agency="DE-101")

    split = f"682 ## $i{f'Aufspaltung {kind}'.replace(' ', joint)}$0(DE-588)1012345672"
    mill.run(person("118540238", "Roth, Ida,$d1900-1970", split), person("1012345672", "Roth, Ida,$d1950-"))
    assert sorted(each["sources"] for each in mill.export()) == [["gnd:1012345672"], ["gnd:118540238"]]
