"""Workspaces as releases stored them. Never make one of these archives again; add one for a new format.

Each holds workspace/ and its export.jsonl. loc:1 and xy:1 are merged, loc:2 is accepted, and loc:3 is deleted.
"""

import json
import tarfile
from pathlib import Path

import pytest

from pipeline import api, review
from tests.pipeline.mill import book


@pytest.fixture(params=sorted(Path(__file__).with_name("formats").glob("?.tar.xz")), ids=lambda path: path.name)
def stored(request, mill):
    with tarfile.open(request.param) as archive:
        archive.extractall(mill.folder, filter="data")
    return mill


def test_a_stored_workspace_opens_whole(stored):
    released = list(map(json.loads, (stored.folder / "export.jsonl").read_text().splitlines()))
    assert [{name: now[name] for name in then} for then, now in zip(released, stored.export(), strict=True)] == released


def test_a_stored_workspace_carries_on_with_its_ids_and_decisions(stored):
    ids = {key: stored.show(key).bbid for key in ("loc:1", "xy:1", "loc:2", "openlibrary:OL1A")}
    stored.run(book(2, "Winter ferries, revised", day=9), book(3, "Back again", day=9))
    assert api.backfill(stored.settings).records.rejected == 0
    assert {key: stored.show(key).bbid for key in ids} == ids
    assert (stored.show("loc:2").name, stored.show("loc:3").name) == ("Winter ferries", "Back again")
    assert [update.bbid for update in review.updates(stored.settings)] == [ids["loc:2"]]
