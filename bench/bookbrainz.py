"""Loads a generated BookBrainz dump in which every entity has five revisions, and measures the memory that takes."""

import bz2
import random
import sys
import tempfile
from pathlib import Path
from typing import Any

import click

from bench.scratch_solr import exit_on_sigterm
from bench.speed.commands import measure
from bench.synthetic.bookbrainz import Site
from bench.synthetic.numbers import isbn13
from bench.synthetic.vocabulary import forenames, surnames, title_words

ALLOWED_BYTES = 2 * 10**9
_BOOKS = 3
_ENTITIES_AN_AUTHOR = 3 + 3 * _BOOKS


def generated(entities: int) -> Site:
    """Each author has a publisher, a series, and three works with a group and an edition each."""
    site, chance = Site(), random.Random(0)

    def words(count: int) -> str:
        return " ".join(title_words()[chance.randrange(100, 20_000)] for _ in range(count)).capitalize()

    for number in range(entities // _ENTITIES_AN_AUTHOR):
        forename, surname = forenames()[chance.randrange(2000)].title(), surnames()[chance.randrange(50_000)].title()
        name, born = f"{forename} {surname}", chance.randrange(1800, 1990)
        ids = {"VIAF": str(number + 1), "OpenLibrary Author ID": f"OL{number + 1}A"}
        author = site.add("Author", name, sort_name=f"{surname}, {forename}", type="Person", begin=(born,), ids=ids)
        publisher, series = site.add("Publisher", f"{words(2)} Press"), site.add("Series", words(3))
        edits = {author: 1, publisher: 4, series: 1}
        for volume in range(1, _BOOKS + 1):
            title, credit = words(chance.randrange(2, 6)), {author: name}
            work, group = site.add("Work", title, languages=["eng"]), site.add("EditionGroup", title, credit=credit)
            facts: dict[str, Any] = {"credit": credit, "group": group, "publishers": [publisher], "languages": ["eng"]}
            facts |= {"ids": {"ISBN-13": isbn13(number * _BOOKS + volume)}, "released": [(born + 25 + volume,)]}
            edition = site.add("Edition", title, "", pages=chance.randrange(50, 900), format="Paperback", **facts)
            site.relate(author, "Writer", work)
            site.relate(edition, "Contains", work)
            site.relate(work, "Work Series", series, str(volume))
            edits |= {work: 1, group: 4, edition: 3}
        for bbid, count in edits.items():
            for _ in range(count):
                site.edit(bbid, aliases=[words(3)], annotation=words(20))
    return site


@click.command()
@click.option("--records", type=click.IntRange(_ENTITIES_AN_AUTHOR), default=300_000, show_default=True)
@click.option("--workers", type=click.IntRange(0), default=2, show_default=True)
def main(records: int, workers: int) -> None:
    """Load so many entities without Solr, and then the same dump under another name. Fails above 2 GB."""
    exit_on_sigterm()
    with tempfile.TemporaryDirectory(prefix="bibmill-bookbrainz-") as scratch:
        folder, peaks = Path(scratch), []
        with bz2.open(folder / "first.sql.bz2", "wb") as file:
            size = sum(map(file.write, generated(records).dump()))
        (folder / "next.sql.bz2").hardlink_to(folder / "first.sql.bz2")
        print(
            f"{size / 1e6:,.0f} MB of SQL.\n\n| Dump | Entities | Seconds | Largest process, MB | All processes, MB |"
        )
        print("|---|---:|---:|---:|---:|")
        for name in "first", "next":
            command = sys.executable, "-m", "bibmill", "run", f"{name}.sql.bz2", "--no-load", "--json"
            run = measure(folder, [*command, "--workers", workers], {"PYTHONPATH": str(Path(__file__).parents[1])})
            figures = run.summary["entities"]["total"], run.seconds, run.peak_bytes / 1e6, run.peak_sum_bytes / 1e6
            print(f"| {name} | {' | '.join(f'{each:,.0f}' for each in figures)} |", flush=True)
            peaks.append(run.peak_sum_bytes)
    if max(peaks) > ALLOWED_BYTES:
        raise click.ClickException("That is more than 2 GB.")


if __name__ == "__main__":
    main()
