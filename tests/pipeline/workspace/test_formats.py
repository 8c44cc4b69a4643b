"""Workspaces as releases stored them. Never make one of these archives again; add one for a new format.

Each holds workspace/ and its export.jsonl. loc:1 and xy:1 are merged, loc:2 is accepted, and loc:3 is deleted.

From format 3 on, it also has the `token` of the user "script", and the user "ann". The libraries no and so hold loc:1,
OL2A is redirected to OL1A, and loc:99 is a reject. Editors have edited loc:4, discarded loc:5, restored loc:6, split
loc:7 from xy:7, approved a change of loc:8, declined one of loc:9, and undone an edit of OL1W.
"""

import io
import json
import tarfile
from pathlib import Path
from uuid import NAMESPACE_URL, uuid5

import polars as pl
import pytest

from pipeline import api, review
from pipeline.lookup.entities import NotFoundError
from pipeline.lookup.feed import feed
from pipeline.migration import upgrade
from pipeline.web.accounts.sessions import log_in
from pipeline.web.accounts.users import user_with_token
from pipeline.workspace.entities import whole_json
from pipeline.workspace.tables import CLAIMS
from pipeline.workspace.workspace import Workspace
from tests.pipeline.mill import book

FORMATS = Path(__file__).with_name("formats")
of_earlier_formats = pytest.mark.parametrize("stored", ["1", "2"], indirect=True)
from_format_3 = pytest.mark.parametrize("stored", ["3"], indirect=True)


@pytest.fixture(params=sorted(path.name[0] for path in FORMATS.glob("?.tar.xz")))
def stored(request, mill):
    with tarfile.open(FORMATS / f"{request.param}.tar.xz") as archive:
        archive.extractall(mill.folder, filter="data")
    return mill


def without_later_members(now, then):
    if isinstance(then, dict):
        return {name: without_later_members(now[name], value) for name, value in then.items()}
    return [without_later_members(*pair) for pair in zip(now, then, strict=True)] if isinstance(then, list) else now


def test_a_stored_workspace_opens_whole(stored):
    released = list(map(json.loads, (stored.folder / "export.jsonl").read_text().splitlines()))
    assert without_later_members(stored.export(), released) == released


def test_a_stored_workspace_carries_on_with_its_ids_and_decisions(stored):
    ids = {key: stored.show(key).bbid for key in ("loc:1", "xy:1", "loc:2", "openlibrary:OL1A")}
    stored.run(book(2, "Winter ferries, revised", day=9), book(3, "Back again", day=9))
    assert api.backfill(stored.settings).records.rejected == 0
    assert {key: stored.show(key).bbid for key in ids} == ids
    assert (stored.show("loc:2").name, stored.show("loc:3").name) == ("Winter ferries", "Back again")
    assert [update.bbid for update in review.updates(stored.settings)] == [ids["loc:2"]]


@from_format_3
def test_decisions_accounts_holdings_redirects_and_rejects_outlast_a_night_and_a_backfill(stored):
    stored.run(book(5, "Junk again", day=9), book(4, "A tipo in the title", "500 ## $aSigned.", day=9))
    api.backfill(stored.settings)
    names = [stored.show(key).name for key in ("loc:4", "loc:6", "loc:8", "loc:9", "openlibrary:OL1W")]
    assert names == ["A typo in the title", "Restored", "Tide tables, corrected", "Kept as it was", "Reed beds"]
    assert stored.show("loc:7").bbid != stored.show("xy:7").bbid
    with pytest.raises(NotFoundError, match="was discarded"):
        stored.show("loc:5")

    assert log_in(stored.settings, "ann", "the password of ann", "127.0.0.1")
    assert user_with_token(stored.settings, (stored.folder / "token").read_text()).name == "script"
    assert [holding.library for holding in stored.show("loc:1").facts.holdings] == ["no", "so"]
    assert stored.show("openlibrary:OL2A").name == "Bo Reed"
    assert "loc:99" in stored.command("rejects").stdout

    review.undo(stored.settings, "loc:7", by="bob")
    api.normalize(stored.settings)
    assert stored.show("loc:7").sources == ("loc:7", "xy:7")


@of_earlier_formats
def test_an_upgrade_keeps_each_entity_with_its_digest_and_generation(stored):
    before, old = manifest_of(stored), rows_of(stored)
    upgrade(stored.settings)
    new, kept = rows_of(stored), ["bbid", "live", "digest", "redirect", "previous", "generation"]
    assert new.select(kept).equals(old.select(kept))
    assert list(whole_json(new)) == list(old["body"].cast(pl.Binary))
    assert all(manifest_of(stored)[name] == before[name] for name in ("checksum", "normalized", "targets"))


@of_earlier_formats
def test_an_upgrade_keeps_the_events_of_earlier_runs_with_their_ids_and_order(stored):
    expected = [
        (uuid5(NAMESPACE_URL, f"bibmill:{path}#{row['bbid']}"), bool(row["previous"]), bool(row["body"]))
        for run in manifest_of(stored)["runs"]
        for path in run["changes"]
        for row in pl.read_parquet(stored.folder / "workspace" / path).rows(named=True)
        if row["previous"] or row["body"]
    ]
    upgrade(stored.settings)
    events = feed(stored.settings, limit=1000).events
    assert {event.type for event in events} == {"CREATE", "UPDATE", "DELETE"}
    assert [(event.event_id, bool(event.old), bool(event.new)) for event in events] == expected


def test_a_workspace_of_format_2_that_has_lost_a_file_of_entities_is_upgraded_and_repaired(mill):
    with tarfile.open(FORMATS / "2.tar.xz") as archive:
        archive.extractall(mill.folder, filter="data")
    (mill.folder / "workspace" / manifest_of(mill)["tables"]["entities"][0][0][0]).unlink()
    assert api.check(mill.settings, repair=True).repaired
    released = map(json.loads, (mill.folder / "export.jsonl").read_text().splitlines())
    assert [entity["bbid"] for entity in mill.export()] == [entity["bbid"] for entity in released]


def manifest_of(mill):
    return json.loads((mill.folder / "workspace/manifest.json").read_text())


def rows_of(mill):
    paths = (part[0] for layer in manifest_of(mill)["tables"]["entities"] for part in layer)
    return pl.concat(pl.read_parquet(mill.folder / "workspace" / path) for path in paths)


def test_a_stored_decision_keeps_the_version_that_it_saw_and_can_be_replaced(stored, request):
    version, backup = int(request.node.callspec.id[0]), io.BytesIO()
    review.export_decisions(stored.settings, backup)
    decisions = map(json.loads, backup.getvalue().splitlines()[1:])
    rulings = [each["ruling"] for decision in decisions for each in decision.get("effects", {}).values() if each]
    assert {ruling.get("version", 1) for ruling in rulings if ruling["action"] == "accept"} == {version}
    for name in "Ferries", "Boats":
        review.edit(stored.settings, "loc:2", {"name": name}, by="bob")
        api.normalize(stored.settings)
        assert stored.show("loc:2").name == name
    claims = pl.concat(Workspace.open(stored.settings.workspace).scan(CLAIMS))
    assert claims["count"].min() > 0


def test_an_export_of_format_2s_decisions_is_imported_with_its_version(mill):
    ruling = {"action": "discard", "type": "Subject", "anchors": ["~subject:junk"], "complete": True}
    decision = {"id": "ab", "at": "2026-01-01T00:00:00+00:00", "by": "ann", "action": "discard", "type": "Subject"}
    decision |= {"bbid": "", "name": "Junk", "keys": ["~subject:junk"], "effects": {"review:ab": {"ruling": ruling}}}
    lines, backup = [{"bibmill_decisions": 1, "count": 1}, decision], io.BytesIO()
    review.import_decisions(mill.settings, [json.dumps(line).encode() for line in lines])
    review.export_decisions(mill.settings, backup)
    assert json.loads(backup.getvalue().splitlines()[1])["effects"]["review:ab"]["ruling"]["version"] == 2
