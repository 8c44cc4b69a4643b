import json
import sys
from pathlib import Path

import pytest
from msgspec.structs import replace

import bibmill
from pipeline.export import registry
from pipeline.tasks.job import open_job
from pipeline.workspace.workspace import Workspace
from tests.pipeline.mill import book, deletion, isbn


@pytest.fixture(autouse=True)
def catalogue(mill, monkeypatch):
    """Run 1 has made three books."""
    monkeypatch.chdir(mill.folder)
    mill.run(book(1, "Weirs and sluices"), book(2, "Thatching"), book(3, "Bell founding"))


def exported(settings, **options):
    run = bibmill.export(settings, "out", **options).run
    return run, {entity["bbid"]: entity for entity in map(json.loads, Path("out").read_bytes().splitlines())}


def delta(settings, since, **options):
    return exported(settings, since=since, deletes="gone", **options)[1], Path("gone").read_text().split()


def test_a_file_has_what_standard_output_has_which_is_every_entity_in_the_order_of_ids(mill, command):
    status, printed, errors = command()
    assert (status, list(map(json.loads, printed.splitlines())), errors) == (0, mill.export(), "")
    assert json.loads(command("-o", "out", "--json")[1]) == {"run": 1, "entities": len(mill.export()), "deleted": 0}
    assert Path("out").read_text() == printed


def test_the_changes_since_a_run_leave_out_all_else_also_after_a_vacuum(mill):
    ended = mill.show("loc:3").bbid
    mill.run(book(2, "Thatching", "300 ## $a99 p.", day=2), deletion(3, day=2), force=True)
    for _ in range(2):
        changed, gone = delta(mill.settings, 1, types=["Edition"])
        assert ([(each["name"], each["pages"]) for each in changed.values()], gone) == ([("Thatching", 99)], [ended])
        assert delta(mill.settings, 2) == ({}, [])
        bibmill.vacuum(mill.settings)


@pytest.mark.parametrize("status", [None, "pending"])
def test_any_earlier_export_with_its_changes_equals_a_full_one(mill, status):
    settings, same = mill.settings, f"020 ## $a{isbn(1)}"
    steps = [
        lambda: mill.run(book(1, "Weirs and sluices", same, day=2), book(4, "Weirs and sluices", same)),
        lambda: (bibmill.review.merge(settings, "loc:2", "loc:3", by="ann"), bibmill.review.publish(settings)),
        lambda: mill.run(book(5, "Hedging"), deletion(1, day=3), deletion(4, day=3), force=True),
        lambda: bibmill.undo(settings),
        lambda: (bibmill.review.accept(settings, "loc:1", by="ann"), bibmill.review.publish(settings)),
        lambda: bibmill.vacuum(settings),
    ]
    earlier = [exported(settings, status=status)]
    for step in steps:
        step()
        now = exported(settings, status=status)
        for run, entities in earlier:
            changed, gone = delta(settings, run, status=status)
            assert {bbid: each for bbid, each in (entities | changed).items() if bbid not in gone} == now[1]
        earlier.append(now)


def test_a_run_that_is_too_old_or_unknown_is_refused_and_nothing_is_written(mill, command):
    for number in 4, 5:
        mill.run(book(number, f"Almanac {number}"), keep_runs=1)
    for run, expected, words in ("1", 1, "too old"), ("4", 2, "unknown"), ("-1", 2, "unknown"):
        status, _, errors = command("--since", run, "-o", "out", "--deletes", "gone")
        assert (status, words in errors, Path("out").exists(), Path("gone").exists()) == (expected, True, False, False)
    assert [each["name"] for each in delta(mill.settings, 2, types="Edition")[0].values()] == ["Almanac 5"]


def test_an_export_during_a_run_does_not_wait_and_does_not_count_that_run(mill):
    with open_job(mill.settings, "run"):
        assert exported(mill.settings)[0] == 1
        with pytest.raises(bibmill.UsageError, match="has not ended"):
            exported(mill.settings, since=2)


def test_an_export_whose_files_a_vacuum_removes_says_to_try_again_and_leaves_no_file(mill, monkeypatch):
    def vacuuming(entities, workspace):
        bibmill.vacuum(mill.settings)
        yield b"half"

    for number in 4, 5:  # Once their run is off the record, only the table needs its files.
        mill.run(book(number, f"Almanac {number}"), keep_runs=1, keep_undo=0)
    monkeypatch.setitem(registry.BUILT_IN, "slow", bibmill.Output(vacuuming, b"half"))
    with pytest.raises(bibmill.TryLaterError, match="removed files"):
        bibmill.export(mill.settings, "out", format="slow")
    assert not Path("out").exists()


def test_a_small_export_needs_no_cluster_whatever_the_settings(mill, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert len(exported(replace(mill.settings, workers=4))[1]) == Workspace.open(mill.settings.workspace).manifest.total


def test_head_and_tail_are_written_once_and_also_around_nothing(mill, monkeypatch):
    dots = bibmill.Output(lambda entities, _: [b"." * len(entities)], b"<", b"<", b">", types=["Edition"])
    monkeypatch.setitem(registry.BUILT_IN, "dots", dots)
    for since, expected in (None, b"<...>"), (1, b"<>"):
        bibmill.export(mill.settings, "out", format="dots", since=since)
        assert Path("out").read_bytes() == expected


def test_only_an_earlier_export_of_the_same_kind_is_replaced(mill, command):
    mill.run(deletion(3, day=2), force=True)
    dump = Path("dump1").read_bytes()
    for _ in range(2):
        assert command("--since", "1", "-o", "out", "--deletes", "gone")[0] == 0
        assert command("-o", "queue.jsonl", "--format", "bookbrainz")[0] == 0
    for name in "dump1", "queue.jsonl", "workspace/manifest.json":
        assert command("-o", name)[0] == command("--since", "1", "--deletes", name)[0] == 3
    assert Path("dump1").read_bytes() == dump


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--format", "bibtex"], "bibmill, bookbrainz"),
        (["--deletes", "gone"], "goes with --since"),
        (["--since", "1", "-o", "out", "--deletes", "./out"], "a file of its own"),
    ],
)
def test_wrong_usage_is_named(command, arguments, words):
    status, printed, errors = command(*arguments)
    assert (status, printed, words in errors) == (2, "", True)
