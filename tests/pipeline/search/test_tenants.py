import pytest

from pipeline.search import search
from pipeline.settings import Settings, Tenant
from tests.pipeline.search.catalogue import edition, link, loaded

SHARED = edition("Rivers", year=1990)
# In the west "Rare" is outside the values that are asked for first.
EAST = [SHARED, edition("Great rivers", year=1950), *(edition("Maps", link("subject", "Rare")) for _ in range(5))]
WEST = [
    SHARED,
    edition("Rivers of gold", year=1970),
    edition("Maps", link("subject", "Rare")),
    *(edition("Maps", *(link("subject", f"Common {number}") for number in range(150))) for _ in range(2)),
]


@pytest.fixture(scope="module")
def settings(solr_url):
    with loaded(solr_url, EAST) as east, loaded(solr_url, WEST, shards=2) as west:
        tenants = {"east": east.collection, "west": west.collection}
        yield Settings(
            solr=solr_url, tenants={name: Tenant(workspace=name, collection=own) for name, own in tenants.items()}
        )


def found(settings, tenants=("east", "west"), **options):
    return [(hit.tenant, hit.name) for hit in search(settings, "rivers", tenants=tenants, **options).results]


def test_a_tenant_sees_only_its_own(settings):
    assert found(settings, ["west"]) == [("west", "Rivers"), ("west", "Rivers of gold")]


def test_one_search_ranks_the_entities_of_several_tenants_and_says_whose_they_are(settings):
    assert found(settings) == [
        *(("east", "Rivers"), ("west", "Rivers"), ("west", "Rivers of gold"), ("east", "Great rivers")),
    ]


def test_sorting_and_paging_span_the_tenants(settings):
    assert found(settings, sort="year", offset=1, limit=2) == [("west", "Rivers of gold"), ("east", "Rivers")]


def test_totals_and_facets_add_up_exactly(settings):
    result = search(settings, "maps", tenants=["east", "west"], facet_limit=1)
    assert (result.total, result.facets["subject"]) == (8, {"Rare": 6})


def test_did_you_mean_draws_on_every_tenant(settings):
    assert search(settings, "rivers glod", tenants=["east", "west"]).did_you_mean == "rivers gold"
