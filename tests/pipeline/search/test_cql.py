import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.errors import UsageError
from pipeline.search import search
from tests.pipeline.search.library import HOBBIT, LIBRARY

LORD, HERR, GUIDE = "The lord of the rings", "Der Herr der Ringe", "A guide to the lord of the rings"
BIOGRAPHY = "Tolkien: a biography"


def names(settings, query):
    return [hit.name for hit in search(settings, query, cql=True, limit=100).results]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("omens", {"Good omens"}),
        ('"gaiman omens"', {"Good omens"}),
        ("0-261-10221-4", {HOBBIT.name}),
        ('title = "lord of the rings"', {LORD, GUIDE}),
        ('dc.title adj "rings lord"', set()),
        ('TITLE ALL "rings lord"', {LORD, GUIDE, "Rings for a lord", "Lord among many rings"}),
        ('title all "the rings"', {LORD, GUIDE}),
        ('title any "omens ahab"', {"Good omens", "Ahab"}),
        ('title == "the lord of the rings"', {LORD}),
        ('title == "lord of"', set()),
        ("title = tolkien", {BIOGRAPHY, "Tolkien's hobbit"}),
        ("name == tolkien and type = author", {"J. R. R. Tolkien"}),
        ("title = om?ns", {"Good omens"}),
        ('title = "Häus* al*"', {"Alte Häuser"}),
        ("title = *mens", {"Good omens"}),
        (r"title = ome\*", set()),
        ('title == "the lord * rings"', {LORD}),
        ('title = "^lord of"', {LORD}),
        ('title = "the rings^"', {LORD, GUIDE}),
        ('author = "Tolkien, J. R. R."', {HOBBIT.name, LORD, HERR}),
        ('author == "Neil Gaiman"', {"Good omens"}),
        ('author == "Gaiman, Neil"', {"Good omens"}),
        ('author == "Gaiman"', set()),
        ('author == "Gaiman, N*"', {"Good omens"}),
        ('subject == "dragons--fiction"', {HOBBIT.name, LORD}),
        ("subject == dragons", set()),
        ('publisher == "Allen & Unwin"', {HOBBIT.name, LORD}),
        ("publisher = *", {HOBBIT.name, LORD, HERR}),
        ("series = paperbacks", {HOBBIT.name}),
        ("extra.shelf = turquoise", {HOBBIT.name}),
        ("isbn = 0-261-10221-4", {HOBBIT.name}),
        ("isbn = 978-0-261*", {HOBBIT.name}),
        ('lccn any "38-5859 n79-5673"', {HOBBIT.name, "J. R. R. Tolkien"}),
        ("identifier = OL77A", {"OL77A"}),
        (f"bbid = {HOBBIT.bbid}", {HOBBIT.name}),
        ("year < 1954", {HOBBIT.name}),
        ("year <= 1954", {HOBBIT.name, LORD}),
        ("year > 1969", {BIOGRAPHY}),
        ("date >= 1969", {HERR, BIOGRAPHY}),
        ('year within "1954 1969"', {LORD, HERR}),
        ("author = tolkien and year <> 1954", {HOBBIT.name, HERR}),
        ("author = tolkien not language = eng", {HERR}),
        ("author = tolkien not year = 1937 not year = 1954", {HERR}),
        ("title = omens or author = tolkien and year = 1954", {LORD}),
        ("title = omens or (author = tolkien and year = 1954)", {"Good omens", LORD}),
        ("year = 1937 not format = print or omens", {"Good omens"}),
        ('format any "ebook audio"', {HERR}),
        ("title = and and type = Work", {"Harry Potter and the goblet of fire"}),
        (r'title == "Say \"{!lucene}\" ${user.home}: a \\ story"', {'Say "{!lucene}" ${user.home}: a \\ story'}),
    ],
)
def test_a_query_finds_what_the_standard_says(library, query, expected):
    assert set(names(library, query)) == expected


def test_all_records_are_those_with_a_name(library):
    assert search(library, "cql.allRecords = 1", cql=True).total == len(LIBRARY) - 1


def test_sort_by_takes_keys_and_directions(library):
    assert names(library, "author = tolkien sortBy year/sort.descending") == [HERR, LORD, HOBBIT.name]
    assert names(library, "year > 1900 sortby dc.creator title") == [BIOGRAPHY, HERR, HOBBIT.name, LORD]


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("a prox b", "prox is not supported"),
        ("title =/stem run", "modifier /stem on '=' is not supported"),
        ("a and/rel.combine=sum b", "modifier /rel.combine on 'and' is not supported"),
        ("colour = red", "index 'colour' is not supported"),
        ("title > a", "relation '>' is not supported on the index title"),
        ("year encloses 1950", "relation 'encloses' is not supported"),
        ("year = soon", "year 'soon' is not supported"),
        ('title adj "lord o*"', "in a phrase is not supported"),
        ('> dc = "info:x" dc.title = a', "prefix assignments"),
        ("a sortBy year/sort.missingLow", "modifier /sort.missingLow is not supported"),
        ("a sortBy colour", "cannot be sorted by 'colour'"),
        ("(" * 200 + "a" + ")" * 200, "nested"),
        ("(title = a", "ends too soon"),
        ("", "ends too soon"),
        ("title = lord of rings", "'of rings' is not expected at character 14"),
        ('title = "open', "not expected at character 9"),
    ],
)
def test_what_is_not_supported_or_not_cql_is_named(library, query, message):
    with pytest.raises(UsageError, match=message):
        names(library, query)


@given(
    st.sampled_from(["cql.serverChoice", "title", "author", "subject", "publisher", "isbn", "identifier", "language"]),
    st.sampled_from(["=", "==", "all", "any", "adj"]),
    st.text('ab "\\:{}!$()[]~*?/+-&|#中é', max_size=8),
)
def test_no_term_breaks_out_of_its_clause(library, index, relation, term):
    written = term.replace("\\", "\\\\").replace('"', '\\"').replace(" ", "" if relation == "adj" else " ")
    try:
        assert names(library, f'{index} {relation} "{written}" and year = 1') == []
    except UsageError as refusal:
        assert "in a phrase" in str(refusal)  # noqa: PT017
