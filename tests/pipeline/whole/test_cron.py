import json
import re
from datetime import datetime

import pytest

from pipeline import api, review
from pipeline.errors import BibmillError
from pipeline.report import metrics, status
from tests.pipeline.mill import Mill, bibmill, book, marc


def test_json_has_the_run_and_on_failure_the_error(mill):
    run = "run", "--no-load", "--json"
    done = json.loads(mill.command(*run, *mill.write(book(1, "One"))).stdout)
    assert (done["run"], done["exit_status"], done["error"], done["records"]["new"]) == (1, 0, None, 1)
    failed = json.loads(mill.command(*run, "absent.mrc", status=1).stdout)
    assert (failed["run"], failed["exit_status"], failed.keys()) == (2, 1, done.keys())
    assert "absent.mrc" in failed["error"]
    assert datetime.fromisoformat(failed["started"]) >= datetime.fromisoformat(done["started"])
    unstarted = json.loads(mill.command(*run, "--workers", "many", status=2).stdout)
    assert (unstarted["run"], "many" in unstarted["error"]) == (None, True)


def test_log_lines_have_the_time_and_quiet_leaves_only_warnings(mill):
    lines = mill.command("run", "--no-load", *mill.write(book(1, "One"))).stderr.splitlines()
    assert {bool(re.match(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ \w", line)) for line in lines} == {True}
    done = mill.command("run", "--no-load", "--quiet", *mill.write(book(2, "Two"), marc(3, "500 ## $aNo title.")))
    (line,) = done.stderr.splitlines()
    assert (done.stdout, " warning: " in line) == ("", True)


def test_runs_are_kept_by_command_with_the_last_success(tmp_path):
    mill = Mill(tmp_path, keep_runs=2, keep_publishes=2)
    mill.run(book(1, "One"))
    for _ in range(3):
        with pytest.raises(BibmillError):
            api.run(mill.settings, "absent.mrc")
    for _ in range(3):
        review.publish(mill.settings)
    found = status(mill.settings)
    assert [run.number for run in found.runs] == [7, 6, 4, 3, 1]
    assert re.search(r'last_success_timestamp_seconds\{.*command="run"\} [1-9]', metrics(found))


def test_status_and_the_metrics_count_pending_updates(mill):
    mill.run(book(1, "One"), book(2, "Two"), book(3, "Three"))
    review.accept(mill.settings, "loc:1", "loc:2", by="ann")
    review.edit(mill.settings, "loc:3", {"name": "Edited"}, by="ann")
    mill.run(book(1, "One, revised", day=2))
    found = status(mill.settings)
    assert "1 accepted entity has a pending update. See `bibmill review updates`." in found.advice
    assert 'bibmill_pending_updates{collection="bibmill"} 1\n' in metrics(found)
    review.approve(mill.settings, "loc:1", by="ann")
    assert status(mill.settings).pending_updates == 0


def test_with_a_config_the_workspace_lies_beside_it_unless_one_is_here(mill, tmp_path):
    (etc := tmp_path / "etc").mkdir()
    (etc / "bibmill.toml").write_text("no_load = true")
    run = "run", "-c", "etc/bibmill.toml"
    bibmill(*run, *mill.write(book(1, "Beside")), cwd=tmp_path)
    assert (Mill(etc).names("Edition"), (tmp_path / "workspace").exists()) == (["Beside"], False)
    mill.run(book(2, "Here"))
    bibmill(*run, *mill.write(book(3, "Here too")), cwd=tmp_path)
    assert mill.names("Edition") == ["Here", "Here too"]


@pytest.mark.parametrize(
    ("rules", "settings", "warning"),
    [
        (
            '[dbn.edition]\nnote = "500a"',
            {},
            "own.toml names the source `dbn`, which is not a known one. Did you mean `dnb`",
        ),
        ('[twon.edition]\nnote = "500a"', {"source": "town"}, "Did you mean `town`"),
        ("", {"priority": ("lco", "*")}, "`priority` names the source `lco`"),
        ("", {"source": "openlibary"}, "Did you mean `openlibrary`"),
        ('[town.edition]\nnote = "500a"', {"source": "town"}, ""),
        ("", {"source": "local"}, ""),
    ],
)
def test_a_misspelt_source_gets_a_warning(mill, rules, settings, warning, caplog):
    (mill.folder / "own.toml").write_text(rules)
    mill.run(book(1, "One"), rules=(str(mill.folder / "own.toml"),), **settings)
    assert (warning in caplog.text, "Did you mean" in caplog.text) == (True, bool(warning))
