import logging
import re
from types import SimpleNamespace

import pytest

from pipeline import api
from pipeline.bundled import SAMPLES
from pipeline.tasks import progress

PLAN = {"Reading": {"read": 1}, "Matching": {"match": 2}, "Writing": {"write": 1}}


@pytest.fixture
def lines(monkeypatch, caplog):
    monkeypatch.setattr(progress, "LOG_SECONDS", 0)
    caplog.set_level(logging.INFO, progress.log.name)
    return lambda: [each.getMessage() for each in caplog.records if each.name == progress.log.name]


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0)
    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=lambda: clock.now))
    return clock


def test_a_first_load_shows_its_steps_in_order_with_the_time_left(mill, lines):
    api.run(mill.settings, [SAMPLES])
    steps = [re.fullmatch(r"Step (\d) of 7: [A-Z].*", line) for line in lines()]
    numbers = [int(step[1]) for step in steps]
    assert (numbers, set(numbers)) == (sorted(numbers), set(range(1, 8)))
    assert all(re.search(r", \d+:\d\d:\d\d left$", step[0]) for step in steps if step[1] != "1")


def test_the_time_left_counts_the_steps_to_come(lines, clock):
    with progress.following(PLAN):
        with progress.progress("read", 2) as advance:
            for clock.now in 30, 60:
                advance(1)
        progress.begin_step("Matching")
        with progress.progress("match", 2) as advance:
            clock.now = 120
            advance(1)
    assert lines() == [
        "Step 1 of 3: Reading, 0:03:30 left",
        "Step 1 of 3: Reading, 0:03:00 left",
        "Step 2 of 3: Matching, 0:02:00 left",
    ]


def test_input_of_unknown_size_gives_an_amount_and_no_time(lines, clock):
    with progress.following(PLAN), progress.progress("read", None, "bytes") as advance:
        clock.now = 2
        advance(10**7)
    assert lines() == ["Step 1 of 3: Reading, 10 MB, 5.0 a second"]
