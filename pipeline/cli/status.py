"""The `status` and `report` commands."""

from typing import TYPE_CHECKING

import click

from pipeline.cli.options import SOLR, WORKSPACE, json_option, with_settings
from pipeline.cli.printing import print_json, print_table, print_text
from pipeline.settings import Settings
from pipeline.wording import counted

if TYPE_CHECKING:
    from pipeline.report import Status

_RUNS_LISTED = 5


@click.command()
@with_settings(*WORKSPACE, *SOLR, "rules", "no_load")
@click.option("--prometheus", is_flag=True, help="Print metrics in Prometheus's text format.")
@json_option
def status(settings: Settings, prometheus: bool, as_json: bool) -> None:
    """Show the counts, the last runs, and what needs doing."""
    from pipeline.report import metrics, status

    if prometheus and as_json:
        raise click.UsageError("Give either --json or --prometheus.")
    found = status(settings)
    if as_json:
        print_json(found)
    elif prometheus:
        click.echo(metrics(found).encode(), nl=False)
    else:
        _print_holdings(found)
        _print_runs(found)
        _print_outlook(found)


@click.command()
@with_settings(*WORKSPACE, *SOLR, "rules", "no_load")
@click.option("-o", "--output", metavar="FILE", default="report.html", show_default=True, help="Where to write.")
@click.option("--run", type=int, metavar="N", help="The run to report on.  [default: the last that ran a stage]")
def report(settings: Settings, output: str, run: int | None) -> None:
    """Write an HTML page on a run and the catalogue."""
    from pipeline.report import write_report

    print_text(str(write_report(settings, output, run=run)))


def _print_holdings(found: "Status") -> None:
    print_text(f"Workspace {found.workspace}\n")
    if not found.entities:
        print_text("It holds no entities.")
        return
    rows = [(source, sum(counts.values()), counts) for source, counts in found.records.items()]
    rows.append(("Entities", sum(found.entities.values()), found.entities))
    print_table(
        [(name, *(counts.get(type_, "") for type_ in found.entities), total) for name, total, counts in rows],
        ["Records", *found.entities, "All"],
    )


def _print_runs(found: "Status") -> None:
    from pipeline.report.wording import duration, moment

    rows = []
    for run in found.runs[:_RUNS_LISTED]:
        records, solr = run.summary.records, run.summary.solr
        counts = (records.read, records.rejected, run.entities_changed, solr.posted if solr else "")
        took = duration(run.seconds) if run.has_ended else ""
        rows.append((run.number, run.command, moment(run.started), took, run.outcome, *counts))
    if rows:
        print_text()
        print_table(rows, ["Run", "Command", "Started", "Took", "Outcome", "Read", "Rejected", "Changed", "Posted"])


def _print_outlook(found: "Status") -> None:
    print_text()
    if (solr := found.solr) and solr.state == "current":
        print_text(f"Solr is up to date: {solr.documents:,} documents in {found.collection} at {solr.url}.")
    if runs := found.undoable_runs:
        print_text(f"`bibmill undo` would take back run {runs[0]}, and can go back {counted(len(runs), 'run')}.")
    for advice in found.advice or ["There is nothing to do."]:
        print_text(advice)
