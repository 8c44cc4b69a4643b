from itertools import combinations

from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from pipeline.matching import group, judge
from pipeline.matching.evidence import FORCED, Edge, Member
from tests.pipeline.matching.members import ISBN, author, edition, evidence, keys_of

EDITIONS = st.lists(
    st.fixed_dictionaries(
        {
            "title": st.sampled_from(["Salt roads", "Salt roads of the north"]),
            "year": st.sampled_from([None, 1950, 1951, 1952]),
            "pages": st.sampled_from([None, 240, 256]),
            "format": st.sampled_from(["", "print", "ebook"]),
            "identifiers": st.sampled_from([{}, ISBN, ISBN | {"lccn": ("1",)}, ISBN | {"lccn": ("2",)}]),
        }
    ),
    min_size=2,
    max_size=8,
).map(lambda drawn: [edition(f"a:{n}", **fields) for n, fields in enumerate(drawn)])

AUTHORS = st.lists(
    st.tuples(
        st.sampled_from(["~", "lcauth:n1", "lcauth:n2", "gnd:1", "gnd:2", "openlibrary:OL1A"]),
        st.sampled_from(["Quill, Ada", "Quill, Ada, 1901-", "Quill, Ada, 1901-1980", "Quill, Ada, 1901-1955"]),
    ),
    min_size=2,
).map(lambda drawn: list({member.key: member for member in (author(*pair) for pair in drawn)}.values()))


@given(EDITIONS | AUTHORS, st.randoms())
def test_groups_and_their_reasons_do_not_depend_on_order(members, chance):
    edges = evidence(members)
    assert group(chance.sample(members, len(members)), chance.sample(edges, len(edges))) == group(members, edges)


@given(EDITIONS)
def test_each_member_is_in_one_group_and_no_group_holds_a_conflict(members):
    groups = group(members, evidence(members)).groups
    assert sorted(member.key for found in groups for member in found) == [member.key for member in members]
    for a, b in (pair for found in groups for pair in combinations([member.facts for member in found], 2)):
        assert {a.format, b.format} != {"print", "ebook"}
        assert {a.year, b.year} != {1950, 1952}
        assert {a.identifiers.get("lccn"), b.identifiers.get("lccn")} != {("1",), ("2",)}


def test_a_veto_names_the_members_and_values_that_conflict():
    members = [edition(key, identifiers=ISBN, year=year) for key, year in (("a:1", 1950), ("a:2", None), ("a:3", 1960))]
    veto = group(members, evidence(members)).vetoes[0]
    assert (veto.edge.a, veto.edge.b, veto.reason) == ("a:2", "a:3", "year: a:1 has 1950, a:3 has 1960")


def test_a_forced_edge_overrides_a_conflict_and_passes_through_members_without_a_description():
    members = [edition("a:1"), Member("a:2", None), edition("a:3", year=1990)]
    edges = [Edge("a:1", "a:2", FORCED, "redirect"), Edge("a:2", "a:3", FORCED, "redirect")]
    assert keys_of(group(members, edges)) == [["a:1", "a:2", "a:3"]]


def test_pins_stop_even_a_forced_edge():
    members = [replace(edition(f"a:{n}"), pins={"split": str(n)}) for n in (1, 2)]
    assert keys_of(group(members, [Edge("a:1", "a:2", FORCED, "redirect")])) == [["a:1"], ["a:2"]]


def test_records_that_are_pinned_together_still_join_beside_their_twin():
    members = [replace(edition(f"a:{n}"), pins={"split": side}) for n, side in enumerate("xyy")]
    assert keys_of(group(members, evidence(members))) == [["a:0"], ["a:1", "a:2"]]


def test_twins_are_paired_with_the_first_of_them_and_only_that_one_with_others():
    members = [edition(f"a:{n}", identifiers=ISBN, pages=pages) for n, pages in enumerate((240, 241, 240, 240))]
    pairs = {(edge.a, edge.b) for edge in judge("isbn:9780000000019", members)}
    assert pairs == {("a:0", "a:2"), ("a:0", "a:3"), ("a:0", "a:1")}
