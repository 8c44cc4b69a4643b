"""The commands that take back a mistake or mend damage."""

from typing import IO, TYPE_CHECKING

import click
import msgspec

from pipeline.cli.options import JOB, SOLR, WORKSPACE, dry_run_option, with_settings
from pipeline.cli.outcome import outcome_option, print_outcome, print_summary
from pipeline.cli.printing import print_text
from pipeline.errors import BibmillError, UsageError
from pipeline.settings import Settings
from pipeline.wording import counted

if TYPE_CHECKING:
    from pipeline.recovery.repair import Checked

_CHANGING = (*WORKSPACE, "no_load", *SOLR, *JOB)
_LISTED = 50


@click.command()
@click.option("--runs", type=click.IntRange(1), default=1, show_default=True, help="How many runs to undo.")
@with_settings(*_CHANGING)
@dry_run_option
@outcome_option
def undo(settings: Settings, runs: int, dry_run: bool, as_json: bool) -> None:
    """Return to the state before the last run that changed records.

    Editors' decisions stay. A configured file that is undone is not taken again until it changes.
    """
    from pipeline import api

    print_summary(settings, api.undo(settings, count=runs, dry_run=dry_run), as_json, dry_run=dry_run)


@click.command()
@click.argument("keys", nargs=-1, metavar="[KEY]...")
@click.option("--source", "whole", metavar="NAME", default="", help="All records of this source.")
@click.option("--from", "file", type=click.File("rb"), metavar="FILE", help="A file with a key on each line, or -.")
@with_settings(*_CHANGING)
@click.option("--force", is_flag=True, help="Remove even more than `max_deleted` of a source.")
@dry_run_option
@outcome_option
def remove(
    settings: Settings, keys: tuple[str, ...], whole: str, file: IO[bytes] | None, as_json: bool, **flags: bool
) -> None:
    """Delete a source's records, or those with these keys.

    A KEY is like loc:00000002. Only a newer version brings a removed record back.
    """
    from pipeline import api

    summary = api.remove(settings, [*keys, *(_keys_in(file) if file else ())], source=whole, **flags)
    print_summary(settings, summary, as_json, dry_run=flags["dry_run"])


@click.command()
@with_settings(*_CHANGING)
@click.option("--repair", is_flag=True, help="Rebuild what can be rebuilt from the rest.")
@click.option("--force", is_flag=True, help="With --repair, give up the records or ids that cannot be.")
@dry_run_option
@outcome_option
def check(settings: Settings, as_json: bool, **flags: bool) -> None:
    """Test the workspace's files against their checksums."""
    from pipeline import api

    checked = api.check(settings, **flags)
    error = "" if checked.ok else _advice(checked)
    if as_json:
        print_outcome({"ok": checked.ok, **msgspec.to_builtins(checked)}, int(not checked.ok), error)
    elif checked.faults or not settings.quiet:
        for fault in checked.faults[:_LISTED]:
            print_text(f"{fault.path} {fault.fault}.")
        outcome = ", and all is repaired" if checked.repaired else ""
        print_text(f"Checked {counted(checked.files, 'file')}: {len(checked.faults):,} damaged{outcome}.")
    if error:
        raise BibmillError(error)


def _advice(checked: "Checked") -> str:
    if checked.lost.records:
        return checked.lost.advice()
    return "The workspace is damaged. `bibmill check --repair` rebuilds what it can, and says what else to do."


def _keys_in(file: IO[bytes]) -> list[str]:
    """An editor or a spreadsheet may have saved it."""
    from producers.streams import as_utf8, chunks_of

    try:
        lines = b"".join(as_utf8(chunks_of(file))).decode("utf-8-sig").splitlines()
    except UnicodeError:
        raise UsageError(f"{file.name}: the list of keys is not text in UTF-8.") from None
    if not (keys := [key for line in lines if (key := line.strip().strip('"')) and not key.startswith("#")]):
        raise UsageError(f"{file.name}: there is no key in it, so nothing was removed.")
    return keys
