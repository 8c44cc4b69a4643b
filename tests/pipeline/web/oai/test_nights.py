"""Harvesters follow a catalogue through all that can happen to it. The clock is the test's."""

import asyncio
import shutil
import tarfile
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path
from types import SimpleNamespace

import httpx
import pytest
from msgspec.structs import replace

from pipeline import api, review
from pipeline.errors import UsageError
from pipeline.settings import Tenant, load_settings, of_tenant
from pipeline.tasks import job
from pipeline.web import limits
from pipeline.web.accounts import users
from pipeline.web.app import create_app
from pipeline.web.oai import routes
from pipeline.web.site import Site
from pipeline.workspace import datestamps
from pipeline.workspace.tables import ENTITIES
from pipeline.workspace.workspace import Workspace
from tests.pipeline.mill import Mill, book, deletion, isbn, marc
from tests.pipeline.web.oai.harvesting import Harvester, Mirror, errors, headers, texts

FORMATS = Path(__file__).parents[2] / "workspace/formats"
HELD = "852 ## $bStacks$hA1"


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    """A second passes each time that anybody looks at it."""
    ticking = SimpleNamespace(time=count(1_800_000_000).__next__)
    monkeypatch.setattr(datestamps, "time", ticking)
    monkeypatch.setattr(routes, "time", ticking)
    monkeypatch.setattr(limits, "PAGE", 3)


class InProcess:
    """A client of a server that has just been started in this process."""

    def __init__(self, settings):
        self._transport, self.headers = httpx.ASGITransport(create_app(Site(settings))), {}

    def get(self, path, params=None):
        request = httpx.Request("GET", f"http://localhost{path}", params=params, headers=self.headers)

        async def answer():
            await (response := await self._transport.handle_async_request(request)).aread()
            return response

        with ThreadPoolExecutor(1) as thread:  # A browser's tests leave an event loop running in this one.
            return thread.submit(asyncio.run, answer()).result()


def harvester_of(settings, path="/oai"):
    return Harvester(InProcess(settings), path)


def held(number, *fields, **options):
    return book(number, f"Ledger {number}", f"020 ## $a{isbn(number)}", HELD, *fields, year=1900 + number, **options)


@pytest.fixture(scope="module")
def first_night(tmp_path_factory):
    mill = Mill(tmp_path_factory.mktemp("first"))
    mill.run(*map(held, range(1, 9)))
    return mill


@pytest.fixture
def mill(first_night, tmp_path):
    mill = Mill(tmp_path, max_deleted=1, max_fill_drop=1, keep_runs=1, keep_publishes=1, discard_votes=1)
    shutil.copytree(first_night.settings.workspace, mill.settings.workspace)
    return mill


def titles(mill, library=""):
    found = (each for each in api.entities(mill.settings) if each.facts.type == "Edition" or each.records)
    return {each.bbid for each in found if library in ("", *(holding.library for holding in each.facts.holdings))}


def test_mirrors_of_the_catalogue_and_of_sets_follow_every_kind_of_change(mill):
    harvester, settings, seen = harvester_of(mill.settings), mill.settings, set()
    mirrors = {library: Mirror(harvester, library) for library in ("", "loc", "north")}

    def check(changes=None):
        came = {library: mirror.catch_up() for library, mirror in mirrors.items()}
        assert changes in (None, len(came[""]))
        for library, mirror in mirrors.items():
            assert mirror.records.keys() == titles(mill, library)
            assert mirror.records.items() <= mirrors[""].records.items()
        (fresh := Mirror(harvester)).catch_up()
        assert fresh.records == mirrors[""].records
        seen.update(fresh.records)

    check(8)
    mill.run(held(1, agency=""), held(2, agency=""), held(9, agency=""), source="north")
    check(3)
    mill.run(deletion(1, agency="", day=2), source="north")  # The edition stays, and leaves one set.
    check(1)
    mill.run(deletion(3, day=2), held(4, "504 ## $aIndexed.", day=2), held(10))
    check(3)
    review.merge(settings, "loc:5", "loc:6", by="ann")
    review.discard(settings, "loc:7", by="ann")
    api.normalize(settings)
    check(3)
    api.undo(settings)
    check()
    api.vacuum(settings)
    check(0)
    mill.run(held(1, agency="", day=3), source="north")  # It comes back to the set.
    check(1)

    everything = harvester.listed()
    assert sorted(header.bbid for header in everything) == sorted(seen)
    assert len(seen - titles(mill)) == 3  # One was merged, one discarded and one undone.
    assert [header.is_deleted for header in harvester.listed(set="north")] == [False] * 3


def test_a_series_is_an_item_while_it_has_a_title_record(mill):
    mirror = Mirror(harvester_of(mill.settings))
    serial = marc(50, f"008 240101c19509999xx  u m{' ' * 13}eng d", "245 00 $aOrchard papers", HELD, kind="as")
    mill.run(serial, held(11, "830 #0 $aOrchard papers$w(DLC)50"))
    series = mill.show("loc:50")
    mirror.catch_up()
    assert (series.facts.type, series.bbid in mirror.records) == ("Series", True)
    mill.run(deletion(50, day=2, kind="as"))
    mirror.catch_up()
    assert (mirror.records.keys(), series.bbid in mirror.records) == (titles(mill), False)


@pytest.mark.parametrize("also_after", [False, True])
def test_a_harvest_at_any_moment_of_a_run_misses_nothing_on_its_next_turn(mill, monkeypatch, also_after):
    mirror, write = Mirror(harvester_of(mill.settings)), job.write_manifest
    mirror.catch_up()
    turns = count(1)

    def write_between_harvests(store, manifest, **options):
        is_news = manifest.normalized != Workspace.open(store).manifest.normalized
        if is_news:
            mirror.catch_up()
        write(store, manifest, **options)
        if is_news and also_after:
            mirror.catch_up()
            assert (next(turns), mirror.records.keys()) == (1, titles(mill))

    monkeypatch.setattr(job, "write_manifest", write_between_harvests)
    mill.run(deletion(1, day=2), held(9))
    mirror.catch_up()
    assert (mirror.records.keys(), mirror.catch_up()) == (titles(mill), [])


def test_what_a_killed_run_has_published_comes_with_every_harvest_until_the_next_run(mill, monkeypatch):
    mirror, write = Mirror(harvester_of(mill.settings)), job.write_manifest
    manifests = []

    def write_after_a_harvest(store, manifest, **options):
        if not manifest.publications[-1].is_settled:
            mirror.catch_up()
            manifests.append(manifest)
        write(store, manifest, **options)

    with monkeypatch.context() as patch:
        patch.setattr(job, "write_manifest", write_after_a_harvest)
        mill.run(held(9))
    write(Workspace.open(mill.settings.workspace).store, manifests[0])
    assert [len(mirror.catch_up()) for _ in range(2)] == [1, 1]
    api.normalize(mill.settings)
    assert [len(mirror.catch_up()) for _ in range(2)] == [1, 0]


def test_a_token_survives_a_restart_a_run_and_a_vacuum_but_is_no_other_workspace_s(mill, tmp_path):
    before = harvester_of(mill.settings).listed()
    (token,) = texts(next(harvester_of(mill.settings).pages()), "resumptionToken")
    mill.run(*(held(number, "504 ## $aIndexed.", day=2) for number in range(1, 9, 2)))
    api.vacuum(mill.settings)
    rest = harvester_of(mill.settings).listed(resumptionToken=token, metadataPrefix="")
    assert [header.bbid for header in rest] == [header.bbid for header in before[3:]]

    (other := Mill(tmp_path / "other")).run(book(1, "Held nowhere"))
    stranger = harvester_of(other.settings)
    assert errors(stranger.ask("ListIdentifiers", resumptionToken=token)) == ["badResumptionToken"]
    assert errors(stranger.ask("ListSets")) == errors(next(stranger.pages(set="loc"))) == ["noSetHierarchy"]


def test_a_period_has_only_what_last_changed_in_it_and_its_list_ends_well_if_the_rest_has_moved_on(mill):
    harvester = harvester_of(mill.settings)
    until = harvester.listed()[0].datestamp
    pages = harvester.pages(until=until)
    next(pages)
    mill.run(*(held(number, "504 ## $aIndexed.", day=2) for number in range(1, 9)))
    assert [(errors(page), texts(page, "resumptionToken")) for page in pages] == [([], [None])]
    mill.run(held(1, "504 ## $aIndexed again.", day=3))
    second, third = sorted({header.datestamp for header in harvester.listed()})
    for _ in "as it is", "compacted":
        assert [len(harvester.listed(from_=each, until=each)) for each in (until, second, third)] == [0, 7, 1]
        api.vacuum(mill.settings)


@pytest.mark.parametrize("lost", ["index", "entities"])
def test_a_repair_keeps_deletions_and_tells_of_what_has_changed_with_it(mill, lost):
    harvester = harvester_of(mill.settings)
    mill.run(deletion(1, day=2))
    (mirror := Mirror(harvester, "loc")).catch_up()
    deleted = {header.bbid for header in harvester.listed(set="loc") if header.is_deleted}
    api.produce(mill.settings, mill.write(deletion(2, day=2), book(3, "Ledger 3", day=2)))
    shutil.rmtree(Path(mill.settings.workspace, lost))
    assert api.check(mill.settings, repair=True).repaired
    mirror.catch_up()
    assert (mirror.records.keys(), len(mirror.records)) == (titles(mill, "loc"), 5)
    assert deleted < {header.bbid for header in harvester.listed(set="loc") if header.is_deleted}


@pytest.mark.parametrize("sample", ["1-busy", "2"])
def test_an_upgraded_workspace_has_all_its_editions_and_their_changes(tmp_path, monkeypatch, sample):
    monkeypatch.setattr(limits, "PAGE", 100)
    with tarfile.open(FORMATS / f"{sample}.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    mill = Mill(tmp_path, workspace=str(next(tmp_path.rglob("manifest.json")).parent))
    came = (mirror := Mirror(harvester_of(mill.settings))).catch_up()
    rows = Workspace.open(mill.settings.workspace).scan(ENTITIES, ["type", "live"])
    ended = {bbid for some in rows for bbid in some.filter(type="Edition", live=False)["bbid"]}
    assert (mirror.records.keys(), {each.bbid for each in came if each.is_deleted}) == (titles(mill), ended)
    assert "bibmill backfill" in texts(harvester_of(mill.settings).ask("ListSets"), "error")[0]
    mill.run(held(1))
    mirror.catch_up()
    assert mirror.records.keys() == titles(mill)
    assert "bibmill backfill" in texts(harvester_of(mill.settings).ask("ListSets"), "error")[0]


def test_each_tenant_has_its_own_identifiers_and_a_private_one_needs_a_token(mill, tmp_path):
    (other := Mill(tmp_path / "other")).run(held(1))
    tenants = {
        "north": Tenant(workspace=mill.settings.workspace, collection="north"),
        "south": Tenant(workspace=other.settings.workspace, collection="south", private=True),
    }
    given = {"admin_email": "desk@example.org", "public_url": "http://books.example.org"}
    settings = replace(mill.settings, workspace=str(tmp_path / "none"), accounts=str(tmp_path / "a.sqlite"), **given)
    settings = replace(settings, tenants=tenants)
    north, south = (harvester_of(settings, f"/t/{name}/oai") for name in tenants)
    assert texts(north.ask("Identify"), "adminEmail") == ["desk@example.org"]
    assert len(north.listed()) == 8
    for verb in "Identify", "ListSets", "ListIdentifiers&metadataPrefix=oai_dc":
        assert south.client.get(f"/t/south/oai?verb={verb}").status_code == 401

    users.add_user(of_tenant(settings, "south"), "ann", "correct horse", ["south"])
    south.client.headers["Authorization"] = f"Bearer {users.new_token(settings, 'ann')}"
    page = next(south.pages())
    (identifier,) = texts(page, "identifier")
    assert identifier == f"oai:books.example.org:south:{headers(page)[0].bbid}"
    assert errors(north.ask("GetRecord", identifier=identifier, metadataPrefix="oai_dc")) == ["idDoesNotExist"]


@pytest.mark.parametrize(("name", "meant"), [("admin_email", "an e-mail address"), ("oai_namespace", "a domain name")])
def test_a_setting_that_would_make_answers_invalid_is_refused(name, meant):
    with pytest.raises(UsageError, match=meant):
        load_settings(**{name: "desk"})
