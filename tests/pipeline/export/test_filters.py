import json
import random
from pathlib import Path

import pymarc
import pytest

import bibmill
from pipeline.export import selection, spill
from tests.pipeline.export.tables import bbids_in, read_tables
from tests.pipeline.mill import Mill, authority, book, deletion, isbn, marc, open_library, work


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    monkeypatch.setattr(selection, "_ROWS_PER_TASK", 20)
    monkeypatch.setattr(spill, "_MOST_ROWS", 12)


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    mill = Mill(tmp_path_factory.mktemp("filters"))
    mill.run(
        book(1, "Weirs", "650 #0 $aDams", "852 ## $bAttic", f"776 08 $z{isbn(2)}", agency="north"),
        book(2, "Wehre", f"020 ## $a{isbn(2)}", "852 ## $bAttic", author="", year=1972, language="ger", agency="north"),
        marc(3, f"008 240101d19601969xx {' ' * 17}fre d", "245 00 $aLa digue", kind="as"),
        authority("sh85000001", "150 ## $aDams", "550 ## $wg$aHydraulic structures"),
        authority("sh85000002", "150 ## $aHydraulic structures"),
        open_library("OL1M", title="Tides", works=[{"key": "/works/OL1W"}]),
        work("OL1W", "The tides", "OL1A"),
        open_library("OL1A", name="Ben Moon"),
    )
    return mill


def exported(mill, **options):
    run = bibmill.export(mill.settings, "out", **options).run
    return run, {entity["bbid"]: entity for entity in map(json.loads, Path("out").read_bytes().splitlines())}


def named(entities):
    return {(entity["type"], entity["name"]) for entity in entities.values()}


@pytest.mark.parametrize(
    ("filters", "expected"),
    [
        ({"source": "North"}, ["Wehre", "Weirs"]),
        ({"library": "NORTH", "language": ["GER", "fre"]}, ["Wehre"]),
        ({"kind": "Serial"}, ["La digue"]),
        ({"year": 1965}, ["La digue"]),
        ({"year": "1969.."}, ["La digue", "Wehre"]),
        ({"year": ["..1959", "1970-1980"]}, ["Wehre", "Weirs"]),
        ({"library": "nor"}, []),
    ],
)
def test_filters_mean_what_they_do_in_a_search(catalogue, filters, expected):
    entities = exported(catalogue, types="Edition", **filters)[1]
    assert sorted(entity["name"] for entity in entities.values()) == expected


def test_a_library_without_holdings_is_named_with_the_filter_that_finds_its_records(catalogue, caplog):
    exported(catalogue, library=["North", "loc"])
    assert "No holding has the library 'loc'. `--source`" in caplog.text


def test_an_edition_brings_its_work_and_that_works_author(catalogue):
    expected = {("Edition", "Tides"), ("Work", "The tides"), ("Author", "Ben Moon")}
    assert named(exported(catalogue, source="openlibrary")[1]) == expected


def test_a_link_to_another_edition_or_a_broader_subject_stays_only_if_its_target_does(catalogue):
    def roles(entities):
        assert {link["target"] for each in entities.values() for link in each["relationships"]} <= entities.keys()
        return {link["type"] for each in entities.values() for link in each["relationships"]} & {
            "other_form",
            "broader",
        }

    english = exported(catalogue, language="eng")[1]
    assert named(english) == {
        *(("Edition", "Weirs"), ("Work", "Weirs"), ("Author", "Ada Quill")),
        *(("Publisher", "Folio House"), ("Subject", "Dams")),
    }
    assert roles(english) == set()
    assert roles(exported(catalogue, library="north")[1]) == {"other_form"}
    assert roles(exported(catalogue)[1]) == {"other_form", "broader"}

    bibmill.export(catalogue.settings, "tables", format="parquet", language="eng")
    tables = read_tables("tables")
    mentioned = {row.get(name) for rows in tables.values() for row in rows for name in ("bbid", "target", "work_bbid")}
    assert mentioned - {None} == bbids_in(tables) == english.keys()


def test_a_marc_record_cites_its_host_also_where_the_filters_leave_that_out(mill):
    host = book(99000002, "Waters", "010 ## $a99000002", year=1940)
    mill.run(book(1, "Weirs", "773 08 $tWaters$w(DLC)99000002"), host)
    for name, filters in ("all", {}), ("some", {"year": 1950}):
        bibmill.export(mill.settings, name, format="marc", **filters)
    (record,) = pymarc.MARCReader(Path("some").read_bytes())
    assert (record["773"]["t"], Path("some").read_bytes() in Path("all").read_bytes()) == ("Waters", True)


def test_the_command_takes_filters_and_names_a_wrong_one(mill, command, caplog):
    mill.run(book(1, "Weirs"), book(2, "Wehre", language="ger"))
    printed = command("--format", "bookbrainz", "--language", "ger", "--year", "1950")[1]
    assert ("Wehre" in printed, "Weirs" in printed) == (True, False)
    status, printed, errors = command("--year", "recent")
    assert (status, printed, "is not a year" in errors) == (2, "", True)
    status, printed, errors = command("--library", "nowhere")
    assert (status, printed, "No edition passes" in errors + caplog.text) == (0, "", True)


def test_what_enters_or_leaves_the_selection_is_a_change_though_it_has_not_changed_itself(mill):
    mill.run(book(1, "Weirs", "650 #0 $aDams"), book(2, "Thatch", "650 #0 $aRoofs", "852 ## $bAttic"), book(3, "Bells"))
    roofs = mill.linked("loc:2", "subject")[0].bbid
    mill.run(book(1, "Weirs", "650 #0 $aDams", "852 ## $bAttic", day=2), book(2, "Thatch", "650 #0 $aRoofs", day=2))
    changed = exported(mill, library="loc", since=1, deletes="gone")[1]
    assert named(changed) == {("Edition", "Weirs"), ("Work", "Weirs"), ("Subject", "Dams")}
    left = [roofs, mill.show("loc:2").bbid, mill.linked("loc:2", "work")[0].bbid]
    assert Path("gone").read_text().split() == sorted(left)


def test_any_earlier_filtered_export_with_its_changes_equals_a_full_one(mill):
    chance, subjects = random.Random(5), ["Dams", "Roofs", "Bells"]

    def night(day):
        for number in chance.sample(range(1, 6), 3):
            fields = f"650 #0 $a{chance.choice(subjects)}", f"020 ## $a{isbn(number)}", f"776 08 $z{isbn(number + 1)}"
            options = {"language": chance.choice(["eng", "ger"]), "author": chance.choice(["Ash, Al", "Birch, Bo"])}
            revised = book(
                number, f"Almanac of {subjects[number % 3]}", *fields, year=1950 + number, day=day, **options
            )
            yield revised if chance.random() < 0.8 else deletion(number, day=day)

    mill.run(authority("sh85000001", "150 ## $aDams", "550 ## $aRoofs"), *night(1))
    earlier = [exported(mill, language="eng")]
    for day in 2, 3, None, 5:
        if day:
            mill.run(*night(day), force=True)
        else:
            bibmill.undo(mill.settings)
            bibmill.vacuum(mill.settings)
        now = exported(mill, language="eng")
        for run, entities in earlier[-2:]:
            changed = exported(mill, language="eng", since=run, deletes="gone")[1]
            gone = Path("gone").read_text().split()
            assert {bbid: each for bbid, each in (entities | changed).items() if bbid not in gone} == now[1]
            assert sorted(gone) == sorted(entities.keys() - now[1].keys())
        earlier.append(now)


def test_filtered_changes_need_every_later_run_on_record(mill):
    mill.run(book(1, "Weirs"))
    mill.run(book(2, "Thatch"))
    for key in "loc:1", "loc:2":
        bibmill.remove(mill.with_sources(keep_runs=1), key, force=True)
    with pytest.raises(bibmill.BibmillError, match="too old"):
        exported(mill, language="eng", since=1)
