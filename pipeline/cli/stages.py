"""The commands that run stages."""

from datetime import datetime

import click
import msgspec

from pipeline.cli.options import CLUSTER, SOLR, WORKSPACE, json_option, with_settings
from pipeline.cli.printing import print_json, print_text
from pipeline.settings import Settings
from pipeline.summary import Summary

_READING = ("source", "snapshot", "rules", "error_budget")
_LOADING = (*SOLR, "shards", "replicas")
_DAY = click.DateTime(["%Y-%m-%d"])

_inputs = click.argument("inputs", nargs=-1, metavar="[INPUT]...")
_rebuild = click.option("--rebuild", is_flag=True, help="Load a new collection, check it, then switch to it.")
_force = click.option("--force", is_flag=True, help="Publish even a mass deletion or a collapsed fill rate.")
_dry_run = click.option("--dry-run", is_flag=True, help="Show what would change, and change nothing.")


@click.command()
@_inputs
@with_settings(*WORKSPACE, *_READING, "no_load", *_LOADING, *CLUSTER)
@_rebuild
@_force
@_dry_run
@json_option
def run(settings: Settings, inputs: tuple[str, ...], rebuild: bool, force: bool, dry_run: bool, as_json: bool) -> None:
    """Produce, normalize and load.

    An INPUT is a file, folder, glob, URL or - for standard input. With none, the config's sources are read.
    """
    from pipeline import api

    _print(api.run(settings, inputs, rebuild=rebuild, force=force, dry_run=dry_run), as_json, dry_run=dry_run)


@click.command()
@_inputs
@with_settings(*WORKSPACE, *_READING, *CLUSTER)
@json_option
def produce(settings: Settings, inputs: tuple[str, ...], as_json: bool) -> None:
    """Read dumps into parsed Parquet."""
    from pipeline import api

    _print(api.produce(settings, inputs), as_json, only="records")


@click.command()
@with_settings(*WORKSPACE, *CLUSTER)
@_force
@json_option
def normalize(settings: Settings, force: bool, as_json: bool) -> None:
    """Turn the parsed records into linked entities."""
    from pipeline import api

    _print(api.normalize(settings, force=force), as_json, only="entities")


@click.command()
@with_settings(*WORKSPACE, *_LOADING, "error_budget", *CLUSTER)
@_rebuild
@json_option
def load(settings: Settings, rebuild: bool, as_json: bool) -> None:
    """Post the entities that changed to Solr."""
    from pipeline import api

    _print(api.load(settings, rebuild=rebuild), as_json, only="solr")


@click.command()
@click.option("--source", "only", metavar="NAME", default="", help="Only the records of this source.")
@click.option("--from", "since", type=_DAY, metavar="DAY", help="Only records last modified on or after YYYY-MM-DD.")
@click.option("--until", type=_DAY, metavar="DAY", help="Only records last modified on or before YYYY-MM-DD.")
@with_settings(*WORKSPACE, "rules", "error_budget", "no_load", *_LOADING, *CLUSTER)
@_rebuild
@_force
@_dry_run
@json_option
def backfill(
    settings: Settings, only: str, since: datetime | None, until: datetime | None, as_json: bool, **flags: bool
) -> None:
    """Map the stored records again with today's rules."""
    from pipeline import api

    _print(api.backfill(settings, source=only, since=since, until=until, **flags), as_json, dry_run=flags["dry_run"])


def _print(summary: Summary, as_json: bool, *, only: str = "", dry_run: bool = False) -> None:
    if as_json:
        print_json(summary)
        return
    for name, counts in msgspec.to_builtins(summary).items():
        if counts and only in ("", name):
            print_text(f"{name.capitalize():9}" + ", ".join(f"{count:,} {what}" for what, count in counts.items()))
    if summary.records.rejected or (summary.solr and summary.solr.rejected):
        print_text("`bibmill rejects` lists what was rejected.")
    if dry_run:
        print_text("This was a dry run: nothing has changed.")
