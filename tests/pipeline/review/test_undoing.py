"""Undo, on a catalogue in which a merge of authors also joins their works and edition groups."""

import io
import json
import random
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from pipeline import api, review
from pipeline.decisions.database import log_path
from pipeline.errors import BibmillError
from pipeline.normalize import handover
from pipeline.review.actions import merging
from pipeline.workspace.tables import ENTITIES
from pipeline.workspace.workspace import Workspace
from tests.pipeline.mill import Mill, authority, book, deletion, isbn

TITLE = "The glass orchard"
NAMES = "Quill, Ada,$d1901-1980", "Reed, Bo,$d1902-1981", "Fenn, Oda,$d1903-1982"
ADA, BO, ODA = (f"lcauth:n7900000{n}" for n in range(3))


def orchard(number, *more, **options):
    fields = f"020 ## $a{isbn(number)}", *more
    return book(number, TITLE, *fields, author=NAMES[number % 3], year=1950 + number, **options)


RECORDS = [
    *(authority(f"n7900000{n}", f"100 1# $a{name}") for n, name in enumerate(NAMES)),
    *map(orchard, range(1, 7)),
    *(orchard(number, f"035 ## $a(OCoLC){number}", agency="XY") for number in (1, 2)),
]


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    mill = Mill(tmp_path_factory.mktemp("undoing"))
    mill.run(*RECORDS)
    return mill


@pytest.fixture
def mill(original, tmp_path):
    shutil.copytree(original.settings.workspace, tmp_path / "workspace")
    return Mill(tmp_path)


def published(mill):
    review.publish(mill.settings)
    return mill.export()


def undo(mill, reference):
    return review.undo(mill.settings, reference, by="cy")


def decide_something(mill, draw):
    """One decision that the catalogue allows, of any kind."""
    editions, works = ["loc:1", "xy:1", "loc:2", "xy:2", "loc:4"], [f"~work:loc:{n}" for n in range(1, 5)]
    while True:
        (a, b), by = draw.sample(draw.choice([editions, works, [ADA, BO, ODA]]), 2), draw.choice(["ann", "bob"])
        function, *arguments = draw.choice([
            (review.accept, a), (review.discard, a), (review.discard, a), (review.restore, a), (review.split, a),
            (review.edit, a, {"summary": str(draw.random())}), (review.split, a, b), (review.split, a, b),
            (review.merge, a, b), (review.merge, a, b), (review.merge_by_field, a, b, {"name": "second"}),
        ])  # fmt: skip
        try:
            if decisions := function(mill.settings, *arguments, by=by):
                return decisions[0]
        except BibmillError:
            continue


@pytest.mark.parametrize("seed", range(3))
def test_undoing_any_decisions_gives_back_each_earlier_catalogue(mill, seed):
    draw, made, state = random.Random(seed), [], mill.export()
    for _ in range(4):
        made.append((decide_something(mill, draw), state))
        state = published(mill) if draw.random() < 0.7 else None
    for decision, earlier in reversed(made):
        undo(mill, decision.id)
        if earlier and (decision is made[0][0] or draw.random() < 0.6):
            assert published(mill) == earlier, decision


def test_an_undone_merge_gives_both_authors_their_ids_edits_and_works_after_other_runs(mill):
    review.edit(mill.settings, ADA, {"gender": "female"}, by="ann")
    review.edit(mill.settings, BO, add={"viaf": "12345"}, by="bob")
    before = published(mill)
    second = mill.show(BO).bbid
    review.merge_by_field(mill.settings, ADA, BO, {"name": "second"}, by="ann")
    mill.run(book(20, "Other", author=NAMES[1]))
    assert (len(mill.export("Author")), mill.names("Work").count(TITLE)) == (2, 2)
    mill.run(deletion(20, day=2))

    undo(mill, second)
    foreseen = review.inspect(mill.settings, second).entity
    assert (foreseen.bbid, foreseen.name) == (second, "Bo Reed")
    assert published(mill) == before
    assert [(each.action, each.undone) for each in review.history(mill.settings, BO)] == [
        *(("edit", False), ("merge", True), ("edit", True), ("undo", False))
    ]


def test_an_id_returns_though_the_record_that_it_was_made_from_is_gone(mill):
    mill.run(deletion(1, day=2), deletion(2, day=2))
    before = mill.export()
    review.merge(mill.settings, "xy:1", "xy:2", by="ann")
    review.publish(mill.settings)
    undo(mill, "xy:2")
    assert published(mill) == before


def test_a_split_after_a_merge_gives_the_second_author_her_address_again(mill):
    second = mill.show(BO).bbid
    review.merge(mill.settings, ADA, BO, by="ann")
    review.publish(mill.settings)
    review.split(mill.settings, BO, by="ann")
    review.publish(mill.settings)
    assert mill.show(second).sources == (BO,)


@pytest.mark.parametrize(("edited", "leaving"), [([BO], BO), ([ADA, BO], ADA)])
def test_a_split_that_ends_the_last_merge_gives_each_side_its_id_and_edits(mill, edited, leaving):
    for key in edited:
        review.edit(mill.settings, key, add={"notes": f"About {key}"}, by="ann")
    before = published(mill)
    review.merge_by_field(mill.settings, ADA, BO, {"name": "second"}, by="ann")
    merged = published(mill)
    review.split(mill.settings, leaving, by="bob")
    assert published(mill) == before
    undo(mill, leaving)
    assert published(mill) == merged


def test_a_split_keeps_an_edit_that_was_made_after_the_merge(mill):
    review.merge(mill.settings, ADA, BO, by="ann")
    review.edit(mill.settings, ADA, {"summary": "Novelist"}, by="ann")
    review.split(mill.settings, BO, by="bob")
    review.publish(mill.settings)
    assert (mill.show(ADA).facts.summary, mill.show(BO).status) == ("Novelist", "pending")


@pytest.mark.parametrize("is_edited", [False, True])
def test_a_merge_and_its_split_that_an_earlier_release_published_are_undone_together(mill, monkeypatch, is_edited):
    before, made = mill.export(), []
    with monkeypatch.context() as earlier_release:
        earlier_release.setattr(handover, "remember_ids", lambda *_: None)
        earlier_release.setattr(handover, "returning_ids", lambda *_: {})
        earlier_release.setattr(merging, "_before_the_merge", lambda *_: {})
        made += review.accept(mill.settings, BO, by="ann") if is_edited else []
        for function, *arguments in (review.merge, ADA, BO), (review.split, BO):
            made += function(mill.settings, *arguments, by="ann")
            review.publish(mill.settings)
    for decision in reversed(made):
        undo(mill, decision.id)
    assert published(mill) == before


def test_a_merge_that_an_earlier_release_published_is_undone(mill, monkeypatch):
    before = mill.export()
    with monkeypatch.context() as earlier_release:
        earlier_release.setattr(handover, "remember_ids", lambda *_: None)
        review.merge(mill.settings, ADA, BO, by="ann")
        review.publish(mill.settings)
    undo(mill, ADA)
    assert published(mill) == before


def test_an_undo_holds_through_a_repair_and_in_a_workspace_rebuilt_from_an_export(mill, tmp_path):
    def exported(source):
        review.export_decisions(source.settings, file := io.BytesIO())
        return file.getvalue().splitlines()

    before, other = mill.export(), Mill(tmp_path / "other")
    review.merge(mill.settings, ADA, BO, by="ann")
    review.publish(mill.settings)
    review.import_decisions(other.settings, exported(mill))
    other.run(*RECORDS)
    undo(mill, BO)
    Path(mill.settings.workspace, Workspace.open(mill.settings.workspace).parts(ENTITIES)[0].path).unlink()
    api.check(mill.settings, repair=True)
    assert mill.export() == before
    assert review.import_decisions(other.settings, exported(mill)).added == 1
    assert published(other) == before


def test_a_later_decision_on_the_other_entity_stands_in_the_way_and_is_named(mill):
    review.split(mill.settings, "xy:1", by="ann")
    (later,) = review.edit(mill.settings, "xy:1", {"pages": 5}, by="bob")
    with pytest.raises(BibmillError, match=f"rests on it: bob's edit of “{TITLE}”.*{later.id}"):
        undo(mill, "loc:1")
    assert [undo(mill, key)[0].detail[:10] for key in ("xy:1", "loc:1")] == ["bob's edit", "ann's spli"]
    with pytest.raises(BibmillError, match="no decision to take back"):
        undo(mill, "loc:1")
    assert undo(mill, later.id) == []


def test_an_undone_discard_leaves_the_earlier_vote_and_an_undone_different_reopens_the_pair(mill):
    mill.run(*(book(30 + n, f"Lantern makers :$b{each}") for n, each in enumerate(("north winters", "south voyages"))))
    pairs = review.duplicates(mill.settings, types=["Work"])
    review.split(mill.settings, pairs[0].first.bbid, pairs[0].second.bbid, by="ann")
    for name in "ann", "bob":
        review.discard(mill.settings, "loc:3", by=name)
    undo(mill, pairs[0].second.bbid)
    undo(mill, "loc:3")
    assert review.duplicates(mill.settings, types=["Work"]) == pairs
    assert review.inspect(mill.settings, "loc:3").discard_votes == ("ann",)


def test_undoing_the_approval_of_an_update_or_a_deletion_lets_it_wait_again(mill):
    for key in "loc:3", "loc:4":
        review.edit(mill.settings, key, {"pages": 5}, by="ann")
    mill.run(orchard(3, "250 ## $aRevised", day=2), deletion(4, day=2))
    before, waiting = mill.export(), list(review.updates(mill.settings))
    review.approve(mill.settings, "loc:3", "loc:4", by="ann")
    review.publish(mill.settings)
    for key in "loc:3", "loc:4":
        undo(mill, key)
    assert (published(mill), list(review.updates(mill.settings))) == (before, waiting)


@pytest.mark.parametrize("folder", ["format_1", "format_2"])
def test_the_decisions_of_an_older_log_are_taken_back_one_by_one(catalogue, settings, bibmill, folder):
    """format_2/ holds the edits, merges and splits that the release f7843d3 made on the samples."""
    before = catalogue.export()
    with closing(sqlite3.connect(log_path(settings))) as connection:
        connection.executescript(Path(__file__).with_name(folder).joinpath("log.sql").read_text("utf-8"))
    catalogue.publish()
    while standing := [each.id for each in review.history(settings) if each.stands]:
        status, output, _ = bibmill("review", "undo", standing[-1], "--by", "cy", "--json")
        assert (status, json.loads(output)["decisions"][0]["undoes"][-1]) == (0, standing[-1])
    catalogue.publish()
    assert catalogue.export() == before
