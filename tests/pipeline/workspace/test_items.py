"""The index behind OAI-PMH, at a size where it has many files and row groups."""

import random
from types import SimpleNamespace
from uuid import UUID

import polars as pl
import pytest

from pipeline.workspace import datestamps
from pipeline.workspace.datestamps import Datestamps, dating
from pipeline.workspace.items import ALL_GENERATIONS, item_rows, list_items
from pipeline.workspace.manifest import Manifest, Part
from pipeline.workspace.parquet import RowGroups
from pipeline.workspace.spans import Span, in_order
from pipeline.workspace.store import Store
from pipeline.workspace.table import Table
from pipeline.workspace.tables import ITEMS
from pipeline.workspace.workspace import Workspace

MANY, FEW = 60_000, 5
_IN_SMALL_GROUPS = Table(**vars(ITEMS) | {"group_rows": 16, "spare": False})


@pytest.fixture(scope="module")
def compacted(tmp_path_factory):
    """One layer, in which generation 2 and the library "small" have but a few rows. Gives it, and the bbids."""
    store, chance = Store.at(str(tmp_path_factory.mktemp("items"))), random.Random(1)
    bbids = [str(UUID(int=chance.getrandbits(128))) for _ in range(MANY)]
    lists = [(bbids[:FEW], "", 2), (bbids[FEW::2], "", 1), (bbids[FEW + 1 :: 2], "", 3), (bbids[-FEW:], "small", 1)]
    rows = (item_rows(pl.DataFrame({"bbid": own, "library": name, "live": True}), age) for own, name, age in lists)
    rows = in_order(pl.concat(rows))
    layer = [_IN_SMALL_GROUPS.write(store, span.cut(rows), 3) for span in Span().split(7)]
    return Workspace(store, Manifest(tables={ITEMS.name: [layer]})), bbids


@pytest.fixture
def rows_read(monkeypatch):
    counts, read = [], RowGroups.read
    monkeypatch.setattr(RowGroups, "read", lambda *given: counts.append(len(rows := read(*given))) or rows)
    return counts


@pytest.mark.parametrize("first", [0, MANY // 2, MANY - 100])
def test_a_page_reads_as_little_at_the_end_as_at_the_start(compacted, rows_read, first):
    workspace, bbids = compacted
    expected = sorted(bbids)[first : first + 100]
    assert [item.bbid for item in list_items(workspace, "", ALL_GENERATIONS, UUID(expected[0]), 100)] == expected
    assert sum(rows_read) < MANY / 50


@pytest.mark.parametrize(
    ("library", "generations", "places"),
    [("small", ALL_GENERATIONS, slice(-FEW, None)), ("", range(2, 3), slice(FEW)), ("small", range(2, 9), slice(0))],
)
def test_a_small_set_or_a_narrow_period_reads_about_one_row_group_a_shard(
    compacted, rows_read, library, generations, places
):
    workspace, bbids = compacted
    assert [item.bbid for item in list_items(workspace, library, generations, UUID(int=0), 100)] == sorted(
        bbids[places]
    )
    assert sum(rows_read) <= (256 + 2 * FEW) * _IN_SMALL_GROUPS.group_rows


def test_old_publications_are_kept_by_the_day_and_no_datestamp_moves_back_or_to_another_day(monkeypatch):
    manifest, times = Manifest(), {}
    monkeypatch.setattr(datestamps, "_KEPT_APART", 10)
    for generation in range(1, 241):
        times[generation] = generation * 3600
        monkeypatch.setattr(datestamps, "time", SimpleNamespace(time=times[generation].__int__))
        manifest.tables[ITEMS.name] = [[Part("", 1, "", "", generation)]]
        with dating(manifest):
            pass
    stamps = Datestamps(manifest, now=10**9)
    assert len(manifest.publications) <= 10 + 11
    assert all(time <= stamps.of(age) < (time // 86_400 + 1) * 86_400 for age, time in times.items())
    assert [stamps.of(age) for age in range(231, 241)] == list(times.values())[-10:]
