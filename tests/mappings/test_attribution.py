"""Who a name stands for, and which titles an authority record gives as that person's."""

import pytest

from mappings.marc.citations import cited_title
from mappings.marc.links import contributor
from mappings.marc_record import SUBFIELD
from mappings.values.mentions import author

MASTER = "$aHals, Frans,$d1584-1666"


def field(text):
    return "1 " + text.replace("$", SUBFIELD)


@pytest.mark.parametrize(
    "name",
    [
        *("Unknown", "NA", "n/a", "Anonymous.", "Anon.", "N.N.", "N., N.", "Various Artists", "Unbekannt", "[s.n.]"),
        *("[name missing]", "Auteur inconnu", "Author, Unknown", "No Author", "Vários autores", "AA. VV.", "佚名"),
    ],
)
def test_a_placeholder_is_nobody(name):
    assert (contributor("100", field(f"$a{name}")), author(name)) == ([], None)


@pytest.mark.parametrize(
    "name",
    [
        *("$aNa", "$aNa, An", "$aAnon, Eva", "$aAñón", "$aN., S.", "$aAnonymous,$d1952-", "$aAnonymous 4"),
        *("$aAnonymus$c(Belae Regis Notarius)", "$aAnon$0(DE-588)118540238"),
    ],
)
def test_a_real_name_that_looks_like_one_stays(name):
    assert len(contributor("100", field(name))) == 1


@pytest.mark.parametrize(
    ("qualifier", "name"),
    [
        ("$jFollower of.", "Follower of Frans Hals"),
        ("$jDisciple of", "Disciple of Frans Hals"),
        ("$eworkshop of$0(DE-588)118545175", "Workshop of Frans Hals"),
        ("$c(School of)", "School of Frans Hals"),
        ("$cPseudo-", "Pseudo-Frans Hals"),
        ("$eUmkreis", "Frans Hals (Umkreis)"),
    ],
)
def test_an_attribution_qualifier_makes_another_author_without_the_masters_dates(qualifier, name):
    (link,) = contributor("700", field(MASTER + qualifier))
    assert (link.target.name, link.target.begin_date) == (name, "")
    assert link.key.startswith("~author:hals, frans 1584 1666 ")


@pytest.mark.parametrize("addition", ["$eattributed name.", "$jAttributed to", "$jillustrator", "$4att"])
def test_an_attributed_name_is_the_masters(addition):
    assert [link.key for link in contributor("700", field(MASTER + addition))] == ["~author:hals, frans 1584 1666"]


@pytest.mark.parametrize(
    ("text", "name", "life"),
    [
        ("A. B. 1801-1870 Ode", "A. B. Ode", ("1801", "1870")),
        ("Ann 1801- Ode", "Ann Ode", ("1801", "")),
        ("Ann C. 1801–1870 Ode", "Ann C. Ode", ("1801", "1870")),
        ("Ann B. 1801 Ode", "Ann Ode", ("1801", "")),
        ("Ann d. 1870 Ode", "Ann Ode", ("", "1870")),
        ("Ann ca. 1801-1870? Ode", "Ann Ode", ("1801", "1870")),
        ("A. B. (Ann Beth) 1801-1870 Ode", "A. B. Ode", ("1801", "1870")),
        ("Ann (1801-1870) Ode", "Ann Ode", ("1801", "1870")),
        ("1801-1870 Ann Ode", "Ann Ode", ("1801", "1870")),
        ("Ode, 1801-1870, Ann", "Ann Ode", ("1801", "1870")),
        ("Ann Ode [1801-1870]", "Ann Ode", ("1801", "1870")),
        ("Al Ode 1801-1870 Jr.", "Al Ode, Jr.", ("1801", "1870")),
        ("Ann fl. 1801-1810 Ode", "Ann Ode", ("", "")),
        ("Planner 2011-2012 Ode", "Planner 2011-2012 Ode", ("", "")),
    ],
)
def test_dates_inside_a_name_are_its_bearers(text, name, life):
    person = author(text).target
    assert (person.name, (person.begin_date, person.end_date)) == (name, life)


@pytest.mark.parametrize(
    ("tag", "citation"),
    [
        ("670", "$aHer Winter ferries, 1950."),
        ("670", "$aAuthor's Winter ferries ... 1950"),
        ("670", "$aWinter ferries, c1950:$bCIP t.p. (Ada Quill)"),
        ("670", "$aWinter ferries, May 1950:$btitle page (Ada Quill)"),
        ("670", "$aQuill, Ada B. Winter ferries, [1950]:$bcover (Ada Quill)"),
        ("670", "$aQuill, Ada, 1901- Winter ferries [SR] p1950:$blabel (Ada Quill)"),
        ("670", "$aQuill, Ada: Winter ferries. - 1950"),
        ("672", "$aWinter ferries$bpoems$f1950"),
        ("692", "$aQuill, Ada: Winter ferries. - 1950 - 1951"),
    ],
)
def test_a_cited_title_is_read_without_its_main_entry_and_date(tag, citation):
    assert cited_title(tag, field(citation)) == "Winter ferries"


@pytest.mark.parametrize(
    "citation",
    [
        "$aWikipedia$uhttps://example.org/wiki/Quill",
        "$aHer website, viewed May 1, 2018:$btitle (Ada Quill)",
        "$aLC data base, 1985$b(hdg.: Quill, Ada)",
        "$aDictionary of potters, 1990",
        "$aPotters of Marrowby, 1990:$bp. 12 (Quill, Ada; b. 1901)",
        "$aKosch Lit.",
    ],
)
def test_a_source_of_facts_is_no_title_of_the_persons(citation):
    assert cited_title("670", field(citation)) == ""
