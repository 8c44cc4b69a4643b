"""Headings where both LC's files and the GND are loaded."""

from pipeline import review
from tests.pipeline.mill import authority, book, marc

MOOR = "Moorhaus, Peter A."


def gnd(number, *fields):
    return marc(number, f"035 ## $a(DE-588){number}", *fields, kind="z ", agency="DE-101")


def german(number, *fields, **options):
    return book(number, f"Torfbuch {number}", *fields, agency="DE-101", **options)


def sources(mill, key, role):
    return [each.sources for each in mill.linked(key, role)]


def test_a_heading_that_both_files_have_links_to_the_record_of_its_own(mill):
    mill.run(
        *(authority("sh85000001", "150 ## $aMarketing"), gnd("4037589-4", "150 ## $aMarketing")),
        *(authority("n79000001", f"100 1# $a{MOOR}"), gnd("1299999905", f"100 1# $a{MOOR}")),
        book(1, "Selling salt", "650 #0 $aMarketing.", author=MOOR),
        german(2, "650 #7 $aMarketing$2gnd", author=MOOR),
    )
    assert sources(mill, "loc:1", "subject") + sources(mill, "loc:1", "author") == [
        ("lcauth:sh85000001",),
        ("lcauth:n79000001",),
    ]
    assert sources(mill, "dnb:2", "subject") + sources(mill, "dnb:2", "author") == [
        ("gnd:4037589-4",),
        ("gnd:1299999905",),
    ]


def test_spelling_alone_does_not_cross_vocabularies(mill):
    mill.run(gnd("4020991-X", "150 ## $aGift"), book(1, "On giving", "650 #0 $aGift."), german(2, "650 #7 $aGift$2gnd"))
    assert (sources(mill, "loc:1", "subject"), sources(mill, "dnb:2", "subject")) == ([()], [("gnd:4020991-X",)])
    assert sorted(each["disambiguation"] for each in mill.export("Subject")) == ["topic", "topic, gnd"]


def test_an_equivalent_that_an_authority_states_joins_the_heading_and_then_its_record(mill):
    equal = "750 #7 $0(DLC)sh85103998$aPoisons$4EQ$2lcsh"
    mill.run(gnd("4020991-X", "150 ## $aGift", equal), book(1, "Venom", "650 #0 $aPoisons."))
    assert sources(mill, "loc:1", "subject") == [("gnd:4020991-X",)]
    mill.run(authority("sh85103998", "150 ## $aPoisons"))
    assert sources(mill, "loc:1", "subject") == [("gnd:4020991-X", "lcauth:sh85103998")]


def test_a_name_with_life_dates_crosses_them(mill):
    mill.run(gnd("1299999905", "100 1# $aQuill, Ada$d1901-1980"), book(1, "The glass orchard"))
    assert sources(mill, "loc:1", "author") == [("gnd:1299999905",)]


def test_a_record_discarded_as_an_edition_does_not_take_its_series_along_when_it_becomes_one(mill):
    def record(kind, day):
        serial = f"008 200101c19909999gw z| {kind}{'|' * 13}ger c"
        return marc("1000000011", serial, "245 00 $aStudien zur Moorkunde", kind="as", agency="DE-101", day=day)

    mill.run(record("p", 1), german(2, "830 #0 $aStudien zur Moorkunde$v3$w(DE-101)1000000011"))
    (series,) = mill.linked("dnb:2", "series")
    for editor in "ann", "bob":
        review.discard(mill.settings, "dnb:1000000011", by=editor)
    mill.run(record("m", 2))
    assert [(each.bbid, each.sources) for each in mill.linked("dnb:2", "series")] == [(series.bbid, ())]
    assert (len(mill.names("Series")), mill.names("Edition")) == (1, ["Torfbuch 2"])


def test_a_volume_links_to_the_series_that_its_record_makes(mill):
    serial = f"008 200101c19909999gw z| m{'|' * 13}ger c"
    record = marc("1000000011", serial, "245 00 $aStudien zur Moorkunde", kind="as", agency="DE-101")
    mill.run(german(2, "830 #0 $aStudien zur Moorkunde$v3$w(DE-101)1000000011"))
    (stub,) = mill.linked("dnb:2", "series")
    mill.run(record)
    assert [(each.bbid, each.sources) for each in mill.linked("dnb:2", "series")] == [(stub.bbid, ("dnb:1000000011",))]
    assert (len(mill.names("Series")), mill.names("Work")) == (1, ["Torfbuch 2"])
