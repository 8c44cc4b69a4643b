"""Precision and recall for each type of entity, on three generated sources whose right answers are known."""

from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from bench.matching.catalogue import Catalogue, catalogue_of_files, words
from bench.matching.scores import SCORE_COLUMNS, disagreements, pairwise
from bench.synthetic import seeds
from bench.synthetic.overlap.answers import Answer
from bench.synthetic.overlap.sources import write_sources
from mappings.keys import source_of
from mappings.model import ENTITY_TYPES, EntityType
from pipeline.bundled import SAMPLES

Mention = tuple[str, Answer]
"""A record's key, and one thing that the record describes or names."""


def entity_of(catalogue: Catalogue, key: str, answer: Answer) -> str | None:
    """The id that the output gives to a mention. Its label has no say in this."""
    if (own := catalogue.of_record.get(key)) is None:
        return None
    if own.type == answer.type:
        return own.bbid
    if answer.type == "Work":
        return catalogue.work_of(key)
    if answer.type == "Author":
        return catalogue.credited(key, answer.name)
    targets = catalogue.targets(key, answer.type)
    if answer.type == "EditionGroup":
        return next((target.bbid for target in targets), own.bbid)
    named = [target for target in targets if words(answer.name) in map(words, target.names)]
    if answer.type == "Subject":
        # A merged record may have a heading of the same spelling from each vocabulary.
        authority = "gnd" if source_of(key) == "dnb" else "lcauth"
        named.sort(key=lambda target: authority not in map(source_of, target.sources))
        return next((target.bbid for target in named), None)
    # A merged edition takes its publisher from one record, whose name for it may be another.
    return next((target.bbid for target in named or targets), None)


def outcome(
    answers: Mapping[str, list[Answer]], catalogue: Catalogue, type_: EntityType
) -> tuple[dict[Mention, str], dict[Mention, str | None]]:
    """The label and the entity of each mention of a type."""
    labels = {(key, answer): answer.label for key in answers for answer in answers[key] if answer.type == type_}
    return labels, {mention: entity_of(catalogue, *mention) for mention in labels}


def exactly_right(labels: Mapping[Mention, str], groups: Mapping[Mention, str | None]) -> tuple[int, int]:
    """Of the things with several mentions, how many are one entity that holds nothing else, and how many there are.

    Pairs are mostly those of the few largest things. Here each thing counts once.
    """
    of_label, of_group = Counter(labels.values()), Counter(groups.values())
    of_both = Counter((label, groups[mention]) for mention, label in labels.items() if groups[mention])
    right = sum(1 < count == of_label[label] == of_group[group] for (label, group), count in of_both.items())
    return right, sum(count > 1 for count in of_label.values())


@click.command()
@click.option("--records", type=click.IntRange(1), default=300_000, show_default=True, help="Of all kinds together.")
@click.option("--seed", type=int, default=1, show_default=True)
@click.option("--workers", type=click.IntRange(0), help="The size of the local cluster.")
@click.option("--misses", type=click.Choice(ENTITY_TYPES), multiple=True, help="List a type's, on standard error.")
@click.option("--keep", type=click.Path(file_okay=False, path_type=Path), help="Write the dumps to this new folder.")
def main(records: int, seed: int, workers: int | None, misses: tuple[str, ...], keep: Path | None) -> None:
    """Generate LOC, DNB and Open Library dumps that overlap, run them through the pipeline, and score the result."""
    if keep and keep.exists():
        raise click.UsageError(f"{keep} exists. Name a new folder.")
    with TemporaryDirectory() as scratch:
        folder = keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        answers = write_sources(folder, records, seed)
        catalogue = catalogue_of_files([folder], workers)
    sources = ", ".join(f"{name} {count:,}" for name, count in sorted(Counter(map(source_of, answers)).items()))
    origin = "samples" if seeds.folder() == SAMPLES else "corpus"
    print(f"Generated data, not real records: seed {seed}, words from the {origin}, {records:,} records ({sources}).\n")
    print(f"| Type | {SCORE_COLUMNS} | Mentions | Not in the output | Exactly right |\n|---|{'---:|' * 8}")
    for type_ in ENTITY_TYPES:
        labels, groups = outcome(answers, catalogue, type_)
        counts = f"{len(labels):,} | {list(groups.values()).count(None):,}"
        right, things = exactly_right(labels, groups)
        print(f"| {type_} | {pairwise(labels, groups).cells()} | {counts} | {right:,} of {things:,} |", flush=True)
        if type_ in misses:
            for line in disagreements(labels, groups, lambda mention: _cite(catalogue, *mention), catalogue.title_of):
                click.echo(line, err=True)


def _cite(catalogue: Catalogue, key: str, answer: Answer) -> str:
    own = catalogue.of_record.get(key)
    return f"{answer.name} in {key}, {own.title if own else 'no entity'}".removeprefix(" in ")


if __name__ == "__main__":
    main()
