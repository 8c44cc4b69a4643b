"""Random histories of one library's nights, against a plain model of which records should be live."""

import shutil
from copy import deepcopy
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from random import Random

import pytest

from pipeline import api
from pipeline.report import status
from pipeline.workspace import journal
from tests.pipeline.mill import Mill, book, harvested
from tests.pipeline.workspace.tasks import copy_of, watching

NUMBERS = 1, 2, 3, 4
NIGHTS = 20


def version(number, day):
    return book(number, f"Book {number} of day {day}", f"005 202402{day:02}090000.0", day=0)


@dataclass
class Held:
    version: int
    time: float
    state: str = "live"
    """Or "absent" from a snapshot, or "deleted"."""


@dataclass
class Model:
    """What the workspace should hold. Versions and times are days."""

    held: dict = field(default_factory=dict)
    harvested: set = field(default_factory=set)
    last_snapshot: dict | None = None

    @property
    def titles(self):
        return [f"Book {n} of day {each.version}" for n, each in sorted(self.held.items()) if each.state == "live"]

    def take(self, number, day):
        if number not in self.held or day > self.held[number].version:
            self.held[number] = Held(day, day)

    def take_snapshot(self, dump):
        for number, day in dump.items():
            self.take(number, day)
        if dump != self.last_snapshot and any(self.held[number].state != "deleted" for number in dump):
            self.last_snapshot = dump
            for number, each in self.held.items():
                if each.state != "deleted" and (number in dump or each.time <= max(dump.values())):
                    each.state = "live" if number in dump else "absent"


class Nights:
    """Each kind of night changes the model, and gives the command that should do the same."""

    def __init__(self, mill, random):
        self.mill, self.random, self.model = mill, random, Model()
        self.in_the_library, self.dumps, self.day = {}, [], 0

    def update(self):
        numbers = self.random.sample(NUMBERS, 2)
        for number in numbers:
            self.in_the_library[number] = self.day
            self.model.take(number, self.day)
        self.dumps.append(dict(self.in_the_library))
        return self._run(*(version(number, self.day) for number in numbers))

    def delete(self, number):
        self.model.held[number] = Held(self.day, self.day, "deleted")
        return self._run(book(number, "Gone", f"005 202402{self.day:02}090000.0", day=0, status="d"))

    def snapshot(self):
        """It may be an old one, and may lack any record."""
        dump = self.random.choice(self.dumps[-3:])
        dump = dict(self.random.sample(sorted(dump.items()), max(1, len(dump) - self.random.randint(0, 1))))
        self.model.take_snapshot(dump)
        return self._run(*(version(*each) for each in dump.items()), snapshot=True)

    def send(self):
        number, day = self.random.choice(sorted(self.in_the_library.items()))
        self.model.held[number] = Held(day, self.day + 0.5)
        self.model.harvested.add(number)
        return self._run(harvested((f"KOHA-OAI:{number + 1}", self.day, version(number, day))))

    def send_deletion(self, number):
        if number in self.model.harvested:
            self.model.held[number] = Held(self.day, self.day, "deleted")
        return self._run(harvested((f"KOHA-OAI:{number + 1}", self.day, None)))

    def remove(self, number):
        self.model.held[number].state = "deleted"
        return partial(api.remove, self.mill.settings, f"loc:{number}")

    def any_change(self):
        live = [number for number, each in self.model.held.items() if each.state == "live"]
        kinds = [self.update, *[self.snapshot, self.send] * bool(self.dumps)] * 2
        if live:
            number = self.random.choice(live)
            kinds += [partial(kind, number) for kind in (self.delete, self.send_deletion, self.remove)]
        return self.random.choice(kinds)()

    def _run(self, *records, **settings):
        return partial(api.run, self.mill.with_sources(**settings), self.mill.write(*records))


def killed_first(mill, command, task):
    """Leave the workspace as a kill after so many tasks would, if there are so many, and say whether there were."""
    copy = Mill(mill.folder / "killed")
    with watching(lambda number: number == task and copy_of(mill, copy.folder)):
        command()
    if not Path(copy.settings.workspace).exists():
        return False
    shutil.rmtree(mill.settings.workspace)
    Path(copy.settings.workspace).rename(mill.settings.workspace)
    return True


@pytest.mark.parametrize("seed", range(4))
def test_the_live_records_are_the_models_after_every_night(tmp_path, seed, monkeypatch):
    monkeypatch.setattr(journal, "_LONGEST_GAP_SECONDS", 0)
    mill, random = Mill(tmp_path, keep_undo=NIGHTS), Random(seed)
    nights, earlier, export = Nights(mill, random), [], []
    for nights.day in range(1, NIGHTS + 1):
        if is_undo := bool(earlier) and random.random() < 0.2:
            (nights.model, export), command = earlier.pop(), partial(api.undo, mill.settings)
        else:
            before, command = deepcopy(nights.model), nights.any_change()
            if before.titles != nights.model.titles:
                earlier.append((before, export))
        if random.random() < 0.7 or killed_first(mill, command, random.randrange(2 if is_undo else 12)):
            command()
        assert mill.names("Edition") == nights.model.titles
        assert not is_undo or mill.export() == export
        assert len(status(mill.settings).undoable_runs) == len(earlier)
        export = mill.export()
    assert api.backfill(mill.settings).entities.total == len(export)
    assert mill.export() == export
