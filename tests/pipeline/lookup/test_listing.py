import pytest

from pipeline import review
from pipeline.errors import UsageError
from pipeline.lookup import inverse, listing
from pipeline.lookup.inverse import inverse_relationships
from pipeline.lookup.listing import Kind, Listing
from pipeline.workspace.workspace import Workspace
from tests.pipeline.mill import book, deletion


@pytest.mark.parametrize("is_hub", [False, True])
def test_few_links_and_a_hub_that_is_kept_in_part_are_listed_as_show_does_also_after_a_change(
    mill, monkeypatch, is_hub
):
    monkeypatch.setattr(listing, "DEEPEST", 12)
    monkeypatch.setattr(listing, "_FEW", 5 if is_hub else 1000)
    monkeypatch.setattr(listing, "_IN_ORDER_AT_ONCE", 5)
    monkeypatch.setattr(inverse, "MOST_BY_NAME", 5 if is_hub else 1000)
    mill.run(*(book(n, f"Title {n}", "650 #0 $aOrchards", f"490 0# $aLeaves ;$v{n}") for n in range(1, 41)))
    hubs = [*mill.linked("loc:1", "subject"), *mill.linked("loc:1", "series")]
    for deleted in (), (2, 3, 4):
        if deleted:
            review.accept(mill.settings, "loc:30", by="ann")
            mill.run(*(deletion(number, day=2) for number in deleted))
        workspace = Workspace.open(mill.settings.workspace)
        for hub in hubs:
            assert Listing(workspace, hub).page(4, 8) == inverse_relationships(workspace, hub, 4, 8)

    series = Listing(workspace, hubs[1])
    assert series.counts() == {Kind("series", "Edition"): 37}
    assert [link.number for link in series.of_kind(Kind("series", "Edition"), 0, 3)] == ["30", "1", "5"]
    with pytest.raises(UsageError, match="down to"):
        series.page(10, 3)
