"""With tasks and files shrunk, more records make more tasks, and no task is sent or opens much more."""

from bench.scale.shrinking import shrunk
from bench.scale.tasks import metered
from tests.pipeline.mill import Mill, book


def first_load(folder, count):
    with shrunk(2000, fan_in=4), metered() as costs:
        Mill(folder).run(*(book(n, f"Tale {n}", author=f"Quill, Ada, $d{1000 + n}-") for n in range(1, count + 1)))
    return costs


def test_a_task_of_a_first_load_costs_the_same_in_a_larger_catalogue(tmp_path):
    small, large = first_load(tmp_path / "small", 100), first_load(tmp_path / "large", 400)
    assert len(large.sent) > 2.5 * len(small.sent)
    assert max(large.sent) < 2 * max(small.sent)
    assert max(large.opened) < 2 * max(small.opened)
