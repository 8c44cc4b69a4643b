from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from mappings.model import ENTITY_TYPES
from pipeline.report.flow import lay_out

by_type = st.dictionaries(st.sampled_from(ENTITY_TYPES), st.integers(1, 10**8), min_size=1)


@given(st.dictionaries(st.text("abc", min_size=1), by_type, max_size=10), by_type)
def test_every_record_has_a_ribbon_between_its_posts_and_no_posts_overlap(records, stubs):
    flow = lay_out(records, stubs)
    total = sum(sum(counts.values()) for counts in [*records.values(), stubs])
    assert sum(ribbon.total for ribbon in flow.ribbons) == total
    for posts in flow.sources, flow.types:
        edges = [0, *(edge for post in posts for edge in (post.top, post.top + post.height)), flow.height]
        assert all(upper < lower for upper, lower in pairwise(edges))
    posts = {post.name: post for post in flow.sources + flow.types}
    for ribbon in flow.ribbons:
        for post, top in (posts[ribbon.source], ribbon.left), (posts[ribbon.type], ribbon.right):
            assert post.top <= top <= post.top + post.height - ribbon.height + 1e-6
