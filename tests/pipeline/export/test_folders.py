"""An output that goes by type, and writes a file for each piece."""

import os
from pathlib import Path

import pytest

import bibmill
from pipeline.export import registry
from tests.pipeline.mill import book, deletion


def cards(entities, workspace):
    return (f"{entity.facts.type} {entity.bbid}".encode() for entity in entities)


def install(monkeypatch, write=cards):
    output = bibmill.Output(write, b"<", b"<", b">", ["Work", "Author", "Edition"], by_type=True, suffix=".card")
    monkeypatch.setitem(registry.BUILT_IN, "cards", output)


@pytest.fixture(autouse=True)
def catalogue(mill, monkeypatch):
    mill.run(book(1, "Weirs and sluices"), book(2, "Thatching"), book(3, "Bell founding"))
    install(monkeypatch)


def content(folder):
    return {path.name: path.read_text() for path in sorted(Path(folder).iterdir())}


def test_types_come_in_the_outputs_order_in_a_file_and_in_a_folder(mill):
    expected = [f"{each['type']} {each['bbid']}" for t in ("Work", "Author", "Edition") for each in mill.export(t)]
    for name in "all.card", "cards":
        assert bibmill.export(mill.settings, name, format="cards").entities == 7
    assert Path("all.card").read_text() == f"<{''.join(expected)}>"
    assert content("cards") == {f"000000000{n}.card": f"<{text}>" for n, text in enumerate(expected, 1)}


def test_a_later_export_leaves_nothing_of_the_earlier_one_and_names_each_gone_id_once(mill):
    bibmill.export(mill.settings, "cards", format="cards")
    ended = [mill.show("loc:3").bbid, mill.linked("loc:3", "work")[0].bbid]
    mill.run(deletion(3, day=2), force=True)
    before = set(os.listdir())
    bibmill.export(mill.settings, "cards", format="cards", since=1, deletes="gone")
    assert list(content("cards").values()) == [f"<Author {mill.export('Author')[0]['bbid']}>"]
    assert (sorted(Path("gone").read_text().split()), set(os.listdir()) - before) == (sorted(ended), {"gone"})


def test_an_export_that_fails_or_meets_another_leaves_the_earlier_one(mill, monkeypatch):
    def second_export(entities, workspace):
        if entities[0].facts.type == "Edition":
            bibmill.export(mill.settings, "cards", format="cards")
        yield b"half"

    bibmill.export(mill.settings, "cards", format="cards")
    before = content("cards"), os.listdir()
    install(monkeypatch, second_export)
    with pytest.raises(bibmill.TryLaterError, match="another export is writing there"):
        bibmill.export(mill.settings, "cards", format="cards")
    assert (content("cards"), os.listdir()) == before


@pytest.mark.parametrize("file", ["notes.txt", "0000000099.card", "old/0000000001.card"])
def test_a_folder_with_a_file_of_the_users_is_left_as_it_is(mill, file):
    bibmill.export(mill.settings, "cards", format="cards")
    Path("cards/old").mkdir()
    Path("cards", file).write_text("mine")
    with pytest.raises(bibmill.RefusedError, match=file):
        bibmill.export(mill.settings, "cards", format="cards")
    assert Path("cards", file).read_text() == "mine"


def test_a_file_that_the_user_adds_during_the_export_is_kept(mill, monkeypatch):
    Path("cards").mkdir()
    install(monkeypatch, lambda *_: [b"%d" % Path("cards/notes.txt").write_text("mine")])
    with pytest.raises(bibmill.RefusedError):
        bibmill.export(mill.settings, "cards", format="cards")
    assert content("cards") == {"notes.txt": "mine"}


def test_no_folder_of_a_workspace_and_not_the_current_one_is_replaced(mill, monkeypatch):
    Path("empty").mkdir()
    monkeypatch.chdir("empty")
    for name in ".", mill.settings.workspace, f"{mill.settings.workspace}/downloads":
        with pytest.raises(bibmill.RefusedError):
            bibmill.export(mill.settings, name, format="cards")
