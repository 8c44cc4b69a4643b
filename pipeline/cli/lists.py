"""The command that matches a list."""

from typing import Any

import click

from mappings.model import ENTITY_TYPES
from pipeline.cli.options import JOB, WORKSPACE, json_option, with_settings
from pipeline.cli.printing import print_json
from pipeline.settings import Settings


@click.command()
@click.argument("file", metavar="LIST")
@with_settings(*WORKSPACE, *JOB)
@click.option("-o", "--output", metavar="FILE", help="A .csv, .tsv or .xlsx file.  [default: standard output]")
@click.option("--type", type=click.Choice(ENTITY_TYPES, False), default="Edition", help="[default: edition]")
@click.option(
    "--column", multiple=True, metavar="FIELD=HEADING", help="Such as title=Buch, or isbn=3 by number. Repeatable."
)
@click.option("--sheet", metavar="NAME", default="", help="Of a workbook.  [default: the first that is a list]")
@click.option("--encoding", metavar="NAME", default="", help="If it is not UTF-8, UTF-16 or Western European.")
@json_option
def match(
    settings: Settings, file: str, output: str | None, column: tuple[str, ...], as_json: bool, **rest: Any
) -> None:
    """Find the rows of a CSV, TSV or .xlsx list in the catalogue.

    The list comes back with four more columns: match (yes, likely or no), bbid, name and reason. It needs no Solr.
    """
    from pipeline.lists.matching import match

    if unparted := [each for each in column if "=" not in each]:
        raise click.BadParameter(f"{unparted[0]!r} is not FIELD=HEADING.", param_hint="--column")
    columns = {field.strip().lower(): heading for field, _, heading in (each.partition("=") for each in column)}
    is_only_json = as_json and output in (None, "-")
    matched = match(settings, file, None if is_only_json else output or "-", columns=columns, **rest)
    if as_json:
        print_json(matched)
