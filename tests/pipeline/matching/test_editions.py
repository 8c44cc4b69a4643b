import pytest
from msgspec.structs import replace

from mappings.values import mentions
from pipeline.matching import compare, match_keys
from tests.pipeline.matching.members import ISBN, edition, evidence, grouped, joined, keyed

SAME_BOOK = {
    "nothing differs": ({}, {}),
    "a subtitle is left out": ({"subtitle": "a journey by sledge"}, {}),
    "the title is divided elsewhere": ({"title": "Salt roads", "subtitle": "of the North"}, {}),
    "a word is mistyped": ({"title": "Salt roads of the nroth"}, {}),
    "the pages are not given": ({"pages": None}, {}),
    "the publisher is not given": ({"publisher": ""}, {}),
    "the author is only a key": ({"by": "", "links": [keyed("author", "openlibrary:OL1A")], "format": ""}, {}),
    "forenames are initials": ({"by": "Quill, A. B."}, {}),
    "one has the pen name": ({"by": "Quill, Ada, 1901-1980"}, {"by": "Marsh, Edith, 1901-1980"}),
    "the publisher is shortened": ({"publisher": "Charles Scribner's Sons"}, {"publisher": "Scribner"}),
    "the publisher is an acronym": ({"publisher": "Royal Salt Makers Guild"}, {"publisher": "RSMG"}),
    "one names the printer": ({"publisher": "Govt. Print. Off."}, {}),
    "the edition is spelled out": ({"edition_statement": "Zweite Auflage"}, {"edition_statement": "2. Aufl."}),
    "a high edition is spelled out": ({"edition_statement": "Twenty-first ed."}, {"edition_statement": "21st ed."}),
    "the trade adds the series": ({"title": "Salt (Sledge chronicles, book 1)"}, {"title": "Salt"}),
    "a subtitle is reworded": ({"subtitle": "a journey by sledge"}, {"subtitle": "a journey through snow"}),
    "one has the copyright year": ({"year": 1951}, {}),
    "one was filmed": ({"format": "microform"}, {}),
    "the part is in the title": ({"part_number": "Band 2"}, {"title": "Salt roads of the north, vol. II"}),
}

NEVER = {
    "another title": ({"title": "Bees in winter"}, {}),
    "another place in the title": ({"title": "Salt roads of the south"}, {}),
    "a word with a prefix": ({"title": "Organic chemistry"}, {"title": "Inorganic chemistry"}),
    "another year in the title": ({"title": "Salt prices 1948"}, {"title": "Salt prices 1949"}),
    "a sequel": ({"title": "Salt", "pages": 240}, {"title": "Salt messiah", "pages": 200}),
    "a sequel without pages": ({"title": "Salt"}, {"title": "Children of salt", "pages": None}),
    "a workbook without pages": ({}, {"subtitle": "workbook", "pages": None}),
    "another programming language": ({"title": "Algorithms in C"}, {"title": "Algorithms in C++"}),
    "another Chinese character": ({"title": "中国文学史上"}, {"title": "中国文学史下"}),
    "two places in a series": ({"title": "Salt (Sledge tales, book 1)"}, {"title": "Salt (Sledge tales, book 2)"}),
    "a volume in brackets and the whole": ({"title": "Salt (Salt, vol. 2)"}, {"title": "Salt"}),
    "high editions in words": ({"edition_statement": "Twenty-first ed."}, {"edition_statement": "Twenty-second ed."}),
    "two volumes": ({"part_number": "1"}, {"part_number": "2"}),
    "two volumes by subtitle": ({"subtitle": "erster Teil"}, {"subtitle": "zweiter Teil"}),
    "two named parts": ({"part_name": "Coast"}, {"part_name": "Uplands"}),
    "a volume and the whole": ({"part_number": "1"}, {}),
    "a volume and its set": ({"level": "volume"}, {"level": "set"}),
    "one volume and three": ({}, {"extent": "3 v.", "pages": None}),
    "print and e-book": ({"format": "ebook"}, {}),
    "a translation": ({"languages": ("ger",)}, {}),
    "numbered editions": ({"edition_statement": "2nd ed."}, {"edition_statement": "Third edition"}),
    "a first and a revised edition": ({"edition_statement": "1st ed."}, {"edition_statement": "Rev. ed."}),
    "years apart": ({"year": 1960}, {}),
    "half as long": ({"pages": 120}, {}),
    "a serial and a book": ({"kind": "serial"}, {}),
    "two poets' poems": ({"title": "Poems"}, {"title": "Poems", "by": "Marsh, Edith"}),
}

ONLY_BY_NUMBER = {
    "another imprint": ({"publisher": "Harbour Books"}, {}),
    "pages as the trade counts them": ({"pages": 256}, {}),
    "a bare title": ({"by": "", "publisher": "", "pages": None, "year": None}, {}),
    "a generic title without an author": ({"title": "Annual report", "by": ""}, {"title": "Annual report", "by": ""}),
    "a year apart without pages": ({"year": 1951, "pages": None}, {}),
    "subtitles with no word in common": ({"subtitle": "the lost sledge"}, {"subtitle": "winter returns"}),
    "a short title with an alternative": ({"title": "Salt"}, {"title": "Salt, or, There by sledge", "pages": None}),
    "two author records": tuple({"by": "", "links": [keyed("author", f"openlibrary:OL{n}A")]} for n in (1, 2)),
    "maps": ({"kind": "map", "pages": None}, {"kind": "map", "pages": None}),
    "no format and an e-book": ({"format": ""}, {"format": "ebook"}),
}


def cases(table):
    return pytest.mark.parametrize(("ours", "theirs"), table.values(), ids=list(table))


@cases(SAME_BOOK)
def test_records_of_one_book_join_without_an_identifier(ours, theirs):
    assert joined(edition("a:1", **ours), edition("b:1", **theirs))


@cases(NEVER)
@pytest.mark.parametrize("identifiers", [{}, ISBN], ids=["no number", "same ISBN"])
def test_different_books_never_join(ours, theirs, identifiers):
    assert not joined(
        edition("a:1", identifiers=identifiers, **ours), edition("b:1", identifiers=identifiers, **theirs)
    )


@cases(ONLY_BY_NUMBER)
def test_doubtful_pairs_need_a_shared_number(ours, theirs):
    assert not joined(edition("a:1", **ours), edition("b:1", **theirs))
    assert joined(edition("a:1", identifiers=ISBN, **ours), edition("b:1", identifiers=ISBN, **theirs))


@pytest.mark.parametrize("scheme", ["lccn", "dnb"])
def test_two_numbers_of_a_national_library_stay_apart_even_through_a_third_record(scheme):
    first, second = (edition(f"a:{n}", identifiers=ISBN | {scheme: (str(n),)}) for n in (1, 2))
    assert grouped(first, second, edition("b:1", identifiers=ISBN)) == [["a:1", "b:1"], ["a:2"]]


def test_two_dnb_records_stay_apart_even_if_their_numbers_fail_the_check():
    assert not joined(edition("dnb:1", identifiers=ISBN), edition("dnb:2", identifiers=ISBN))


@pytest.mark.parametrize(("pages", "expected"), [(240, True), (280, False)])
def test_volumes_that_share_the_isbn_of_their_set_are_told_apart_by_their_own_and_their_pages(pages, expected):
    first, second = ({"isbn": (*ISBN["isbn"], own)} for own in ("9780000000026", "9780000000033"))
    assert joined(edition("a:1", identifiers=first), edition("b:1", identifiers=second, pages=pages)) is expected


def test_a_record_without_an_isbn_does_not_bridge_two_isbns():
    other = {"isbn": ("9780000000026",)}
    assert len(grouped(edition("a:1", identifiers=ISBN), edition("a:2", identifiers=other), edition("b:1"))) == 2


def test_a_cancelled_number_is_no_evidence():
    assert not joined(edition("a:1", publisher="Harbour", invalid_identifiers=ISBN), edition("b:1", identifiers=ISBN))


def test_a_set_does_not_join_a_volume_whose_isbn_it_lists():
    whole = edition("a:1", extent="2 v.", pages=None, identifiers={"isbn": (*ISBN["isbn"], "9780000000026")})
    assert not joined(whole, edition("b:1", pages=None, identifiers=ISBN))


def test_catalogues_with_other_numbers_in_their_series_stay_apart():
    link = mentions.series("Harbour lists")
    first, second = (edition(f"a:{n}", links=[replace(link, number=f"no. {n}")]) for n in (1, 2))
    assert not joined(first, second)


@pytest.mark.parametrize(("pages", "expected"), [(240, True), (None, False)])
def test_records_with_different_oclc_numbers_need_an_extent(pages, expected):
    assert joined(*(edition(f"a:{n}", pages=pages, identifiers={"oclc": (n,)}) for n in "12")) is expected


def test_an_agencys_reports_are_told_apart_by_their_subtitles():
    by = "National Salt Commission"
    assert not joined(edition("a:1", by=by, subtitle="Ohio"), edition("a:2", by=by, subtitle="Iowa"))


def test_the_reason_names_the_number_and_what_agrees():
    edges = evidence([edition("a:1", identifiers=ISBN, pages=None), edition("b:1", identifiers=ISBN, by="")])
    strongest = max(edges, key=lambda edge: edge.strength)
    assert strongest.reason == "same ISBN 9780000000019; title, year and publisher agree"


def test_a_comparison_shows_values_and_the_veto():
    lines = compare(edition("a:1", pages=None), edition("b:1", year=1960))
    assert {"year: conflict (1950 | 1960)", "pages: unknown (not given | 240)"} <= set(lines)
    assert lines[-1] == "Veto: they conflict in year."


def test_a_comparison_says_what_is_missing():
    lines = compare(edition("a:1"), edition("b:1", publisher="Harbour Books"))
    assert lines[-1] == "No evidence: they share no number, and they differ in publisher."


@pytest.mark.parametrize(
    ("title", "start"),
    [
        ("The 2nd voyage of the salt merchants to the north", "2 voyag"),
        ("Of the and of the and of the salt roads", "salt roads"),
        ("Donaudampfschifffahrt in der Kaiserzeit", "donau kaise"),
        ("Vitamin A", "vitam a"),
    ],
)
def test_the_title_key_has_the_first_two_significant_words_wherever_they_stand(title, start):
    assert f"title:{start} 1950" in match_keys(edition("a:1", title))
