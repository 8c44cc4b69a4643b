"""What a merged record has."""

import pytest
from msgspec.structs import replace

import bibmill
from pipeline import review
from pipeline.lookup.raw import raw_records
from pipeline.workspace.workspace import Workspace
from tests.pipeline.export.merged import exported, merged, own_id
from tests.pipeline.mill import Mill, authority, book, isbn, marc, open_library

SAME = f"020 ## $a{isbn(1)}"
SERIES_008 = "008 240101c19509999xx ar m       0   a0eng d"


@pytest.fixture(scope="module")
def union(tmp_path_factory):
    """LC and two libraries have one book. Beside it are a series, two articles, and a book of Open Library's."""
    mill = Mill(tmp_path_factory.mktemp("union"))
    best = "010 ## $a50000001", "037 ## $aA donor", "546 ## $aIn English.", "650 #0 $aWeirs.", "906 ## $aStaff"
    north = [
        *("035 ## $a(OCoLC)77", "500 ## $aOur copy is signed.", "650 #0 $aWeirs"),
        *(
            "651 #7 $6880-01$aVolga$yHistory$2local",
            "700 1# $aOde, Ann,$eillustrator.",
            "856 41 $uhttps://example.org/w",
        ),
        *("880 #7 $6651-01/(N$aВолга", "942 ## $cBK", "952 ## $aMAIN$bMAIN$oW 1$p3001$yBK$xStaff note$g9.99"),
        *("952 ## $aMAIN$bMAIN$oW 1$p3002$yBK", "952 ## $01$aMAIN$bMAIN$oW 1$p3003$yBK"),
    ]
    mill.run(
        book(1, "Weirs and sluices", SAME, *best, "250 ## $6880-01$a2d ed.", "880 ## $6250-01$a第2版"),
        book(7, "Weirs and sluices", SAME, *north, agency="north"),
        book(8, "Weirs and sluices", SAME, "852 0# $bStacks$kFolio$hTC555$i.Q5$t1-3$zAsk.$xDamp", agency="south"),
        marc(2, SERIES_008, "245 00 $aRiver papers", "852 ## $bAnnex$hR 2", "866 #0 $av.1-9", kind="as"),
        marc(3, "245 00 $aOn eels", "773 0# $tAngler's monthly$gv. 2$w991", kind="ab"),
        marc(4, "245 00 $aAal", "773 08 $tSpalte b", "773 08 $tAufbau$w(DE-101)027470121", kind="ab", agency="DE-101"),
        authority("n50000003", "100 1# $aRoe, Ida,$d1900-1950"),
        open_library("OL1A", name="Ida Moss"),
        open_library(
            "OL1M",
            title="The heron",
            subtitle="a year",
            authors=[{"key": "/authors/OL1A"}, {"key": "/authors/OL2A"}],
            publishers=["Reed"],
            publish_places=["York"],
            publish_date="1971",
            number_of_pages=88,
            languages=[{"key": "/languages/eng"}],
            isbn_13=[isbn(2)],
            subjects=["Herons"],
            subject_places=["Norfolk"],
            series=["Bird books ; 4"],
        ),
    )
    return mill


def test_it_is_the_best_members_public_record_with_what_the_others_add(union):
    author, illustrator, work = (own_id(union, "loc:1", role) for role in ("author", "illustrator", "work"))
    assert merged(union, "loc:1")[1:] == [
        f"001 {union.show('loc:1').bbid}",
        "003 bibmill",
        "008 240101s1950    xx                  eng d",
        "010 ## $a50000001",
        SAME,
        "035 ## $a(OCoLC)77",
        "035 ## $a(loc)1",
        "035 ## $a(north)7",
        "035 ## $a(south)8",
        f"100 1# $aQuill, Ada, $d1901-1980{author}",
        "245 10 $aWeirs and sluices",
        "250 ## $6880-01$a2d ed.",
        "260 ## $bFolio House,$c1950",
        "546 ## $aIn English.",
        "650 #0 $aWeirs.",
        "651 #7 $6880-02$aVolga$yHistory$2local",
        f"700 1# $aOde, Ann,$eillustrator.{illustrator}",
        f"758 ## $4http://id.loc.gov/ontologies/bibframe/instanceOf$iInstance of:$aWeirs and sluices{work}",
        "852 ## $anorth$bMAIN$hW 1$p3001$9BK",
        "852 ## $anorth$bMAIN$hW 1$p3002$9BK",
        "852 0# $asouth$bStacks$kFolio$hTC555 .Q5$t1-3$zAsk.",
        "856 41 $uhttps://example.org/w",
        "880 ## $6250-01$a第2版",
        "880 #7 $6651-02/(N$aВолга",
    ]


def test_an_edition_without_marc_gets_a_record_from_its_entity(union):
    leader, _, _, *fields = merged(union, "openlibrary:OL1M")
    assert (leader[9:14], leader[21:24]) == ("nam a", "3i ")
    assert [line for line in fields if line[:3] != "758"] == [
        "008 700101s1971    xx |||||||||||||||||eng d",
        f"020 ## $a{isbn(2)}",
        "024 7# $aOL1M$2openlibrary",
        "035 ## $a(openlibrary)OL1M",
        "040 ## $abibmill$cbibmill",
        f"100 1# $aMoss, Ida$eauthor$4aut{own_id(union, 'openlibrary:OL1M', 'author')}",
        "245 14 $aThe heron :$ba year",
        "264 #1 $aYork :$bReed,$c1971",
        "300 ## $a88 pages",
        "490 0# $aBird books$v4",
        "650 #4 $aHerons",
        "651 #4 $aNorfolk",
    ]


def test_every_edition_has_a_record_and_a_series_only_if_it_is_catalogued_as_a_title(union):
    editions, series = {each["bbid"] for each in union.export("Edition")}, union.show("loc:2")
    assert (series.facts.type, len(editions), len(union.export("Series"))) == ("Series", 6, 2)
    assert set(exported(union)) == {*editions, series.bbid}
    assert merged(union, "loc:2", "8") == ["852 ## $3v.1-9$aloc$bAnnex$hR 2"]


def test_a_part_names_its_host_by_the_001_of_that_record(union):
    [host] = union.linked("loc:3", "part_of")
    assert merged(union, "loc:3", "773") == [f"773 0# $tAngler's monthly$gv. 2$w{host.bbid}"]
    assert merged(union, host.bbid, "245") == ["245 00 $aAngler's monthly"]


def test_it_reads_back_into_as_many_editions_and_is_then_exported_with_one_id_a_field(union, mill):
    bibmill.export(union.settings, "all.xml", format="marcxml")
    bibmill.run(mill.settings, ["all.xml"])
    assert mill.names("Edition") == union.names("Edition")
    again = merged(mill, f"bibmill:{union.show('loc:1').bbid}", "100", "758")
    assert [line.count("(bibmill)") for line in again] == [1, 1]


def test_records_that_an_editor_parted_stay_apart_when_they_are_read_back(mill, tmp_path):
    mill.run(book(1, "Weirs", SAME), book(2, "Weirs", SAME, agency="north"))
    review.split(mill.settings, "north:2", by="ann")
    mill.run()
    first, second = exported(mill)
    assert [merged(mill, key, "035") for key in ("loc:1", "north:2")] == [["035 ## $a(loc)1"], ["035 ## $a(north)2"]]
    back = Mill(tmp_path / "back")
    bibmill.run(back.settings, ["merged.mrc"])
    assert len(back.export("Edition")) == 2
    review.merge(back.settings, f"bibmill:{first}", f"bibmill:{second}", by="ann")
    back.run(book(3, "Weirs", SAME))
    assert len(back.export("Edition")) == 1


def test_an_editors_corrections_replace_the_fields_that_they_contradict(mill):
    fields = [
        *("008 240101s1950    xx                  eng d", f"020 ## $a{isbn(1)} (pbk.)", f"020 ## $a{isbn(2)}"),
        *("035 ## $a(OCoLC)1234", "035 ## $a(OCoLC)234", "100 1# $aQuill, Ada"),
        *("245 14 $6880-01$aThe wiers :$ba history /$cby A. Quill.", "260 ## $aYork :$bFolio House,$c1950."),
        *("300 ## $axii, 200 p. ;$c20 cm.", "490 0# $aRiver papers ;$v3", "500 ## $aWrong.", "500 ## $aRight."),
        *("650 #0 $6880-02$aWires.", "650 #0 $aRivers$zEngland.", "880 10 $6245-01$a堰", "880 #0 $6650-02$a線"),
    ]
    mill.run(marc(1, *fields), book(2, "Eels", "650 #0 $aEels", author="Ode, Ann"))
    wires, series = mill.linked("loc:1", "subject")[0].bbid, mill.linked("loc:1", "series")[0].bbid
    [ode], [eels] = mill.linked("loc:2", "author"), mill.linked("loc:2", "subject")
    values = {"title": "Weirs", "year": 1951, "pages": 210, "languages": "ger", "summary": "Of weirs."}
    add = {"isbn": isbn(3), "subject": eels.bbid}
    remove = {"isbn": isbn(1), "oclc": "234", "notes": "Wrong.", "subject": wires}
    links = {"author": ode.bbid, "series": f"{series} ; 4"}
    review.edit(mill.settings, "loc:1", values | links, add=add, remove=remove, by="ann")
    mill.run()
    assert [line for line in merged(mill, "loc:1")[3:] if line[:3] != "758"] == [
        "008 240101s1951    xx                  ger d",
        f"020 ## $a{isbn(2)}",
        f"020 ## $a{isbn(3)}",
        "035 ## $a(OCoLC)1234",
        "035 ## $a(loc)1",
        f"100 1# $aOde, Ann$eauthor$4aut$0(bibmill){ode.bbid}",
        "245 10 $6880-01$aWeirs :$ba history /$cby A. Quill.",
        "260 ## $aYork :$bFolio House,$c1951",
        "300 ## $axii, 210 p. ;$c20 cm.",
        "490 0# $aRiver papers ;$v4",
        "500 ## $aRight.",
        "520 ## $aOf weirs.",
        "650 #0 $aRivers$zEngland.",
        "650 #4 $aEels",
        "880 10 $6245-01$a堰",
    ]


def test_a_heading_follows_its_entity_when_that_is_corrected_merged_or_discarded(mill):
    subjects = "650 #0 $aJunk", "650 #0 $aWeirs", "650 #0 $aDams"
    mill.run(book(1, "Weirs", *subjects, "700 1# $aOde, An,$d1900-1970,$eeditor."), book(2, "Eels", author="Roe, Ida"))
    junk, weirs, dams = (each.bbid for each in mill.linked("loc:1", "subject"))
    [quill], [ode], [roe] = (
        mill.linked("loc:1", "author"),
        mill.linked("loc:1", "editor"),
        mill.linked("loc:2", "author"),
    )
    settings = replace(mill.settings, discard_votes=1)
    review.discard(settings, junk, "loc:2", by="ann")
    review.merge(settings, weirs, dams, by="ann")
    review.merge(settings, roe.bbid, quill.bbid, by="ann")
    review.edit(settings, ode.bbid, {"name": "Ann Ode"}, by="ann")
    review.edit(settings, mill.linked("loc:1", "publisher")[0].bbid, {"name": "Folio Press"}, by="ann")
    mill.run()
    assert len(exported(mill)) == 1
    assert merged(mill, "loc:1", "100", "260", "6", "700") == [
        f"100 1# $aQuill, Ada, $d1901-1980{own_id(mill, 'loc:1', 'author')}",
        "260 ## $bFolio Press,$c1950",
        "650 #0 $aWeirs",
        "650 #0 $aDams",
        f"700 1# $aOde, Ann,$d1900-1970$eeditor.$0(bibmill){ode.bbid}",
    ]


def test_an_update_shows_only_once_it_is_approved_and_a_suppressed_record_not_at_all(mill):
    mill.run(book(1, "Weirs", SAME, "650 #0 $aWeirs", "776 0# $tWeirs online$w(OCoLC)5"))
    review.accept(mill.settings, "loc:1", by="ann")
    mill.run()
    bbid, before = mill.show("loc:1").bbid, merged(mill, "loc:1", "020", "245", "260", "5", "77")
    changed = f"020 ## $a{isbn(2)}", "500 ## $aNew.", "650 #0 $aDams", "710 2# $aRiver Board", "310 ## $aUnmapped"
    changed += "775 0# $tWehre", "880 1# $6246-00$a堰"
    mill.run(book(1, "Weirs and dams", *changed, year=1951, day=2), force=True)
    assert merged(mill, bbid, "020", "245", "260", "5", "710", "77", "880") == before
    assert merged(mill, bbid, "6") == ["650 #4 $aWeirs"]
    review.approve(mill.settings, bbid, by="ann")
    mill.run()
    assert merged(mill, bbid, "245", "310", "5", "6") == ["245 10 $aWeirs and dams", changed[4], *changed[1:3]]
    mill.run(book(1, "Weirs and dams", *changed, "999 ff $t1", day=3), force=True)
    assert merged(mill, bbid, "245", "310") == ["245 10 $aWeirs and dams"]


def test_a_copy_that_a_sites_own_rule_hides_is_in_no_public_record(mill):
    rules = mill.folder / "local.toml"
    rules.write_text("""
        [[edition.builtin.holdings]]
        from = "852:099"
        read = "location"
        subfields = { location = "b", shelf_mark = "h" }
        hidden_if = { b = "vault" }
        also = true
    """)
    copies = "099 ## $bVault$hV 1", "852 ## $bVault$hV 2", "866 #0 $aSecret volumes", "852 ## $bHall$hH 1"
    mill.run(book(1, "Weirs", *copies), rules=(str(rules),))
    [public] = raw_records(Workspace.open(mill.settings.workspace), mill.show("loc:1"))
    assert [tag for tag, _ in public.content.fields if tag in ("099", "852", "866")] == ["852"]
    assert merged(mill, "loc:1", "099", "8") == ["852 ## $aloc$bHall$hH 1"]


def test_a_corrected_kind_format_and_list_of_links_show_in_the_codes_and_fields(mill):
    links = "856 40 $uhttps://example.org/a", "856 42 $3Contents$uhttps://example.org/ab"
    mill.run(book(1, "Weirs", "041 1# $aeng$hger", "653 ## $aweirs$asluices", *links))
    values = {"kind": "map", "format": "microform", "languages": ["fre", "eng"], "edition_statement": "2e éd."}
    remove = {"keywords": "weirs", "web_links": "https://example.org/a"}
    review.edit(mill.settings, "loc:1", values, remove=remove, by="ann")
    mill.run()
    leader, coded, *fields = merged(mill, "loc:1", "LDR", "008", "041", "250", "653", "856")
    assert (leader[4:][6:8], coded[4:][29], coded[4:][35:38]) == ("em", "a", "fre")
    assert fields == ["041 1# $afre$aeng$hger", "250 ## $a2e éd.", "653 ## $asluices", links[1]]
