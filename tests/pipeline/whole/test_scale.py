"""With tasks and files shrunk, more records make more tasks, and no task is sent or opens much more."""

from bench.scale.shrinking import shrunk
from bench.scale.tasks import metered
from pipeline.normalize import regroup
from tests.pipeline.mill import Mill, book, work


def first_load(folder, count):
    with shrunk(2000, fan_in=4), metered() as costs:
        Mill(folder).run(*(book(n, f"Tale {n}", author=f"Quill, Ada, $d{1000 + n}-") for n in range(1, count + 1)))
    return costs


def test_a_task_of_a_first_load_costs_the_same_in_a_larger_catalogue(tmp_path):
    small, large = first_load(tmp_path / "small", 100), first_load(tmp_path / "large", 400)
    assert len(large.sent) > 2.5 * len(small.sent)
    assert max(large.sent) < 2 * max(small.sent)
    assert max(large.opened) < 2 * max(small.opened)


def test_large_groups_are_spread_over_the_tasks_that_form_them(mill, monkeypatch):
    works, copies, shares = 40, 12, []
    settle = regroup._settle

    def counting(priority, log, bucket, places, contents):
        shares.append(places.height)
        settle(priority, log, bucket, places, contents)

    monkeypatch.setattr(regroup, "_settle", counting)
    records = [work(f"OL{n + 1}W", "The glass orchard", f"OL{n % works + 1}A") for n in range(works * copies)]
    with shrunk(500):
        mill.run(*records)
    assert len(mill.export("Work")) == works
    assert max(shares) < len(records) / 3
