"""Each rule's joins on the corpus, and how many of those that a label covers are wrong."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import combinations, product
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from bench.matching.across import read_across
from bench.matching.catalogue import words
from bench.matching.joins import label_files, read_joins
from bench.matching.labelled import read_labels
from bench.matching.libraries import LIBRARIES
from bench.pairs import LABELS, RECORDS, SOURCE, read_pairs
from mappings.model import Link
from pipeline import api
from pipeline.lookup.evidence import connected
from pipeline.matching import RULE_NAMES, group
from pipeline.matching.editions import judge
from pipeline.matching.evidence import Edge
from pipeline.matching.names import is_credit
from pipeline.normalize.node_rows import find_nodes
from pipeline.settings import Settings, Source
from pipeline.workspace.ids import node_id
from pipeline.workspace.tables import EDGES
from pipeline.workspace.workspace import Workspace

Labels = Mapping[tuple[str, str], bool]
"""For the keys of two nodes, whether they are one thing."""

_OF_EDITIONS = {name for rule in judge.RULES for name in (rule.name, *rule.parts)}


def tally(joins: Iterable[Edge], labels: Labels) -> Counter[tuple[str, bool | None]]:
    """Count the joins by their rule, and by whether they were right.

    A join is right if it brings two together that are labelled as one, and wrong if it brings only different ones.
    """
    groups: dict[str, set[str]] = defaultdict(set)
    labelled = {key for pair in labels for key in pair}
    counts = Counter[tuple[str, bool | None]]()
    for join in joins:
        small, large = sorted((groups[key] or {key} for key in (join.a, join.b)), key=len)
        verdicts = {labels.get((a, b), labels.get((b, a))) for a, b in product(small & labelled, large & labelled)}
        counts[join.rule, max((each for each in verdicts if each is not None), default=None)] += 1
        large |= small
        groups.update(dict.fromkeys((*small, join.a, join.b), large))
    return counts


def measure(corpus: Path, workers: int) -> Counter[tuple[str, bool | None]]:
    """Editions are scored among the libraries and the labelled pairs, and all else among the three large sources."""
    editions = {(a, b): is_same for a, b, is_same in read_pairs(corpus / LABELS)}
    drawn = (join for path in label_files() for join in read_joins(path) if join.label != "unsure")
    editions |= {(join.first, join.second): join.label == "same" for join in drawn}
    libraries = [Source(path=str(corpus / path), source=name) for name, path in (LIBRARIES | {SOURCE: RECORDS}).items()]
    with _loaded(libraries, workers) as workspace:
        counts = tally((join for join in _joins(workspace) if join.rule in _OF_EDITIONS), editions)
    with _loaded([Source(path=str(corpus / name)) for name in ("dumps", "catalogues")], workers) as workspace:
        others = (join for join in _joins(workspace) if join.rule not in _OF_EDITIONS)
        return counts + tally(others, _works(workspace) | _persons(workspace))


@contextmanager
def _loaded(sources: Sequence[Source], workers: int) -> Iterator[Workspace]:
    with TemporaryDirectory() as folder:
        api.run(Settings(workspace=folder, sources=tuple(sources), no_load=True, workers=workers))
        yield Workspace.open(folder)


def _joins(workspace: Workspace) -> list[Edge]:
    """In the order in which they are made."""
    nodes, edges = connected(workspace, (id_ for rows in workspace.scan(EDGES, ["id"]) for id_ in rows["id"]))
    return group([node.member() for node in nodes], edges).joins


def _links(workspace: Workspace, keys: Iterable[str]) -> dict[str, tuple[Link, ...]]:
    members = (node.member() for node in find_nodes(workspace.normalized(), map(node_id, keys)).values())
    return {member.key: member.facts.links for member in members if member.description}


def _works(workspace: Workspace) -> dict[tuple[str, str], bool]:
    labels = read_labels()
    links = _links(workspace, labels)
    works = {next((link.key for link in links[key] if link.role == "work"), key): labels[key] for key in links}
    return {(a, b): works[a] == works[b] for a, b in combinations(works, 2)}


def _persons(workspace: Workspace) -> dict[tuple[str, str], bool]:
    pairs = [pair for pair in read_across() if pair.label != "unsure"]
    links = _links(workspace, [key for pair in pairs for key in (pair.first, pair.second)])

    def person(key: str, surname: str) -> str:
        credits = filter(is_credit, links.get(key, ())) if surname else ()
        return next((link.key for link in credits if words(surname) <= words(link.target.name)), key)

    return {(person(*pair[:2]), person(*pair[2:4])): pair.label == "same" for pair in pairs}


@click.command()
@click.argument("corpus", envvar="BIBMILL_CORPUS", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--workers", type=click.IntRange(0), default=0, help="The size of the local cluster; by default, none.")
def main(corpus: Path, workers: int) -> None:
    """Print a line for each rule that made a join. CORPUS is $BIBMILL_CORPUS if it is not given."""
    counts = measure(corpus, workers)
    print("| Rule | Joins | With a label | Wrong |\n|---|---:|---:|---:|")
    for name in RULE_NAMES:
        right, wrong, unknown = (counts[name, verdict] for verdict in (True, False, None))
        if right + wrong + unknown:
            print(f"| `{name}` | {right + wrong + unknown:,} | {right + wrong:,} | {wrong:,} |")


if __name__ == "__main__":
    main()
