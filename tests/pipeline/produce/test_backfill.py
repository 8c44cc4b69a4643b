from datetime import date

import pytest
from msgspec.structs import replace

from pipeline import api
from pipeline.errors import RefusedError, UsageError
from tests.pipeline.mill import book


@pytest.fixture
def stored(mill):
    note = "590 ## $aSigned copy"
    mill.run(book(1, "One", note), book(2, "Two", note, day=20), book(3, "Three"), book(4, "Four", note, agency="XY"))
    for dump in mill.folder.glob("dump*"):
        dump.unlink()
    return mill


def with_rule(mill, text):
    (mill.folder / "own.toml").write_text(text)
    return replace(mill.settings, rules=(str(mill.folder / "own.toml"),))


def noted(mill):
    return sorted(entity["name"] for entity in mill.export("Edition") if entity["extra"])


NOTE_RULE = '[edition.extra]\nlocal_note = { from = "590a" }\n'


def test_a_backfill_changes_only_what_the_new_rule_touches_and_nothing_the_second_time(stored):
    settings = with_rule(stored, NOTE_RULE)
    first, second = api.backfill(settings), api.backfill(settings)
    assert (first.records.read, first.records.changed, first.entities.updated) == (4, 3, 3)
    assert (second.records.unchanged, second.entities.updated) == (4, 0)
    assert noted(stored) == ["Four", "One", "Two"]


def test_a_backfill_can_be_limited_by_source_and_day(stored):
    api.backfill(with_rule(stored, NOTE_RULE), source="loc", since=date(2024, 1, 10), until=date(2024, 1, 20))
    assert noted(stored) == ["Two"]
    with pytest.raises(UsageError, match="There are: loc, xy"):
        api.backfill(stored.settings, source="lco")


def test_a_dry_run_counts_the_changes_and_makes_none(stored):
    files = sorted(stored.folder.rglob("*.parquet"))
    assert api.backfill(with_rule(stored, NOTE_RULE), dry_run=True).entities.updated == 3
    assert stored.run(book(5, "Five"), dry_run=True).records.new == 1
    assert (noted(stored), len(stored.export("Edition"))) == ([], 4)
    assert sorted(stored.folder.rglob("*.parquet")) == files


def test_a_run_tells_of_changed_rules_until_a_backfill_has_covered_every_record(stored, caplog):
    settings = with_rule(stored, NOTE_RULE)
    api.backfill(settings, source="loc")
    api.run(settings, stored.write(book(5, "Five")))
    assert "since records of xy were mapped" in caplog.text
    api.backfill(settings)
    caplog.clear()
    api.run(settings, stored.write(book(6, "Six")))
    assert "backfill" not in caplog.text


def test_a_rule_that_empties_a_main_field_is_refused(mill):
    mill.run(*(book(number, f"Title {number}") for number in range(20)))
    before = mill.export()
    with pytest.raises(RefusedError, match=r"fill rate of language .* from 100% to 0%"):
        api.backfill(with_rule(mill, '[edition]\nlanguages = { from = "999a" }\n'))
    assert mill.export() == before
