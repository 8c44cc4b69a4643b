"""The targets, and how each is measured. The rows run in the order that they have here."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

import click

from bench.speed import curl
from bench.speed.runs import REPEATS, Runs
from bench.synthetic import inputs, marc
from bench.synthetic.inputs import marc_dump, marcxml_dump, open_library_dump


class Result(NamedTuple):
    target: str
    figure: str
    met: bool
    basis: str


class Row(NamedTuple):
    title: str
    measure: Callable[[Runs], Result]
    needs_solr: bool = False


def _rate(target: float, ours: float, theirs: float, count: int, rival: str) -> Result:
    basis = f"{ours:.1f} s, {count / ours:,.0f}/s; {rival} {theirs:.1f} s, {count / theirs:,.0f}/s"
    return Result(f"≥ {target:g} ×", f"{theirs / ours:.2f} ×", theirs / ours >= target, basis)


def _produce(dump: Callable[[int], Path], target: float, runs: Runs) -> Result:
    path = dump(runs.records)
    return _rate(target, runs.produce(path), runs.baseline(path), runs.records, "baseline")


def _two_workers(dump: Callable[[int], Path], runs: Runs) -> Result:
    path = dump(runs.records)
    return _rate(1.7, runs.produce(path), runs.produce(path, workers=1), runs.records, "one worker")


def _no_load(runs: Runs) -> Result:
    result = _rate(1, runs.unloaded.seconds, runs.baseline(marc_dump(runs.records)), runs.records, "baseline")
    entities, peak = runs.unloaded.summary["entities"]["total"], runs.unloaded.peak_bytes
    return result._replace(basis=f"{result.basis}; {entities:,} entities; {peak / 1e6:,.0f} MB")


def _load(runs: Runs) -> Result:
    posted = runs.loaded.summary["solr"]["posted"]
    if posted != runs.documents.count:
        raise click.ClickException(f"`load` posted {posted:,} documents, but curl has {runs.documents.count:,}.")
    return _rate(0.9, runs.loaded.seconds, curl.post(runs.solr, runs.documents), posted, "curl")


def _again(runs: Runs) -> Result:
    again = runs.night(marc_dump(runs.records), runs.records)
    work, posted = again.seconds - runs.start_up, (again.summary["solr"] or {}).get("posted", 0)
    basis = f"{again.seconds:.1f} s, less {runs.start_up:.1f} s for `--help`"
    return Result("< 3 s, 0 posted", f"{work:.1f} s, {posted:,}", work < 3 and not posted, basis)


def _share_of_full(target: float, runs: Runs, path: Path, count: int) -> Result:
    night = runs.night(path, count)
    share, solr = night.seconds / runs.full_seconds, night.summary["solr"]
    basis = f"{night.seconds:.1f} s of {runs.full_seconds:.1f} s" + (f"; {solr['posted']:,} posted" if solr else "")
    return Result(f"< {target:.0%}", f"{share:.1%}", share < target, basis)


def _changed_dump(runs: Runs) -> Result:
    return _share_of_full(0.25, runs, inputs.changed_dump(runs.records), runs.records)


def _update(runs: Runs) -> Result:
    return _share_of_full(0.1, runs, inputs.update(runs.records), inputs.update_size(runs.records))


def _quick(seconds: float) -> Result:
    return Result("< 1 s", f"{seconds:.2f} s", seconds < 1, f"median of {REPEATS}")


def _search(runs: Runs) -> Result:
    _ = runs.loaded
    return _quick(median(runs.catalogue.search("history").seconds for _ in range(REPEATS)))


def _show(runs: Runs) -> Result:
    _ = runs.unloaded
    return _quick(median(runs.catalogue.show(marc.key(0)).seconds for _ in range(REPEATS)))


def _times(limit: float, small: float, large: float) -> Result:
    return Result(
        f"≤ {limit:g} ×", f"{large / small:.2f} ×", large / small <= limit, f"{small:.1f} s, then {large:.1f} s"
    )


def _memory(runs: Runs) -> Result:
    small, large = (max(size.full.peak_bytes, size.update.peak_bytes) / 1e9 for size in runs.growth)
    met = large / small <= 1.5 and large < 2
    return Result("≤ 1.5 ×, < 2 GB", f"{large / small:.2f} ×", met, f"{small:.2f} GB, then {large:.2f} GB")


AT_ONE_SIZE = {
    "iso": Row("`produce`, ISO 2709", partial(_produce, marc_dump, 3)),
    "xml": Row("`produce`, MARCXML", partial(_produce, marcxml_dump, 4)),
    "openlibrary": Row("`produce`, Open Library, gzip", partial(_produce, open_library_dump, 0.5)),
    "workers-iso": Row("two workers, ISO 2709", partial(_two_workers, marc_dump)),
    "workers-gzip": Row("two workers, one gzip file", partial(_two_workers, open_library_dump)),
    "no-load": Row("`run --no-load`, ISO 2709", _no_load),
    "load": Row("`load`", _load, needs_solr=True),
    "again": Row("the same files again", _again),
    "changed": Row("a full dump, 1% changed", _changed_dump),
    "update": Row("an update file of 1%", _update),
    "help": Row("`--help`", lambda runs: _quick(runs.start_up)),
    "show": Row("`show`", _show),
    "search": Row("`search`", _search, needs_solr=True),
}
AT_TEN_TIMES = {
    "scale-time": Row("time", lambda runs: _times(12, *(size.full.seconds for size in runs.growth))),
    "scale-memory": Row("peak memory of one process", _memory),
    "scale-update": Row("the same update file", lambda runs: _times(2, *(size.update.seconds for size in runs.growth))),
}
