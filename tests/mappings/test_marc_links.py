import msgspec
import pytest

from tests.mappings.written import BOOK, book, credits, links

TWAIN = "1 $aTwain, Mark,$d1835-1910"


@pytest.mark.parametrize(
    ("field", "name", "sort_name", "heading"),
    [
        (
            "100 1 $aTolkien, J. R. R.$q(John Ronald Reuel),$d1892-1973.",
            *("J. R. R. Tolkien", "Tolkien, J. R. R.", "Tolkien, J. R. R. (John Ronald Reuel), 1892-1973"),
        ),
        (
            "100 1 $aKleist, Heinrich {von}$d1777-1811$4aut",
            *("Heinrich von Kleist", "Kleist, Heinrich von", "Kleist, Heinrich von, 1777-1811"),
        ),
        ("100 1 $aPoe, Edgar,$d1809-1849. [from old catalog]", "Edgar Poe", "Poe, Edgar", "Poe, Edgar, 1809-1849"),
        ("100 1 $aPoe, Edgar, 1809-1849.", "Edgar Poe", "Poe, Edgar", "Poe, Edgar, 1809-1849"),
        ("100 0 $aHenry$bVIII,$cKing of England", *["Henry VIII, King of England"] * 3),
        ("110 1 $aFrance.$bSénat.", *["France. Sénat"] * 3),
        ("111 2 $aOlympic Games$n(3rd :$d1904 :$cSaint Louis)", *["Olympic Games (3rd : 1904 : Saint Louis)"] * 3),
    ],
)
def test_a_name_has_a_form_for_display_for_sorting_and_for_filing(field, name, sort_name, heading):
    target = links(book(field), "author")[0].target
    assert (target.name, target.sort_name, target.heading) == (name, sort_name, heading)


def test_roles_come_from_terms_and_codes():
    facts = book(
        "100 0 $aHomer.",
        "700 1 $aPope, Alexander,$eed. and tr.",
        "700 1 $aFlaxman, John$eIllustrator$4ill",
        "700 1 $aBroome, William.",
        "710 2 $aRare Book Collection.$5DLC",
        "711 2 $aHomer Congress.$eSteering Committee.$jeditor.",
    )
    assert credits(facts) == [
        ("author", "Homer"),
        ("editor", "Alexander Pope"),
        ("translator", "Alexander Pope"),
        ("illustrator", "John Flaxman"),
        ("contributor", "William Broome"),
        ("editor", "Homer Congress. Steering Committee"),
    ]


@pytest.mark.parametrize(
    ("numbers", "key", "identifiers"),
    [
        ("$0(DE-101)118540238$0https://d-nb.info/gnd/118540238", "gnd:118540238", {"gnd": ("118540238",)}),
        ("$0http://id.loc.gov/authorities/names/n79021164", "lcauth:n79021164", {"lccn": ("n79021164",)}),
        ("$0(DLC)n  79021164 ", "lcauth:n79021164", {"lccn": ("n79021164",)}),
        ("$1http://viaf.org/viaf/50566653", "~author:twain, mark 1835 1910", {"viaf": ("50566653",)}),
        ("$0(OCoLC)fst00031622", "~author:twain, mark 1835 1910", {}),
    ],
)
def test_a_link_has_the_key_of_its_authority_or_else_of_its_heading(numbers, key, identifiers):
    (link,) = links(book(f"100 {TWAIN}{numbers}"), "author")
    assert (link.key, link.target.identifiers) == (key, identifiers)


def test_a_person_as_subject_is_the_author_byte_for_byte():
    author, subject, subdivided = links(
        book(f"100 {TWAIN}.", f"600 {TWAIN}", f"600 {TWAIN}$vJuvenile fiction."), "author", "subject"
    )
    assert (subject.key, msgspec.json.encode(subject.target)) == (author.key, msgspec.json.encode(author.target))
    assert (subdivided.target.type, subdivided.target.heading) == (
        "Subject",
        "Twain, Mark, 1835-1910 -- Juvenile fiction",
    )


def test_a_name_with_a_title_is_a_work_and_no_contributor():
    facts = book("700 12$aTwain, Mark,$d1835-1910.$tRoughing it.$lFrench.", "730 4 $aThe Edda.")
    contained, related = links(facts, "contains", "related_work")
    assert (contained.role, contained.target.heading) == ("contains", "Twain, Mark, 1835-1910. Roughing it")
    assert credits(contained.target) == [("author", "Mark Twain")]
    assert (related.role, related.target.sort_name, credits(facts)) == ("related_work", "Edda", [])


def test_a_name_gets_its_original_script_as_an_alias():
    facts = book("100 1 $6880-01$aTolstoy, Leo", "880 1 $6100-01/(N$aТолстой, Лев", "880 1 $6700-00$aГе, Николай")
    assert [link.target.aliases or link.target.name for link in facts.links[:2]] == [("Лев Толстой",), "Николай Ге"]


def test_an_edition_without_a_uniform_title_has_a_work_of_its_own():
    (work,) = links(book(f"100 {TWAIN}", "245 14$aThe gilded age :$ba tale", "700 1 $aEditor, An$4edt"), "work")
    assert (work.key, work.target.name, work.target.heading) == ("~work:loc:1", "The gilded age: a tale", "")
    assert credits(work.target) == [("author", "Mark Twain")]


def test_a_uniform_title_names_the_work_without_its_language():
    (work,) = links(
        book(f"100 {TWAIN}", "240 10$aRoughing it.$lGerman", "245 10$aDurch dick und dünn :$bRoman"), "work"
    )
    assert (work.target.heading, work.target.subtitle) == ("Twain, Mark, 1835-1910. Roughing it", "")
    assert work.target.aliases == ("Durch dick und dünn",)


def test_a_linked_uniform_title_gives_the_key_unless_it_is_collective():
    number = "$0(DE-588)4099291-3"
    assert links(book(f"240 10$aFaust{number}"), "work")[0].key == "gnd:4099291-3"
    (work,) = links(book(f"240 10$aPoems.$kSelections{number}"), "work")
    assert (work.key, work.target.name) == ("~work:loc:1", "Emma")


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("The M.I.T. Press,", "MIT Press"),
        ("Harper & Row, Publishers, Inc.", "Harper and Row"),
        ("Insel-Verl.", "Insel Verlag"),
    ],
)
def test_spellings_of_a_publisher_share_a_key(one, other):
    keys = [links(book(f"260   $b{name}"), "publisher")[0].key for name in (one, other)]
    assert keys[0] == keys[1]


@pytest.mark.parametrize("name", ["[s.n.],", "s. n.]", "[publisher not identified]", "For sale by the Supt. of Docs."])
def test_what_names_no_publisher_gives_no_link(name):
    assert links(book(f"260   $b{name}"), "publisher") == []


def test_a_shortened_publisher_is_the_body_that_the_record_names():
    (named,) = links(book("110 2 $aRoyal Society.", "260   $aLondon :$bThe Society,"), "publisher")
    assert named.target.name == "Royal Society"
    keys = {links(book(f"260   $a{place} :$bThe Society"), "publisher")[0].key for place in ("Oslo", "Lima")}
    assert len(keys) == 2


def test_a_body_coded_as_publisher_lends_its_number_to_the_imprint():
    facts = book("264  1$bInsel", "710 2 $0(DE-588)4074335-4$aInsel Verlag$gLeipzig$4pbl", source="DE-101")
    assert [link.target.identifiers for link in links(facts, "publisher")] == [{"gnd": ("4074335-4",)}]
    assert credits(facts) == []


@pytest.mark.parametrize(
    "imprints", ["$bBund für Moorkunde$bVerein für Moorkunde Nord", "$bVerein für Moorkunde Nord$bBund für Moorkunde"]
)
def test_a_joint_publisher_stays_though_its_name_shares_a_word_with_the_entry(imprints):
    facts = book(f"264  1{imprints}", "710 2 $0(DE-588)4074335-4$aVerein für Moorkunde Nord$4pbl", source="DE-101")
    numbers = {link.target.name: link.target.identifiers for link in links(facts, "publisher")}
    assert numbers == {"Bund für Moorkunde": {}, "Verein für Moorkunde Nord": {"gnd": ("4074335-4",)}}


@pytest.mark.parametrize(
    ("lines", "series"),
    [
        (["490 1 $aPenguin books ;$v12", "830  0$aPenguin classics ;$vno. 12."], [("Penguin classics", "no. 12")]),
        (["490 1 $aPenguin books ;$v12"], [("Penguin books", "12")]),
        (["490 0 $aStudies in art, v. 8"], [("Studies in art", "v. 8")]),
        (["800 1 $aPratchett, Terry.$tDiscworld series ;$v3."], [("Discworld series", "3")]),
        (["830  0$aBücherei / 2$n2$pRomane$tBücherei$v7"], [("Bücherei. 2, Romane", "7")]),
    ],
)
def test_a_series_is_counted_once_with_its_number(lines, series):
    assert [(link.target.name, link.number) for link in links(book(*lines), "series")] == series


def test_generic_series_of_different_publishers_stay_apart():
    def key(title, publisher):
        return links(book(f"260   $b{publisher}", f"490 0 $a{title}"), "series")[0].key

    assert key("Occasional papers", "Tate") == key("Occasional papers", "Tate Ltd.") != key("Occasional papers", "Kew")
    assert key("Everyman's library", "Dent") == key("Everyman's library", "Dutton")


def test_a_volume_links_to_its_set_and_names_it():
    lines = ("245 10$a{Die} Werke$nBand 2$pDramen / von A. B.", "773 08$q12$w(DE-101)118540238")
    facts = book(*lines, source="DE-101", leader=BOOK[:19] + "c" + BOOK[20:])
    (parent,) = links(facts, "part_of")
    assert (facts.name, facts.level) == ("Die Werke. Band 2, Dramen", "volume")
    assert (parent.key, parent.number) == ("dnb:118540238", "Band 2")
    assert (parent.target.name, parent.target.sort_name) == ("Die Werke", "Werke")


def test_a_subject_chain_does_not_repeat_the_subject_fields():
    place = "$0(DE-588)4074335-4$aLondon"
    facts = book(f"651  7{place}", f"689 00$Dg{place}", "689 01$Az$aGeschichte 1666", "689 0 $5DE-101", source="DE-101")
    assert [(link.target.name, link.target.kind) for link in links(facts, "subject")] == [
        ("London", "place"),
        ("Geschichte 1666", "period"),
    ]
