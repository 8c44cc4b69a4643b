"""The benchmarks of scale. Each prints Markdown tables."""

import tempfile
from pathlib import Path

import click

from bench.scale.hub import measure_hub
from bench.scale.s3 import measure_s3
from bench.scale.sources import measure_sources
from bench.scale.tasks import measure_tasks
from bench.scratch_solr import exit_on_sigterm


@click.group()
@click.pass_context
def main(context: click.Context) -> None:
    """Measure what must not grow faster than the catalogue."""
    exit_on_sigterm()
    context.obj = Path(context.with_resource(tempfile.TemporaryDirectory(prefix="bibmill-scale-")))


@main.command()
@click.option("--records", type=click.IntRange(300), default=2500, show_default=True, help="The smaller input.")
@click.option(
    "--growth", type=click.IntRange(2), default=2, show_default=True, help="How many times that the other is."
)
@click.option("--shrink", type=click.IntRange(1), default=1000, show_default=True, help="What sizes are divided by.")
@click.option(
    "--fan-in", type=click.IntRange(2), default=16, show_default=True, help="The most files of a layer a task reads."
)
@click.pass_obj
def tasks(scratch: Path, records: int, growth: int, shrink: int, fan_in: int) -> None:
    """Shrink tasks and files, and count what it costs to hand them out."""
    measure_tasks(scratch, (records, records * growth), shrink, fan_in)


@main.command()
@click.option("--links", type=click.IntRange(1), default=1_000_000, show_default=True, help="The links to each hub.")
@click.option("--workers", type=click.IntRange(0), default=2, show_default=True)
@click.pass_obj
def hub(scratch: Path, links: int, workers: int) -> None:
    """Load, show and rename a subject, an author and a publisher with very many links each."""
    measure_hub(scratch, links, workers)


@main.command()
@click.option("--records", type=click.IntRange(300), default=40_000, show_default=True, help="The size of the input.")
@click.option("--shrink", type=click.IntRange(1), default=4, show_default=True, help="What sizes are divided by.")
def s3(records: int, shrink: int) -> None:
    """Count the bytes fetched from an S3 server on loopback, beside those that are used."""
    measure_s3(records, shrink)


@main.command()
@click.option("--records", type=click.IntRange(3000), default=10_000_000, show_default=True, help="Of all sources.")
@click.option("--changes", type=click.IntRange(1), default=10_000, show_default=True, help="The night's records.")
@click.option("--only-titles", is_flag=True, help="Load MARC titles alone, in plain ISO 2709.")
@click.option(
    "--keep",
    type=click.Path(file_okay=False, path_type=Path),
    help="A folder for the workspace and Solr's data, which then stay. A run that failed there goes on.",
)
@click.pass_obj
def sources(scratch: Path, records: int, changes: int, keep: Path | None, only_titles: bool) -> None:
    """Load the three sources in their real proportions into a Solr of its own, then a night, and then search."""
    if keep:
        keep.mkdir(parents=True, exist_ok=True)
    measure_sources(keep or scratch, records, changes, only_titles=only_titles)


if __name__ == "__main__":
    main()
