import pytest

from producers.errors import DumpError
from tests.producers.dumps import BOOKS, book, fields_of, iso, iso_with, read

ONE, TWO, THREE = map(iso, BOOKS)


def entries_of(raw):
    head, _, body = raw.partition(b"\x1e")
    return head[:24], [head[at : at + 12] for at in range(24, len(head), 12)], b"\x1e" + body


def with_zeroed_directory(raw):
    leader, entries, body = entries_of(raw)
    return leader + b"".join(entry[:3] + b"0" * 9 for entry in entries) + body


@pytest.mark.parametrize(
    ("second", "repair"),
    [
        (b"\r\n" + TWO, "line ends between records"),
        (b"junk " + TWO, "stray bytes between records"),
        (b"00042" + TWO[5:], "wrong record length"),
        (b"     " + TWO[5:], "wrong record length"),
        (with_zeroed_directory(TWO), "wrong directory"),
        (TWO[:-1], "missing terminator"),
        (TWO.replace(b" a 4500", b"a4500"), "leader of the wrong length"),
        (TWO.replace(b"Henry", b"He\x1enry"), "wrong directory"),
        (TWO.replace(b"Henry", b"He\x07nry"), "control characters"),
        (TWO.replace(b"Thoreau, Henry", b"Thoreau,\nHenry"), "line breaks in a field"),
        (TWO.replace(b"1 \x1faThoreau", b"1\x1faThoreau"), "missing or surplus indicators"),
        (TWO.replace(b"1 \x1faThoreau", b"1 Thoreau"), "text outside any subfield, read as $a"),
    ],
)
def test_plain_damage_is_repaired_and_counted(second, repair):
    outcome = read(ONE + second + THREE)
    assert outcome.fields == fields_of(BOOKS)
    assert outcome.repairs[repair] == 1


def test_sound_records_need_no_repair():
    assert not read(ONE + TWO + THREE + b"\n\x1a").repairs


def test_fields_are_found_by_their_offsets_when_the_directory_has_another_order():
    leader, (number, agency, name, title), body = entries_of(ONE)
    outcome = read(leader + number + agency + title + name + body)
    assert outcome.fields[0][2:] == [("245", "10\x1faWalden"), ("100", "1 \x1faThoreau, Henry")]
    assert not outcome.repairs


def test_a_field_that_the_directory_lacks_does_not_shift_the_tags():
    leader, (number, agency, name, title), body = entries_of(ONE)
    spanning = b"245%04d%s" % (int(title[3:7]) + 9, title[7:])
    outcome = read(leader + number + agency + name + spanning + body.replace(b"10\x1fa", b"  \x1fd1817\x1e10\x1fa"))
    assert outcome.fields == fields_of(BOOKS[:1])
    assert outcome.repairs["fields that the directory lacks, left out"] == 1


def test_a_record_over_99999_bytes_is_read_whole():
    large = book(2, "Large", *[("505", "0 \x1fa" + "x" * 9000)] * 13, ("520", "  \x1fa" + "y" * 12_000))
    outcome = read(ONE + iso(large) + THREE)
    assert outcome.fields[1] == large.fields
    assert outcome.records[1].leader[5:10] == "nam a"
    assert outcome.repairs["record over 99,999 bytes"] == 1


@pytest.mark.parametrize(
    ("second", "kind"),
    [
        (TWO[:-12], "cut off"),
        (TWO[:40], "cut off"),
        (TWO[:62] + TWO[74:], "bad directory"),
        (b"no record at all\x1d", "not a record"),
        (TWO[:36] + TWO[48:], "bad directory"),
    ],
)
def test_an_unreadable_record_is_rejected_between_whole_neighbours(second, kind):
    outcome = read(ONE + second + THREE)
    assert outcome.titles == ["Walden", "Cape Cod"]
    assert outcome.rejects == [(2, kind)]


@pytest.mark.parametrize("label", [b" ", b"a"])
@pytest.mark.parametrize(
    ("raw", "title"),
    [
        (b"Br\xe8ucke \xb2l", "Brücke øl"),
        ("Brücke øl".encode(), "Brücke øl"),
        ("Brücke für Ägypten".encode("cp1252"), "Brücke für Ägypten"),
        (b"Vi\xf2\xe3et", "Việt"),
        (b"\x88Der\x89 Proze\xc7", "\x98Der\x9c Prozeß"),
        (b"\x98Die\x9c Br\xc3\xbccke", "\x98Die\x9c Brücke"),
        (b"\x1b(NMIR\x1b(B 1", "мир 1"),
        (b"H\x1bb2\x1bsO", "H₂O"),
        (b"\x1b$1!04 !BX\x1b(B.", "中 文."),
        (b"\x1b)N\xcd\xc9\xd2\x1b)!E \xe2e", "мир é"),
        (b"\xebi\xeca", "i\u0361a"),
        (b"Ph&#x1EDF;", "Phở"),
        ("Brücke".encode().decode("latin-1").encode().decode("latin-1").encode(), "Brücke"),
    ],
)
def test_the_bytes_decide_the_encoding_whatever_the_leader_says(raw, title, label):
    assert read(iso_with(raw, label)).titles == [title]


def test_an_unknown_marc8_byte_is_shown_and_counted():
    outcome = read(iso_with(b"Caf\xe2e \xe8uber \xd5"))
    assert outcome.titles == ["Café über \ufffd"]
    assert outcome.repairs == {"bytes that are not MARC-8, shown as U+FFFD": 1}


def test_unimarc_is_refused_as_a_file_and_rejected_as_a_stray():
    stray = book(9)._replace(leader="00000nam0 2200000   450 ", fields=[("001", "9"), ("200", "1 \x1faCandide")])
    with pytest.raises(DumpError, match="UNIMARC"):
        read(iso(stray, stray))
    assert read(ONE + iso(stray)).rejects == [(2, "UNIMARC")]
