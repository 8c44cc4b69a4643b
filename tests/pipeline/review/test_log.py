import io
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest
from msgspec.structs import replace

from pipeline import review
from pipeline.decisions.database import log_path
from pipeline.errors import BibmillError, UsageError
from pipeline.normalize import stage
from pipeline.settings import Settings
from pipeline.workspace.manifest import Manifest
from pipeline.workspace.workspace import Workspace
from tests.pipeline.review.records import DUNE_1990, HOBBIT_1993, TOLKIEN


def unpublished(settings):
    return review.unpublished(settings, Workspace.open(settings.workspace).manifest)


def exported(settings):
    file = io.BytesIO()
    review.export_decisions(settings, file)
    return file.getvalue().splitlines(keepends=True)


def test_a_decision_made_during_a_run_waits_for_the_next(catalogue, settings, monkeypatch):
    resolve_links = stage.resolve_links

    def decide_meanwhile(steps):
        review.accept(settings, DUNE_1990, by="bob")
        resolve_links(steps)

    review.accept(settings, TOLKIEN, by="ann")
    monkeypatch.setattr(stage, "resolve_links", decide_meanwhile)
    catalogue.publish()
    assert [catalogue.show(key)["status"] for key in (TOLKIEN, DUNE_1990)] == ["accepted", "pending"]
    assert unpublished(settings) == 1
    catalogue.publish()
    assert (catalogue.show(DUNE_1990)["status"], unpublished(settings)) == ("accepted", 0)


def test_editors_at_work_together_lose_none_of_each_others_edits(catalogue, settings):
    names = [f"Alias {n}" for n in range(6)]
    with ThreadPoolExecutor(len(names)) as pool:
        list(pool.map(lambda name: review.edit(settings, DUNE_1990, add={"aliases": name}, by=name), names))
    catalogue.publish()
    assert sorted(catalogue.show(DUNE_1990)["aliases"]) == names


def test_a_crash_keeps_what_was_recorded_and_nothing_of_what_was_not(settings):
    script = f"""
import os
from pipeline.review.cases import session
from pipeline.review.cases import finding
from pipeline.review.actions import verdicts
settings = session.Settings(workspace={settings.workspace!r})
with session.reading(settings):
    verdicts.accept(settings, {TOLKIEN!r}, by="ann")
    with session.deciding(settings, "bob") as open_desk:
        open_desk.record("vote", finding.find_case(open_desk, {TOLKIEN!r}), {{}})
        os._exit(9)
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 9
    assert [each.by for each in review.history(settings)] == ["ann"]


def test_the_log_is_append_only_and_a_newer_format_is_refused(settings):
    review.accept(settings, TOLKIEN, by="ann")
    with closing(sqlite3.connect(log_path(settings), isolation_level=None)) as connection:
        for statement in "DELETE FROM decisions", "UPDATE rulings SET number = 0":
            with pytest.raises(sqlite3.IntegrityError, match="append-only"):
                connection.execute(statement)
        connection.execute("PRAGMA user_version = 4")
    with pytest.raises(BibmillError, match="has format 4"):
        review.history(settings)


@pytest.mark.parametrize(("damage", "cause"), [("substr(body, 1, 40)", "cut short"), ("zeroblob(40)", "damaged")])
def test_a_damaged_decision_is_not_misread(settings, damage, cause):
    review.accept(settings, TOLKIEN, by="ann")
    with closing(sqlite3.connect(log_path(settings))) as connection:
        connection.executescript(f"DROP TRIGGER no_UPDATE_on_decisions; UPDATE decisions SET body = {damage}")
    with pytest.raises(BibmillError, match=rf"decisions\.sqlite: .* {cause}"):
        review.history(settings)


def test_imported_ids_need_not_be_hex(settings, tmp_path):
    (decision,) = review.accept(settings, TOLKIEN, by="ann")
    (key,) = decision.effects
    lines = [
        line.replace(decision.id.encode(), b"0123a").replace(key.encode(), b"review:X") for line in exported(settings)
    ]
    other = replace(settings, decisions=str(tmp_path / "other.sqlite"))
    assert [review.import_decisions(other, lines).added for _ in range(2)] == [1, 0]
    assert exported(other) == lines
    assert review.accept(other, TOLKIEN, by="bob") == []


def test_a_bulk_accept_takes_under_half_the_room_of_its_export(settings):
    review.accept(settings, TOLKIEN, by="ann")
    empty_pages = log_path(settings).stat().st_size
    review.accept_all(settings, by="ann")
    assert log_path(settings).stat().st_size - empty_pages < sum(map(len, exported(settings))) / 2


def test_a_lost_log_stops_runs_and_reviews_until_its_export_is_imported(catalogue, settings, tmp_path):
    other = replace(settings, decisions=str(tmp_path / "other.sqlite"))
    review.accept(other, DUNE_1990, by="bob")
    review.accept(settings, TOLKIEN, by="ann")
    catalogue.publish()
    with pytest.raises(BibmillError, match="is another one"):
        review.publish(other)

    backup = exported(settings)
    log_path(settings).unlink()
    for command in catalogue.publish, lambda: review.accept(settings, DUNE_1990, by="ann"), lambda: exported(settings):
        with pytest.raises(BibmillError, match="is missing"):
            command()
    assert not log_path(settings).exists()
    review.import_decisions(settings, backup)
    assert unpublished(settings) == 0


def test_a_file_that_is_no_log_is_named(settings):
    log_path(settings).write_text("Something else entirely, and long enough for a header.\n" * 4)
    with pytest.raises(BibmillError, match=r"decisions\.sqlite: the decision log cannot be used"):
        unpublished(settings)


def test_a_remote_workspace_needs_a_log_only_for_review():
    remote = Settings(workspace="s3://bucket/workspace")
    assert review.unpublished(remote, Manifest()) == 0
    with pytest.raises(UsageError, match="BIBMILL_DECISIONS"):
        review.unpublished(remote, Manifest(decisions=1))


def test_tenants_do_not_share_a_log():
    assert log_path(Settings(decisions="/logs/d.sqlite", tenant="east")) == Path("/logs/d.east.sqlite")


def test_an_import_adds_only_what_is_new_and_leaves_out_what_has_diverged(settings, tmp_path):
    other = replace(settings, decisions=str(tmp_path / "other.sqlite"))
    review.accept(other, DUNE_1990, by="bob")
    assert review.import_decisions(settings, exported(other)).added == 1
    review.edit(settings, DUNE_1990, {"pages": 1}, by="ann")
    for pages in 2, 3:
        review.edit(other, DUNE_1990, {"pages": pages}, by="bob")
    review.accept(other, HOBBIT_1993, by="bob")

    result = review.import_decisions(settings, exported(other))
    assert (result.added, result.known, [each.revision for each in result.diverged]) == (1, 1, [2, 3])
    assert review.history(settings, DUNE_1990)[-1].by == "ann"


def test_a_damaged_export_imports_nothing(settings, tmp_path):
    review.accept(settings, DUNE_1990, TOLKIEN, by="ann")
    header, first, second = exported(settings)
    other = replace(settings, decisions=str(tmp_path / "other.sqlite"))
    faults = {
        "ends after 1 of its 2": [header, first],
        "line 3": [header, first, second[:50]],
        "line 1": [],
        "format 4": [header.replace(b":3", b":4", 1), first, second],
        "rulings need keys of their own": [header, first, second.replace(b'"review:', b'"loc:')],
    }
    for cause, lines in faults.items():
        with pytest.raises(BibmillError, match=cause):
            review.import_decisions(other, lines)
    assert review.history(other) == []


def test_an_export_with_a_name_past_the_limit_imports_nothing(settings, tmp_path):
    review.edit(settings, DUNE_1990, add={"aliases": "Arrakis"}, by="ann")
    header, line = exported(settings)
    other = replace(settings, decisions=str(tmp_path / "other.sqlite"))
    with pytest.raises(BibmillError, match="line 2: the field aliases has a value of 14,000 characters"):
        review.import_decisions(other, [header, line.replace(b"Arrakis", b"Arrakis" * 2000)])
    assert review.history(other) == []


def test_decisions_are_filtered_and_paged(catalogue, settings, bibmill):
    catalogue.discard(DUNE_1990)
    review.accept(settings, TOLKIEN, HOBBIT_1993, by="cy")
    first = review.decisions(settings, limit=3)
    rest = review.decisions(settings, limit=3, before=first.next)
    assert ([each.action for each in first.entries + rest.entries], rest.next) == (
        ["accept", "accept", "discard", "vote"],
        0,
    )
    for filters in {"action": "discard"}, {"by": "BOB"}, {"name": "dune", "type_": "Edition", "by": "bob"}:
        assert [each.action for each in review.decisions(settings, **filters).entries] == ["discard"]
    assert bibmill("review", "history", "--editor", "cy", "--name", "hobbit")[1].count("accept") == 1
