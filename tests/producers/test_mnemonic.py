import pytest

from producers.errors import DumpError
from tests.producers.dumps import BOOKS, fields_of, mnemonic, read

START = b"=LDR  00000nam\\\\2200000\\a\\4500\n=001  7\\\n"


def test_backslashes_are_blanks_only_where_blanks_are_codes():
    (record,) = read(START + b"=245  1\\$aC:\\DOS\n").records
    assert record == ("00000nam  2200000 a 4500", [("001", "7 "), ("245", "1 \x1faC:\\DOS")])


def test_mnemonics_are_spelled_out_with_marks_behind_their_letters():
    data = START + b"=245  10$aCaf{acute}e {dollar}5 {macr}{aelig} {lcub}uml{rcub} {E8}u {sic}\n"
    assert read(data).titles == ["Café $5 ǣ {uml} ü {sic}"]


@pytest.mark.parametrize("data", [mnemonic(*BOOKS).rstrip(), mnemonic(*BOOKS).replace(b"\n\n", b"\n")])
def test_empty_lines_are_not_needed(data):
    assert read(data).fields == fields_of(BOOKS)


def test_a_record_without_a_leader_does_not_join_the_one_before():
    second = mnemonic(BOOKS[1]).partition(b"\n")[2]
    outcome = read(mnemonic(BOOKS[0]) + second + mnemonic(BOOKS[2]))
    assert outcome.fields == fields_of(BOOKS[::2])
    assert [kind for _, kind in outcome.rejects] == ["bad leader"]


@pytest.mark.parametrize("lost", [b"Cod\n\n", b"=245  10$aCape Cod\n\n"])
def test_a_last_record_that_is_shorter_than_its_leader_says_is_cut_off(lost):
    with pytest.raises(DumpError, match="after record 2: the file ends in the middle"):
        read(mnemonic(*BOOKS).removesuffix(lost))


def test_lengths_that_editing_left_out_of_date_are_no_sign_of_truncation():
    assert len(read(mnemonic(*BOOKS).replace(b", Henry", b"")[:-1]).records) == 3
