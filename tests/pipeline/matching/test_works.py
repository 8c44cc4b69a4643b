import pytest

from pipeline.matching import hints
from tests.pipeline.matching.members import edition, evidence, grouped, joined, keyed, work

AGENCY = "National Salt Commission"


def pair(ours, theirs):
    return work("~work:a:1", **ours), work("~work:a:2", **theirs)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ({"title": "The salt road"}, {"title": "Salt road", "subtitle": "a journey by sledge"}),
        ({"title": "Salt road", "subtitle": "a novel"}, {"title": "Salt road", "subtitle": "Roman"}),
        ({"title": "Salt road, or, There by sledge"}, {"title": "Salt road (Harbour classics)"}),
        ({"title": "The Quill book"}, {"title": "The Quill book"}),
        ({"title": "Journal", "heading": "Quill, Ada. Journal"},) * 2,
        ({"title": "1984"}, {"title": "1984"}),
        ({"title": "Edda", "by": "", "heading": "Edda"}, {"title": "Edda", "by": "", "heading": "Edda"}),
    ],
)
def test_works_join_by_creator_and_title(ours, theirs):
    assert joined(*pair(ours, theirs))


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ({}, {"by": "Marsh, Edith"}),
        ({"title": "Algorithms in C"}, {"title": "Algorithms in C#"}),
        ({"part_number": "1"}, {"part_number": "2"}),
        ({"subtitle": "der Tragödie erster Teil"}, {"subtitle": "der Tragödie zweiter Teil"}),
        ({"subtitle": "the lost sledge"}, {"subtitle": "winter returns"}),
        ({"subtitle": "tolls in Ohio", "by": AGENCY}, {"subtitle": "tolls in Iowa", "by": AGENCY}),
    ],
)
def test_one_title_can_belong_to_different_works(ours, theirs):
    assert not joined(*pair({"title": "Salt road"} | ours, {"title": "Salt road"} | theirs))


@pytest.mark.parametrize(
    ("title", "by"),
    [
        ("Poems", "Quill, Ada"),
        ("Gesammelte Werke", "Quill, Ada"),
        ("The complete works of Ada Quill", "Quill, Ada"),
        ("Annual report", AGENCY),
        ("Annual report", ""),
        ("Salt road", ""),
    ],
)
def test_collective_and_generic_titles_gather_nothing(title, by):
    assert not joined(*pair({"title": title, "by": by}, {"title": title, "by": by}))


def test_an_established_title_outweighs_subtitles():
    editions = pair({"title": "Salt", "subtitle": "six scenes"}, {"title": "Salt", "subtitle": "for radio"})
    assert joined(work("gnd:1", "Salt"), *editions)


def test_a_translation_without_a_uniform_title_finds_the_work_by_its_variant():
    assert joined(work("gnd:1", "Salt road", aliases=("Die Salzstraße",)), work("~work:a:1", "Salzstrasse"))


def test_a_variant_of_two_works_leads_to_neither():
    first, second = (work(f"gnd:{title}", title, aliases=("Zwei Reisen",)) for title in ("Salt", "Bees"))
    assert len(grouped(first, second, work("~work:a:1", "Zwei Reisen"))) == 3


def sharing_an_edition(*works):
    return hints([edition(f"x:{n}", links=[keyed("work", member.key, "Work")]) for n, member in enumerate(works)])


def test_records_of_one_edition_end_with_one_work():
    works = work("openlibrary:OL1W", "Poems"), work("~work:a:1", "Poems"), work("~work:a:2", "Poems", by="")
    assert joined(*works, hints=sharing_an_edition(*works))


def test_a_misfiled_edition_does_not_join_unrelated_work_records():
    works = work("openlibrary:OL1W", "Salt road"), work("openlibrary:OL2W", "Bees", by="Marsh, Edith")
    assert not joined(*works, hints=sharing_an_edition(*works))


def test_a_much_published_work_needs_only_as_many_edges_as_members():
    works = [work(f"~work:a:{n}", "Salt road", subtitle=f"sledge journey {'x' * (n % 300)}y") for n in range(1000)]
    assert len(evidence(works)) == 999
    assert joined(*works)
