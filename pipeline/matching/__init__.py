"""The rules that say which records and mentions are one thing. Pure functions; docs/matching.md has the reasons."""

from pipeline.matching.comparison import compare
from pipeline.matching.crowding import block_limit, is_worth_reporting
from pipeline.matching.hints import hints
from pipeline.matching.merging import alone, merge, rank
from pipeline.matching.rules import RULE_NAMES, judge, match_keys, weigh
from pipeline.matching.translations import group

VERSION = 3
"""Raise it when a rule changes, so that workspaces are matched again."""

__all__ = [
    "RULE_NAMES",
    "VERSION",
    "alone",
    "block_limit",
    "compare",
    "group",
    "hints",
    "is_worth_reporting",
    "judge",
    "match_keys",
    "merge",
    "rank",
    "weigh",
]
