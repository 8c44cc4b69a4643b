import pytest

from pipeline.search import suggest


def names(settings, prefix, **options):
    return [hit.name for hit in suggest(settings, prefix, **options).results]


@pytest.mark.parametrize(
    ("prefix", "name"),
    [
        ("tolk", "J. R. R. Tolkien"),
        ("j r r t", "J. R. R. Tolkien"),
        ("the lord of the r", "The lord of the rings"),
        ("ome goo", "Good omens"),
        ("gob", "Harry Potter and the goblet of fire"),
        ("herta mül", "Herta Müller"),
        ("muel hert", "Herta Müller"),
        ("obri", "Edna O'Brien"),
        ("donaudampfschifffahrtsgesellschaftskap", "Donaudampfschifffahrtsgesellschaftskapitän"),
        ("现代", "中国现代文学史"),
        ("it", "It"),
    ],
)
def test_words_complete_from_their_start_at_any_length(library, prefix, name):
    assert names(library, prefix)[0] == name


@pytest.mark.parametrize("prefix", ["olkien", "OL77A", "", "*", "{!edismax}*:*"])
def test_nothing_but_the_start_of_a_word_completes(library, prefix):
    assert names(library, prefix) == []


def test_a_work_stands_for_its_editions_unless_a_type_is_asked_for(library):
    assert [(hit.type, hit.name) for hit in suggest(library, "dune").results] == [
        ("Work", "Dune"),
        ("Author", "Edmond Dune"),
    ]
    assert names(library, "twi", filters={"type": "Edition"}, limit=4) == ["Twins of the valley"] * 4
