from bench.matching.by_rule import tally
from pipeline.matching.evidence import Edge


def test_a_join_is_charged_with_the_labelled_pairs_that_it_brings_together():
    joins = [Edge(a, b, 500, "", rule) for a, b, rule in ("abx", "cdx", "bcy", "dez", "fgx")]
    labels = {("b", "a"): True, ("a", "d"): False, ("e", "c"): True, ("e", "a"): False}
    assert tally(joins, labels) == {("x", True): 1, ("x", None): 2, ("y", False): 1, ("z", True): 1}
