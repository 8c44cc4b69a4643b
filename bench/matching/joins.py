"""The model-labelled joins of editions in `joins-*.tsv`: how many of those that are still made are right."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from bench.matching.citations import side_by_side
from bench.matching.libraries import are_joined, editions_of, editions_without_numbers
from bench.matching.scores import Result, Score
from mappings.marc_record import MarcRecord

_MATERIALS = {"book": ("books", "0.995"), "other": ("not books", "0.98")}
_FAULTS = {("different", True): "wrongly joined", ("unsure", True): "unsure", ("same", False): "no longer joined"}


class Join(NamedTuple):
    """A line of a file of labels."""

    first: str
    second: str
    material: str
    """`book` or `other`."""
    numbers: str
    """Whether the control numbers were `kept` or `removed` when the two joined."""
    label: str = ""
    """`same`, `different` or `unsure`."""
    why: str = ""


def label_files() -> list[Path]:
    return sorted(Path(__file__).parent.glob("joins-*.tsv"))


def read_joins(path: Path) -> list[Join]:
    lines = path.read_text(encoding="utf-8").splitlines()
    return [Join(*line.split("\t")) for line in lines if not line.startswith("#")]


def measure_joins(
    titles: Mapping[str, MarcRecord], samples: Mapping[str, Sequence[Join]], workers: int | None, *, whole: bool
) -> Iterator[Result]:
    """Two results for each sample. Unless the run is `whole`, the pipeline sees only the labelled records."""
    joins = [join for sample in samples.values() for join in sample]

    def labelled(numbers: str) -> dict[str, MarcRecord]:
        return {key: titles[key] for join in joins if join.numbers == numbers for key in (join.first, join.second)}

    editions = {"kept": editions_of(titles if whole else labelled("kept"), workers)}
    if records := labelled("removed"):
        editions["removed"] = editions_without_numbers(records, workers)
    joined = {join for join in joins if are_joined(join.first, join.second, editions[join.numbers])}
    for name, sample in samples.items():
        for material, (title, target) in _MATERIALS.items():
            outcomes = {join: (join.label, join in joined) for join in sample if join.material == material}
            yield _result(f"{name}, {title}", target, outcomes, titles)


def _result(
    name: str, target: str, outcomes: Mapping[Join, tuple[str, bool]], titles: Mapping[str, MarcRecord]
) -> Result:
    count = Counter(outcomes.values())
    misses = []
    for join, outcome in outcomes.items():
        if outcome in _FAULTS:
            misses += [f"{_FAULTS[outcome]}: {join.why}", *side_by_side(join.first, join.second, titles)]
    return Result(
        name,
        Score(right=count["same", True], false=count["different", True], missed=count["same", False]),
        f"{target}, any",
        f"{len(outcomes)} model-labelled joins; not counted: {count['unsure', True]} unsure that are still made",
        misses,
    )
