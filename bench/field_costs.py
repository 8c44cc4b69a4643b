"""What each of Solr's fields costs to index, in CPU time of the Solr process."""

import statistics
from collections.abc import Sequence
from itertools import islice
from typing import Any

import click
import msgspec

from bench.scratch_solr import scratch_solr
from pipeline import api
from pipeline.cli.options import WORKSPACE, with_settings
from pipeline.search.document import document
from pipeline.settings import Settings
from pipeline.solr import admin
from pipeline.solr.connection import Connection
from pipeline.solr.local import Server

Document = dict[str, Any]

_COLLECTION = "costs"
_BATCH = 2000
_REQUIRED = ("bbid", "type")
_GROUPS = {
    "aliases_name and both its copies": ("aliases_name", "aliases_autocomplete"),
    "stemmed_*": ("stemmed_",),
    "whole_*, authors": ("whole_", "authors="),
    "authors_search, series_search": ("authors_search", "series_search"),
    "subject, publisher and their copies": ("subject", "publisher"),
    "disambiguation and its copy": ("disambiguation",),
    "identifiers_value": ("identifiers_value",),
    "browse_*": ("browse_",),
    "backwards_*": ("backwards_",),
    "name, sort keys, other facets": (
        "name",
        "author_sort",
        "prominence",
        "status",
        "format",
        "year",
        "lang",
        "source",
    ),
}
"""Fields by the start of their names; "=" marks the end of one."""
_COPIES = ("aliases_search", "aliases_autocomplete")


def variants(documents: Sequence[Document]) -> dict[str, list[Document]]:
    """The documents whole, bare, and with one group of fields at a time."""

    def only(starts: tuple[str, ...]) -> list[Document]:
        kept = (*_REQUIRED, *starts)
        return [{field: value for field, value in one.items() if f"{field}=".startswith(kept)} for one in documents]

    bare = only(())
    copies = {
        f"of which {copy}": [own | {copy: one.get("aliases_name")} for own, one in zip(bare, documents, strict=True)]
        for copy in _COPIES
    }
    groups = [(name, only(starts)) for name, starts in _GROUPS.items()]
    return dict([("all", list(documents)), ("bare", bare), groups[0], *copies.items(), *groups[1:]])


def microseconds_each(server: Server, documents: Sequence[Document]) -> float:
    connection = Connection(server.url)
    connection.post(_COLLECTION, b'{"delete": {"query": "*:*"}, "commit": {}}')
    before = sum(server.process.cpu_times()[:2])
    for start in range(0, len(documents), _BATCH):
        connection.post(_COLLECTION, msgspec.json.encode(documents[start : start + _BATCH]))
    connection.commit(_COLLECTION)
    return (sum(server.process.cpu_times()[:2]) - before) / len(documents) * 1e6


@click.command()
@click.option("--documents", "count", default=30_000, show_default=True)
@click.option("--rounds", default=3, show_default=True, help="The median of these is printed.")
@with_settings(*WORKSPACE)
def main(settings: Settings, count: int, rounds: int) -> None:
    """Index a workspace's entities into a Solr of its own, a few fields at a time."""
    sets = variants([document(entity) for entity in islice(api.entities(settings), count)])
    with scratch_solr() as server:
        admin.create_collection(Connection(server.url), _COLLECTION)
        for _ in range(3):  # Until Java has compiled the analyzers.
            microseconds_each(server, sets["all"])
        measured = [{name: microseconds_each(server, one) for name, one in sets.items()} for _ in range(rounds)]
    costs = {name: statistics.median(one[name] for one in measured) for name in sets}
    whole, bare = costs.pop("all"), costs.pop("bare")
    print(f"| Fields | CPU µs a document |\n|---|---:|\n| all | {whole:.0f} |\n| bbid and type alone | {bare:.0f} |")
    for name, cost in costs.items():
        print(f"| {name} | {cost - bare:+.0f} |")


if __name__ == "__main__":
    main()
