import json
import os
from datetime import date
from pathlib import Path

import duckdb
import polars as pl
import pyarrow.parquet as pq
import pytest

import bibmill
from pipeline.bundled import SAMPLES
from pipeline.export import parquet
from tests.docs.pages import MANUAL, blocks
from tests.pipeline.export.tables import ENTITY_TABLES, TABLES, bbids_in, read_tables, updated
from tests.pipeline.mill import Mill, authority, book, deletion, isbn, open_library

PAGE = MANUAL / "tables.md"


def tables_of(mill, folder="tables", **options):
    bibmill.export(mill.settings, folder, format="parquet", **options)
    return read_tables(folder)


@pytest.fixture(scope="module")
def union(tmp_path_factory):
    """Two libraries share one edition of a work that has three."""
    mill, same = Mill(tmp_path_factory.mktemp("union")), f"020 ## $a{isbn(1)}"
    numbers = "024 7# $a42$2viaf", "024 7# $aQ42$2wikidata", "024 7# $a118540238$2gnd"
    mill.run(
        book(1, "Weirs and sluices", same, "852 ## $bStacks$hW1$xBought from a thief", agency="north", day=3),
        book(2, "Weirs and sluices", same, "852 ## $bAttic", "852 ## $bCellar", agency="south", day=None),
        book(3, "Weirs and sluices", f"020 ## $a{isbn(3)}", "852 ## $bStacks", year=1972, agency="north"),
        book(4, "Wehre", "240 10 $aWeirs and sluices.$lGerman", "490 0# $aStrom ;$v7", year=1975, language="ger"),
        authority("n50000001", "100 1# $aQuill, Ada,$d1901-1980", *numbers),
        open_library("OL1A", name="Ada Quill", remote_ids={"viaf": "42"}, birth_date="1901", death_date="1980"),
    )
    return mill


def test_every_entity_has_the_values_of_its_json_in_all_three_readers(mill, monkeypatch):
    import pandas

    monkeypatch.setattr(parquet, "ROWS_PER_FILE", 150)
    monkeypatch.setattr(parquet, "_ROWS_AT_ONCE", 100)
    bibmill.run(mill.settings, [SAMPLES / source for source in ("loc", "dnb", "openlibrary")])
    tables, expected = tables_of(mill), mill.export()
    for entity in expected:
        entity["relationships"] = [{"number": None} | link for link in entity["relationships"]]
        if entity["type"] == "Edition":
            works = [link["target"] for link in entity["relationships"] if link["type"] == "work"]
            entity["work_bbid"] = works[0] if works else None
    assert all(tables[name] for name in ENTITY_TABLES)
    assert sorted((row for name in ENTITY_TABLES for row in tables[name]), key=lambda row: row["bbid"]) == expected
    assert {(row["bbid"], row["position"], row["target"]) for row in tables["relationships"]} == {
        (each["bbid"], n, link["target"]) for each in expected for n, link in enumerate(each["relationships"], 1)
    }
    assert {row["key"] for row in tables["records"]} == {key for each in expected for key in each["sources"]}
    assert len(os.listdir("tables/editions")) > 1
    with duckdb.connect() as database:
        for name, rows in tables.items():
            files = f"tables/{name}/*.parquet"
            read = (
                database.read_parquet(files).fetchall(),
                pl.read_parquet(files),
                pandas.read_parquet(f"tables/{name}"),
            )
            assert list(map(len, read)) == [len(rows)] * 3


def test_the_flat_tables_have_what_the_records_say_and_no_staff_note(union):
    tables, shared = tables_of(union), union.show("north:1").bbid
    assert [row for row in tables["records"] if row["bbid"] == shared] == [
        {"key": "north:1", "source": "north", "bbid": shared, "modified": date(2024, 1, 3)},
        {"key": "south:2", "source": "south", "bbid": shared, "modified": None},
    ]
    held = [(row["library"], row["location"], row["shelf_mark"]) for row in tables["holdings"] if row["bbid"] == shared]
    assert sorted(held) == [("north", "Stacks", "W1"), ("south", "Attic", None), ("south", "Cellar", None)]
    assert {"bbid": shared, "type": "Edition", "scheme": "isbn", "value": isbn(1)} in tables["identifiers"]
    assert [(row["type"], row["number"]) for row in tables["relationships"] if row["number"]] == [("series", "7")]
    assert "thief" not in repr(tables)


def test_the_manuals_queries_answer_its_questions(union):
    tables_of(union)
    with duckdb.connect() as database:
        answers = [database.sql(block.text).fetchall() for block in blocks(PAGE, language="sql")]
    title, work = "Weirs and sluices", union.linked("north:1", "work")[0].bbid
    assert answers == [
        [(title, 1950, "eng", 1950, 1), (title, 1950, "eng", 1970, 1), (title, 1950, "ger", 1970, 1)],
        [(isbn(1), work, title), (isbn(3), work, title)],
        [("Ada Quill", ["118540238"], ["n50000001"], ["42"], ["Q42"], ["OL1A"])],
        [("north", "south", 1)],
        [("north", title, 1972)],
    ]


def test_an_empty_table_has_the_schema_of_a_full_one_and_the_manual_names_its_columns(union):
    assert any(tables_of(union, "full").values())
    assert not any(tables_of(union, "empty", since=1).values())
    assert sorted(os.listdir("empty")) == sorted(TABLES)
    manual = PAGE.read_text(encoding="utf-8") + (MANUAL / "entities.md").read_text(encoding="utf-8")
    for name in TABLES:
        (schema,) = {pq.read_schema(file).remove_metadata() for file in Path().glob(f"*/{name}/*.parquet")}
        assert [column for column in schema.names if f"`{column}`" not in manual] == []


def test_records_are_the_live_ones_whatever_an_accepted_entity_remembers(mill):
    same = f"020 ## $a{isbn(1)}"
    mill.run(book(1, "Weirs and sluices", same), book(2, "Thatching"))
    bibmill.review.accept(mill.settings, "loc:1", by="ann")
    for editor in "ann", "ben":
        bibmill.review.discard(mill.settings, "loc:2", by=editor)
    mill.run(book(3, "Weirs and sluices", same, agency="north"), force=True)
    assert [row["key"] for row in tables_of(mill)["records"]] == ["loc:1", "north:3"]
    mill.run(deletion(1, day=2), force=True)
    assert [row["key"] for row in tables_of(mill)["records"]] == ["north:3"]


def test_each_nights_changes_turn_the_tables_into_the_next_full_export(mill):
    settings, same, merged = mill.settings, f"020 ## $a{isbn(1)}", []

    def merge(*keys):
        merged.extend(mill.show(key).bbid for key in keys)
        bibmill.review.merge(settings, *keys, by="ann")
        bibmill.review.publish(settings)

    mill.run(book(1, "Weirs and sluices", "852 ## $bAttic"), book(2, "Thatching"), book(3, "Bell founding"))
    tables, run = tables_of(mill), 1
    for step in (
        lambda: mill.run(book(2, "Thatching", day=5)),
        lambda: bibmill.undo(settings),
        lambda: merge("loc:2", "loc:3"),
        lambda: merge("loc:1", "loc:2"),
        lambda: mill.run(book(4, "Hedging", same), book(5, "Hedging", year=1960)),
        lambda: (mill.run(deletion(5, day=2), force=True), bibmill.vacuum(settings)),
    ):
        step()
        run = bibmill.export(settings, "changes", format="parquet", since=run, deletes="gone").run
        changes, earlier, tables = read_tables("changes"), tables, tables_of(mill)
        assert updated(earlier, changes, Path("gone").read_text().split()) == tables
        assert {row["target"] for row in tables["redirects"]} <= bbids_in(tables)
    redirects, survivor = {row["bbid"]: row["target"] for row in tables["redirects"]}, mill.show("loc:1").bbid
    assert {redirects.get(bbid, bbid) for bbid in merged} == {survivor}
    assert survivor not in bbids_in(changes)


def test_the_command_needs_a_folder_that_is_new_or_an_earlier_export(mill, command):
    mill.run(book(1, "Weirs and sluices"))
    assert command("--format", "parquet")[0] == 2
    for _ in range(2):
        assert json.loads(command("--format", "parquet", "-o", "tables", "--json")[1])["entities"] == 4
    assert len(os.listdir("tables/editions")) == 1
    assert command("--format", "parquet", "-o", "tables", "--since", "1", "--deletes", "tables/gone")[0] == 2
    Path("spark/editions").mkdir(parents=True)
    pl.DataFrame({"bbid": ["mine"]}).write_parquet("spark/editions/part-00000.parquet")
    assert [command("--format", "parquet", "-o", name)[0] for name in ("spark", "dump1")] == [3, 3]
    assert os.listdir("spark/editions") == ["part-00000.parquet"]
