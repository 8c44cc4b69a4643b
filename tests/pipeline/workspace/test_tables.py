"""Tables against a plain model of their rows."""

from collections import Counter
from tempfile import TemporaryDirectory
from unittest.mock import patch

import polars as pl
from hypothesis import given
from hypothesis import strategies as st

from pipeline.workspace import scratch_file
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.spans import Span
from pipeline.workspace.store import Store
from pipeline.workspace.table import Table

# Few positions and few starts, so that keys tie at every length and straddle every boundary.
KEYS = st.builds(
    lambda start, rest: bytes([start]) * 8 + bytes([rest, 0]), st.sampled_from([0, 85, 128, 255]), st.integers(0, 3)
)
LAYERS = st.lists(st.lists(st.tuples(KEYS, st.integers(-2, 2)), min_size=1, max_size=30), min_size=1, max_size=3)
SCHEMA = {"id": pl.Binary, "count": pl.Int64}


def written(folder, table, layers):
    """Each layer comes in one frame of many chunks, as a concatenation does."""
    parts = []
    for rows in layers:
        bucket = Bucket(Store(folder), 1)
        bucket.write(table, pl.concat([table.frame([row]) for row in rows], rechunk=False))
        parts += [each.part for each in bucket.close()]
    return parts


@given(LAYERS, st.booleans(), st.booleans(), st.integers(1, 7))
def test_the_ranges_together_give_every_row_once(layers, scratch, in_order, ranges):
    table = Table("rows", SCHEMA, scratch=scratch, group_rows=4)
    with TemporaryDirectory() as folder, patch.object(scratch_file, "_SLICE_BYTES", 50):
        parts = written(folder, table, map(sorted, layers) if in_order else layers)
        found = [row for span in Span().split(ranges) for row in table.read(Store(folder), parts, span).rows()]
    assert sorted(found) == sorted(row for rows in layers for row in rows)


@given(LAYERS, st.sets(KEYS))
def test_counts_add_up_over_layers_and_vanish_at_zero(layers, wanted):
    table, sums = Table("counts", SCHEMA, counted=True, group_rows=2), Counter()
    for key, count in (row for rows in layers for row in rows):
        sums[key] += count
    with TemporaryDirectory() as folder:
        found = table.find(Store(folder), written(folder, table, layers), wanted)
    assert sorted(found.rows()) == sorted((key, count) for key, count in sums.items() if count and key in wanted)


@given(LAYERS, st.sets(KEYS))
def test_a_later_layer_replaces_a_row_of_an_earlier_one(layers, wanted):
    table, layers = Table("newest", SCHEMA, identity=("id",), group_rows=2), [list(dict(r).items()) for r in layers]
    with TemporaryDirectory() as folder:
        found = table.find(Store(folder), written(folder, table, layers), wanted)
    newest = dict(row for rows in layers for row in rows)
    assert sorted(found.rows()) == sorted(row for row in newest.items() if row[0] in wanted)
