"""The order and paging of inverse relationships, against a plain sort of the export."""

import re
from collections import Counter

import pytest

from pipeline import review
from pipeline.lookup import inverse
from pipeline.workspace.tables import LINKS
from pipeline.workspace.workspace import Workspace
from tests.pipeline.mill import Mill, book, deletion

NUMBERS = [
    "10",
    "v. 2",
    "Bd. 9",
    "2",
    "v. 2, no. 10",
    "v. 2, no. 9",
    "Suppl",
    "007",
    "Ü 3",
    "1" * 19,
    *[""] * 6,
    *"555555",
]


def volume(n, number, day=1):
    series = "830 #0 $aFolio library" + (f" ;$v{number}" if number else "")
    title = f"{'aB'[n % 2]}{chr(ord('z') - n % 26)} tale {n}"
    return book(n, title, series, "650 #0 $aOrchards", day=day)


@pytest.fixture(scope="module")
def mill(tmp_path_factory):
    """Later layers take back links of the first: by deleting, renumbering and accepting."""
    mill = Mill(tmp_path_factory.mktemp("hubs"))
    mill.run(*(volume(n, number) for n, number in enumerate([*"1" * 12, *NUMBERS, *map(str, range(20, 40))], 1)))
    mill.run(*(deletion(n, day=2) for n in range(1, 11)), volume(11, "99", day=2), volume(70, "4"), force=True)
    review.accept(mill.settings, "loc:13", "loc:24", "loc:40", by="ann")
    review.publish(mill.settings)
    assert len(Workspace.open(mill.settings.workspace).layers(LINKS)) >= 3
    return mill


def expected(entities, hub, most_by_name):
    links = [
        (entity["status"], link["type"], entity["type"], link.get("number") or "", entity["name"], entity["bbid"])
        for entity in entities
        for link in entity["relationships"]
        if link["target"] == hub
    ]
    sizes = Counter(link[:4] for link in links)

    def order(link):
        status, role, type_, number, name, bbid = link
        place = list(map(int, re.findall("[0-9]{1,18}", number)))
        return status, role, type_, not number, place, number, name.lower() * (sizes[link[:4]] <= most_by_name), bbid

    return [(status, role, number, bbid) for status, role, _, number, _, bbid in sorted(links, key=order)]


@pytest.mark.parametrize("most_by_name", [1000, 5, 4])
@pytest.mark.parametrize("type_", ["Series", "Subject", "Author", "Publisher"])
def test_pages_of_any_length_add_up_to_all_links_in_order(mill, monkeypatch, type_, most_by_name):
    monkeypatch.setattr(inverse, "MOST_BY_NAME", most_by_name)
    workspace, (hub,) = Workspace.open(mill.settings.workspace), mill.export(type_)
    links, entity = expected(mill.export(), hub["bbid"], most_by_name), mill.show(hub["bbid"])
    assert len(links) >= 45
    for limit in 4, 19, 10**20:
        pages = [inverse.inverse_relationships(workspace, entity, at, limit) for at in range(0, len(links), limit)]
        assert {page.total for page in pages} == {len(links)}
        assert [(r.status, r.type, r.number, r.source) for page in pages for r in page.relationships] == links


@pytest.mark.parametrize(("offset", "limit"), [(0, 0), (45, 20), (10**20, 20)])
def test_an_empty_page_still_has_the_total(mill, offset, limit):
    (series,) = mill.linked("loc:13", "series")
    page = inverse.inverse_relationships(Workspace.open(mill.settings.workspace), series, offset, limit)
    assert (page.total, page.relationships) == (45, [])
