"""`search`, `suggest` and `browse`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import click

from pipeline.cli.options import SOLR, WORKSPACE, Command, json_option, with_settings
from pipeline.cli.printing import print_json, print_table, print_text
from pipeline.settings import Settings

if TYPE_CHECKING:
    from pipeline.search import BrowseResult, Hit, SearchResult
    from pipeline.search.filing import Index

_FILTERS = {
    "type": "Author, Work, Edition, EditionGroup, Publisher, Series or Subject.",
    "status": "pending or accepted.",
    "language": "A MARC code, such as ger.",
    "format": "Such as print, ebook or audio.",
    "year": "1937, 1900..1950, 1900.. or ..1950.",
    "source": "Such as loc or openlibrary.",
    "subject": "A heading, as its facet shows it.",
    "publisher": "A name, as its facet shows it.",
}


def _filter_options(command: Command) -> Command:
    for facet, help_text in reversed(_FILTERS.items()):
        command = click.option(f"--{facet}", multiple=True, metavar="VALUE", help=f"{help_text} Repeatable.")(command)
    return command


@click.command()
@click.argument("query", nargs=-1)
@click.option("--cql", is_flag=True, help='The query is CQL: title all "lord rings" and year > 1950.')
@click.option("--starts-with", is_flag=True, help="Find the titles and names that start with the query.")
@_filter_options
@click.option("--sort", multiple=True, metavar="KEY", help="relevance, name, author or year; -year reverses.")
@click.option("--offset", default=0, metavar="N", help="Results to skip.")
@click.option("--limit", default=10, show_default=True, metavar="N", help="Results to show.")
@click.option("--facets", "show_facets", is_flag=True, help="Print the facets too. The JSON always has them.")
@click.option("--facet-limit", default=10, show_default=True, metavar="N", help="Values of each facet.")
@click.option("--tenant", "tenants", multiple=True, metavar="NAME", help="Search this tenant's collection. Repeatable.")
@json_option
@with_settings("workspace", *SOLR)
def search(settings: Settings, query: Sequence[str], show_facets: bool, as_json: bool, **options: Any) -> None:
    """Find entities by any words, name or identifier. Without a QUERY, list them all."""
    import pipeline.search

    filters = {facet: options.pop(facet) for facet in _FILTERS}
    if not (show_facets or as_json):
        options["facet_limit"] = 0
    result = pipeline.search.search(settings, " ".join(query), filters=filters, **options)
    if as_json:
        print_json(result)
    else:
        _print_search(result, options["offset"])


@click.command()
@click.argument("prefix", nargs=-1, required=True)
@_filter_options
@click.option("--limit", default=10, show_default=True, metavar="N", help="Suggestions to show.")
@json_option
@with_settings(*WORKSPACE, *SOLR)
def suggest(settings: Settings, prefix: Sequence[str], limit: int, as_json: bool, **filters: Sequence[str]) -> None:
    """Complete a name or title from the start of any of its words."""
    import pipeline.search

    result = pipeline.search.suggest(settings, " ".join(prefix), filters=filters, limit=limit)
    if as_json:
        print_json(result)
    else:
        _print_hits(result.results)


@click.command()
@click.argument("index", type=click.Choice(["author", "subject", "title", "series", "call-number"]))
@click.argument("target", nargs=-1)
@click.option("--offset", default=0, metavar="N", help="The target's place in the window; 0 is the top.")
@click.option("--limit", default=20, show_default=True, metavar="N", help="Headings to show.")
@click.option("--records", is_flag=True, help="List the records under the headings.")
@click.option("--record-limit", default=20, show_default=True, metavar="N", help="Records under each heading.")
@json_option
@with_settings(*WORKSPACE, *SOLR)
def browse(
    settings: Settings,
    index: "Index",
    target: Sequence[str],
    records: bool,
    record_limit: int,
    as_json: bool,
    **window: int,
) -> None:
    """List headings in filing order, from the first one at or after TARGET."""
    import pipeline.search

    result = pipeline.search.browse(settings, index, " ".join(target), records=record_limit * records, **window)
    if as_json:
        print_json(result)
    else:
        _print_headings(result)


def _print_search(result: "SearchResult", offset: int) -> None:
    _print_hits(result.results)
    shown = f"{offset + 1:,} to {offset + len(result.results):,} of " if 0 < len(result.results) < result.total else ""
    print_text(f"{shown}{result.total:,} found." if result.total else "Nothing found.")
    if result.did_you_mean:
        print_text(f"Did you mean: {result.did_you_mean}")
    for facet, counts in result.facets.items():
        if counts:
            print_text(f"\n{facet}")
            print_table((count, value) for value, count in counts.items())


def _print_hits(hits: Sequence["Hit"]) -> None:
    if hits:
        header = ["Type", "Name", "Status", "Id", *["Tenant"] * bool(hits[0].tenant)]
        rows = ((hit.type, _described(hit), hit.status, hit.bbid, hit.tenant)[: len(header)] for hit in hits)
        print_table(rows, header)


def _described(hit: "Hit") -> str:
    # A work's disambiguation may be its author, who need not be named twice.
    details = hit.disambiguation
    for author in hit.authors:
        details = details.removeprefix(author).lstrip(",;& ")
    return hit.name + (f" / {', '.join(hit.authors)}" if hit.authors else "") + (f" ({details})" if details else "")


def _print_headings(result: "BrowseResult") -> None:
    if not result.headings:
        print_text("The index has no headings.")
        return
    rows: list[tuple[str, int | str, str]] = []
    for place, heading in enumerate(result.headings):
        count = heading.count if heading.count or not heading.see else ""
        rows.append((">" if place == result.target_offset else "", count, heading.heading))
        for label, references in (("see", heading.see), ("see also", heading.see_also)):
            rows += [("", "", f"    {label} {one.heading} ({one.count:,})") for one in references]
        if records := heading.records:
            rows += [("", "", f"    {hit.type}: {_described(hit)}  {hit.bbid}") for hit in records]
            if heading.count > len(records):
                rows.append(("", "", f"    and {heading.count - len(records):,} more"))
    print_table(rows)
