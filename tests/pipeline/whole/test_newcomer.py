import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from pipeline.bundled import SOLR_FILES
from pipeline.cli import main
from pipeline.settings import load_settings
from tests.pipeline.mill import bibmill, book, environment

ROOT = Path(__file__).parents[3]


def python(*arguments, cwd):
    return subprocess.run([sys.executable, *arguments], cwd=cwd, capture_output=True, text=True, env=environment())


def test_the_demo_keeps_clear_of_the_configured_catalogue_and_its_hints_run(tmp_path, solr_url, collection):
    (tmp_path / "bibmill.toml").write_text(f'workspace = "real"\nsource = "ours"\nsolr = "{solr_url}"\n')
    options = {"cwd": tmp_path, "env": environment(XDG_DATA_HOME=str(tmp_path / "data"))}
    shown = bibmill("demo", "--collection", collection, **options).stdout
    assert "Tolkien" in shown
    assert not (tmp_path / "real").exists()
    explain, serve, init = re.findall(r"^    bibmill (.+)", shown, re.M)
    assert "ISNI" in bibmill(*shlex.split(explain), **options).stdout
    assert (serve.split()[0], collection in serve, init) == ("serve", True, "init")
    again = json.loads(bibmill("demo", "--collection", collection, "--json", **options).stdout)
    assert (again["entities"]["created"], again["solr"]["posted"]) == (0, 0)


def test_the_starter_config_takes_an_export_and_is_never_overwritten(tmp_path):
    bibmill("init", cwd=tmp_path)
    (tmp_path / "incoming/export.mrc").write_bytes(book(1, "Salt roads"))
    bibmill("run", "--no-load", cwd=tmp_path)
    assert "Salt roads" in bibmill("show", "local:1", cwd=tmp_path).stdout
    assert "there already" in bibmill("init", cwd=tmp_path, status=2).stderr


def test_every_line_that_the_starter_config_offers_is_a_valid_one(tmp_path):
    bibmill("init", "ours/all.toml", cwd=tmp_path)
    config = tmp_path / "ours/all.toml"
    config.write_text(re.sub(r"^#(?=\S)", "", config.read_text(), flags=re.M))
    names = [source.name for source in load_settings(config).sources]
    assert names == ["local", "loc", "dnb", "dnb-changes", "gnd", "gnd-changes", "openlibrary"]


def test_a_script_that_the_workers_would_run_again_is_told_what_it_lacks(tmp_path):
    (tmp_path / "export.mrc").write_bytes(book(1, "Salt roads"))
    call = "bibmill.run(bibmill.load_settings(workers=1, no_load=True, source='ours'), 'export.mrc')"
    (tmp_path / "nightly.py").write_text(f"import bibmill\n{call}\n")
    last = python("nightly.py", cwd=tmp_path).stderr.splitlines()[-1]
    assert "BibmillError: The workers did not start" in last
    assert 'under `if __name__ == "__main__":`' in last


def test_the_configset_is_written_as_solr_wants_it(tmp_path):
    bibmill("solr", "configset", "set", cwd=tmp_path)
    assert (tmp_path / "set/conf/schema.xml").read_bytes() == (SOLR_FILES / "configset/conf/schema.xml").read_bytes()
    bibmill("solr", "configset", "set", cwd=tmp_path, status=2)


def test_messages_point_to_pages_of_the_manual_and_to_no_file_of_the_checkout(tmp_path):
    sources = [
        path.read_text() for name in ("pipeline", "producers", "mappings") for path in (ROOT / name).rglob("*.py")
    ]
    code = re.sub(r'(?s)""".*?"""|#.*?\n', "", "\n".join(sources))
    assert re.findall(r"docs/\S+|solr/configset|data/samples", code) == []
    pages = {line.split()[0] for line in bibmill("manual").stdout.splitlines()}
    assert {"configuration", "rules"} <= set(re.findall(r"bibmill manual (\w+)", code)) <= pages
    assert bibmill("manual", "rules").stdout.startswith("# ")
    assert bibmill("manual", "CHANGELOG.md").stdout.startswith("# Changelog")
    assert "Did you mean `rules`" in bibmill("manual", "rule", status=2).stderr


def test_import_bibmill_gives_the_api_and_the_module_is_the_command(tmp_path):
    code = (
        "import bibmill; from pipeline import api; print(set(api.__all__) - set(dir(bibmill)), bibmill.run is api.run)"
    )
    assert python("-c", code, cwd=tmp_path).stdout == "set() True\n"
    assert "Mill bibliographic dumps" in python("-m", "bibmill", "--help", cwd=tmp_path).stdout


@pytest.mark.parametrize("group", [[], ["review"], ["user"], ["solr"]])
def test_the_help_cuts_no_summary_of_a_command_short(group):
    listed = CliRunner().invoke(main.bibmill, [*group, "--help"], terminal_width=78).stdout.split("Commands:\n")[1]
    assert [line for line in listed.splitlines() if line.endswith("...")] == []


@pytest.mark.parametrize("arguments", [("-m", "bibmill", "status"), ("pipeline.py",)])
def test_a_users_own_pipeline_py_is_named_as_the_fault(tmp_path, arguments):
    (tmp_path / "pipeline.py").write_text("import bibmill\n")
    done = python(*arguments, cwd=tmp_path)
    assert (done.returncode, "Traceback" in done.stderr) == (1, "-m" not in arguments)
    assert f"{tmp_path / 'pipeline.py'} hides bibmill's own package `pipeline`." in done.stderr


def test_the_set_up_says_what_is_missing_before_it_installs_just_that(tmp_path):
    programs = {"java": "", "id": "echo 0", "apt-get": f'echo "$*" >> {tmp_path}/asked'}
    for name, body in programs.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / name).chmod(0o755)
    (tmp_path / "env").symlink_to("/usr/bin/env")
    script = ["/bin/bash", ROOT / "scripts/install-tools", "java", "mvn"]
    done = subprocess.run(script, env={"PATH": str(tmp_path)}, capture_output=True, text=True, check=True)
    assert done.stderr == "Missing: mvn. Installing maven with apt-get.\n"
    assert (tmp_path / "asked").read_text().splitlines()[-1].endswith("--no-install-recommends maven")
