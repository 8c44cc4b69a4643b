import pytest

from pipeline.report.census import crowded_keys, shared_identifiers, take_census
from pipeline.workspace import workspace as workspaces
from tests.pipeline.mill import book, deletion, isbn


@pytest.fixture(autouse=True)
def many_pieces(monkeypatch):
    monkeypatch.setattr(workspaces, "_ROWS_PER_SCAN", 5)


def copy(number, title, isbn_number, agency="AA", **options):
    """Not LOC's, since a national library's own duplicates stay apart."""
    return book(number, title, f"020 ## $a{isbn(isbn_number)}", agency=agency, **options)


def test_overlap_counts_entities_and_group_sizes_count_records(mill):
    tides = [copy(1, "Tides", 1), copy(2, "Tides", 1), copy(3, "Tides", 1, agency="XX")]
    mill.run(*tides, copy(4, "Shoals", 2), copy(5, "Shoals", 2), copy(6, "Reefs", 3, agency="XX"))
    census = take_census(mill.opened())
    assert census.sizes == {3: 1, 2: 1, 1: 1}
    assert census.described == {"aa": 2, "xx": 2}
    assert census.shared == {"aa": 1, "xx": 1}
    assert census.overlaps == {(("aa", "xx"), "Edition"): 1}
    assert census.stubs == {"Author": 1, "Publisher": 1, "Work": 3}
    assert [(group.name, group.records) for group in census.largest] == [("Tides", 3), ("Shoals", 2)]


def test_deleted_records_are_not_counted(mill):
    mill.run(copy(1, "Tides", 1), copy(2, "Tides", 1), copy(3, "Reefs", 1))
    mill.run(deletion(2, day=2, agency="AA"), deletion(3, day=2, agency="AA"))
    assert take_census(mill.opened()).sizes == {1: 1}
    assert shared_identifiers(mill.opened()) == []


def test_shared_identifiers_are_spelled_out_and_the_most_shared_comes_first(mill):
    reused = [copy(year, f"Almanac {year}", 7, year=year) for year in range(1950, 1954)]
    cancelled = [book(number, title, f"020 ## $z{isbn(8)}") for number, title in enumerate(["Tides", "Reefs"], 1)]
    mill.run(*reused, *cancelled, copy(3, "Shoals", 9), copy(4, "Shoals", 9))
    found = [(shared.identifier, shared.is_valid, shared.entities) for shared in shared_identifiers(mill.opened())]
    assert found == [(f"isbn:{isbn(7)}", True, 4), (f"isbn:{isbn(8)}", False, 2)]


def test_a_key_that_is_too_common_to_match_on_is_listed(mill):
    mill.run(*(copy(year, f"Almanac {year}", 7, year=year) for year in range(1900, 1960)))
    assert crowded_keys(mill.opened()) == [(f"isbn:{isbn(7)}", 60)]
