import json

from pipeline.tasks.job import open_job
from tests.pipeline.review.records import DUNE_1990, HOBBIT_1937, HOBBIT_1993, ITS_TWIN, TOLKIEN

PUBLISH = "--publish", "--no-load"


def test_an_update_goes_from_show_through_diff_to_approval(bibmill, catalogue):
    assert bibmill("review", "edit", HOBBIT_1993, "--set", "pages=300", "--by", "ann")[0] == 0
    assert "wait for the next run" in bibmill("show", HOBBIT_1993)[1]
    catalogue.night(OL10236417M={"number_of_pages": 290, "publish_places": ["Glasgow"]})
    assert "An update is pending" in bibmill("show", HOBBIT_1993)[1]
    assert "The Hobbit: places, pages (conflict)" in bibmill("review", "updates")[1]
    assert bibmill("review", "diff", HOBBIT_1993)[1].splitlines()[1:] == [
        *("  places:", "    - London", "    + Glasgow"),
        "  pages: conflict. Approve with --keep pages=ours or --keep pages=theirs.",
        *("    base   285", "    ours   300", "    theirs 290"),
    ]
    assert bibmill("review", "approve", HOBBIT_1993, "--by", "bob")[0] == 1
    assert bibmill("review", "approve", HOBBIT_1993, "--by", "bob", "--keep", "pages=mine")[0] == 2

    output = bibmill("review", "approve", HOBBIT_1993, "--by", "bob", "--keep", "pages=theirs", "--json", *PUBLISH)[1]
    assert {"field": "pages", "old": 300, "new": 290} in json.loads(output)["decisions"][0]["changes"]
    (line,) = bibmill("export", "--status", "accepted")[1].splitlines()
    assert json.loads(line)["pages"] == 290


def test_publishing_into_a_busy_workspace_still_records_the_decision(bibmill, settings):
    with open_job(settings, "run"):
        status, _, errors = bibmill("review", "accept", TOLKIEN, "--by", "ann", *PUBLISH)
    assert status == 75
    assert "The decision is recorded" in errors
    assert "ann: accept Author" in bibmill("review", "history", TOLKIEN)[1]


def test_every_decision_can_be_made_exported_and_imported(bibmill, tmp_path):
    commands = [
        ("split", ITS_TWIN),
        ("merge", ITS_TWIN, HOBBIT_1937),
        ("discard", DUNE_1990, "--note", "a \x1b[2J duplicate"),
        ("restore", DUNE_1990),
        ("accept", "--source", "gnd", "--type", "work"),
    ]
    assert [bibmill("review", *command, "--by", "ann")[0] for command in commands] == [0] * 5
    assert "\x1b" not in bibmill("review", "history")[1]
    assert bibmill("review", "export", "backup.jsonl")[0] == 0
    counts = json.loads(bibmill("review", "import", "backup.jsonl", "--json")[1])
    assert counts == {"added": 0, "known": 8, "diverged": []}


def test_wrong_usage_exits_with_2(bibmill):
    commands = [
        ("accept", TOLKIEN),
        ("accept", TOLKIEN, "--by", " "),
        ("accept", "--by", "ann"),
        ("accept", TOLKIEN, "--type", "Author", "--by", "ann"),
        ("edit", TOLKIEN, "--set", "name", "--by", "ann"),
    ]
    assert [bibmill("review", *command)[0] for command in commands] == [2] * 5
