"""Two records of a material, as libraries in four languages write them, through the mapping and the rules."""

import pytest
from msgspec.structs import replace

from pipeline.matching import compare, group
from pipeline.matching.evidence import Member
from tests.mappings.written import map_one, marc, open_library
from tests.pipeline.matching.members import evidence

TYPES = {"film": "gm", "recording": "jm", "score": "cm", "map": "em", "serial": "as", "article": "aa", "book": "am"}
USUAL = {
    "film": {
        "245": "00$aThe ferry to Saltmarsh",
        "264": " 1$aBern :$bHeron Pictures,$c2011",
        "300": "  $a1 DVD (104 min.)",
        "700": "1 $aOrmond, Lea,$edirector",
    },
    "recording": {
        "100": "1 $aHalloran, Piet,$d1790-1850",
        "245": "10$aNight music for the harbour",
        "264": " 1$aBern :$bHeron Records,$c2011",
        "300": "  $a1 audio disc (61 min.) :$bdigital",
        "700": "1 $aOrmond, Lea,$econductor",
    },
    "score": {
        "100": "1 $aHalloran, Piet,$d1790-1850",
        "245": "10$aNight music for the harbour",
        "264": " 1$aBern :$bHeron,$c1981",
        "300": "  $a1 score (24 p.)",
    },
    "map": {
        "110": "2 $aSaltmarsh Survey",
        "245": "10$aSaltmarsh and its approaches",
        "255": "  $aScale 1:25,000",
        "264": " 1$aBern :$bHeron,$c1981",
        "300": "  $a1 map",
    },
    "serial": {"245": "00$aSaltmarsh bird notes", "264": " 1$aBern :$bHeron,$c1981-"},
    "article": {
        "100": "1 $aOrmond, Lea",
        "245": "10$aEditorial",
        "264": " 1$aBern :$bHeron,$c1981",
        "773": "0 $tSaltmarsh bird notes$gVol. 4, no. 1 (1981), p. 1-2",
    },
    "book": {
        "100": "1 $aOrmond, Lea",
        "245": "10$aWinter on the long marsh",
        "264": " 1$aBern :$bHeron,$c1991",
        "300": "  $a212 p.",
    },
}
EAN, OTHER_EAN = {"024": "3 $a4006381333931"}, {"024": "3 $a4012345678901"}
NUMBER, OTHER_NUMBER = {"028": "02$aHR 40 512-2$bHeron"}, {"028": "02$aHR 40 513-2$bHeron"}
ISMN = {"024": "2 $a9790260000438"}


def extent(text):
    return {"300": f"  $a{text}"}


def title(text):
    return {"245": f"10$a{text}"}


def imprint(publisher="Heron", date="1981", place="Bern"):
    return {"264": f" 1$a{place} :$b{publisher},$c{date}"}


def uniform(text):
    return {"240": f"10$a{text}"} | title("Sonata")


def member(source, material, fields):
    lines = (f"{tag[:3]} {text}" for tag, text in sorted((USUAL[material] | fields).items()) if text)
    record = map_one(marc("001 1", *lines, leader=f"00000n{TYPES[material]} a2200000 i 4500"), source)
    return Member(record.key, record.description, is_record=True)


def rule_that_joins(a, b):
    joins = group([a, b], evidence([a, b])).joins
    return joins[0].rule if joins else None


ONE = [
    ("film.description", {}, extent("1 DVD-Video (ca. 104 Min.)")),
    ("film.description", extent("1 videodisc (1 hr., 44 min.)"), extent("1 DVD-vidéo (1 h 44)")),
    ("film.description", title("Ferry :$bseason 2"), title("Ferry.$nSaison 2")),
    ("film.number", EAN, EAN | imprint("Rialto", "2008") | extent("1 DVD (131 min.)")),
    ("recording.description", {}, extent("1 disque compact")),
    ("recording.description", extent("1 Schallplatte"), extent("1 sound disc :$banalog, 33 1/3 rpm")),
    ("recording.description", {}, {"100": "1 $aOrmond, Lea", "700": "1 $aHalloran, Piet"}),
    ("recording.publisher-number", NUMBER, {"028": "02$a405122"} | imprint("Egret Music", "2003")),
    ("recording.number", EAN, EAN | imprint("Egret Music", "2003")),
    ("score.description", {}, extent("1 partition (24 p.)")),
    ("score.description", uniform("Sonatas,$nop. 7,$rB♭ major"), uniform("Sonaten,$nop. 7,$rB-Dur")),
    ("score.description", title("Nachtmusik =$bNight music"), title("Night music =$bNachtmusik") | ISMN),
    ("score.publisher-number", NUMBER | imprint(date="[ca. 1975]"), NUMBER | imprint(date="[1979?]") | extent("")),
    ("score.number", ISMN, ISMN | imprint("Egret")),
    ("map.description", {}, {"255": "  $aMassstab 1:25 000"} | extent("1 Karte")),
    ("map.description", title("Saltmarsh 1:25'000") | {"255": ""}, title("Saltmarsh 1:25000")),
    ("map.description", title("Coast series.$n12,$pSaltmarsh"), title("Saltmarsh") | {"490": "0 $aCoast ;$vBlatt 12"}),
    ("map.description", {"490": "0 $aCoast ;$v12"}, {"490": "0 $aCôte ;$v12", "110": ""} | imprint("Aigrette")),
    ("serial.description", {}, title("Saltmarsh bird notes :$ba quarterly") | imprint(date="1990-")),
    ("serial.description", {"710": "2 $aSaltmarsh Society"}, {"110": "2 $aSaltmarsh Society"} | imprint("Egret")),
    ("serial.description", *[title("Jahresbericht") | {"110": "2 $aKantonsspital Moos"}] * 2),
    ("serial.number", {"022": "  $a0317-8471"}, {"022": "  $a0317-8471"} | imprint("Egret")),
    ("article.host", {}, {"773": "0 $tSaltmarsh bird notes$g4(1981)1, S. 1-2", "264": ""}),
    ("book.other-year", imprint(date="[1964?]"), imprint(date="[1968?]")),
    ("book.other-year", imprint(date="[196-]"), imprint(date="1964")),
    ("book.open-set", imprint(date="1950-") | extent("v."), imprint(date="1953-") | extent("volumes")),
    ("book.description", imprint("Dār al-Yaqaẓah"), imprint("Maktabat al-Yaqdhah")),
    ("book.description", {}, {"710": "2 $aHeron Verlag$0(DE-588)1065964943$4pbl"}),
    ("book.description", {"010": "  $a63002441"}, {"010": "  $ane 63002441"}),
]

TWO = {
    "a DVD and a Blu-ray": ("film", {}, extent("1 Blu-ray Disc (104 Min.)")),
    "a DVD and a cassette with one number": ("film", NUMBER, NUMBER | extent("1 Videokassette (104 Min.)")),
    "a DVD and a stream": ("film", {}, extent("1 online resource (104 min.)")),
    "two bar codes": ("film", EAN, OTHER_EAN),
    "another cut": ("film", {}, extent("1 DVD (1 Std. 59 Min.)")),
    "a second disc": ("film", {}, extent("2 DVDs (104 min.)")),
    "two seasons": ("film", title("Ferry :$bdie zweite Staffel"), title("Ferry :$bdie dritte Staffel")),
    "a season and the show": ("film", title("Ferry to the far marsh :$bstagione 2"), title("Ferry to the far marsh")),
    "a sequel": ("film", *(title(f"Ferry to the far marsh{n}") | extent("1 DVD") for n in ("", " 2"))),
    "another distributor": ("film", {}, imprint("Rialto Pictures", "2011")),
    "a special edition": ("film", {}, {"250": "  $aSpecial edition"}),
    "two films of one title": ("film", extent("1 DVD"), {"700": "1 $aPask, Tom,$edirector"}),
    "a CD and an LP": ("recording", {}, extent("1 Schallplatte (61 Min.)")),
    "two numbers of the label": ("recording", NUMBER, OTHER_NUMBER),
    "two composers with one conductor": ("recording", {}, {"100": "1 $aVesey, Maud,$d1801-1877"}),
    "two conductors": ("recording", {}, {"700": "1 $aPask, Tom,$econductor"}),
    "two labels with a common word": ("recording", extent("1 CD"), imprint("Egret Records", "2011")),
    "a box and its disc": ("recording", EAN | extent("5 CD"), EAN | extent("1 CD")),
    "an open set and its disc": ("recording", EAN | imprint("Heron", "2011-") | extent("Compact Discs"), EAN),
    "a track and its disc": ("recording", NUMBER, NUMBER | {"300": "", "773": "0 $tHarbour tunes$gtrack 3"}),
    "a score and its parts with one plate number": ("score", NUMBER, NUMBER | extent("4 Stimmen")),
    "a score with and without parts": ("score", NUMBER, NUMBER | extent("1 partitura (24 p.) + 4 parti")),
    "a score and a vocal score": ("score", extent("1 partition"), extent("1 Klavierauszug")),
    "two parts with one ISMN": ("score", ISMN | {"250": "  $aViolino"}, ISMN | {"250": "  $aFagotto"}),
    "a letter after the number": ("score", {"028": "22$aHE 512"}, {"028": "22$aHE 512a"}),
    "two pages more": ("score", {}, extent("1 score (26 p.)")),
    "two numbers in the uniform title": ("score", uniform("Sonatas,$nop. 7, no. 1"), uniform("Sonatas,$nop. 7, no. 2")),
    "two keys in the uniform title": ("score", uniform("Sonates,$rré mineur"), uniform("Sonatas,$rD major")),
    "two keys in the title": ("score", title("Sonate D-Dur"), title("Sonate E-Dur")),
    "two sonatas of which nothing is known": ("score", *[title("Sonate") | extent("1 Partitur")] * 2),
    "two scales": ("map", {}, {"255": "  $aÉchelle 1:100 000"}),
    "two sheets": ("map", {"490": "0 $aCoast ;$v12"}, {"490": "0 $aCarte de la côte ;$vfeuille 13"}),
    "two areas": (
        "map",
        {"034": "1 $b25000$dE0070000$eE0071500$fN0470000$gN0464500"},
        {"255": "  $a1:25 000$c(E 7°15'-E 7°30'/N 47°00'-N 46°45')"},
    ),
    "two publishers' maps of a town": ("map", {"110": ""}, imprint("Egret")),
    "two annual reports from one university": (
        "serial",
        *(title("Annual report") | imprint(f"Saltmarsh {unit}", "1981-") for unit in ("Library", "Law School")),
    ),
    "two annual reports from one town": (
        "serial",
        *(title(f"Jahresbericht /$c{unit}") for unit in ("Kantonsspital", "Stadtbibliothek")),
    ),
    "two revisions of a map": ("map", {}, imprint(date="1982")),
    "two runs of one title": ("serial", imprint(date="1950-1960"), {}),
    "two sections": ("serial", title("Marsh.$nA"), title("Marsh.$nB")),
    "a journal and its offshoot": ("serial", {}, title("Saltmarsh bird notes junior")),
    "two publishers' journals": ("serial", {}, imprint("Egret", "1981-")),
    "two ISSNs": ("serial", {"022": "  $a0317-8471"}, {"022": "  $a1050-124X"}),
    "print and online": ("serial", {}, extent("1 online resource")),
    "a ministry's and its office's": (
        "serial",
        *(title("Annual report") | {"110": f"1 $aMoos.$bMinistry of Water{unit}"} for unit in ("", ".$bDyke Office")),
    ),
    "a serial with one letter changed": ("serial", *(title(f"Country note, {n}") for n in ("Iceland", "Ireland"))),
    "two issues": ("article", {}, {"773": "0 $tSaltmarsh bird notes$gVol. 4, no. 2 (1981), p. 1-2"}),
    "two hosts": ("article", {}, {"773": "0 $tDyke engineering$gVol. 4, no. 1 (1981), p. 1-2"}),
    "no issue is named": ("article", *[{"773": "0 $tSaltmarsh bird notes"}] * 2),
    "a reprint of an unknown year": ("book", imprint(date="1889"), imprint(date="[197-?]")),
    "a common word of two publishers": ("book", imprint("Heron Jeunesse", "1991"), imprint("Egret jeunesse", "1991")),
    "two houses": ("book", imprint("Dār al-Fajr"), imprint("Dār al-Hilāl")),
    "two presses": ("book", imprint("al-Maṭbaʻah al-Ḥurrah"), imprint("al-Maṭbaʻah al-Salafīyah")),
    "pages without a unit": ("book", extent("312"), extent("140")),
    "two authors with one translator": (
        "book",
        *({"100": f"1 $a{name}", "700": "1 $aPask, Tom,$etranslator"} for name in ("Ormond, Lea", "Vesey, Maud")),
    ),
    "two report numbers": ("book", {"088": "  $aMR-91-4"}, {"088": "  $aMR-91-7"}),
    "a body's numbered reports": (
        "book",
        *(
            {"100": "", "110": "2 $aDyke Office", "490": f"0 $aReports ;$v{n}"} | extent("iv, 40 p.")
            for n in ("no. 4", "no. 5")
        ),
    ),
    "a second edition of the next year": ("book", {}, imprint(date="1992") | {"250": "  $a2nd ed."}),
    "an open set and a later edition": (
        "book",
        imprint(date="1950-") | extent("v."),
        imprint(date="1955-1959") | extent("9 v.") | {"250": "  $a2e éd."},
    ),
    "two authors' books in two volumes": ("book", extent("2 v."), extent("2 v.") | {"100": "1 $aVesey, Maud"}),
    "a law and its amendment": (
        "book",
        title("Law on dykes and sluices") | imprint("s.n.", "[1922?]"),
        title("Law amending the law on dykes and sluices of 1924") | imprint(date="1926"),
    ),
    "a book and one that its author introduces": (
        "book",
        title("Winter on the long marsh :$bits birds") | extent(""),
        {"100": "1 $aVesey, Maud", "700": "1 $aOrmond, Lea"},
    ),
    "a reprint under the original's year": (
        "book",
        imprint("s.n.", "1925") | {"020": "  $a9780261102217"},
        imprint(date="1925"),
    ),
    "an open set and a volume": ("book", imprint(date="1991-") | extent("Bände"), {}),
}


@pytest.mark.parametrize(("rule", "ours", "theirs"), ONE)
def test_two_records_of_one_edition_join_by_the_rule_for_their_material(rule, ours, theirs):
    a, b = (member(source, rule.partition(".")[0], fields) for source, fields in (("north", ours), ("south", theirs)))
    assert rule_that_joins(a, b) == rule, compare(a, b)


@pytest.mark.parametrize(("material", "ours", "theirs"), TWO.values(), ids=list(TWO))
def test_what_tells_two_editions_apart_keeps_them_apart(material, ours, theirs):
    a, b = member("north", material, ours), member("south", material, theirs)
    assert not rule_that_joins(a, b), compare(a, b)


@pytest.mark.parametrize(("years", "rule"), [("c19549999", "series.description"), ("d19201931", None)])
def test_two_records_of_a_monographic_series_join_if_their_years_overlap(years, rule):
    a, b = (
        member(source, "serial", {"008": f"990101{each}xx    m       000 0 eng d"} | imprint(date=""))
        for source, each in (("north", "c19519999"), ("south", years))
    )
    assert a.facts.type == "Series"
    assert rule_that_joins(a, b) == rule


@pytest.mark.parametrize(("second", "rule"), [("south", "map.description"), ("north", None)])
def test_two_maps_that_one_catalogue_keeps_under_two_oclc_numbers_stay_apart(second, rule):
    a, b = (member(source, "map", {"035": f"  $a(OCoLC){n}"}) for source, n in (("north", 71), (second, 72)))
    assert rule_that_joins(a, replace(b, key=f"{second}:2")) == rule


def from_open_library(**fields):
    record = open_library("OL1M", **{"publishers": ["Heron"], "publish_date": "1981"} | fields)
    return Member(record.key, record.description, is_record=True)


LCCN = {"010": "  $a81001234"}
ROMANIZED = {"020": "  $a9780261102217", "245": "10$6880-01$aZima na dlinnom bolote"} | imprint()
CYRILLIC = {"880": "10$6245-01$aЗима на длинном болоте"}


@pytest.mark.parametrize(
    ("material", "fields", "own", "is_one"),
    [
        ("serial", LCCN, {"title": "Saltmarsh bird notes", "physical_format": "Paperback"}, True),
        ("serial", LCCN, {"title": "Saltmarsh bird notes", "publish_date": "1995", "number_of_pages": 80}, False),
        ("recording", LCCN | imprint(), {"title": "Night music for the harbour"}, True),
        ("recording", LCCN | imprint(), {"title": "Night music for the harbour", "number_of_pages": 80}, False),
        ("book", ROMANIZED | CYRILLIC, {"title": "Зима на длинном болоте", "publishers": ["Цапля"]}, True),
        ("book", ROMANIZED, {"title": "Зима на длинном болоте"}, True),
        ("book", ROMANIZED | CYRILLIC, {"title": "Лето в горах"}, False),
    ],
)
def test_open_librarys_kind_and_script_do_not_veto_a_shared_number(material, fields, own, is_one):
    number = {"lccn": ["81001234"]} if "010" in fields else {"isbn_13": ["9780261102217"]}
    a, b = member("north", material, fields), from_open_library(**number, **own)
    assert bool(rule_that_joins(a, b)) is is_one, compare(a, b)
