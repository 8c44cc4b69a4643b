import pytest
from hypothesis import given
from hypothesis import strategies as st
from stdnum import isbn as std_isbn
from stdnum import isni as std_isni
from stdnum import issn as std_issn

from mappings.identifiers import SCHEMES, isbn, isni, issn


def digits(count):
    return st.text("0123456789", min_size=count, max_size=count)


@pytest.mark.parametrize(
    ("scheme", "raw", "normalized"),
    [
        ("isbn", "ISBN 0-261-10221-4 (pbk.) :", "9780261102217"),
        ("isbn", "261102214 (pbk)", "9780261102217"),
        ("isbn", "O2611O2214", "9780261102217"),
        ("isbn", "080442957x", "9780804429573"),
        ("isbn", "0261102214 2 v.", "9780261102217"),
        ("isbn", "978 0 261 10221 7", "9780261102217"),
        ("isbn", "9790260000438", None),
        ("isbn", "0000000000", None),
        ("isbn", "02611022145", None),
        ("lccn", "n78-890351", "n78890351"),
        ("lccn", "n 78890351 ", "n78890351"),
        ("lccn", "85-2 ", "85000002"),
        ("lccn", "2001-000002", "2001000002"),
        ("lccn", " 79139101 /AC/r932", "79139101"),
        ("lccn", "http://id.loc.gov/authorities/subjects/sh2009114474.html", "sh2009114474"),
        ("lccn", "123456789", None),
        ("lccn", "1234", None),
        ("oclc", "on1234567890", "1234567890"),
        ("oclc", "(OCoLC)oca00254964", None),
        ("doi", "doi:10.1000.10/A b", None),
        ("doi", "doi:10.1000.10/Ab", "10.1000.10/ab"),
        ("gnd", "4053309-8", "4053309-8"),
        ("gnd", "040992918", None),
        ("viaf", "1234567890123456789012", "1234567890123456789012"),
        ("orcid", "0000000218250097", "0000-0002-1825-0097"),
        ("wikidata", "P31", None),
        ("openlibrary", "/authors/OL26320A", "OL26320A"),
    ],
)
def test_a_number_is_normalized_by_the_rule_of_its_scheme(scheme, raw, normalized):
    assert SCHEMES[scheme](raw) == normalized


@given(digits(9).filter(lambda stem: len(set(stem)) > 1))
def test_isbns_agree_with_python_stdnum(stem):
    for number in (prefix + stem + check for prefix in ("", "978") for check in "0123456789X"):
        assert isbn(number) == (std_isbn.to_isbn13(number) if std_isbn.is_valid(number) else None)


@given(digits(7).filter(int), digits(15))
def test_issns_and_isnis_agree_with_python_stdnum(serial, name):
    for check in "0123456789X":
        assert bool(issn(serial + check)) == std_issn.is_valid(serial + check)
        assert bool(isni(name + check)) == std_isni.is_valid(name + check)


@given(st.text() | st.text("0123456789X-٣² ()/"))
def test_any_text_gives_none_or_a_number_that_is_its_own_normal_form(raw):
    for normalize in SCHEMES.values():
        number = normalize(raw)
        assert number is None or normalize(number) == number
