"""What a stranger, who lacks the local Solr's secret, can and cannot do."""

import os
import pickle
import socket
import struct
from contextlib import suppress
from urllib.parse import urlsplit

import pytest
import requests

from pipeline.errors import TryLaterError, UsageError
from pipeline.settings import Settings, Tenant
from pipeline.solr import admin, home, processes
from pipeline.solr.connection import Connection
from pipeline.solr.discovery import connect
from tests.pipeline.load.library import Library
from tests.pipeline.solr.names import unused_name

SESSION_NEEDS_LOGIN = -124


@pytest.fixture(scope="module")
def catalogues(solr_url, tmp_path_factory):
    """A public catalogue on two shards, and a private one."""

    def loaded(name, title, **more):
        workspace = str(tmp_path_factory.mktemp(name))
        settings = Settings(workspace=workspace, solr=solr_url, collection=name, workers=0, **more)
        library = Library(settings).put(range(10), title)
        library.load()
        return library

    with unused_name(solr_url) as prefix:
        yield loaded(f"{prefix}public", "Atlas", shards=2), loaded(f"{prefix}private", "Diary", private=True)


@pytest.fixture(scope="module")
def names(catalogues, solr_url):
    public, private = catalogues
    cores = Connection(solr_url).admin("cores", {"action": "STATUS"})["status"]
    return {
        "solr": solr_url,
        "public": public.settings.collection,
        "public_collection": public.physical,
        "private": private.settings.collection,
        "private_collection": private.physical,
        "private_core": next(core for core in cores if core.startswith(private.physical)),
    }


@pytest.fixture
def stranger(solr_url, names):
    """Sends a request whose path has $names in it."""

    def ask(path, method="GET", **options):
        for name in sorted(names, key=len, reverse=True):
            path = path.replace(f"${name}", names[name])
        with requests.Session() as session:
            session.trust_env = False
            return session.request(method, f"{solr_url}/{path}", timeout=60, **options)

    return ask


@pytest.mark.parametrize(
    ("path", "found"),
    [
        ("search?text=atlas", "Atlas 1"),
        ("suggest?text=atl", "Atlas 1"),
        ("select?q=*:*", "Atlas 1"),
        ("find?q=atlas", "Atlas 1"),
        ("spell?q=atlaz", "atlas"),
        ("browse?terms.fl=type", "Edition"),
        ("select?q={!join from=bbid to=bbid}*:*", "Atlas 1"),
    ],
)
def test_anybody_on_loopback_may_query_a_public_catalogue(stranger, path, found):
    handler, _, query = path.partition("?")
    form = {"Content-Type": "application/x-www-form-urlencoded", "Host": "localhost:8983"}
    assert found in stranger(f"$public/{path}").text
    assert found in stranger(f"$public/{handler}", "POST", data=query, headers=form).text


@pytest.mark.parametrize(
    "path",
    [
        "admin/collections?action=DELETE&name=$public_collection",
        "admin/collections?action=DELETEALIAS&name=$public",
        "admin/collections:/admin/info/key?action=DELETEALIAS&name=$public",
        "admin/cores?action=UNLOAD&core=$private_core",
        "admin/configs?action=LIST",
        "admin/info/properties",
        "admin/zookeeper?path=/aliases.json",
        "admin/authentication",
        "____v2/collections/$public_collection",
        "$public/update?commit=true",
        "$public/select/..%2Fupdate?commit=true",
        "$public/config",
        "$public/schema",
        "$public/replication?command=backup",
        "$public/stream?expr=search($private)",
        "$public/sql?stmt=select",
        "$public/export?q=*:*",
        "$public/admin/file?file=solrconfig.xml",
    ],
)
def test_anything_but_a_query_needs_the_secret(stranger, path):
    for method in ("GET", "POST", "DELETE"):
        assert stranger(path, method, headers={"Authorization": "Bearer guessed"}).status_code == 401


@pytest.mark.parametrize(
    "query",
    [
        "qt=/update&commit=true&stream.body=<delete><query>*:*</query></delete>",
        "shards.qt=/update&commit=true",
        "fl=x:[subquery]&x.qt=/admin/collections&x.action=DELETEALIAS&x.name=$public",
    ],
)
def test_a_query_cannot_be_turned_into_a_change(stranger, catalogues, query):
    public, _ = catalogues
    assert stranger(f"$public/select?q=*:*&{query}").status_code in (400, 401)
    assert public.in_solr() == public.names


@pytest.mark.parametrize(
    "path",
    [
        "$private/select?q=*:*",
        "$private/browse?terms.fl=aliases_name",
        "$private_collection/search?text=diary",
        "$private_core/select?q=*:*&distrib=false&collection=$public",
        "$public,$private/select?q=*:*",
        "$public/select?q=*:*&collection=$private",
        "$public/select?q=*:*&shards=$solr/$private_core",
        "$public/select?q=*:*&shards=$solr/absent|$solr/$private_core|$solr/absent_too",
        "$public/select?q={!join from=bbid to=bbid fromIndex=$private}name:diary",
        "$public/select?q={!join from=bbid to=bbid}name:diary&fromIndex=$private",
        "$public/select?q={!join from=bbid to=bbid method=crossCollection fromIndex=$private}name:diary",
        "$public/select?q=*:*&fl=x:[subquery fromIndex=$private_core]&x.q=*:*",
    ],
)
def test_no_query_of_a_strangers_reaches_a_private_catalogue(stranger, path):
    answer = stranger(path)
    assert not answer.ok
    assert "Diary" not in answer.text
    assert "absent" in path or "needs the secret" in answer.text or answer.status_code == 401


def test_the_owner_reads_a_private_catalogue_and_joins_with_it(catalogues, names, stranger):
    public, private = catalogues
    assert stranger("$public/select?q=*:*").ok
    assert private.in_solr() == private.names
    joined = {"q": f"{{!join from=bbid to=bbid method=crossCollection fromIndex={names['private']}}}*:*"}
    assert connect(public.settings).query(names["public"], "select", joined)["response"]["numFound"] == 10


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "evil.example"},
        {"Host": "localhost.evil.example:8983"},
        {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Mode": "no-cors"},
    ],
)
def test_a_page_of_another_site_gets_no_answer(stranger, headers):
    assert stranger("$public/select?q=*:*", headers=headers).status_code == 403


def test_a_catalogue_closes_with_any_command_and_opens_only_with_a_load(stranger, solr_url, collection, tmp_path):
    def statuses(*names):
        return {stranger(f"{name}/select?q=*:*").status_code for name in names}

    library = Library(Settings(workspace=str(tmp_path), solr=solr_url, collection=collection, workers=0)).put([1])
    library.load()
    first = library.physical
    assert statuses(collection, first) == {200}

    connect(Settings(solr=solr_url, tenants={"ours": Tenant(workspace="ours", collection=collection, private=True)}))
    library.pending()
    assert statuses(collection, first) == {401}

    library.load(rebuild=True, private=True)
    assert statuses(collection, first, library.physical) == {401}

    library.load()
    assert statuses(collection, first, library.physical) == {200}


def test_zookeeper_serves_nobody_who_has_not_logged_in(solr_url):
    def ask(peer, request):
        peer.sendall(struct.pack(">i", len(request)) + request)
        (length,) = struct.unpack(">i", peer.recv(4, socket.MSG_WAITALL))
        return peer.recv(length, socket.MSG_WAITALL)

    with socket.create_connection(("127.0.0.1", urlsplit(solr_url).port + 1000)) as peer:
        ask(peer, struct.pack(">iqiqi16s?", 0, 0, 10_000, 0, 16, b"", False))  # A new session.
        answer = ask(peer, struct.pack(">iii1s?", 1, 8, 1, b"/", False))  # The children of the root.
    assert struct.unpack(">iqi", answer)[2] == SESSION_NEEDS_LOGIN


def test_the_secret_is_only_in_its_file_which_only_the_owner_can_read(solr_url):
    server = processes.own_server(solr_url)
    secret = home.authorization(server.home).removeprefix("Bearer ")
    assert server.home.stat().st_mode & 0o777 == 0o700
    assert (server.home / "secret").stat().st_mode & 0o777 == 0o600
    assert secret not in f"{server.process.cmdline()} {server.process.environ()}"
    assert secret not in (server.home / "solr.log").read_text()
    assert secret.encode() not in pickle.dumps(connect(Settings(solr=solr_url)))


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost"])
def test_the_secret_is_found_by_the_servers_address_whatever_the_home_and_the_user(solr_url, tmp_path, host):
    url = solr_url.replace("127.0.0.1", host)
    assert admin.is_cloud(connect(Settings(solr=url, solr_home=str(tmp_path), solr_user="ann")))


def test_the_secret_goes_to_no_other_server_nor_where_that_redirects(solr_url, proxy):
    proxy.play((307, {"Location": f"{solr_url}/admin/collections"}, b""), 401)
    for _ in range(2):
        with suppress(UsageError):
            admin.aliases(connect(Settings(solr=proxy.url, solr_home=str(processes.own_server(solr_url).home))))
    assert [request.authorization for request in proxy.requests] == [None, None]


def test_another_user_is_told_whose_the_secret_is_and_a_worker_of_theirs_sends_nothing(solr_url, monkeypatch):
    owners = connect(Settings(solr=solr_url, retries=0))
    monkeypatch.setattr(processes, "_own_by_port", {})
    other_user = os.getuid() + 1
    monkeypatch.setattr(os, "getuid", lambda: other_user)
    with pytest.raises(UsageError, match="secret of the user who started this Solr"):
        admin.aliases(connect(Settings(solr=solr_url)))
    with pytest.raises(TryLaterError, match="as this user"):
        admin.aliases(owners)
