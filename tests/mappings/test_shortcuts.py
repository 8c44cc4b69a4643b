"""Where a function has a short way for common values, it gives what the long way gives."""

from unicodedata import normalize

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mappings.model import Description
from mappings.text import composed
from mappings.values.dates import life_span
from mappings.values.derivation import has_others
from mappings.values.numbers import group, recognized, sole_numbers

NUMBERS = [
    *("(DE-588)118540238", "https://d-nb.info/gnd/118540238", "(DE-588)4074335-4", "(DE-588)4074335-5"),
    *("(DLC)n 78089035", "http://id.loc.gov/authorities/names/n78089035", "(DLC)sh85146352", "(viaf)1", "(OCoLC)1"),
]


@given(st.text("aouAe \u0308\u0304\u0301\u0323\u0328ä中"))
def test_composed_text_is_in_nfc(text):
    assert composed(text) == normalize("NFC", text)


@given(st.integers(900, 2200), st.integers(900, 2200) | st.just(""))
def test_a_plain_span_of_years_is_read_like_one_with_a_dash(born, died):
    assert life_span(f"{born}-{died}") == life_span(f"{born}–{died}")


@given(st.lists(st.sampled_from(NUMBERS), max_size=4).map("\x1f".join))
def test_the_sole_numbers_are_the_valid_ones_that_are_alone_in_their_scheme(raw):
    valid = {}
    group(recognized(raw), valid, {})
    assert list(sole_numbers(raw).items()) == [(scheme, found) for scheme, found in valid.items() if len(found) == 1]


@pytest.mark.parametrize(
    "title",
    [
        *("The ferry and other stories", "Die Fähre u. ausgewählte Prosa", "A balsa e outros contos"),
        *("Three complete novels", "Zwei Romane", "Deux romans"),
        *("Ebb: selected writings", "Ebb: the collected works", "Ebb: prose works"),
    ],
)
def test_each_way_of_saying_that_a_book_has_other_pieces_passes_the_quick_look(title):
    assert has_others(Description(type="Edition", name=title))
