"""What BookBrainz has is not sent again, however loosely an import names it."""

import pytest

from pipeline import api, review
from tests.pipeline.bookbrainz.exports import links, messages
from tests.pipeline.bookbrainz.sites import Orchard, load, targets
from tests.pipeline.mill import Mill, book, open_library, redirect

UNDATED = [
    book(number, title, author="Quill, Ada", year=1960)
    for number, title in enumerate(("The glass orchard", "Salt harbour", "Winter pears"), 1)
]


@pytest.fixture
def site():
    return Orchard()


def test_an_open_library_id_that_has_become_a_redirect_joins_its_target_in_any_order(site, tmp_path):
    reed = site.add("Author", "Ben Reed", ids={"OpenLibrary Author ID": "OL1A"})
    elder = site.add("Author", "Cy Rush", begin=(1801,), ids={"OpenLibrary Author ID": "OL4A"})
    tides = site.add("Work", "Tides", ids={"OpenLibrary Work ID": "OL1W"})
    sand = site.add("Edition", "Sand", ids={"OpenLibrary Book ID": "OL1M"})
    records = [
        *(redirect(old, new) for old, new in (("OL1A", "OL2A"), ("OL2A", "OL3A"), ("OL4A", "OL5A"))),
        *(redirect(f"OL1{kind}", f"OL2{kind}") for kind in "WM"),
        open_library("OL3A", name="B. Reed"),
        open_library("OL5A", name="Cy Rush", birth_date="1950"),
        open_library("OL2W", title="Tides"),
        open_library("OL2M", title="Sand"),
    ]
    first, second = Mill(tmp_path / "first"), Mill(tmp_path / "second")
    first.run(*records)
    load(first, site)
    load(second, site)
    second.run(*records)
    for mill in first, second:
        assert [mill.show(f"openlibrary:{each}").bbid for each in ("OL3A", "OL2W", "OL2M")] == [reed, tides, sand]
        assert mill.show("openlibrary:OL5A").bbid != elder


def test_a_record_that_gives_a_bbid_joins_that_entity_unless_a_field_conflicts(site, mill):
    reed, merged = site.add("Author", "Ben Reed"), site.add("Author", "B. Reed")
    site.delete(merged, merged_into=reed)
    mill.run(
        open_library("OL1A", name="A. Quill", remote_ids={"bookbrainz": site.author.upper()}),
        open_library("OL2A", name="Benjamin Reed", remote_ids={"bookbrainz": merged}),
        open_library("OL3A", name="Ada Quill", birth_date="1750", remote_ids={"bookbrainz": site.author}),
        open_library("OL4A", name="Cy Rush", remote_ids={"bookbrainz": site.work}),
    )
    load(mill, site)
    authors = [mill.show(f"openlibrary:OL{number}A") for number in (1, 2, 3, 4)]
    assert [each.bbid for each in authors[:2]] == [site.author, reed]
    assert not any(each.is_in_bookbrainz for each in authors[2:])
    assert [each.rule for each in api.explain(mill.settings, site.author).joins] == ["bookbrainz.bbid"]


def test_a_translation_takes_neither_the_heading_nor_the_title_of_its_original(site, mill):
    site.relate(translation := site.written("Der Glasgarten", "ger"), "Translation", site.work)
    load(mill, site, book(1, "Der Glasgarten", "240 10 $aThe glass orchard.$lGerman", language="ger"))
    facts = mill.show(translation).facts
    assert (targets(mill.show("loc:1"), "work"), facts.heading, facts.aliases) == ([translation], "", ())


@pytest.mark.parametrize("decision", [review.merge, review.split])
def test_an_undated_name_with_a_work_of_a_bookbrainz_author_waits_for_an_editor(site, mill, decision, caplog):
    load(mill, site, *UNDATED)
    (name,) = targets(mill.show("loc:2"), "author")
    (work,) = targets(mill.show("loc:2"), "work")
    sent = messages(mill)
    assert (name != site.author, name in sent, work in sent) == (True, False, True)
    assert "Left out 1 entity: authors whom BookBrainz may have" in caplog.text
    assert all(name not in (each["source"], each["target"]) for each in links(mill))
    assert {name, site.author} in [{each.first.bbid, each.second.bbid} for each in review.duplicates(mill.settings)]

    decision(mill.settings, name, site.author, by="ann")
    review.publish(mill.settings)
    author = site.author if decision is review.merge else name
    assert (name in messages(mill, since=1)) == (author == name)
    assert ("wrote", author, work) in {(each["type"], each["source"], each["target"]) for each in links(mill, since=1)}


def test_a_namesake_without_a_work_in_common_is_sent(site, mill):
    load(mill, site, *UNDATED[1:])
    assert targets(mill.show("loc:2"), "author")[0] in messages(mill)
