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


def skipping_signed_copies(mill):
    (mill.folder / "own.py").write_text('def wanted(record):\n    return "590" not in record\n')
    return with_rule(mill, 'before = ["own.py:wanted"]\n')


def test_records_that_the_rules_skip_stay_away_through_a_snapshot_and_return_with_the_old_rules(mill):
    records = book(1, "Signed", "590 ## $aSigned copy"), book(2, "Plain")
    mill.run(*records)
    settings = skipping_signed_copies(mill)
    api.backfill(settings)
    mill.run(*records, snapshot=True, rules=settings.rules)
    assert mill.names("Edition") == ["Plain"]
    api.backfill(mill.settings)
    assert mill.names("Edition") == ["Plain", "Signed"]


def test_no_change_of_rules_revives_what_a_snapshot_deleted(mill):
    kept, dropped = book(1, "Kept", "590 ## $aA1"), book(2, "Dropped", "590 ## $aB2")
    mill.run(kept, dropped)
    mill.run(kept, snapshot=True)
    api.backfill(skipping_signed_copies(mill))
    api.backfill(mill.settings)
    assert mill.names("Edition") == ["Kept"]

    settings = with_rule(mill, '[edition]\nid = { from = "590a" }\n')
    api.backfill(settings)
    assert [entity["sources"] for entity in mill.export("Edition")] == [["loc:A1"]]
    mill.run(kept, dropped, snapshot=True, rules=settings.rules)
    assert mill.names("Edition") == ["Dropped", "Kept"]


def test_days_in_the_wrong_order_are_wrong_usage(stored):
    with pytest.raises(UsageError, match="is after the last"):
        api.backfill(stored.settings, since=date(2024, 2, 1), until=date(2024, 1, 1))
