"""Random histories over a small world, in which nearly every change merges or splits something."""

from itertools import count
from tempfile import TemporaryDirectory

from hypothesis import given, settings
from hypothesis import strategies as st

from pipeline import review
from pipeline.lookup.entities import find_ids
from pipeline.workspace.workspace import Workspace
from tests.pipeline.mill import (
    Mill,
    authority,
    book,
    deletion,
    isbn,
    open_library,
    redirect,
    solr_content,
    without_ids,
    work,
)

TITLES = st.sampled_from(["The glass orchard", "Winter ferries"])
BOOK_TITLES = TITLES | st.just("The glass orchard ;$band, Winter ferries")
ISBNS = st.sampled_from([isbn(1), isbn(2)])
HEADINGS = st.sampled_from(["Quill, Ada,$d1901-1980", "Quill, Ada", "Reed, Bo,$d1950-"])
AUTHORS = st.sampled_from(["OL1A", "OL2A", "OL3A"])
WORKS = st.sampled_from(["OL1W", "OL2W"])


@st.composite
def change(draw, day):
    """A key, and its version of that day."""
    kind, gone = draw(st.sampled_from("bbbeeawn")), draw(st.integers(0, 5))
    if kind == "b":
        number, agency = draw(st.integers(1, 2)), draw(st.sampled_from(["DLC", "XY"]))
        if gone == 5:
            return (number, agency), deletion(number, agency=agency, day=day)
        links = [f"776 08 $z{number}" for number in draw(st.lists(ISBNS, max_size=1))]
        options = {"author": draw(HEADINGS), "year": draw(st.sampled_from([1950, 1975])), "agency": agency, "day": day}
        return (number, agency), book(number, draw(BOOK_TITLES), f"020 ## $a{draw(ISBNS)}", *links, **options)
    if kind == "n":
        number = draw(st.sampled_from(["n79000001", "n79000002"]))
        return number, authority(number, f"100 1# $a{draw(HEADINGS)}", day=day, status="d" if gone == 5 else "n")
    keys = {"e": st.sampled_from(["OL1M", "OL2M"]), "a": AUTHORS, "w": WORKS}[kind]
    key = draw(keys)
    if gone == 5:
        return key, open_library(key, "delete", day)
    if gone == 4 and kind != "e":
        return key, redirect(key, draw(keys), day)
    if kind == "w":
        return key, work(key, draw(TITLES), draw(AUTHORS), revision=day)
    if kind == "a":
        born = draw(st.sampled_from([{}, {"birth_date": "1901", "death_date": "1980"}]))
        return key, open_library(key, revision=day, name=draw(st.sampled_from(["Ada Quill", "Bo Reed"])), **born)
    links = {"authors": [{"key": f"/authors/{draw(AUTHORS)}"}], "works": [{"key": f"/works/{draw(WORKS)}"}]}
    language = [{"key": "/languages/eng"}]
    return key, open_library(key, revision=day, title=draw(TITLES), isbn_13=[draw(ISBNS)], languages=language, **links)


def night(day):
    return st.lists(change(day), min_size=3, max_size=9).map(dict)


def live_one(mill, nights):
    """Run each night, and check what must hold after every one."""
    published = set()
    for records in nights:
        total = mill.run(*records.values(), force=True).entities.total
        entities = mill.export()
        live = {entity["bbid"] for entity in entities}
        assert len(live) == total
        assert {link["target"] for entity in entities for link in entity["relationships"]} <= live
        published |= live
    return published


def end_state(folder, nights):
    mill = Mill(f"{folder}/at-once")
    mill.run(*{key: record for records in nights for key, record in records.items()}.values())
    return without_ids(mill.export())


def likely_pairs(mill):
    pairs = review.duplicates(mill.settings, limit=1000)
    return sorted((pair.score, pair.evidence[0], pair.first.sources, pair.second.sources) for pair in pairs)


NIGHTS = st.tuples(*map(night, range(1, 5)))


@settings(max_examples=8)
@given(NIGHTS, st.randoms())
def test_a_history_in_any_order_gives_the_entities_of_its_end_state_and_loses_no_id(nights, random):
    with TemporaryDirectory() as folder:
        nightly = Mill(f"{folder}/nightly")
        published = live_one(nightly, random.sample(nights, len(nights)) if random.random() < 0.3 else nights)

        assert without_ids(nightly.export()) == end_state(folder, nights)
        assert likely_pairs(nightly) == likely_pairs(Mill(f"{folder}/at-once"))
        workspace = Workspace.open(nightly.settings.workspace)
        assert all(find_ids(workspace, bbid) for bbid in published)


def test_solr_follows_a_history_without_ever_being_mended(solr_url, collection, caplog):
    names = (f"{collection}-{number}" for number in count())

    @settings(max_examples=2)
    @given(NIGHTS)
    def check(nights):
        with TemporaryDirectory() as folder:
            nightly = Mill(f"{folder}/nightly", no_load=False, solr=solr_url, collection=next(names))
            live_one(nightly, nights)
            entities = nightly.export()
            assert without_ids(entities) == end_state(folder, nights)
            assert solr_content(solr_url, nightly.settings.collection).keys() == {each["bbid"] for each in entities}

    check()
    assert "mended" not in caplog.text
