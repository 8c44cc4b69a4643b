"""python -m bench.web"""

import random
import statistics
import tempfile
from contextlib import ExitStack
from itertools import islice
from pathlib import Path

import click

from bench.scale.printing import print_table
from bench.scratch_solr import scratch_solr, wait_until_idle
from bench.web import catalogue
from bench.web.clients import Timed, ask, serving
from pipeline.settings import Settings
from pipeline.workspace.workspace import Workspace

_PAGES = {"Results": catalogue.searches, "An entity": catalogue.entities, "A hub": catalogue.hubs}


@click.command()
@click.option("--records", default=300_000, show_default=True, help="Generated from the corpus in BIBMILL_CORPUS.")
@click.option("--hub-links", default=50_000, show_default=True, help="Further records, all on one subject.")
@click.option("--clients", default=8, show_default=True)
@click.option("--requests", default=1000, show_default=True, help="Timed for each row, after as many to warm up.")
@click.option("--loaded", nargs=3, metavar="WORKSPACE SOLR COLLECTION", help="Take this catalogue, and build none.")
def main(records: int, hub_links: int, clients: int, requests: int, loaded: tuple[str, str, str] | None) -> None:
    """Time pages of `bibmill serve`, on a Solr of its own. The defaults make a little over a million entities."""
    with ExitStack() as resources:
        folder = Path(resources.enter_context(tempfile.TemporaryDirectory(prefix="bibmill-web-")))
        if loaded:
            settings = Settings(workspace=str(Path(loaded[0]).resolve()), solr=loaded[1], collection=loaded[2])
        else:
            solr = resources.enter_context(scratch_solr())
            settings = Settings(workspace=str(folder / "workspace"), solr=solr.url)
            catalogue.load(settings, folder, records, hub_links)
            wait_until_idle(solr)
        found, total = catalogue.survey(settings, 4 * requests), Workspace.open(settings.workspace).manifest.total
        server = resources.enter_context(serving(settings, folder))
        rows = []
        for name, paths_of in _PAGES.items():
            paths = list(islice(paths_of(found, random.Random(name)), 2 * requests))
            if paths_of is catalogue.hubs:
                first = [f"/entity/{bbid}" for bbid in found.hubs]
                rows.append(_row("A hub, for the first time", ask(server, first, 1), 1))
            ask(server, paths[:requests], clients)
            rows.append(_row(name, ask(server, paths[requests:], clients), clients))
    print(f"{total:,} entities. The hubs have {min(found.hubs.values()):,} to {max(found.hubs.values()):,} links.\n")
    print_table(["Page", "Clients", "Median ms", "95th percentile ms", "Slowest ms", "Pages a second", "Errors"], rows)


def _row(name: str, timed: Timed, clients: int) -> list[str]:
    times = timed.milliseconds
    slow = statistics.quantiles(times, n=20, method="inclusive")[-1]
    figures = clients, statistics.median(times), slow, max(times), len(times) / timed.seconds, timed.errors
    return [name, *(f"{figure:.0f}" for figure in figures)]


if __name__ == "__main__":
    main()
