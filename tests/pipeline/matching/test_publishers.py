import pytest

from mappings.values.publishers import publisher
from pipeline import review
from pipeline.matching.evidence import Member
from tests.pipeline.matching.members import grouped
from tests.pipeline.mill import marc


def houses(*names):
    links = {link.key: link for link in map(publisher, names)}
    members = [Member(key, link.target) for key, link in links.items()]
    return sorted(sorted(links[key].target.name for key in keys) for keys in grouped(*members))


@pytest.mark.parametrize(
    "names",
    [
        ["Tolland", "C. Tolland's Sons", "Charles Tolland's Sons", "C. Tolland's", "Chas. Tolland's Sons"],
        ["Wm. Wray", "William Wray"],
        ["Wray", "J. Wray", "J. Wray & sons", "John Wray & Sons"],
        ["Marsh", "Marsh & brothers"],
    ],
)
def test_the_forms_of_a_founders_name_are_one_publisher(names):
    assert houses(*names) == [sorted(names)]


@pytest.mark.parametrize(
    "names",
    [
        ["Fenner", "S. Fenner", "G. Fenner"],
        ["J. Wray", "John Wray", "James Wray"],
        ["Fenner", "P. H. Fenner"],
        ["Marsh", "Marsh & Row", "Palgrave Marsh"],
    ],
)
def test_houses_that_only_share_a_surname_stay_apart(names):
    assert len(houses(*names)) == len(names)


def issued(number, imprint, entry=None):
    added = [f"710 2# $0(DE-588){entry[0]}$a{entry[1]}$4pbl"] if entry else []
    return marc(number, f"245 00 $aBook {number}", f"264 #1 $b{imprint}", *added, agency="DE-101")


def test_an_imprint_and_its_entry_are_one_publisher_which_the_imprint_alone_finds_too(mill):
    mill.run(issued(1, "Fenner", ("10095502-2", "Walter Fenner GmbH & Co. KG")), issued(2, "Fenner GmbH"))
    (found,) = mill.export("Publisher")
    assert (found["name"], found["identifiers"]) == ("Fenner", {"gnd": ["10095502-2"]})
    assert "Walter Fenner GmbH & Co. KG" in found["aliases"]
    assert mill.linked("dnb:1", "publisher") == mill.linked("dnb:2", "publisher")


def test_two_imprints_of_one_house_go_by_its_name(mill):
    house = "10095502-2", "Fenner Fachmedien"
    mill.run(issued(1, "Fenner VS", house), issued(2, "Fenner VS", house), issued(3, "Fenner Technik", house))
    assert [(e["name"], e["aliases"]) for e in mill.export("Publisher")] == [
        (house[1], ["Fenner Technik", "Fenner VS"])
    ]


def test_a_discarded_name_does_not_take_fuller_ones_along(mill):
    mill.run(issued(1, "Wray"))
    for editor in "ann", "bob":
        review.discard(mill.settings, mill.linked("dnb:1", "publisher")[0].bbid, by=editor)
    mill.run(issued(2, "J. Wray"), issued(3, "John Wray"))
    assert mill.names("Publisher") == ["J. Wray"]


def test_a_self_publisher_is_not_the_service_that_prints_for_it(mill):
    mill.run(issued(1, "Verlag Ada Quill", ("10095502-2", "Druckwerk Verlag GmbH")))
    assert mill.names("Publisher") == ["Druckwerk Verlag GmbH", "Verlag Ada Quill"]


def test_a_common_word_is_no_founders_surname():
    assert len(houses("C. Music", "Charles Music", "Music")) == 3


@pytest.mark.parametrize(("entry", "count"), [("Belvaux Jeunesse", 2), ("Ourcq (Firme)", 1)])
def test_a_common_word_does_not_make_an_imprint_that_of_a_numbered_publisher(mill, entry, count):
    imprint, numbered = "264 #1 $bOurcq Jeunesse", f"710 2# $a{entry}$4pbl$0(DE-588)2006632-6"
    mill.run(marc(1, "245 00 $aSalt", imprint, numbered))
    assert len(mill.names("Publisher")) == count
