import pytest
from msgspec.structs import replace

from pipeline import api, review
from pipeline.errors import BibmillError
from pipeline.lookup.entities import NotFoundError
from tests.pipeline.bookbrainz.sites import Orchard, dumped, load, targets
from tests.pipeline.mill import Mill, book, isbn, open_library, redirect, solr_content, without_ids

SAME = book(1, "The glass orchard", f"020 ## $a{isbn(1)}", "300 ## $a310 p.", "490 0# $aHarbour books")
REPRINT = book(2, "The glass orchard", f"020 ## $a{isbn(2)}", year=1970)
THIRD = book(3, "The glass orchard", f"020 ## $a{isbn(3)}", year=1990)


@pytest.fixture
def site():
    return Orchard()


def ids_by_type(mill):
    return {each["type"]: each["bbid"] for each in mill.export() if each["bbid"] != mill.show("loc:2").bbid}


def pairs(mill):
    return {frozenset((each.first.bbid, each.second.bbid)) for each in review.duplicates(mill.settings)}


def test_bookbrainz_takes_over_the_ids_that_bibmill_had_and_an_undo_gives_them_back(
    site, tmp_path, solr_url, collection
):
    mill = Mill(tmp_path, no_load=False, solr=solr_url, collection=collection)
    mill.run(SAME, REPRINT)
    before, old = mill.export(), ids_by_type(mill)
    load(mill, site)
    new = {"Author": site.author, "Work": site.work, "Edition": site.edition, "EditionGroup": site.group}
    new |= {"Publisher": site.publisher, "Series": site.series}
    assert ids_by_type(mill) == {type_: mill.show(bbid).bbid for type_, bbid in old.items()} == new
    merges = {each.old["bbid"]: each.merged_into for each in api.changes(mill.settings) if each.type == "DELETE"}
    assert merges == {old[type_]: new[type_] for type_ in old}
    assert set(solr_content(solr_url, collection)) == {*new.values(), mill.show("loc:2").bbid}

    edition, reprint = mill.show("loc:1"), mill.show("loc:2")
    assert (edition.name, edition.facts.pages, edition.status) == ("The Glass Orchard", 310, "accepted")
    assert {link.target for link in reprint.relationships} == {site.author, site.work, site.publisher, site.group}
    assert (reprint.status, reprint.is_in_bookbrainz, edition.is_in_bookbrainz) == ("pending", False, True)

    api.undo(mill.settings)
    assert (mill.export(), mill.show(site.author).bbid) == (before, old["Author"])
    assert set(solr_content(solr_url, collection)) == {each["bbid"] for each in before}


def test_the_order_of_arrival_and_a_repair_change_nothing(site, tmp_path):
    first, second = Mill(tmp_path / "first"), Mill(tmp_path / "second")
    load(first, site)
    first.run(REPRINT, THIRD)
    first.run(SAME)
    second.run(SAME, THIRD)
    load(second, site, REPRINT)
    assert first.export() == second.export()
    next((first.folder / "workspace/index/members").iterdir()).write_bytes(b"damaged")
    api.check(first.settings, repair=True)
    assert first.export() == second.export()


def test_an_edition_without_a_number_joins_by_its_description(site, mill):
    site.edit(site.edition, ids={})
    load(mill, site, book(1, "The glass orchard"))
    assert mill.show("loc:1").bbid == site.edition


def test_bookbrainz_leads_unless_the_priority_places_it(site, mill):
    mill.settings = replace(mill.settings, priority=("loc", "*"))
    load(mill, site, SAME)
    assert mill.show("loc:1").name == "The Glass Orchard"
    api.normalize(replace(mill.settings, priority=("loc", "bookbrainz")))
    assert mill.show(site.edition).name == "The glass orchard"


def test_edits_hold_through_the_takeover_and_later_dumps_need_no_approval(site, mill):
    mill.run(SAME, REPRINT)
    old = ids_by_type(mill)
    review.edit(mill.settings, "loc:1", {"pages": 311}, add={"lccn": "50012345"}, by="ann")
    review.accept(mill.settings, old["Author"], old["EditionGroup"], by="ann")
    review.discard(replace(mill.settings, discard_votes=1), old["Series"], by="ann")
    load(mill, site)
    site.edit(site.edition, height=200)
    site.edit(site.author, name="Ada B. Quill")
    load(mill, site)

    edition = mill.show(old["Edition"])
    assert (edition.bbid, edition.facts.pages, edition.facts.height_mm) == (site.edition, 311, 200)
    assert (edition.facts.identifiers["lccn"], edition.provenance["pages"]) == (("50012345",), "editor")
    assert (mill.show(old["Author"]).name, mill.show(old["EditionGroup"]).bbid) == ("Ada B. Quill", site.group)
    assert list(review.updates(mill.settings)) == []
    assert review.inspect(mill.settings, site.edition).entity == edition
    assert review.accept(mill.settings, site.work, site.group, by="ann") == []
    assert (mill.show(site.series).status, targets(edition, "series")) == ("accepted", [])


def test_a_merge_in_bookbrainz_is_followed_whatever_editors_decided_of_the_two(site, mill):
    twin = site.add("Author", "Ada Quill", begin=(1901,), end=(1980,))
    load(mill, site, SAME)
    review.split(mill.settings, site.author, twin, by="ann")
    review.edit(mill.settings, site.author, {"gender": "male"}, by="ann")
    review.edit(mill.settings, twin, {"gender": "female"}, by="ann")
    site.delete(site.author, merged_into=twin)
    load(mill, site)
    author = mill.show(site.author)
    assert (author.bbid, author.facts.gender, author.sources) == (twin, "female", (f"bookbrainz:{twin}",))
    assert (mill.names("Author"), targets(mill.show("loc:1"), "author")) == (["Ada Quill"], [twin])
    assert review.inspect(mill.settings, twin).entity.facts == author.facts


def test_an_editors_merge_leads_an_import_to_the_bbid_until_it_is_taken_back(site, mill):
    load(mill, site, book(5, "Steam pumps", author="Reed, Ben"))
    (reed,) = targets(mill.show("loc:5"), "author")
    review.merge(mill.settings, reed, site.author, by="ann")
    review.publish(mill.settings)
    assert mill.show(reed).bbid == site.author
    review.undo(mill.settings, site.author, by="ann")
    review.publish(mill.settings)
    assert [(mill.show(each).bbid, mill.show(each).status) for each in (reed, site.author)] == [
        (reed, "pending"),
        (site.author, "accepted"),
    ]


def test_a_bbid_that_was_merged_away_returns_to_its_record(site, mill):
    other = site.add("Author", "Ben Reed")
    site.delete(other, merged_into=site.author)
    load(mill, site)
    site.edit(other, name="Ben Reed")
    load(mill, dumped(site).replace(f"{other}\t{site.author}\n".encode(), b""))
    assert (mill.show(other).name, mill.show(site.author).former_bbids) == ("Ben Reed", ())


def test_imports_outlive_a_deletion_as_pending_and_the_bbid_goes_wherever_its_record_does(site, mill):
    load(mill, site, SAME)
    site.delete(site.edition)
    site.delete(site.group)
    load(mill, site)
    left = mill.show(site.edition)
    assert (left.sources, left.status, left.is_in_bookbrainz) == (("loc:1",), "pending", False)
    with pytest.raises(NotFoundError, match="was deleted"):
        mill.show(site.group)

    site.edit(site.edition, name="Steam pumps")
    load(mill, site)
    assert (mill.show(site.edition).name, mill.show("loc:1").name) == ("Steam pumps", "The glass orchard")


def test_two_of_its_entities_never_join_and_are_a_likely_pair(site, mill):
    twins = {
        site.edition: site.printed(site.work, "The Glass Orchard", "eng", 1, group=site.group),
        site.author: site.add("Author", "Ada Quill", begin=(1901,), end=(1980,)),
        site.work: site.written("The Glass Orchard", "eng"),
        site.publisher: site.add("Publisher", "Folio House Ltd"),
        site.series: site.add("Series", "The Harbour Books"),
        site.group: site.add("EditionGroup", "The glass orchard", credit={site.author: "Quill"}),
    }
    reed, rush = (
        site.add("Author", name, ids={"OpenLibrary Author ID": f"OL{n}A"}) for n, name in ((1, "B"), (2, "C"))
    )
    mention = open_library("OL9M", title="Tides", authors=[{"key": "/authors/OL1A"}])
    load(mill, site, SAME, open_library("OL2A", name="C"), redirect("OL1A", "OL2A"), mention)
    for one, other in (*twins.items(), (reed, rush)):
        assert (mill.show(one).bbid, mill.show(other).bbid) == (one, other)
        assert frozenset((one, other)) in pairs(mill)
        with pytest.raises(BibmillError, match=r"BookBrainz has both .* Merge them there"):
            review.merge(mill.settings, one, other, by="ann")
    assert mill.show("openlibrary:OL2A").bbid in (reed, rush)
    assert "BookBrainz has each" in api.explain(mill.settings, site.edition, twins[site.edition]).vetoes[0].veto

    review.split(mill.settings, reed, rush, by="ann")
    assert frozenset((reed, rush)) not in pairs(mill)


def test_an_edition_without_just_one_work_makes_none_up(site, mill):
    stories = site.printed(site.work, "Two tales", "eng", 7)
    site.relate(stories, "Contains", other := site.written("Tides", "eng"))
    bare = site.add("Edition", "Steam pumps", credit={site.author: "Quill"})
    site.add("Edition", "Sand", ids={"ISBN-13": isbn(8)})
    load(mill, site, book(8, "Sand$cretold by Ben Reed", f"020 ## $a{isbn(8)}"))
    assert mill.names("Work") == ["Sand", "The Glass Orchard", "Tides"]
    assert [each.name for each in mill.linked("loc:8", "work")] == ["Sand"]
    assert (targets(mill.show(stories), "contains"), targets(mill.show(bare), "work")) == ([site.work, other], [])


@pytest.mark.parametrize("title", ["Der Glasgarten", "The Glass Orchard"])
def test_a_translation_draws_only_its_own_editions_and_they_go_to_its_group(site, tmp_path, title):
    translation, group = site.written(title, "ger"), site.add("EditionGroup", title)
    site.relate(translation, "Translation", site.work)
    site.printed(translation, title, "ger", 11, group=group)
    uniform = "240 10 $aThe glass orchard.$lGerman"
    german = [
        book(11, title, uniform, f"020 ## $a{isbn(11)}", language="ger"),
        book(12, title, uniform, language="ger", year=1960),
        book(13, title, language="ger", year=1975),
        open_library("OL1M", title=title, isbn_13=[isbn(11)], works=[{"key": "/works/OL1W"}]),
    ]
    others = [
        REPRINT,
        book(21, "Le verger de verre", "240 10 $aThe glass orchard.$lFrench", language="fre"),
        open_library("OL1W", title="The glass orchard"),
        open_library("OL2M", title="The glass orchard", isbn_13=[isbn(1)], works=[{"key": "/works/OL1W"}]),
    ]
    first, second = Mill(tmp_path / "first"), Mill(tmp_path / "second")
    first.run(*german, *others)
    old = targets(first.show("loc:2"), "work")[0]
    load(first, site)
    load(second, site, *german)
    second.run(*others)

    assert without_ids(first.export()) == without_ids(second.export())
    for number in 11, 12, 13:
        edition = first.show(f"loc:{number}")
        assert (targets(edition, "work"), targets(edition, "edition_group")) == ([translation], [group])
    assert targets(first.show("loc:2"), "work") == targets(first.show("loc:21"), "work") == [site.work]
    assert first.show("openlibrary:OL1W").bbid == first.show(old).bbid == site.work
    assert {each["bbid"] for each in first.export("Work")} == {site.work, translation}
    assert targets(first.show(translation), "translation_of") == [site.work]
    assert frozenset((site.work, translation)) not in pairs(first)


def test_where_a_work_has_two_groups_in_a_language_other_editions_join_neither(site, mill):
    abridged = site.add("EditionGroup", "The Glass Orchard, abridged")
    edition = site.printed(site.work, "The Glass Orchard", "eng", 5, group=abridged)
    load(mill, site, SAME, REPRINT)
    groups = [targets(mill.show(each), "edition_group") for each in ("loc:1", edition, "loc:2")]
    assert groups == [[site.group], [abridged], []]
