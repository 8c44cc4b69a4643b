"""Two tenants under a path prefix. The tests' own address is the trusted proxy's."""

from http.client import HTTPConnection

import pytest
from msgspec.structs import replace

from pipeline import review
from pipeline.settings import of_tenant
from pipeline.web.accounts import users
from pipeline.web.site import Site
from tests.pipeline.mill import book, open_library
from tests.pipeline.web.serving import Client, Library, texts

PUBLIC = "https://library.example/catalogue"


@pytest.fixture(scope="module")
def site(tmp_path_factory, library):
    tenants = f"""
        [tenants.north]
        workspace = "north"
        collection = "{library.settings.collection}"
        title = "North Library"
        [tenants.south]
        workspace = "south"
        collection = "south"
        private = true
    """
    proxy = {"public_url": PUBLIC, "trusted_proxies": ["127.0.0.1"], "user_header": "X-Remote-User"}
    site = Library(
        tmp_path_factory.mktemp("site"), tenants, solr=library.settings.solr, no_load=True, covers=True, **proxy
    )
    site.run(book(1, "Northern lights"), open_library("OL1M", title="Covered", covers=[7]), tenant="north")
    site.run(book(1, "Southern secrets"), book(2, "More secrets"), tenant="south")
    site.add_editor("nora", "north")
    site.add_editor("sam", "south")
    with site.serving():
        yield site


def proxied(site, **headers):
    return Client(site.origin, Host="library.example", **headers)


def test_every_link_stays_under_the_prefix_whether_or_not_the_proxy_strips_it(site):
    client = proxied(site, **{"X-Remote-User": "ann"})
    entity = client.get("/t/north/entity/loc:1").headers["Location"]
    paths = [f"/catalogue/t/north{path}" for path in ("", "/search?q=dune", "/browse/author", "/review", "/runs/1")]
    for path in *paths, entity, f"{entity}/edit":
        page = client.get(path)
        links = page.html.xpath("//@href | //script/@src | //@action | //@data-suggest | //@data-open")
        assert [link for link in links if not link.startswith(("/catalogue/t/", f"{PUBLIC}/t/north/", "#"))] == []
        assert client.get(path.removeprefix("/catalogue")).text == page.text
    assert client.get(page.html.xpath("//link[@rel='stylesheet']/@href")[0]).status_code == 200
    assert client.get("/t/north/reconcile").json()["view"]["url"] == PUBLIC + "/t/north/entity/{{id}}"
    assert client.get("/t/north/api/openapi.json").json()["servers"] == [{"url": "/catalogue/t/north"}]


def test_the_cookie_is_for_https_and_the_prefix_alone(site):
    answer = proxied(site, Origin="https://library.example").log_in("nora", next="/t/north/review")
    assert {"Secure", "Path=/catalogue"} <= set(answer.headers["Set-Cookie"].split("; "))
    assert answer.headers["Location"] == "/catalogue/t/north/review"


def test_the_user_header_counts_only_from_the_trusted_proxy(site):
    client = proxied(site, **{"X-Remote-User": "Zoë".encode()})
    page = client.get("/t/south/entity/loc:2").headers["Location"]
    assert client.post(f"{page}/decide", data={"action": "accept"}).status_code == 403
    client.post(f"{page}/decide", data=client.form(page, "/decide") | {"action": "accept"})
    assert [each.by for each in review.history(of_tenant(site.settings, "south"), "loc:2")] == ["Zoë"]

    stranger = HTTPConnection(site.origin.removeprefix("http://"), source_address=("127.0.0.2", 0))
    stranger.request("GET", "/t/south/api/entities/loc:1", headers={"X-Remote-User": "ann"})
    assert stranger.getresponse().status == 401
    stranger.close()


def test_a_name_whose_account_was_removed_is_a_stranger_until_it_is_added_again(site):
    client = proxied(site, **{"X-Remote-User": "RITA"})

    def statuses():
        paths = "north/api/entities/loc:1", "north/entity/loc:1/edit", "south/api/entities/loc:1"
        return [client.get(f"/t/{path}").status_code for path in paths]

    site.add_editor("Rita", "north")
    assert statuses() == [200, 200, 403]
    users.remove_user(site.settings, "rita")
    assert statuses() == [200, 303, 401]
    site.add_editor("Rita", "south")
    assert statuses() == [200, 403, 200]
    assert client.get("/t/south/").headers["Cache-Control"] == "no-store"


def test_failed_logins_are_counted_by_the_address_that_the_proxy_saw_whatever_its_port(site):
    for number in range(5):
        proxied(site, **{"X-Forwarded-For": f"198.51.100.{number}, 192.0.2.1:{5000 + number}"}).log_in("sam", "wrong")
    statuses = [
        proxied(site, **{"X-Forwarded-For": each}).log_in("sam").status_code for each in ("192.0.2.1", "192.0.2.2")
    ]
    assert statuses == [429, 303]


@pytest.mark.parametrize(
    "path",
    ["/", "/search", "/entity/loc:1", "/review", "/runs", "/api/changes", "/metrics", "/sru", "/oai", "/reconcile"],
)
def test_a_private_tenant_shows_nothing_to_strangers_or_to_the_editors_of_another(site, path):
    answer = site.client().get(f"/t/south{path}")
    assert answer.status_code == 401 or answer.headers["Location"].startswith("/catalogue/t/south/login")
    assert site.script("nora").get(f"/t/south{path}").status_code == 403


def test_an_account_decides_only_in_its_tenants_and_reads_the_public_ones(site):
    sam = site.script("sam")
    assert sam.get("/t/north/api/entities/loc:1").json()["name"] == "Northern lights"
    assert [sam.post(f"/t/{name}/api/entities/loc:1/accept").status_code for name in ("north", "south")] == [403, 200]
    assert review.history(of_tenant(site.settings, "north")) == []
    token = sam.headers["Authorization"].removeprefix("Bearer ")
    assert site.client().get("/t/south/sru", auth=("sam", token)).status_code == 200
    listed = [texts(client.get("/").html, "//ul[@class='cards']/li") for client in (site.client(), sam)]
    assert listed == [["North Library"], ["North Library", "south"]]


def test_a_tenant_is_not_also_served_under_the_common_settings(site):
    for common in {"workspace": site.settings.tenants["south"].workspace}, {"collection": "south"}:
        settings = replace(site.settings, **{"workspace": str(site.folder / "third")} | common)
        (site.folder / "third").mkdir(exist_ok=True)
        (site.folder / "third/manifest.json").write_bytes((site.folder / "north/manifest.json").read_bytes())
        assert list(Site(settings).catalogues) == ["/t/north", "/t/south"]


def test_covers_are_shown_where_the_setting_allows_it(site):
    client = proxied(site)
    page = client.get(client.get("/t/north/entity/openlibrary:OL1M").headers["Location"])
    assert page.html.xpath("//img/@src")[0].startswith("https://covers.openlibrary.org/")
    assert "img-src 'self' https:;" in page.headers["Content-Security-Policy"]
