from mappings.model import RelatedEdition
from tests.mappings.written import book, links

SERIAL = "00000nas a2200000 c 4500"


def serial(kind, *lines):
    return book(f"008 000101c19909999gw z| {kind}             ger c", *lines, leader=SERIAL, source="DE-101")


def test_a_monographic_series_is_a_series_without_a_work():
    facts = serial(
        "m",
        "016 7 $2DE-600$a188646-0",
        "022   $a0024-9319",
        "245 00$a{Die} Torfhefte$bBeiträge zur Moorkunde",
        "246 1 $aTH",
        "264  1$aEmden$bFehn",
        "650  7$aMoor$2gnd",
    )
    assert (facts.type, facts.name, facts.sort_name) == ("Series", "Die Torfhefte", "Torfhefte")
    assert (facts.year, facts.places, facts.languages) == (1990, ("Emden",), ("ger",))
    assert facts.aliases == ("Die Torfhefte: Beiträge zur Moorkunde", "TH")
    assert (facts.identifiers["zdb"], facts.identifiers["issn"]) == (("188646-0",), ("0024-9319",))
    assert [(link.role, link.target.name) for link in facts.links] == [("publisher", "Fehn"), ("subject", "Moor")]


def test_a_periodical_stays_an_edition():
    facts = serial("p")
    assert facts.type == "Edition"
    assert links(facts, "work")


def test_other_editions_and_forms_are_noted_with_their_numbers_and_make_no_link():
    facts = book(
        "767 0 $tTorf und Zeit.$w(DLC)   85000002 $w(XxLib)77",
        "775 08$iRevision of:$aMoor, Ute.$tPeat.$w(OCoLC)ocm00284968",
        "776 08$iErscheint auch als$nOnline-Ausgabe$z1-85798-218-5$x0024-9319$w(DE-101)040992918",
        "776 1 $cOriginal",
    )
    assert facts.related_editions == (
        RelatedEdition("other_edition", "Torf und Zeit", "", ("lccn:85000002",)),
        RelatedEdition("other_edition", "Peat", "Revision of", ("oclc:284968",)),
        RelatedEdition(
            "other_form",
            note="Erscheint auch als Online-Ausgabe",
            identifiers=("dnb:040992918", "isbn:9781857982183", "issn:0024-9319"),
        ),
    )
    assert [link.role for link in facts.links] == ["work"]


def test_a_serials_earlier_and_later_titles_are_no_other_editions():
    facts = serial("p", "780 00$tFen news", "785 00$tMoor news")
    assert [(each.relation, each.title) for each in facts.related_editions] == [
        ("earlier_title", "Fen news"),
        ("later_title", "Moor news"),
    ]
