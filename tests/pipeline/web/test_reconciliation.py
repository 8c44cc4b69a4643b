import json

import pytest
from py_reconciliation_service_api import build_reconciliation_service
from py_reconciliation_service_api.models.reconciliation import ReconciliationQuery

from pipeline import api
from tests.pipeline.review.records import HOBBIT_1993, TOLKIEN, TWAIN
from tests.pipeline.web.records import HOSTILE, MARKUP
from tests.pipeline.web.serving import texts


@pytest.fixture(scope="module")
def ask(library):
    service = build_reconciliation_service(f"{library.url}/reconcile")

    def ask(text, type_=None, **properties):
        listed = [{"pid": pid, "v": value} for pid, value in properties.items()]
        return service.reconcile(ReconciliationQuery(query=text, type=type_, properties=listed)).result

    return ask


def bbid(library, reference):
    return api.show(library.settings, reference).bbid


@pytest.mark.parametrize(
    ("text", "type_", "properties", "reference"),
    [
        ("Twain, Mark, 1835-1910", "Author", {}, TWAIN),
        ("Twain, Mark, 1835-1910", None, {}, TWAIN),
        ("Mark Twain", "Author", {"begin_date": 1835, "end_date": "1910"}, TWAIN),
        ("Tolkien", "Author", {"gnd": "118623222"}, TOLKIEN),
        ("The Hobbit", "Edition", {"isbn": "0-261-10221-4"}, HOBBIT_1993),
        ("0-261-10221-4", None, {}, HOBBIT_1993),
        ("", "Edition", {"isbn": 9780261102217}, HOBBIT_1993),
        ("The Hobbit", None, {"author": "J. R. R. Tolkien", "year": 1993}, HOBBIT_1993),
    ],
)
def test_a_public_client_gets_a_match_where_the_matcher_would_join(library, ask, text, type_, properties, reference):
    best, *others = ask(text, type_, **properties)
    assert (best.id, best.match, [each for each in others if each.match]) == (bbid(library, reference), True, [])


@pytest.mark.parametrize(
    ("text", "type_", "properties", "reference"),
    [
        ("Mark Twain", "Author", {}, TWAIN),
        ("Mark Twain", "Author", {"begin_date": "1935"}, TWAIN),
        ("Tolkien", "Author", {"gnd": "118623222", "begin_date": "1924"}, TOLKIEN),
        ("Gardening for beginners", "Edition", {"isbn": "0-261-10221-4"}, HOBBIT_1993),
    ],
)
def test_what_the_matcher_would_leave_apart_is_only_a_candidate(library, ask, text, type_, properties, reference):
    found = ask(text, type_, **properties)
    assert bbid(library, reference) in [each.id for each in found]
    assert [each for each in found if each.match] == []


def test_a_cell_past_the_limit_fails_its_own_query_alone(reader):
    queries = {"long": {"query": "x " * 1000}, "good": {"query": "0-261-10221-4"}}
    answer = reader.post("/reconcile", data={"queries": json.dumps(queries)}).json()
    assert (answer["long"]["result"], answer["good"]["result"][0]["match"]) == ([], True)


def test_a_title_matches_its_work_only_with_its_author(library, ask):
    (work,) = (link.target for link in api.show(library.settings, HOBBIT_1993).relationships if link.type == "work")
    for author in {"id": bbid(library, TOLKIEN)}, "Tolkien, J. R. R., 1892-1973":
        assert [each.id for each in ask("The hobbit", "Work", author=author) if each.match] == [work]
    assert [each.match for each in ask("The hobbit", "Work") if each.id == work] == [False]


def test_data_extension_gives_the_identifiers_that_are_proposed(library, reader):
    service = reader.get("/reconcile").json()["extend"]["propose_properties"]
    address = (service["service_url"] + service["service_path"]).removeprefix(library.url)
    assert {"gnd", "viaf"} <= {each["id"] for each in reader.get(f"{address}?type=Author").json()["properties"]}

    ids = [bbid(library, TOLKIEN), bbid(library, HOBBIT_1993), "unknown"]
    wanted = {"ids": ids, "properties": [{"id": pid} for pid in ("gnd", "isbn", "author", "year")]}
    extended = reader.post("/reconcile", data={"extend": json.dumps(wanted)}).json()
    author, edition, unknown = (extended["rows"][id_] for id_ in ids)
    assert (author["gnd"], edition["isbn"]) == ([{"str": "118623222"}], [{"str": "9780261102217"}])
    assert (edition["author"][0]["id"], edition["year"], unknown["gnd"]) == (ids[0], [{"int": 1993}], [])
    assert [each["name"] for each in extended["meta"]] == ["GND", "ISBN", "Author", "Year"]


@pytest.mark.parametrize(
    ("kind", "prefix", "name"),
    [("entity", "herta mü", "Herta Müller"), ("type", "ser", "Series"), ("property", "vi", "VIAF")],
)
def test_entities_types_and_properties_are_suggested_to_any_origin(reader, kind, prefix, name):
    path = reader.get("/reconcile").json()["suggest"][kind]["service_path"]
    answer = reader.get(f"/reconcile{path}", params={"prefix": prefix})
    assert (answer.json()["result"][0]["name"], answer.headers["Access-Control-Allow-Origin"]) == (name, "*")


def test_a_preview_may_be_framed_and_keeps_markup_as_text(library, reader):
    address = reader.get("/reconcile").json()["preview"]["url"].replace("{{id}}", bbid(library, HOSTILE))
    preview = reader.get(address.removeprefix(library.url))
    assert (texts(preview.html, "//h3"), preview.html.xpath("//em | //script")) == ([MARKUP], [])
    assert preview.headers["Content-Security-Policy"].endswith("frame-ancestors *")


@pytest.mark.parametrize(
    ("fields", "status"),
    [
        ({"queries": json.dumps({f"q{n}": {"query": "a"} for n in range(51)})}, 413),
        ({"extend": json.dumps({"ids": ["a"] * 501, "properties": []})}, 413),
        ({"queries": "{"}, 400),
        ({"queries": '{"q": {"query": "a", "type": "Q5"}}'}, 400),
        ({"queries": '{"q": {"query": "{!lucene}*:*", "properties": [{"pid": "pages", "v": "²"}]}, "r": {}}'}, 200),
    ],
)
def test_a_batch_that_is_too_large_or_ill_formed_is_refused(reader, fields, status):
    assert reader.post("/reconcile", data=fields).status_code == status
