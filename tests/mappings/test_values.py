import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mappings.call_numbers import shelf_key
from mappings.text import clean, fold, naco
from mappings.values.dates import date, life_span
from mappings.values.extent import pages
from mappings.values.names import natural_order
from mappings.values.punctuation import trim_punctuation


def test_shelf_keys_sort_in_shelf_order():
    shelf = ["Q9 .A1", "QA9 .B45", "QA9 .B5", "QA9 .B5 v.2", "QA9 .B5 v.10", "QA76 .A1", "QA76.73.P22 W3", "QA76.9 .A1"]
    keys = list(map(shelf_key, shelf))
    assert keys == sorted(set(keys))


def test_spacing_and_case_do_not_change_a_shelf_key():
    assert shelf_key("qa76.73.p22w35 2000") == shelf_key("QA 76.73 .P22 W35 2000")


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Müller, Jürgen", "MULLER, JURGEN."),
        ("Ærø", "Aero"),
        ("Saint-Exupéry, Antoine de", "Saint Exupery, Antoine de"),
        ("\x98Die\x9c Ärzte", "Ärzte"),
        ("Tolʹstoĭ, Lev", "Tolstoi, Lev"),
    ],
)
def test_naco_finds_spellings_equal(one, other):
    assert naco(one) == naco(other)


@pytest.mark.parametrize(
    ("one", "other"), [("A & B", "A and B"), ("Li, Bai", "Li Bai"), ("C++", "C"), ("李白", "杜甫")]
)
def test_naco_keeps_headings_apart(one, other):
    assert naco(one) != naco(other)


def test_fold_keeps_the_marks_that_are_letters_of_their_script():
    assert fold("काम") != fold("कम")
    assert fold("かき") != fold("かぎ")


@given(st.text())
def test_keys_and_clean_text_do_not_depend_on_the_normal_form(text):
    composed, decomposed = (unicodedata.normalize(form, text) for form in ("NFC", "NFD"))
    assert (naco(composed), clean(composed)) == (naco(decomposed), clean(decomposed))


@pytest.mark.parametrize(
    ("raw", "trimmed"),
    [
        ("Boston, Mass. :", "Boston, Mass."),
        ("The critical mass.", "The critical mass"),
        ("World War I.", "World War I"),
        ("Smith, John, Jr.,", "Smith, John, Jr."),
        ("Sartre, J.-P.", "Sartre, J.-P."),
        ("Who goes there? /", "Who goes there?"),
        ("And then ...", "And then ..."),
        ("Poems (Selected).", "Poems (Selected)"),
        ("1932-", "1932-"),
        ("[Paris :", "Paris"),
        ("[by] Ann [and] Bob]", "[by] Ann [and] Bob"),
        ("Springfield [Ill.] :", "Springfield [Ill.]"),
    ],
)
def test_isbd_punctuation_goes_and_the_text_stays(raw, trimmed):
    assert trim_punctuation(raw) == trimmed


@pytest.mark.parametrize(
    ("extent", "count"),
    [
        ("381p.", 381),
        ("320, 11 p.", 320),
        ("iv, 291 leaves", 291),
        ("1 v. (920 p.)", 920),
        ("70 v. in 128", None),
        ("2 sound cassettes (3 hr. 16 min.)", None),
        ("228 S., [4] Bl.", 228),
        ("108 ungezählte Seiten", 108),
        ("205, XXXI Seiten", 205),
        ("3 p. l., 5-447 p.", 447),
        ("245 [i.e. 254] p.", 254),
        ("1 Partitur (12 Seiten), 2 Stimmen", 12),
        ("12 plates", None),
    ],
)
def test_pages_need_a_unit_of_pages(extent, count):
    assert pages(extent) == count


@pytest.mark.parametrize(
    ("raw", "iso"),
    [
        ("(1964", "1964"),
        (").", None),
        ("Alive!", None),
        ("16th cent.", None),
        ("197?", None),
        ("1950 Nov. 3", "1950-11-03"),
        ("30/11/1960", "1960-11-30"),
        ("XX.XX.1950", "1950"),
        ("19420329", "1942-03-29"),
        ("1997-02-30", "1997-02"),
        ("-0383", "-0383"),
    ],
)
def test_a_date_is_only_as_exact_as_it_is_certain(raw, iso):
    assert date(raw) == iso


@pytest.mark.parametrize(
    ("raw", "span"),
    [
        ("b. 1857", ("1857", "")),
        ("-407", ("", "0407")),
        ("1661?-1731", ("1661", "1731")),
        ("43 B.C.-17 A.D.", ("-0043", "0017")),
        ("v384-v322", ("-0384", "-0322")),
        ("active 12th century", ("", "")),
    ],
)
def test_life_dates_come_from_a_heading(raw, span):
    assert life_span(raw) == span


def test_a_forename_that_looks_like_junior_is_still_a_forename():
    assert natural_order("Zhu, Jun") == "Jun Zhu"
