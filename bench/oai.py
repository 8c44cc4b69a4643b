"""Times pages of OAI-PMH: at the start and the end of a list, of a small set, and of a narrow period."""

import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from uuid import UUID

import click
import requests
from msgspec.structs import replace

from bench.scale.printing import print_table
from bench.synthetic.inputs import marc_dump
from bench.synthetic.marc_formats import iso2709
from bench.web.clients import serving
from mappings.marc_record import SUBFIELD, MarcRecord
from pipeline import api
from pipeline.settings import Settings
from pipeline.web import limits
from pipeline.web.oai.protocol import spelled
from pipeline.web.oai.tokens import Place, token_of
from pipeline.workspace.workspace import Workspace

_FEW = 20
_PLACES = {"start": 0.0, "middle": 0.5, "end": 1.0}
_LISTS = ("ListIdentifiers", "marc21"), ("ListRecords", "marc21"), ("ListRecords", "oai_dc")

Arguments = dict[str, str]


@click.command()
@click.option("--records", type=click.IntRange(3000), default=1_000_000, show_default=True, help="The input's size.")
@click.option("--pages", type=click.IntRange(1), default=20, show_default=True, help="Timed for each row.")
@click.option(
    "--transformed", metavar="WORKSPACE", help="Add to this one, which `bench.scale sources --keep` has left."
)
def main(records: int, pages: int, transformed: str | None) -> None:
    """Transform generated records, and then two small libraries in a run each. It needs no Solr."""
    rows = []
    with tempfile.TemporaryDirectory(prefix="bibmill-oai-") as scratch:
        settings = Settings(workspace=transformed or f"{scratch}/workspace", no_load=True, quiet=True)
        api.run(settings, [] if transformed else [marc_dump(records)])
        for library in "north", "south":
            time.sleep(1)  # For a datestamp of its own.
            (dump := Path(scratch, library)).write_bytes(b"".join(_held(library, number) for number in range(_FEW)))
            api.run(replace(settings, source=library), [dump])
        with serving(settings, Path(scratch)) as server, requests.Session() as session:
            session.trust_env = False
            for state in "Three layers", "After a vacuum":
                for title, asked in _requests(Workspace.open(settings.workspace), pages):
                    timed = [_timed(session, server, arguments) for arguments in asked]
                    items, times = timed[0][0], [took for _, took in timed]
                    rows.append([state, title, str(items), f"{statistics.median(times):.0f}", f"{max(times):.0f}"])
                api.vacuum(settings)
    print(f"{records:,} records\n")
    print_table(["Workspace", "Page", "Items", "Median ms", "Slowest ms"], rows)


def _requests(workspace: Workspace, pages: int) -> Iterator[tuple[str, list[Arguments]]]:
    """Bbids are hashes, so a token for any share of the list can be made without going through it."""
    manifest = workspace.manifest
    step = min(limits.PAGE / manifest.entities["Edition"], 0.1 / pages)
    last = 1 - pages * step - 2 * limits.PAGE / manifest.entities["Edition"]
    for verb, prefix in _LISTS:
        for name, share in _PLACES.items():
            starts = (UUID(int=int((share * last + page * step) * 2**128)) for page in range(pages))
            tokens = (token_of(Place(prefix, "", None, None, start), verb, manifest) for start in starts)
            yield f"{verb}, {prefix}, {name}", [{"verb": verb, "resumptionToken": token} for token in tokens]
    second, third = (spelled(each.time) for each in manifest.publications[-2:])
    narrowed = {
        "A small set": {"set": "north"},
        "From the last run": {"from": third},
        "One earlier run": {"from": second, "until": second},
        "A set without changes": {"set": "north", "from": third},
    }
    for title, arguments in narrowed.items():
        yield title, [{"verb": "ListRecords", "metadataPrefix": "marc21", **arguments}] * pages


def _timed(session: requests.Session, server: str, arguments: Arguments) -> tuple[int, float]:
    """The items on the page, and the milliseconds that it took."""
    started = time.perf_counter()
    answer = session.get(f"http://{server}/oai", params=arguments, timeout=60)
    answer.raise_for_status()
    return answer.content.count(b"</header>"), (time.perf_counter() - started) * 1000


def _held(library: str, number: int) -> bytes:
    fields = {"245": f"00$aSurvey {number} of the {library}", "852": "  $bStacks$hA1"}
    data = [(tag, text.replace("$", SUBFIELD)) for tag, text in fields.items()]
    return iso2709(MarcRecord("00000nam a2200000 a 4500", [("001", str(number)), *data]))


if __name__ == "__main__":
    main()
