"""Scripts, signs, stems, synonyms and operators."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from pipeline.errors import UsageError
from pipeline.search import search, suggest

BIRDS, WORK, ROSES = "Winter garden birds", "Garden work in winter", "Winter roses"


def names(settings, query, **options):
    return {hit.name for hit in search(settings, query, relax=False, facet_limit=0, **options).results}


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        *((query, {"臺灣鐵道發展", "鉄道労働史"}) for query in ("铁道", "鐵道", "鉄道")),
        ("圖書館學", {"图书馆学导论"}),
        ("劳动史", {"鉄道労働史"}),
        ("南満州", {"南滿洲の旅"}),
        ("ねこ", {"ネコの本"}),
        ("モノガタリ", {"ものがたり"}),
        ("华夏 岭南 鲁迅", {"Farm annals"}),
        ("근대소설", {"한국 근대 소설 연구"}),
        ("해상 무역 조선", {"조선의해상무역"}),
        ("أخبار", {"قول في الأخبار"}),
        ("البحر", {"بحر هادئ"}),
    ],
)
def test_the_forms_of_a_script_find_each_other(bookshelf, query, expected):
    assert names(bookshelf, query) == expected


def test_they_do_so_at_the_start_of_a_title_and_in_suggestions(bookshelf):
    assert names(bookshelf, "台湾铁", starts_with=True) == {"臺灣鐵道發展"}
    assert [hit.name for hit in suggest(bookshelf, "台湾铁").results] == ["臺灣鐵道發展"]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("brat'ia", {"Bratʹia Volkovy"}),
        ("qur'an", {"Qurʼān studies"}),
        ("hawai’i", {"Hawaiʻi today"}),
        *((query, {"E-mail for poets", "Email for cooks"}) for query in ("email", "e-mail")),
        ("literatur-lexikon", {"Literaturlexikon der Alpen"}),
        *((query, {"Ein Hundekrimi"}) for query in ("krimi", "krimis")),
        *((f"coding {word}", {f"Coding in {word.upper()}"}) for word in ("c", "c++", "c#")),
        *((f"sonata {key}", {f"Sonata in {key} major"}) for key in ("B", "B♭", "B♯")),
        ("sonata b#", {"Sonata in B♯ major"}),
    ],
)
def test_signs_join_or_tell_apart_words_as_a_reader_means_them(bookshelf, query, expected):
    assert names(bookshelf, query) == expected


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("animals", "Animal tracks"),
        ("animation", "Animation studios"),
        ("cry", "Cries at dusk"),
        ("dog", "Dogs"),
        ("sailing", "Sail lofts"),
        ("larva", "Larvae of ponds"),
    ],
)
def test_stemming_joins_only_the_forms_of_one_word(bookshelf, query, name):
    assert names(bookshelf, query) == {name}


@pytest.mark.parametrize(
    ("query", "name"),
    [("violoncello", "Duets"), ("sonata b flat", "Sonata in B♭ major"), ("sonata bb", "Sonata in B♭ major")],
)
def test_bundled_synonyms_find_each_other(bookshelf, query, name):
    assert names(bookshelf, query) == {name}


def test_a_users_synonyms_count_as_soon_as_they_are_saved(bookshelf, tmp_path):
    file = tmp_path / "synonyms.txt"
    settings = replace(bookshelf, synonyms=str(file))
    with pytest.raises(UsageError, match="`synonyms` names cannot be read"):
        names(settings, "jam")
    file.write_text("# Ours\norange jam, marmalade\nroses => birds\n")
    assert names(settings, "orange jam") == {"Marmalade making"}
    assert (names(settings, "roses"), names(settings, "birds")) == ({ROSES, BIRDS}, {BIRDS})
    assert names(settings, "violoncello") == {"Duets"}


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ('"winter garden"', {BIRDS}),
        ('"work in winter"', {WORK}),
        ('"work of winter"', set()),
        ("winter -garden", {ROSES}),
        ("winter NOT garden", {ROSES}),
        ('winter -"winter garden"', {WORK, ROSES}),
        ("winter birds OR roses", {BIRDS, ROSES}),
        ("the winter AND birds", {BIRDS}),
        ("wint* g*den", {BIRDS, WORK}),
        ("e-mail -poets", {"Email for cooks"}),
        ("winter or birds", set()),
    ],
)
def test_operators_are_read_when_asked_for(bookshelf, query, expected):
    assert names(bookshelf, query, operators=True) == expected


def test_without_asking_they_are_text(bookshelf):
    assert names(bookshelf, '"winter garden"') == names(bookshelf, "winter -garden") == {BIRDS, WORK}


@given(
    st.lists(st.sampled_from([*'"-*+#\\(){}!$:~^ 中é', "OR", " NOT ", "type", "a", "c++"]), max_size=12).map("".join)
)
def test_no_text_with_operators_is_an_error(bookshelf, text):
    assert names(bookshelf, f'"zzzz qqqq" x {text}', operators=True) == set()


@pytest.mark.parametrize(
    "word", ["samuel klemm movies ww2", "d'a-b'c", "b flat dept", "w{}x", "中国 a{}b", "samuel-klemm{}", "กาลครั้งหนึ่ง"]
)
@pytest.mark.parametrize("times", [3, 7, 40])
def test_no_query_has_more_clauses_than_solr_takes(bookshelf, word, times):
    text = ", ".join(word.format(number) for number in range(times)) + " & zeppelin"
    result = search(bookshelf, text, by_work=True, facet_limit=0)
    assert result.relaxed or not result.total
