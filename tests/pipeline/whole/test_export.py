import subprocess

from msgspec.structs import replace

from pipeline import api
from pipeline.bundled import SAMPLES
from pipeline.export import workers
from pipeline.tasks.cluster import Cluster
from tests.pipeline.export.tables import read_tables
from tests.pipeline.mill import BIBMILL, environment


def test_workers_export_the_same_bytes_and_tables_and_a_closed_pipe_ends_quietly(mill, samples_export, monkeypatch):
    api.run(mill.settings, [SAMPLES])
    monkeypatch.setattr(workers, "ROWS_PER_TASK", 10)
    monkeypatch.setattr(workers, "ROWS_WORTH_A_CLUSTER", 10)
    used, close = [], Cluster.close
    monkeypatch.setattr(Cluster, "close", lambda cluster: (used.append("_client" in vars(cluster)), close(cluster)))
    api.export(replace(mill.settings, workers=2), file := mill.folder / "out")
    assert (used, file.read_bytes().decode()) == ([True], samples_export)

    tables = []
    for count in 0, 2:
        api.export(replace(mill.settings, workers=count), mill.folder / "tables", format="parquet", language="ger")
        tables.append(read_tables(mill.folder / "tables"))
    assert (used[1:], bool(tables[0]["records"]), tables[0]) == ([False, True], True, tables[1])

    command = [BIBMILL, "export", "-w", mill.settings.workspace]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=environment()) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
