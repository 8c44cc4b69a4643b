"""Which editions are of one work, from whole records."""

import pytest

from tests.pipeline.mill import authority, book, deletion, isbn, marc

ORCHARD, QUILL = "The glass orchard", "Quill, Ada,$d1901-1980"
GERMAN = "240 10 $aGlass orchard.$lGerman"


def editions(mill, *books):
    """Each book is a title with further fields. They are of different years, so that no two are one edition."""
    mill.run(*(book(n, *fields, year=1900 + 5 * n) for n, fields in enumerate(books, 1)))
    return works(mill, len(books))


def works(mill, count):
    """For each record, the number of the first one that is of the same work."""
    bbids = [mill.linked(f"loc:{n}", "work")[0].bbid for n in range(1, count + 1)]
    return [bbids.index(bbid) + 1 for bbid in bbids]


def unheaded(mill, *books):
    mill.run(*(book(n, *fields, author=None, year=1900 + 5 * n) for n, fields in enumerate(books, 1)))
    return works(mill, len(books))


def test_an_editor_joins_the_editions_of_a_book_without_a_creator(mill):
    varga, lund = "700 1# $aVarga, Ines,$eeditor.", "700 1# $aLund, Per,$eeditor."
    assert unheaded(mill, ["Marsh birds", varga], ["Marsh birds", varga], ["Marsh birds", lund]) == [1, 1, 3]
    assert [link.name for link in mill.linked("loc:1", "work")[0].relationships] == ["Ines Varga"]


def test_a_long_title_joins_a_record_that_lacks_the_editor_unless_there_are_two_editors(mill):
    title, varga = "Wading birds of the Baltic marshes", "700 1# $aVarga, Ines,$eeditor."
    assert unheaded(mill, [title, varga], [title]) == [1, 1]
    mill.run(book(3, title, "700 1# $aLund, Per,$eeditor.", author=None))
    assert works(mill, 3) == [1, 2, 3]


def test_the_person_with_whom_the_statement_opens_is_the_author_of_a_record_without_a_main_entry(mill):
    added = f"700 1# $a{QUILL}"
    read, edited = f"{ORCHARD} /$cAda Quill. Read by Bo Reed", f"{ORCHARD} /$cedited by Ada Quill"
    mill.run(book(1, ORCHARD), book(2, read, added, author=None, year=1999), book(3, edited, added, author=None))
    assert works(mill, 2) == [1, 1]


def test_a_film_is_not_the_book_about_it(mill):
    title = "245 00 $aAda Quill's strange glass orchard"
    mill.run(marc(1, title), marc(2, title, kind="gm"))
    assert works(mill, 2) == [1, 2]


@pytest.mark.parametrize(
    "title",
    [
        f"{ORCHARD} /$cAda Quill ; retold by Bo Reed",
        f"{ORCHARD} :$bHörspiel nach dem Roman",
        f"{ORCHARD} :$ba graphic novel",
        f"{ORCHARD} /$cselections from Ada Quill",
        f"{ORCHARD} :$band other stories",
    ],
)
def test_an_adaptation_or_a_collection_is_another_work_despite_its_uniform_title(mill, title):
    uniform = "240 10 $aGlass orchard"
    assert editions(mill, [ORCHARD], [title, uniform], [title, uniform]) == [1, 2, 2]


def test_two_retellings_are_two_works(mill):
    retold = [[f"{ORCHARD} /$cretold by {name}", f"700 1# $a{name}"] for name in ("Reed", "Lund", "Reed")]
    assert editions(mill, *retold) == [1, 2, 1]


@pytest.mark.parametrize(
    "subtitles",
    [
        ("level A", "level B"),
        ("book C, with answers", "book D, with answers"),
        ("the novels", "the short stories"),
        ("die Romane", "die Erzählungen"),
        ("the story of Lincoln", "the story of Edison"),
        ("keeper's reference", "the complete reference"),
    ],
)
def test_letters_and_telling_subtitles_keep_works_apart(mill, subtitles):
    assert editions(mill, *([f"Glass orchard :$b{subtitle}"] for subtitle in subtitles)) == [1, 2]


def test_an_omnibus_is_a_work_that_contains_those_of_its_added_entries(mill):
    later = f"700 12 $a{QUILL}.$tWinter ferries."
    omnibus = [f"{ORCHARD} ;$band, Winter ferries", "240 10 $aGlass orchard", later]
    assert editions(mill, [ORCHARD], ["Winter ferries"], omnibus) == [1, 2, 3]
    (both,) = mill.linked("loc:3", "work")
    assert both.name == "The glass orchard; and, Winter ferries"
    assert mill.linked(both.bbid, "contains") == [mill.linked(key, "work")[0] for key in ("loc:1", "loc:2")]


@pytest.mark.parametrize("parts", [("Level A", "Level B"), ("Book one", "Book two"), ("Part I", "Part II")])
def test_a_part_in_brackets_is_a_part(mill, parts):
    assert editions(mill, *([f"Glass orchard ({part})"] for part in parts)) == [1, 2]


FIRST, SECOND = (f"700 12 $a{QUILL}.$t{title}." for title in ("Glass orchard", "Winter ferries"))


@pytest.mark.parametrize(
    "omnibus",
    [
        [f"{ORCHARD} ; and, Winter ferries", "240 10 $aGlass orchard"],
        [f"{ORCHARD} ;$bWinter ferries"],
        [f"{ORCHARD} :$bwith, Winter ferries"],
        [f"{ORCHARD} ;$bsuivi de, Winter ferries"],
        [f"{ORCHARD}.$bWinter ferries. Zwei Romane"],
        [ORCHARD, FIRST, SECOND],
        [f"{ORCHARD} /$cAda Quill. Winter ferries / Ada Quill.", SECOND],
    ],
)
def test_an_omnibus_is_not_its_first_novel_however_its_record_says_so(mill, omnibus):
    assert editions(mill, [ORCHARD], omnibus) == [1, 2]


def test_a_genre_after_a_semicolon_is_no_second_title(mill):
    assert editions(mill, ["Der Glasgarten"], ["Der Glasgarten ;$bRoman"]) == [1, 1]


def test_a_work_that_only_an_omnibuss_title_names_is_linked_while_it_has_an_edition(mill):
    def contained():
        return [each.name for each in mill.linked(mill.linked("loc:2", "work")[0].bbid, "contains")]

    assert editions(mill, [ORCHARD], [f"{ORCHARD} ;$band, Winter ferries"]) == [1, 2]
    assert (contained(), len(mill.names("Work"))) == ([ORCHARD], 2)
    mill.run(book(3, "Winter ferries"))
    assert contained() == [ORCHARD, "Winter ferries"]
    mill.run(deletion(3, day=2))
    assert (contained(), len(mill.names("Work"))) == ([ORCHARD], 2)


def test_a_variant_title_brings_in_every_translation_whatever_its_subtitle(mill):
    others = ["Der Glasgarten :$bvon Liebe und Verrat"], ["Der Glasgarten :$bein Schicksal am Meer"]
    assert editions(mill, ["Der Glasgarten", GERMAN], *others) == [1, 1, 1]


def test_a_selection_does_not_stop_a_translation_from_joining(mill):
    selection = ["Der Glasgarten", "240 10 $aGlass orchard.$kSelections.$lGerman"]
    assert editions(mill, ["Der Glasgarten", GERMAN], selection, ["Der Glasgarten"]) == [1, 2, 1]


@pytest.mark.parametrize("slip", ["Glass orchad", "Glass orchard, a tale of the north"])
def test_a_uniform_title_with_a_slip_joins_the_usual_one_and_stops_no_other(mill, slip):
    usual = ["Der Glasgarten", GERMAN]
    odd = ["Der Glasgarten", f"240 10 $a{slip}.$lGerman"]
    assert editions(mill, usual, usual, odd, ["Der Glasgarten"]) == [1, 1, 1, 1]


def test_a_title_that_translates_two_works_joins_neither(mill):
    other = ["Der Glasgarten", "240 10 $aWinter ferries.$lGerman"]
    assert editions(mill, ["Der Glasgarten", GERMAN], other, ["Der Glasgarten"]) == [1, 2, 3]


def test_the_authority_record_of_a_translation_is_of_the_same_work(mill):
    heading = f"100 1# $a{QUILL}.$tGlass orchard"
    records = authority("n79000001", f"{heading}.$lGerman", f"400 1# $a{QUILL}.$tGlasgarten")
    mill.run(records, authority("n79000002", heading), book(1, ORCHARD), book(2, "Der Glasgarten", year=1960))
    assert [(e["name"], e["edition_count"], len(e["sources"])) for e in mill.export("Work")] == [
        ("Glass orchard", 2, 2)
    ]


def test_the_trade_may_put_a_series_before_the_title(mill):
    assert editions(mill, [ORCHARD], [f"Tales of Wexmoor - {ORCHARD}"], ["Tales of Wexmoor - The novel"]) == [1, 1, 3]


@pytest.mark.parametrize("link", [f"776 08 $iOnline version:$z{isbn(2)}", "775 08 $tDer Glasgarten$w(DLC)99000002"])
def test_a_link_to_another_edition_joins_their_works_and_is_a_relationship_while_that_is_loaded(mill, link):
    role = "other_form" if link.startswith("776") else "other_edition"
    other = book(2, "Der Glasgarten", f"020 ## $a{isbn(2)}", "010 ## $a99000002", language="ger")
    mill.run(book(1, ORCHARD, link))
    assert (mill.linked("loc:1", role), len(mill.names("Edition"))) == ([], 1)
    mill.run(other)
    assert (mill.linked("loc:1", role), works(mill, 2)) == ([mill.show("loc:2")], [1, 1])
    mill.run(deletion(2, day=2))
    assert mill.linked("loc:1", role) == []


def test_volumes_that_name_the_e_book_of_their_set_stay_two_works(mill):
    link = f"776 08 $z{isbn(3)}"
    volumes = [[f"{ORCHARD}.$nVolume {n}", link] for n in (1, 2)]
    assert editions(mill, *volumes, [ORCHARD, f"020 ## $a{isbn(3)}"]) == [1, 2, 3]


def test_a_volume_whose_title_is_its_number_is_named_by_its_set(mill):
    mill.run(book(1, "2", "773 08 $tParish registers of Wexmoor"), book(2, "1984", "773 08 $tOrwell reader"))
    assert [mill.show(key).name for key in ("loc:1", "loc:2")] == ["Parish registers of Wexmoor, 2", "1984"]


def test_an_anonymous_classic_gathers_the_editions_that_lack_its_uniform_title(mill):
    uniform, editor = ["Wulfstan", "130 0# $aWulfstan"], "700 1# $aVarga, Ines,$eeditor."
    others = ["Wulfstan :$ban old epic", editor], ["Wulfstan :$bcritical essays", "700 1# $aLund, Per,$eeditor."]
    assert unheaded(mill, uniform, uniform, *others) == [1, 1, 1, 4]
    assert mill.linked("loc:3", "work")[0].relationships == ()


def test_a_story_told_in_pictures_without_a_main_entry_is_an_adaptation(mill):
    fields = f"700 1# $a{QUILL}", "300 ## $a61 p. :$bchiefly ill."
    mill.run(book(1, ORCHARD), book(2, f"{ORCHARD} /$cAda Quill", *fields, author=None, year=1979))
    assert works(mill, 2) == [1, 2]


def test_records_that_enter_no_name_join_by_their_statement_of_responsibility(mill):
    statements = "Varga - Lund", "Musik: Varga, Lund und Reed", "Marsh"
    assert unheaded(mill, *([f"Harbour waltz /$c{statement}"] for statement in statements)) == [1, 1, 3]


def test_a_subtitle_that_runs_on_in_the_title_is_still_one(mill):
    assert editions(mill, [f"{ORCHARD} :$ba tale of the north"], [f"{ORCHARD}; a tale of the north"]) == [1, 1]


def test_the_id_of_an_edition_group_that_has_one_edition_left_leads_to_its_work(mill):
    editions(mill, [ORCHARD], [ORCHARD])
    (group,) = mill.linked("loc:1", "edition_group")
    mill.run(deletion(2, day=2))
    assert mill.show(group.bbid) == mill.linked("loc:1", "work")[0]
    mill.run(book(3, ORCHARD))
    assert mill.linked("loc:1", "edition_group")[0].bbid == mill.show(group.bbid).bbid == group.bbid
