import pytest
from msgspec.structs import replace

from mappings.values import mentions
from pipeline.matching import hints
from tests.pipeline.matching.members import author, edition, grouped, joined, keyed, series, subject


def lc(number, heading, **fields):
    return author(f"lcauth:{number}", heading, identifiers={"lccn": (number,)} | fields.pop("numbers", {}), **fields)


def gnd(number, heading, **fields):
    return author(f"gnd:{number}", heading, identifiers={"gnd": (number,)} | fields.pop("numbers", {}), **fields)


def credited(*authors):
    """The hints of one edition whose records each credit one of the authors."""
    links = [replace(keyed("author", member.key), target=member.facts) for member in authors]
    return hints([edition(f"x:{n}", by="", links=[link]) for n, link in enumerate(links)])


def test_identifiers_join_authors_in_a_chain():
    assert joined(
        lc("n1", "Quill, Ada", numbers={"isni": ("1",)}),
        gnd("1", "Kvil, Ada", numbers={"isni": ("1",), "wikidata": ("Q1",)}),
        author("openlibrary:OL1A", "A. Quill", identifiers={"wikidata": ("Q1",)}),
    )


def test_a_shared_viaf_cluster_does_not_join_two_records_of_one_file():
    viaf = {"viaf": ("1",)}
    assert not joined(lc("n1", "Quill, Ada", numbers=viaf), lc("n2", "Marsh, Edith", numbers=viaf))


def test_conflicting_dates_veto_a_shared_identifier():
    viaf = {"viaf": ("1",)}
    assert not joined(lc("n1", "Quill, Ada, 1801-1880", numbers=viaf), gnd("1", "Quill, Ada, 1901-", numbers=viaf))


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        ("Quill, Ada, 1901-1980", "Ada Quill (1901-1980)", True),
        ("Quill, Ada, 1901-", "Quill, Ada Beth, 1901-1980", True),
        ("Quill, A. B. (Ada Beth), 1901-", "Quill, Ada Beth, 1901-", True),
        ("Quill, Ada, 1901-1980", "Quill, Ada, 1901-1955", False),
        ("Quill, Ada Beth, 1901-", "Quill, Ada Jane, 1901-", False),
        ("Quill, A., 1901-", "Quill, A., 1901-", False),
        ("Quill, Ada", "Quill, Ada", False),
    ],
)
def test_authority_records_join_by_full_name_with_life_dates(ours, theirs, expected):
    assert joined(lc("n1", ours), gnd("1", theirs)) is expected


@pytest.mark.parametrize("scheme", ["viaf", "wikidata", "orcid"])
def test_other_identifiers_veto_a_name_with_dates(scheme):
    name = "Quill, Ada, 1901-1980"
    assert not joined(lc("n1", name, numbers={scheme: ("1",)}), gnd("1", name, numbers={scheme: ("2",)}))


def test_someone_who_fits_two_namesakes_joins_neither():
    name = "Quill, Ada, 1901-"
    assert len(grouped(gnd("1", name), gnd("2", name), author("openlibrary:OL1A", name))) == 3


def test_a_heading_finds_its_authority_by_naco_form():
    assert joined(lc("n1", "Quîll, Ada"), author("~", "QUILL, ADA."))


def test_a_variant_leads_to_its_authority_only_if_it_is_unambiguous():
    stub = subject("~", "Salters")
    first, second = (subject(f"lcauth:sh{n}", f"Salt trade {n}", variants=("Salters",)) for n in (1, 2))
    assert joined(stub, first)
    assert len(grouped(stub, first, second)) == 3


def test_an_established_heading_beats_a_variant():
    groups = grouped(author("~", "Quill, Ada"), lc("n1", "Marsh, E.", variants=("Quill, Ada",)), lc("n2", "Quill, Ada"))
    assert ["lcauth:n2", "~author:quill, ada"] in groups


def test_a_bare_heading_is_no_bridge_between_authority_records():
    assert len(grouped(author("~", "Quill, Ada"), lc("n1", "Quill, Ada"), gnd("1", "Quill, Ada"))) == 3


def test_a_heading_joins_several_candidates_that_prove_to_be_one():
    viaf = {"viaf": ("1",)}
    assert joined(author("~", "Quill, Ada"), lc("n1", "Quill, Ada", numbers=viaf), gnd("1", "Quill, Ada", numbers=viaf))


def test_a_subject_does_not_find_an_author():
    assert not joined(subject("~", "Quill, Ada"), lc("n1", "Quill, Ada"))


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        ("Quill, Ada Beth", "Quill, A. B.", True),
        ("Müller, Ada", "Mueller, Ada", True),
        ("Quill, Daniel", "Quill, Daniela", False),
        ("Quill, Ada", "Marsh, Ada", False),
        ("Quill, Ada, 1801-1880", "Quill, Ada, 1901-", False),
    ],
)
def test_records_of_one_edition_join_compatible_names(ours, theirs, expected):
    authors = lc("n1", ours), gnd("1", theirs)
    assert joined(*authors, hints=credited(*authors)) is expected


@pytest.mark.parametrize(("name", "expected"), [("Ada Quill", True), ("Edith Marsh", False)])
def test_a_credit_without_a_name_is_checked_against_its_record(name, expected):
    lent = hints([edition("loc:1"), edition("openlibrary:OL1M", by="", links=[keyed("author", "openlibrary:OL1A")])])
    assert joined(author("~", "Quill, Ada"), author("openlibrary:OL1A", name), hints=lent) is expected


def test_an_initial_that_fits_two_coauthors_lends_no_hint():
    both = edition("a:1", by="Quill, Ada", links=[mentions.author("Quill, Alan")])
    assert hints([both, edition("b:1", by="Quill, A.")]) == []


def test_a_bare_heading_follows_only_one_credit():
    stub, first, second = author("~", "Quill, Ada"), *(author(f"openlibrary:OL{n}A", "Ada Quill") for n in (1, 2))
    groups = grouped(stub, first, second, hints=credited(stub, first) + credited(stub, second))
    assert groups == [[first.key, stub.key], [second.key]]


def test_a_bare_heading_with_an_authority_follows_no_credit_to_another():
    stub, own, other = author("~", "Quill, Ada"), lc("n1", "Quill, Ada"), gnd("1", "Quill, Ada Beth")
    assert grouped(stub, own, other, hints=credited(stub, other)) == [["gnd:1"], ["lcauth:n1", stub.key]]


def test_an_old_number_leads_to_the_one_record_that_claims_it():
    old = replace(gnd("1", "Quill, A."), is_record=False)
    heir, rival = (replace(gnd(number, "Marsh, Edith"), supersedes=("gnd:1",)) for number in "23")
    assert joined(old, heir)
    assert len(grouped(old, heir, rival)) == 3


def test_series_join_by_issn():
    issn = {"issn": ("0024-9319",)}
    assert joined(series("~series:a", "Salt studies", identifiers=issn), series("dnb:1", "Salz", identifiers=issn))


@pytest.mark.parametrize(("title", "expected"), [("Salt chronicles", True), ("Works", False)])
def test_a_series_title_finds_the_series_that_is_entered_under_its_author(title, expected):
    entered = series("~series:quill", title, heading=f"Quill, Ada. {title}")
    assert joined(entered, series("~series:plain", title)) is expected


def test_one_issuers_reports_do_not_find_anothers():
    assert not joined(series("~series:report|folio house", "Report"), series("dnb:1", "Report"))
