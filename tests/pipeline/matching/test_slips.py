import pytest

from tests.pipeline.matching.members import ISBN, edition, joined

LONG = "Salt roads of the northern coast between 1820 and 1860"


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ({"pages": 263}, {"pages": 203}),
        ({"languages": ("lat",), "extent": "xiv, 240 p."}, {"extent": "xiv, 240 pages"}),
        ({"title": LONG}, {"title": LONG.replace("1860", "1861")}),
        ({"pages": None, "extent": "3 v."}, {"pages": None, "extent": "4 v."}),
    ],
)
def test_one_slip_in_records_from_before_the_isbn_is_forgiven(ours, theirs):
    assert joined(edition("a:1", **ours), edition("b:1", **theirs))
    assert not joined(edition("a:1", identifiers=ISBN, **ours), edition("b:1", **theirs))
    assert not joined(edition("a:1", year=1951, **ours), edition("b:1", **theirs))


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ({"pages": 263, "languages": ("lat",)}, {"pages": 203}),
        ({"pages": 263}, {"pages": 214}),
        ({"languages": ("lat",), "extent": "xiv, 240 p."}, {"extent": "ix, 240 p."}),
        ({"title": f"{LONG}, part 1"}, {"title": f"{LONG}, part 2"}),
        ({"title": "Salt roads and ferries of Ohio"}, {"title": "Salt roads and ferries of Iowa"}),
    ],
)
def test_two_slips_or_a_real_difference_are_not(ours, theirs):
    assert not joined(edition("a:1", **ours), edition("b:1", **theirs))


def test_a_fragment_of_unreadable_extent_bridges_no_others():
    extents = "1 leaf", "2 partial leaves", "1incomplete leaf"
    fragments = [edition(f"a:{n}", pages=None, extent=extent, places=("Delft",)) for n, extent in enumerate(extents)]
    assert not any(joined(a, b) for a, b in zip(fragments, [*fragments[1:], fragments[0]], strict=True))
    assert joined(fragments[0], edition("b:1", pages=None, extent="[1] leaf", places=("Delft",)))
