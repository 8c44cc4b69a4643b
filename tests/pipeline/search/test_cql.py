import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from pipeline.errors import UsageError
from pipeline.search import CqlError, search
from pipeline.search.cql import scan_clause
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


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ('title all "track animals"', {"Animal tracks"}),
        ('title = "cry at dusk"', {"Cries at dusk"}),
        ("title all otter", set()),
        ("subject all otter", {"Bright water"}),
        ("subject all duet", set()),
        ("series all distribute", {"Duets"}),
        ('subject all "violoncello music"', {"Duets"}),
        ("series all 华夏丛书", {"Farm annals"}),
        ('title = "tin whistle"', {"Collected pieces"}),
        ("notes all faroese", {"Collected pieces"}),
        ("contributors.name all miriam or subjects.value = cello", {"Island essays", "Duets"}),
        ("contributors all miriam", {"Island essays"}),
        ('contributors ==/string "Holt, Miriam"', {"Island essays"}),
        ("identifiers.value = nasa-tm-4410 or item.barcode = 3900123", {"Collected pieces", "Salt & sorrow"}),
        ('author adj "Holt, Miriam"', {"Island essays"}),
        ('author = "Lind, Otto P. (Otto Peter), 1901-1977"', {"Island essays"}),
        ('author all "Otto Peter Lind"', {"Island essays"}),
        ('author adj "miriam otto"', set()),
        ('callNumber = "DC280.5 .P37"', {"Collected pieces"}),
        ("callNumber = DC280", {"Collected pieces"}),
        ("callNumber = DC", {"Collected pieces", "Serial"}),
        ('callNumber == "DC280.5 .P37"', set()),
        ('callNumber = "Rara 8" and callNumber = 944', {"Collected pieces"}),
        ("issn = 9991-2341", {"Serial"}),
        ("lccn = 99912341", {"Collected pieces"}),
        ("issn = 978*", set()),
        ("isbn = 1-999-001*", {"Collected pieces"}),
        ("location = Annex and decade = 1960", {"Salt & sorrow"}),
    ],
)
def test_named_indexes_stem_take_headings_and_keep_schemes_apart(bookshelf, query, expected):
    assert set(names(bookshelf, query)) == expected


@pytest.mark.parametrize(
    ("query", "diagnostic"),
    [
        ("(title = a", 10),
        ('> dc = "info:x" dc.title = a', 15),
        ("colour = red", 16),
        ("year encloses 1950", 19),
        ("title =/stem run", 20),
        ("title > a", 22),
        ('title adj "lord o*"', 28),
        ('title = "a^b"', 32),
        ("year = soon", 36),
        ("type = Book", 36),
        (" or ".join(f"word{number}" for number in range(80)), 38),
        ("a prox b", 39),
        ("a and/rel.combine=sum b", 46),
        ("a sortBy colour", 88),
        ("a sortBy year/sort.missingLow", 90),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_fault_has_the_number_of_its_sru_diagnostic(bookshelf, query, diagnostic):
    with pytest.raises(CqlError) as error:
        names(replace(bookshelf, retries=0), query)
    assert error.value.diagnostic == diagnostic


@pytest.mark.parametrize(("clause", "diagnostic"), [("year = 1950", 16), ("title < a", 19), ("a and b", 10)])
def test_a_scan_takes_one_clause_on_a_browse_list(clause, diagnostic):
    with pytest.raises(CqlError) as error:
        scan_clause(clause)
    assert error.value.diagnostic == diagnostic
