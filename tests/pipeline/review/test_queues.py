from pipeline import review
from pipeline.review.views import queues
from tests.pipeline.review.records import DUNE_1990, HOBBIT_1993, TOM_SAWYER


def walk(queue, settings, **options):
    pages = [queue(settings, **options)]
    while pages[-1].next:
        pages.append(queue(settings, after=pages[-1].next, **options))
    return [[entry.entity for entry in page.entries] for page in pages]


def test_recent_imports_are_each_pending_record_once_and_the_last_night_comes_first(catalogue, settings):
    catalogue.night(OL1M={"title": "A late arrival"})
    review.accept(settings, HOBBIT_1993, by="ann")
    catalogue.discard(DUNE_1990)
    listed = [entity for page in walk(review.recent_imports, settings, limit=25) for entity in page]
    decided = {catalogue.show(reference)["bbid"] for reference in (HOBBIT_1993, DUNE_1990)}
    described = {bbid for bbid, entity in catalogue.export().items() if entity["sources"]}
    assert listed[0].name == "A late arrival"
    assert sorted(entity.bbid for entity in listed) == sorted(described - decided)


def test_a_filter_that_few_rows_fit_is_followed_over_short_pages(catalogue, settings, monkeypatch):
    for number in range(3):
        catalogue.night(**{f"OL{number + 1}M": {"title": f"Night {number}"}})
    monkeypatch.setattr(queues, "_MOST_ROWS", 1)
    pages = walk(review.recent_imports, settings, source="gnd", type_="Author")
    wanted = [e for e in catalogue.export().values() if e["type"] == "Author" and "gnd:" in " ".join(e["sources"])]
    assert pages[0] == []
    assert sorted(entity.bbid for page in pages for entity in page) == sorted(entity["bbid"] for entity in wanted)


def test_pending_updates_are_paged_and_chosen_by_source_and_type(catalogue, settings):
    review.accept(settings, HOBBIT_1993, DUNE_1990, TOM_SAWYER, by="ann")
    catalogue.night(**{number: {"number_of_pages": 77} for number in ("OL10236417M", "OL7500941M", "OL7041392M")})
    review.decline(settings, TOM_SAWYER, by="ann")
    pages = walk(review.pending_updates, settings, source="openlibrary", type_="Edition", limit=1)
    assert sorted(entity.name for page in pages for entity in page) == ["Dune", "The Hobbit"]
    assert max(map(len, pages)) == 1
    assert review.pending_updates(settings, source="gnd").entries == []
    assert review.pending_updates(settings, type_="Author").entries == []
