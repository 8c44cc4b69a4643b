"""The commands for a first day: `demo`, `init` and `manual`."""

import shlex
from pathlib import Path
from typing import Any

import click
from msgspec.structs import replace
from platformdirs import user_data_path

from mappings.spelling import did_you_mean
from pipeline.bundled import CHANGELOG, MANUAL, SAMPLES
from pipeline.cli.options import CLUSTER, SOLR, api, dry_run_option, with_settings
from pipeline.cli.outcome import outcome_option, print_summary
from pipeline.cli.printing import print_text
from pipeline.errors import RefusedError, UsageError
from pipeline.settings import Settings

_DEMO_COLLECTION = "bibmill-demo"
_DEMO_QUERY = "the hobbit"
_KEPT = "no_load", "workers", "scheduler", "quiet", "solr", "solr_user", "solr_password", "solr_ca", "solr_home"
"""With the local Solr's port and heap, the settings that say where to work. Those of a real catalogue stay out."""
_STARTER = Path(__file__).with_name("starter.toml")


@click.command()
@click.option("-w", "--workspace", "folder", help="Where to keep the demo's data.  [default: your data folder]")
@click.option("--collection", "name", metavar="NAME", help=f"[default: {_DEMO_COLLECTION}]")
@with_settings(SOLR[0], "no_load", *CLUSTER, "quiet")
@dry_run_option
@outcome_option
def demo(settings: Settings, folder: str | None, name: str | None, dry_run: bool, as_json: bool) -> None:
    """Load the bundled samples and search them. They get a workspace and a collection of their own."""
    kept: dict[str, Any] = {key: getattr(settings, key) for key in (*_KEPT, "solr_port", "solr_heap")}
    workspace = folder or str(user_data_path("bibmill") / "demo")
    settings = replace(Settings(**kept), workspace=workspace, collection=name or _DEMO_COLLECTION)
    dumps = sorted(path for path in SAMPLES.iterdir() if path.is_dir())
    try:
        summary = api.run(settings, dumps, dry_run=dry_run)
    except RefusedError:
        if name:
            raise
        summary = api.run(settings, dumps, rebuild=True, dry_run=dry_run)  # An earlier demo has left its collection.
    print_summary(settings, summary, as_json, dry_run=dry_run)
    if not (as_json or dry_run or settings.quiet):
        _show_around(settings)


def _show_around(settings: Settings) -> None:
    stored = f"-w {shlex.quote(settings.workspace)}"
    loaded = f"--collection {settings.collection}" + (f" -u {shlex.quote(settings.solr)}" if settings.solr else "")
    steps = {"Why records were joined": f"explain gnd:118623222 {stored}"}
    if settings.no_load:
        steps["The web catalogue, without search"] = f"serve {stored} --no-load"
    else:
        from pipeline.cli.search_results import print_search
        from pipeline.search import search

        print_text(f"\n$ bibmill search {shlex.quote(_DEMO_QUERY)} {loaded}")
        print_search(search(settings, _DEMO_QUERY, by_work=True, limit=5, facet_limit=0), 0)
        steps["The web catalogue, at http://127.0.0.1:8000/"] = f"serve {stored} {loaded}"
    for what, command in (steps | {"A config for your own records": "init"}).items():
        print_text(f"\n{what}:\n    bibmill {command}")


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path), default="bibmill.toml")
def init(file: Path) -> None:
    """Write a commented config to FILE, by default bibmill.toml. It has entries for LOC, DNB and Open Library."""
    file.parent.mkdir(parents=True, exist_ok=True)
    try:
        with file.open("x", encoding="utf-8") as config:
            config.write(_STARTER.read_text(encoding="utf-8"))
    except FileExistsError:
        raise UsageError(f"{file} is there already, and was left as it is. Name another file.") from None
    (incoming := file.parent / "incoming").mkdir(exist_ok=True)
    option = "" if file == Path("bibmill.toml") else f" -c {shlex.quote(str(file))}"
    print_text(f"Wrote {file}. Put an export into {incoming}/, or choose a source in the file.")
    print_text(f"Then run `bibmill run{option}`.")


@click.command()
@click.argument("page", required=False)
def manual(page: str | None) -> None:
    """Print a PAGE of the manual, or list its pages."""
    pages = {path.stem.lower(): path for path in (*sorted(MANUAL.glob("*.md")), CHANGELOG)}
    if page is None:
        for name, path in pages.items():
            print_text(f"{name:16}{path.read_text(encoding='utf-8').partition(chr(10))[0].lstrip('# ')}")
    elif (name := page.lower().removesuffix(".md")) in pages:
        click.echo_via_pager(pages[name].read_text(encoding="utf-8"))
    else:
        raise UsageError(f"The manual has no page {page!r}.{did_you_mean(name, pages)} `bibmill manual` lists them.")
