import pytest

from pipeline import api
from pipeline.errors import UsageError
from tests.pipeline.mill import book, isbn


def twins():
    return [book(1, "Salt roads", f"020 ## $a{isbn(1)}", agency=agency, author="") for agency in ("AA", "BB")]


def test_explain_names_the_rule_that_joined_two_records(mill):
    mill.run(*twins())
    assert [join.rule for join in api.explain(mill.settings, "aa:1").joins] == ["book.number"]
    assert "[book.number]" in mill.command("explain", "aa:1").stdout


def test_a_rule_that_is_turned_off_lets_go_of_what_it_joined_until_it_is_turned_on(mill):
    mill.run(*twins())
    bbid = mill.show("aa:1").bbid
    mill.run(matching_off=("book.number",))
    assert mill.show("aa:1").bbid == bbid != mill.show("bb:1").bbid
    assert api.explain(mill.settings, "aa:1", "bb:1").comparison[-1].startswith("No evidence")
    mill.run()
    assert mill.show("bb:1").bbid == bbid


def test_a_misspelt_rule_is_refused_before_anything_is_read(mill):
    with pytest.raises(UsageError, match=r"`edition\.numbre`, which is no rule\. Did you mean `edition\.number`"):
        mill.run(*twins(), matching_off=("edition.numbre",))
