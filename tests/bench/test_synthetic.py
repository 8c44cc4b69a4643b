import gzip
import io
import json
from collections import Counter

import pymarc
import pytest
from stdnum import isbn

from bench.speed import baselines
from bench.synthetic import cache, inputs, marc, openlibrary
from bench.synthetic.books import Book
from bench.synthetic.marc_formats import XML_END, XML_START, iso2709, marcxml
from pipeline import api
from tests.pipeline.mill import Mill

SIZE = 1500
DUMPS = [inputs.marc_dump, inputs.marcxml_dump, inputs.marcxml_dump_with_references, inputs.open_library_dump]


@pytest.fixture(autouse=True)
def private_cache(tmp_path_factory, monkeypatch):
    monkeypatch.setattr(cache, "inputs_folder", lambda: tmp_path_factory.getbasetemp() / "bench-inputs")


def read(path):
    return list(pymarc.MARCReader(path.read_bytes()))


def key(record):
    return record["003"].data, record["001"].data


@pytest.fixture
def records():
    return read(inputs.marc_dump(SIZE))


@pytest.mark.parametrize("dump", DUMPS)
def test_the_baseline_reads_as_many_records_as_were_asked_for(dump):
    assert baselines.read(str(dump(200))) == 200


def test_a_dump_is_the_beginning_of_a_larger_one():
    assert inputs.marc_dump(SIZE).read_bytes().startswith(inputs.marc_dump(200).read_bytes())


@pytest.mark.parametrize("dump", DUMPS)
@pytest.mark.parametrize("known", [30, 300])
def test_a_dump_is_the_same_whatever_the_cache_held_before(dump, known, tmp_path, monkeypatch):
    def content(*sizes):
        monkeypatch.setattr(cache, "inputs_folder", lambda: tmp_path / str(sizes))
        *_, path = map(dump, sizes)
        return gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()

    assert content(known, 250) == content(250)


def test_character_references_stand_for_the_same_text():
    plain, escaped = inputs.marcxml_dump(200), inputs.marcxml_dump_with_references(200)
    assert escaped.read_bytes().isascii()
    assert not plain.read_bytes().isascii()
    ours, theirs = ([record.as_dict() for record in pymarc.parse_xml_to_array(str(path))] for path in (plain, escaped))
    assert ours == theirs


def test_the_uncompressed_size_of_a_gzip_file_is_that_of_its_lines():
    assert inputs.uncompressed_bytes(inputs.open_library_dump(200)) == sum(len(openlibrary.line(n)) for n in range(200))


def test_both_formats_hold_the_same_fields():
    made = [marc.record(number) for number in range(200)]
    from_xml = pymarc.parse_xml_to_array(io.BytesIO(XML_START + b"".join(map(marcxml, made)) + XML_END))
    from_iso = pymarc.MARCReader(b"".join(map(iso2709, made)))
    assert [record.as_dict()["fields"] for record in from_xml] == [record.as_dict()["fields"] for record in from_iso]


def test_every_record_has_its_own_key_and_every_work_its_own_title(records):
    assert len({key(record) for record in records}) == SIZE
    assert len({record["245"]["a"] for record in records}) == len({Book(n).work.number for n in range(SIZE)})


def test_an_isbn_is_valid_and_belongs_to_one_book(records):
    owners = {
        (isbn.to_isbn13(isbn.validate(value)), Book(number).number)
        for number, record in enumerate(records)
        for field in record.get_fields("020")
        for value in field.get_subfields("a")
    }
    assert len(owners) == len(dict(owners)) > SIZE / 10


def test_a_few_records_are_another_librarys_description_of_an_earlier_book(records):
    pairs = [(record, records[Book(n).number]) for n, record in enumerate(records) if Book(n).number != n]
    assert 0.02 < len(pairs) / SIZE < 0.05
    for duplicate, first in pairs:
        assert duplicate["003"].data != first["003"].data
        assert (str(duplicate["245"]), duplicate.pubyear) == (str(first["245"]), first.pubyear)


def test_some_authors_are_shared_and_most_are_not(records):
    books = Counter(record["100"]["a"].rstrip(",. ") for record in records if "100" in record)
    assert 2 < max(books.values()) < SIZE / 50
    assert sum(count == 1 for count in books.values()) > len(books) / 2


def test_the_changed_dump_has_newer_versions_of_one_percent(records):
    pairs = zip(records, read(inputs.changed_dump(SIZE)), strict=True)
    changed = [(old, new) for old, new in pairs if old.as_marc() != new.as_marc()]
    assert len(changed) == SIZE // 100
    assert all(key(old) == key(new) and old["005"].data < new["005"].data for old, new in changed)


def test_an_update_revises_known_records_and_adds_new_ones(records):
    known = {key(record) for record in records}
    update = read(inputs.update(SIZE))
    assert len(update) == SIZE // 100
    assert {key(record) in known for record in update} == {True, False}


def test_open_library_links_lead_to_records_of_the_dump():
    rows = [json.loads(openlibrary.line(number).split(b"\t")[4]) for number in range(800)]
    keys = {row["key"] for row in rows}
    editions = [row for row in rows if row["type"]["key"] == "/type/edition"]
    assert (len(keys), len(editions)) == (800, 400)
    assert {link["key"] for row in editions for link in row["works"] + row["authors"]} <= keys


def test_the_books_find_the_authorities_of_both_files(tmp_path):
    mill = Mill(tmp_path)
    api.run(mill.settings, [inputs.gzipped_marc_dump(60), inputs.gnd_dump(400), inputs.lc_authorities_dump(400)])
    authors = {author["bbid"]: author for author in mill.export("Author")}
    credited = [authors.get(link["target"]) for edition in mill.export("Edition") for link in edition["relationships"]]
    files = [{source.partition(":")[0] for source in author["sources"]} for author in credited if author]
    assert files.count({"gnd", "lcauth"}) > 10
    assert not any(author["invalid_identifiers"] for author in authors.values())
