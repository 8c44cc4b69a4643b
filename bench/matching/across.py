"""The model-labelled pairs of `across.tsv`: persons who occur in two of Open Library, LC and DNB."""

from collections import Counter
from pathlib import Path
from typing import NamedTuple

from bench.matching.catalogue import Catalogue, catalogue_of_files
from bench.matching.scores import Result, Score

_FILES = "dumps", "catalogues/lc-export-marc8.mrc.gz", "catalogues/twain-authority.mrc"
_ERRORS = {("same", False): "not joined", ("different", True): "wrongly joined"}


class Persons(NamedTuple):
    """A line of the file. A surname follows the key of a title, and is empty after that of a person's own record."""

    first: str
    first_surname: str
    second: str
    second_surname: str
    label: str


def read_across() -> list[Persons]:
    lines = Path(__file__).with_name("across.tsv").read_text(encoding="utf-8").splitlines()
    return [Persons(*line.split("\t")) for line in lines if not line.startswith("#")]


def measure_across(corpus: Path, workers: int | None) -> Result:
    """All records of the three sources are loaded, since a namesake among them may stop a join."""
    catalogue = catalogue_of_files([corpus / name for name in _FILES], workers)
    counts, misses = Counter[tuple[str, bool]](), []
    for a, a_name, b, b_name, label in read_across():
        ours, theirs = _person(catalogue, a, a_name), _person(catalogue, b, b_name)
        counts[label, ours == theirs] += 1
        if error := _ERRORS.get((label, ours == theirs)):
            misses.append(f"{error}: {catalogue.title_of(ours)} in {a}, {catalogue.title_of(theirs)} in {b}")
    unsure = counts["unsure", True] + counts["unsure", False]
    return Result(
        "across",
        Score(counts["same", True], counts["different", True], counts["same", False]),
        "0.99, 0.75",
        f"{counts.total()} model-labelled pairs; {unsure} are unsure, and {counts['unsure', True]} of those joined",
        misses,
    )


def _person(catalogue: Catalogue, key: str, surname: str) -> str:
    """The id of a record's own entity, or of the person with this surname whom it credits."""
    if bbid := catalogue.credited(key, f"{surname},") if surname else catalogue.of_record[key].bbid:
        return bbid
    raise LookupError(f"{key} does not credit one person named {surname}")
