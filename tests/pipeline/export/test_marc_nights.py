"""`--since` for merged records, which show more than their entities' JSON does."""

import re
from contextlib import suppress
from pathlib import Path
from random import Random

import pytest
from msgspec.structs import replace

import bibmill
from pipeline import review
from pipeline.errors import BibmillError
from tests.pipeline.export.merged import exported
from tests.pipeline.mill import book, deletion, isbn

TITLES = "Weirs and sluices", "Thatching for all", "Bell founding"
NUMBERS = range(1, 7)


def records(settings, **options):
    """The run that was reached, and each record's bytes by its 001."""
    run = bibmill.export(settings, "out", format="marc", **options).run
    found = Path("out").read_bytes().split(b"\x1d")[:-1]
    return run, {re.search(b"\x1e(.{36})\x1e", each)[1].decode(): each + b"\x1d" for each in found}


def test_a_change_that_no_rule_maps_is_exported_and_is_no_update_and_no_event(mill):
    mill.run(book(1, "Weirs", "310 ## $aOld"), book(2, "Eels", "952 ## $aMAIN$bMAIN$yBK$l1"))
    summary = mill.run(book(1, "Weirs", "310 ## $aNew"), book(2, "Eels", "952 ## $aMAIN$bMAIN$yBK$l2", day=2))
    assert (summary.entities.updated, list(bibmill.changes(mill.settings))) == (0, [])
    [record] = exported(mill, since=1).values()
    assert "310 ## $aNew" in record


def test_records_that_wait_for_normalize_do_not_show_yet(mill):
    mill.run(book(1, "Weirs", "310 ## $aOld"))
    before = exported(mill)
    bibmill.produce(mill.settings, mill.write(book(1, "Weirs", "310 ## $aNew", day=2)))
    assert exported(mill) == before


class Nights:
    """Things that may happen between two exports."""

    def __init__(self, mill, seed):
        self.mill, self.chance, self.day = mill, Random(seed), 0
        self.settings, self.books = replace(mill.settings, discard_votes=1), {}

    def record(self, number, *, is_retouched=False):
        """A retouched record differs only in what no rule maps."""
        choice, edition = self.chance.choice, self.chance.randrange(len(TITLES))
        subject = f"650 #{choice('02')} $a{choice(['Crafts', 'Rivers', 'Bells'])}"
        if not (is_retouched and number in self.books):
            self.books[number] = TITLES[edition], f"020 ## $a{isbn(edition)}", subject, f"852 ## $hA {choice('12')}"
        title, *fields = self.books[number]
        fields[1] += f"$9{self.day}"
        return book(number, title, *fields, f"310 ## $aDay {self.day}", day=self.day, agency="north")

    def deliver(self, numbers=(), **options):
        self.day += 1
        self.mill.run(*(self.record(n, **options) for n in numbers or self.chance.sample(NUMBERS, 2)), force=True)

    def retouch(self):
        self.deliver(is_retouched=True)

    def delete(self):
        self.day += 1
        self.mill.run(deletion(self.chance.choice(NUMBERS), day=self.day, agency="north"), force=True)

    def key(self):
        return f"north:{self.chance.choice(NUMBERS)}"

    def subject(self):
        return self.chance.choice(self.mill.export("Subject"))["bbid"]

    def decide(self, action, *arguments):
        action(self.settings, *arguments, by="ann")
        review.publish(self.settings)

    def all(self):
        events = [
            *(self.deliver, self.retouch, self.retouch, self.delete),
            lambda: self.decide(review.merge, self.key(), self.key()),
            lambda: self.decide(review.split, self.key()),
            lambda: self.decide(review.edit, self.key(), {"pages": 99}),
            lambda: self.decide(review.merge, self.subject(), self.subject()),
            lambda: self.decide(review.edit, self.subject(), {"name": "Corrected"}),
            lambda: self.decide(review.discard, self.chance.choice([self.key, self.subject])()),
            lambda: (self.retouch(), bibmill.undo(self.settings)),
            lambda: self.decide(review.undo, self.key()),
            lambda: bibmill.undo(self.settings),
            lambda: bibmill.vacuum(self.settings),
        ]
        return self.chance.sample(events, len(events))


@pytest.mark.parametrize("seed", range(2))
def test_each_nights_changes_turn_one_full_export_into_the_next_byte_for_byte(mill, seed):
    nights = Nights(mill, seed)
    nights.deliver(NUMBERS)
    run, copy = records(mill.settings)
    assert len(copy) < len(NUMBERS)
    for event in nights.all():
        with suppress(BibmillError):  # A chance decision may be refused, and there may be nothing to undo.
            event()
        run, changed = records(mill.settings, since=run, deletes="gone")
        copy = {bbid: each for bbid, each in (copy | changed).items() if bbid not in Path("gone").read_text()}
        records(mill.settings)
        assert b"".join(copy[bbid] for bbid in sorted(copy)) == Path("out").read_bytes()
    assert run > len(TITLES) + len(NUMBERS)
