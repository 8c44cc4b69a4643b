"""The command: python -m bench.upgrade --help"""

import tempfile
import tomllib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path

import click

from bench.scale.printing import print_table
from bench.scratch_solr import exit_on_sigterm
from bench.speed.versions import new, old, resolved
from bench.upgrade.accounts import add_accounts, broken_accounts
from bench.upgrade.catalogue import Catalogue
from bench.upgrade.decisions import broken_decisions, decide, logged
from bench.upgrade.deliveries import changes, under_new_names
from bench.upgrade.losses import lost_ids, lost_raw, lost_records
from bench.web.clients import serving
from pipeline.settings import Settings, Source
from pipeline.solr.local import LocalSolr

_EXISTING = click.Path(exists=True, resolve_path=True, path_type=Path)


@click.command()
@click.argument("commit")
@click.argument("dumps", nargs=-1, required=True, type=_EXISTING)
@click.option("--night", multiple=True, type=_EXISTING, help="New records for the night. They must delete nothing.")
@click.option("--night-first", is_flag=True, help="A night comes before the backfill, against the changelog's advice.")
@click.option("--keep", type=click.Path(resolve_path=True, path_type=Path), help="Work in this new folder and keep it.")
def main(commit: str, dumps: Sequence[Path], night: Sequence[Path], night_first: bool, keep: Path | None) -> None:
    """COMMIT loads DUMPS, or the sources of a config, and gets decisions and accounts.

    Today's code then follows the changelog's steps, reads a night with changed records, backfills and rebuilds.
    """
    exit_on_sigterm()
    with ExitStack() as stack:
        folder = keep or Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="bibmill-upgrade-")), "site")
        folder.mkdir()
        stack.callback(LocalSolr((folder / "solr").resolve()).stop)
        released, today = (Catalogue(version, folder) for version in (old(resolved(commit)), new()))
        _compare(released, today, list(_sources(dumps)), list(_sources(night)), night_first)


def _sources(paths: Iterable[Path]) -> Iterator[Source]:
    for path in paths:
        if path.suffix != ".toml":
            yield Source(path=str(path))
            continue
        for each in tomllib.loads(path.read_text())["sources"]:
            yield Source(path=str(path.parent / each["path"]), source=each.get("source", ""))


def _compare(
    released: Catalogue, today: Catalogue, dumps: list[Source], added: list[Source], night_first: bool
) -> None:
    released.configure(dumps)
    released.ask("solr", "start", "--port", 0)
    released.ask("run")
    decided, tokens = decide(released), add_accounts(released)
    before, raw, decisions = released.export(), released.parsed(), logged(released)
    print(f"{raw.height:,} raw records, {len(before):,} entities and {len(decisions)} decisions.\n", flush=True)

    judged = [*decided.accepted, *(before[bbid] for bbid in decided.edited)]
    changed = changes(raw, [key for entity in judged for key in entity.sources], today.folder / "night")
    night = ("A night", [*changed, *added], ["run"])
    backfill = ("Backfill", dumps, ["backfill"])
    again = ("The full export again", list(under_new_names(dumps, today.folder / "again")), ["run"])
    steps = [night, backfill, again] if night_first else [backfill, again, night, backfill]

    settings = Settings(workspace=str(today.workspace), solr=today.json("solr", "start")["url"])
    rows = []
    for step, sources, command in (*steps, ("Rebuild", dumps, ["load", "--rebuild"])):
        today.configure(sources)
        print(f"{step}: {today.json(*command)['records']}", flush=True)
        today.ask("verify")
        after = today.export()
        with serving(settings, today.folder) as server:
            accounts = list(broken_accounts(server, tokens))
        losses = {
            "Raw records lost": lost_raw(raw, today.parsed()),
            "Records in no entity": list(lost_records(before, after)),
            "Ids lost": list(lost_ids(today, before, after)),
            "Decisions lost": list(decisions - logged(today)),
            "Decisions not in force": list(broken_decisions(today, decided, after)),
            "Accounts broken": accounts,
        }
        rows.append([step, f"{len(after):,}", *(f"{len(lost):,}" for lost in losses.values())])
        for kind, lost in losses.items():
            print(*(f"  {kind}: {each}\n" for each in sorted(lost)), sep="", end="", flush=True)
    print_table(["After", "Entities", *losses], rows)


if __name__ == "__main__":
    main()
