import json
from uuid import uuid4

import pytest

import bibmill
from bench.synthetic.bookbrainz import Site
from mappings.model import Description
from pipeline import api, review
from pipeline.entity import Entity
from pipeline.export import workers
from pipeline.export.bookbrainz.messages import MESSAGES
from pipeline.migration import open_workspace
from tests.pipeline.bookbrainz.exports import messages, validate
from tests.pipeline.bookbrainz.sites import Orchard, dumped, load
from tests.pipeline.mill import Mill, authority, book, isbn, open_library

MANY = 284
SAME = book(1, "The Glass Orchard", f"020 ## $a{isbn(1)}")
REPRINT = book(2, "The Glass Orchard", f"020 ## $a{isbn(2)}", year=1970)


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    mill = Mill(tmp_path_factory.mktemp("messages"))
    parts = [book(10 + n, f"Fen book {n}", f"773 08 $w(north){11 + n}", author="", agency="north") for n in range(6)]
    mill.run(
        *parts,
        book(16, "Fen library", author="", agency="north"),
        book(1, "The weirs :$ba history", "246 31 $aDas Wehr", "490 0# $aRiver books", "240 10 $aWeirs"),
        book(2, "Y coredau", "240 10 $aWeirs.$lWelsh", language="wel", year=1960),
        book(3, "Mills", "240 10 $aMolinos.$lEnglish", "110 2# $aFen Society", author=""),
        book(4, "Vody$6880-01", "880 10 $6245-01$aВоды", language="rus"),
        authority("n1", "100 1# $aReed, Bess", "046 ## $f18930113$g1893", "375 ## $afemale", "400 0# $aBess Marsh"),
        open_library("OL1M", title="L'eau", languages=[{"key": "/languages/fre"}], isbn_13=[isbn(1)],
                     physical_format="Paperback", number_of_pages=285, identifiers={"goodreads": ["x 1", "77"]}),
        open_library("OL1W", title="First\0", series=["Lark tales"], authors=[{"key": "/authors/OL2A"}]),
    )  # fmt: skip
    return mill


@pytest.fixture(scope="module")
def named(catalogue):
    """By type and name."""
    found = messages(catalogue)
    return {(each["type"], each["name"]): found.get(each["bbid"]) for each in catalogue.export()}


def aliases(data):
    return {each["name"]: (each["sortName"], each["languageId"]) for each in data["alias"]}


def test_all_but_the_nameless_are_sent_with_bookbrainzs_ids(named):
    assert [key for key, data in named.items() if not data] == [("Author", "OL2A")]
    edition = named["Edition", "L'eau"]
    assert {each["typeId"]: each["value"] for each in edition["identifiers"]} == {9: isbn(1), 6: "OL1M", 28: "77"}
    assert edition["metadata"]["otherIdentifiers"] == {"goodreads": ["x 1"]}
    assert (edition["languages"], edition["formatId"], edition["pages"]) == ([{"id": 134}], 1, 285)
    assert edition["metadata"]["links"] == [{"title": "Open Library", "url": "https://openlibrary.org/books/OL1M"}]
    assert [named["Series", name]["entityType"] for name in ("Lark tales", "River books")] == ["Work", "Edition"]


def test_an_author_has_a_type_and_a_gender_and_no_death_that_fails(named):
    person, body = named["Author", "Bess Reed"], named["Author", "Fen Society"]
    assert (person["typeId"], person["genderId"], body["typeId"], "genderId" in body) == (1, 2, 2, False)
    assert (person["beginDate"], person["ended"], "endDate" in person) == ("1893-01-13", True, False)
    assert person["metadata"]["end_date"] == "1893"
    assert person["identifiers"] == []  # Type 24 is the LCCN of an edition.


def test_names_have_their_article_at_the_end_and_their_language_where_it_is_known(named):
    assert aliases(named["Edition", "The weirs: a history"]).items() >= {("Das Wehr", ("Wehr, Das", MANY))}
    assert aliases(named["Edition", "L'eau"]) == aliases(named["Work", "L'eau"]) == {"L'eau": ("eau, L'", 134)}
    assert aliases(named["Edition", "Vody"]) == {"Vody": ("Vody", 353), "Воды": ("Воды", 353)}
    assert aliases(named["Author", "Bess Reed"])["Bess Marsh"] == ("Marsh, Bess", MANY)
    assert aliases(named["Work", "Molinos"]) == {"Molinos": ("Molinos", MANY), "Mills": ("Mills", 120)}
    work = named["Work", "Weirs"]
    assert (aliases(work)["Y coredau"][1], aliases(work)["The weirs"]) == (455, ("weirs, The", 120))
    assert work["languages"] == [{"id": 120}, {"id": 455}]


@pytest.mark.parametrize(
    ("facts", "expected"),
    [
        ({"begin_date": "1893", "end_date": "1893"}, {"beginDate": "1893", "endDate": None, "ended": True}),
        ({"begin_date": "1893-05", "end_date": "1893-02-01"}, {"beginDate": None, "endDate": None}),
        ({"begin_date": "-0384", "end_date": "-0322"}, {"beginDate": "-0384", "endDate": "-0322"}),
        ({"begin_date": "1700-02-29", "end_date": "99999"}, {"beginDate": "1700-02", "endDate": None}),
        ({"type": "Publisher", "begin_date": "1950-03-01", "end_date": "1950-03"}, {"endDate": None}),
        ({"type": "Edition", "pages": 40_000, "width_mm": 0, "height_mm": 9}, {"pages": None, "height": 9}),
        ({"type": "Edition", "release_date": "1950-13", "languages": ("qqq",)}, {"releaseEvents": [], "languages": []}),
        ({"type": "Edition", "format": "audio", "kind": "music"}, {"formatId": None}),
        ({"identifiers": {"openlibrary": ("OL1W",), "goodreads": ("07",)}, "aliases": ("",)}, {"identifiers": []}),
    ],
)
def test_what_would_fail_validation_is_left_out(catalogue, facts, expected):
    entity = Entity(bbid=Orchard().work, facts=Description(**{"type": "Author", "name": "X"} | facts))
    (message,) = map(json.loads, MESSAGES.write([entity], open_workspace(catalogue.settings)))
    validate(message)
    assert {name: message["data"].get(name) for name in expected} == expected


@pytest.mark.parametrize(
    ("name", "filed", "expected"),
    [
        ("The weirs: a history", "weirs: a history", ["weirs: a history, The", "weirs, The"]),
        ('The "Ark": a raft', 'Ark": a raft', ['"Ark": a raft, The', '"Ark", The']),
        ("al-Nahr: riwayah", "Nahr: riwayah", ["Nahr: riwayah, al-", "Nahr, al-"]),
        ("Die hard: a novel", "Die hard: a novel", ["Die hard: a novel", "Die hard"]),
    ],
)
def test_a_title_and_its_short_form_file_as_the_record_says(catalogue, name, filed, expected):
    facts = Description(type="Edition", name=name, sort_name=filed, aliases=(name.partition(":")[0],))
    (line,) = MESSAGES.write([Entity(bbid=Orchard().work, facts=facts)], open_workspace(catalogue.settings))
    assert [each["sortName"] for each in json.loads(line)["data"]["alias"]] == expected


def test_the_files_of_a_folder_have_what_is_linked_to_first(catalogue, tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "ROWS_PER_TASK", 12)
    bibmill.export(catalogue.settings, tmp_path / "queue", format="bookbrainz")
    found = [json.loads(file.read_bytes()) for file in sorted((tmp_path / "queue").iterdir())]
    places = {message["externalIdentifier"]: place for place, message in enumerate(found)}
    assert list(places) == list(messages(catalogue))
    ties = [(own, link) for own, each in enumerate(found) for link in each["data"]["metadata"]["relationships"]]
    assert sum(link["type"] == "part_of" for _, link in ties) == 6
    assert all(places.get(link["value"], -1) < own for own, link in ties)


def test_what_bookbrainz_has_is_left_out_and_what_it_gains_has_gone(mill):
    site, gone, earlier = Orchard(), mill.folder / "gone", Site()
    earlier.add("Author", "Zoe Zed", bbid=str(uuid4()))
    load(mill, earlier, SAME, REPRINT, book(3, "Steam pumps", author="Reed, Ben"))
    before, edition = messages(mill), mill.show("loc:1").bbid
    load(mill, site)
    after, changed = messages(mill), messages(mill, since=1, deletes=gone)
    assert sorted(data["alias"][0]["name"] for data in after.values()) == [
        *("Ben Reed", "Steam pumps", "Steam pumps", "The Glass Orchard")
    ]
    assert after[mill.show("loc:2").bbid]["editionGroupBbid"] == site.group
    assert edition in (ids := gone.read_text().split())
    assert {bbid: data for bbid, data in (before | changed).items() if bbid not in ids} == after

    review.accept(mill.settings, "loc:3", by="ann")
    review.publish(mill.settings)
    site.delete(site.edition)
    load(mill, site)
    assert mill.show("loc:3").bbid in messages(mill, since=2, status="accepted")
    assert site.edition in messages(mill, since=2)


def test_ids_are_those_of_the_newest_dump_until_it_is_undone(mill):
    site = Orchard()
    site.edit(site.author, gender="Female", ids={"GND ID": "118623222"})
    older = dumped(site)
    site.written("Y berllan", "wel")
    person = authority("n1", "100 1# $aReed, Bess", "375 ## $afemale", "024 7# $a118540238$2gnd")
    load(mill, older, book(2, "Y coredau", f"020 ## $a{isbn(2)}", language="wel"), person)

    def sent(key):
        return messages(mill)[mill.show(key).bbid]

    assert (sent("lcauth:n1")["genderId"], sent("lcauth:n1")["identifiers"]) == (
        1,
        [{"typeId": 2, "value": "118540238"}],
    )
    assert (sent("loc:2")["identifiers"], sent("loc:2")["languages"]) == (
        [{"typeId": 1, "value": isbn(2)}],
        [{"id": 455}],
    )
    load(mill, site)
    assert sent("loc:2")["languages"] == [{"id": 2}]
    load(mill, older)
    assert sent("loc:2")["languages"] == [{"id": 2}]
    api.undo(mill.settings, count=1)
    assert sent("loc:2")["languages"] == [{"id": 455}]


def test_an_identifier_must_fit_the_dumps_pattern_for_a_type_that_is_not_deprecated(mill):
    head, _, rest = dumped(Orchard()).partition(b"COPY bookbrainz.identifier_type ")
    table = b"""COPY bookbrainz.identifier_type (id, label, entity_type, validation_regex, deprecated) FROM stdin;
1\tISBN-10\tEdition\t.\tf
2\tISBN-13\tEdition\t.\tt
3\tISBN-13\tEdition\t^\\\\d{11}2\\\\d$\tf
4\tLCCN\tEdition\t^(?<year>..)\tf
\\.
"""
    record = book(2, "Weirs", "010 ## $a50000002", f"020 ## $a{isbn(2)}", f"020 ## $a{isbn(3)}")
    load(mill, head + table + rest.partition(b"\\.\n")[2], record)
    sent = messages(mill)[mill.show("loc:2").bbid]
    assert {each["typeId"]: each["value"] for each in sent["identifiers"]} == {3: isbn(2), 4: "50000002"}
    assert sent["metadata"]["otherIdentifiers"] == {"isbn": [isbn(3)]}
