import re
from pathlib import Path

from pipeline.matching import RULE_NAMES


def test_the_manual_names_every_matching_rule_and_no_other():
    page = (Path(__file__).parents[2] / "docs/matching.md").read_text(encoding="utf-8")
    things = "|".join({name.partition(".")[0] for name in RULE_NAMES})
    assert set(re.findall(rf"`((?:{things})\.[a-z-]+)`", page)) == set(RULE_NAMES)
