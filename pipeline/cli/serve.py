"""The `serve` command."""

from contextlib import suppress

import click
from msgspec.structs import replace

from pipeline.cli.options import CLUSTER, SOLR, WORKSPACE, with_settings
from pipeline.errors import Interrupted
from pipeline.settings import Settings


@click.command()
@with_settings(*WORKSPACE, *SOLR, "no_load", *CLUSTER)
@click.option("--host", metavar="ADDRESS", help="Where to listen.  [default: 127.0.0.1]")
@click.option("--port", type=click.IntRange(0, 65535), metavar="N", help="0 takes a free one.  [default: 8000]")
def serve(settings: Settings, host: str | None, port: int | None) -> None:
    """Serve the web catalogue and its APIs."""
    from pipeline.web import server

    settings = replace(settings, host=host or settings.host, port=settings.port if port is None else port)
    with suppress(Interrupted):  # It is how a server is meant to end.
        server.serve(settings, lambda url: print(f"Serving the catalogue at {url}", flush=True))
