import re
import time
from pathlib import Path

import pytest
from msgspec.structs import replace

from pipeline import api
from pipeline.errors import RefusedError
from pipeline.report import metrics, status
from pipeline.settings import Source
from tests.pipeline.mill import Mill, book, isbn, open_library

MANUAL = Path(__file__).parents[3] / "docs" / "monitoring.md"


def samples(text):
    """Each sample's value, by its name and labels without the prefix and the collection."""
    pairs = (line.rsplit(" ", 1) for line in text.splitlines() if not line.startswith("#"))
    return {re.sub(r'^bibmill_|collection="\w+",?', "", name).removesuffix("{}"): float(value) for name, value in pairs}


def test_the_figures_are_those_of_the_run(mill):
    before = time.time()
    mill.run(book(1, "Tides", f"020 ## $a{isbn(1)}"), book(2, "Shoals"), open_library("OL2A"))
    found = samples(mill.command("status", "--no-load", "--prometheus").stdout)
    assert before - 1 <= found['last_success_timestamp_seconds{command="run"}'] <= time.time()
    assert found['last_run_exit_status{command="run"}'] == 0
    assert found['last_run_records{command="run",outcome="new"}'] == 2
    assert found['last_run_rejects{command="run",kind="unmappable"}'] == 1
    assert found['records{source="loc",type="Edition"}'] == 2
    assert found['fill_ratio{source="loc",type="Edition",field="isbn"}'] == 0.5


def test_a_vacuum_does_not_pass_for_a_successful_import(mill):
    with pytest.raises(RefusedError):
        mill.run(open_library("OL2A"), error_budget=0)
    api.vacuum(mill.settings)
    found = samples(metrics(status(mill.settings)))
    assert found['last_run_exit_status{command="run"}'] == 3
    assert found['last_success_timestamp_seconds{command="run"}'] == 0
    assert found['last_success_timestamp_seconds{command="vacuum"}'] > 0


def test_label_values_are_escaped(mill):
    mill.run(book(1, "Tides"))
    text = metrics(replace(status(mill.settings), records={'a"b\\c\nd': {"Edition": 120_000_001}}))
    assert r'bibmill_records{collection="bibmill",source="a\"b\\c\nd",type="Edition"} 120000001' in text.splitlines()


def test_solr_is_up_to_date_after_a_load_and_the_manual_has_every_metric(tmp_path, solr_url, collection):
    mill = Mill(tmp_path, solr=solr_url, collection=collection, no_load=False)
    wrong_length = b"00001" + book(1, "Tides")[5:]
    settings = mill.with_sources(*(Source(path=str(path)) for path in mill.write(wrong_length, open_library("OL2A"))))
    api.run(settings)
    found = samples(metrics(status(settings)))
    assert (found["solr_up_to_date"], found["solr_documents"], found["solr_pending_documents"]) == (1, 4, 0)
    documented = set(re.findall(r"\bbibmill_(\w+)", MANUAL.read_text(encoding="utf-8")))
    assert documented == {name.partition("{")[0] for name in found}

    mill.run(book(2, "Shoals", author=None), no_load=True)
    found = samples(metrics(status(mill.settings)))
    assert (found["solr_up_to_date"], found["solr_documents"], found["solr_pending_documents"]) == (0, 4, 2)
