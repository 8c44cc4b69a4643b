"""Merged records are legal ISO 2709 and MARCXML, whatever their sources hold."""

import json
import subprocess
import warnings
from pathlib import Path

import pymarc
import pytest

import bibmill
from tests.docs.pages import SAMPLES
from tests.pipeline.export.merged import lines, merged
from tests.pipeline.mill import Mill, book, marc, open_library


def read_by_all(mill):
    """Both formats give the same fields to pymarc and to yaz, which prints its complaints among them."""
    for format_ in "marc", "marcxml":
        bibmill.export(mill.settings, format_, format=format_)
    with warnings.catch_warnings(action="error"):
        binary = [lines(each)[1:] for each in pymarc.MARCReader(Path("marc").read_bytes())]
        assert binary == [lines(each)[1:] for each in pymarc.parse_xml_to_array("marcxml", strict=True)]
    for format_ in "marc", "marcxml":
        dumped = subprocess.run(["yaz-marcdump", "-i", format_, format_], capture_output=True, check=True)
        assert (dumped.stderr, len(dumped.stdout.split(b"\n")) - 1) == (b"", sum(len(each) + 2 for each in binary))
    return binary


def test_odd_leaders_indicators_codes_and_characters_are_made_legal(mill, caplog):
    fields = [
        *("008 240101s1950", "245 14 $aHe\u0304 polis <&> ]]>", "246 |X $aOdd$b$Dp", "500 ## $a\u0301Stray\tmark"),
        *("250 ## $6880-01$a2d ed.", "264 #1 $6880-02$bReed", "880 ## $6260-02$b葦", "880 ## $6500-07$a注"),
    ]
    odd = open_library("OL1M", title="A\x1fb\x1e \x1dc\ufffe", description="One\r\ntwo\x0b", isbn_13=["12\x1f3"])
    mill.run(marc(1, *fields, kind="#m"), odd)
    caplog.clear()
    assert (len(read_by_all(mill)), [each for each in caplog.records if each.name == "pymarc"]) == (2, [])
    leader, *record = merged(mill, "loc:1", "LDR", "008", "2", "5", "880")
    assert leader[9:14] == "nam a"
    assert record == [
        "008 240101s1950".ljust(44),
        "245 13 $aHē polis <&> ]]>",
        "246 ## $aOdd$9D:p",
        "250 ## $a2d ed.",
        "264 #1 $6880-02$bReed",
        "500 ## $a \u0301Stray mark",
        "880 ## $6264-02$b葦",
        "880 ## $6500-00$a注",
    ]


def test_a_long_summary_of_an_entity_is_spread_over_several_fields(mill):
    mill.run(open_library("OL1M", title="Herons", description=(summary := " ".join(["鷺鷺鷺"] * 2000))))
    assert " ".join(line[9:] for line in merged(mill, "openlibrary:OL1M", "520")) == summary


@pytest.mark.parametrize(
    ("fields", "words"),
    [([{"505": "x" * 10_000}], "its field 505 has 10,005 bytes"), ([{"505": "x" * 9_000}] * 12, "allows 99,999")],
)
def test_a_record_that_is_too_large_for_iso_2709_is_an_error_that_points_to_marcxml(mill, command, fields, words):
    fields = [{"245": "Weirs"}, *fields]
    data = [
        {tag: {"ind1": "0", "ind2": "0", "subfields": [{"a": text}]}} for each in fields for tag, text in each.items()
    ]
    mill.run(json.dumps({"leader": "00000nam a2200000 a 4500", "fields": [{"001": "1"}, *data]}).encode())
    status, _, errors = command("--format", "marc", "-o", "out")
    assert (status, Path("out").exists()) == (1, False)
    assert all(each in " ".join(errors.split()) for each in (mill.show("marc:1").bbid, words, "--format marcxml"))
    assert command("--format", "marcxml")[1].count("x" * 9_000) == len(fields) - 1


def test_only_an_earlier_export_is_replaced_and_never_a_librarys_own_file(mill, command):
    mill.run(record := book(1, "Weirs"))
    Path("own.mrc").write_bytes(record)
    Path("own.xml").write_bytes(
        b'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n'
    )
    for format_, own in ("marc", "own.mrc"), ("marcxml", "own.xml"):
        assert [command("--format", format_, "-o", name)[0] for name in (format_, format_, own)] == [0, 0, 3]


def test_real_records_are_read_by_all_and_come_back_as_as_many_editions(mill, tmp_path):
    bibmill.run(mill.settings, [SAMPLES])
    assert len(read_by_all(mill)) >= (editions := len(mill.export("Edition")))
    bibmill.run((back := Mill(tmp_path / "back")).settings, ["marc"])
    assert len(back.export("Edition")) == editions
