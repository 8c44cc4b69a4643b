"""`search`, `suggest` and `browse`."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import click

from mappings.fields import Field
from mappings.model import FIELDS
from pipeline.cli import search_results
from pipeline.cli.options import SOLR, WORKSPACE, Command, json_option, with_settings
from pipeline.cli.printing import print_json
from pipeline.settings import Settings

if TYPE_CHECKING:
    from pipeline.search.filing import Index


def _help(facet: Field) -> str:
    examples = ", ".join(facet.terms_in(facet.of[0])[:3])
    return f"Such as {examples}." if examples else "A value, as its facet shows it."


_FILTERS = {
    "type": "Author, Work, Edition, EditionGroup, Publisher, Series or Subject.",
    "status": "pending or accepted.",
    "language": "A MARC code, such as ger.",
    "kind": "book, journal, article, score, map, audiobook, music, film and so on.",
    **{name: _help(each) for name, each in FIELDS.items() if each.facet},
    "year": "1937, 1900..1950, 1900.. or ..1950.",
    "source": "Such as loc or openlibrary.",
    "subject": "A heading, as its facet shows it.",
    "publisher": "A name, as its facet shows it.",
    "author": "A heading, as its facet shows it.",
    "decade": "Such as 1920.",
    "location": "Where a copy is kept, as its facet shows it.",
    "library": "One that has a copy.",
    "genre": "A heading, such as Biographies.",
    "extra": "A field from your own rules, with a value.",
    "also": "A facet with a value that must hold besides, such as language=ger.",
    "link": "Those that link to an entity in that role, such as translator.",
}
_FORMS = {"extra": "NAME=VALUE", "also": "FACET=VALUE", "link": "ROLE:BBID"}
_INDEXES = "author", "subject", "title", "series", "call-number", "dewey", "sudoc", "shelf-mark"


def filter_options(*facets: str) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for facet in reversed(facets):
            flag = "--" + facet.replace("_", "-")
            metavar = _FORMS.get(facet, "VALUE")
            command = click.option(flag, multiple=True, metavar=metavar, help=f"{_FILTERS[facet]} Repeatable.")(command)
        return command

    return decorate


@click.command()
@click.argument("query", nargs=-1)
@click.option("--cql", is_flag=True, help='The query is CQL: title all "lord rings" and year > 1950.')
@click.option("--starts-with", is_flag=True, help="Find the titles and names that start with the query.")
@click.option("--operators", is_flag=True, help='Read "quotes", -word, OR, NOT and * as operators.')
@click.option(
    "--by-work/--no-by-work",
    default=None,
    help="One row for a work and its editions. On, unless with --json or --type.",
)
@click.option("--relax/--no-relax", default=True, help="When nothing is found, search again for less. On by default.")
@filter_options(*_FILTERS)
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
    if options["by_work"] is None:
        options["by_work"] = not (as_json or filters["type"])
    if not (show_facets or as_json):
        options["facet_limit"] = 0
    result = pipeline.search.search(settings, " ".join(query), filters=filters, **options)
    if as_json:
        print_json(result)
    else:
        search_results.print_search(result, options["offset"])


@click.command()
@click.argument("prefix", nargs=-1, required=True)
@filter_options(*_FILTERS)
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
        search_results.print_hits(result.results)


@click.command()
@click.argument("index", type=click.Choice(_INDEXES))
@click.argument("target", nargs=-1)
@click.option("--offset", default=0, metavar="N", help="The target's place in the window; 0 is the top.")
@click.option("--limit", default=20, show_default=True, metavar="N", help="Headings to show.")
@click.option("--records", is_flag=True, help="List the records under the headings.")
@click.option("--record-limit", default=20, show_default=True, metavar="N", help="Records under each heading.")
@click.option("--record-offset", default=0, metavar="N", help="Records to skip under each heading.")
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
    """List headings in filing order. The list starts with the first one at or after TARGET."""
    import pipeline.search

    result = pipeline.search.browse(settings, index, " ".join(target), records=record_limit * records, **window)
    if as_json:
        print_json(result)
    else:
        search_results.print_headings(result, window["record_offset"])
