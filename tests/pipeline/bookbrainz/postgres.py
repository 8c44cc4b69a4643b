"""A real PostgreSQL, which listens on a socket in a folder of its own and nowhere else."""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from bench.synthetic.bookbrainz import COLUMNS, full_name

_TYPES = {"bbid": "uuid", "at": "timestamp", "primary": "boolean", "ended": "boolean"}
_TYPES |= dict.fromkeys(("id", "year", "month", "day", "pages", "position"), "integer")


@contextmanager
def database_of(site):
    """Yields a function that runs pg_dump with some options. The tables have their columns in the other order."""
    found = [shutil.which("initdb"), *sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))]
    if not (initdb := next(filter(None, found), None)):
        pytest.fail("PostgreSQL is missing. Run `scripts/install-tools postgres`.")
    user = "nobody" if os.geteuid() == 0 else None  # It refuses to run as root.
    with tempfile.TemporaryDirectory() as folder:
        if user:
            shutil.chown(folder, user)
        own = {"PGHOST": folder, "PGDATA": f"{folder}/data", "PGUSER": "test", "PGDATABASE": "postgres", "LC_ALL": "C"}

        def run(program, *arguments, given=None):
            command = [Path(initdb).resolve().with_name(program), *arguments]
            done = subprocess.run(command, input=given, capture_output=True, env=own, cwd=folder, user=user)
            assert done.returncode == 0, done.stderr.decode()
            return done.stdout

        run("initdb", "--username=test", "--encoding=UTF8", "--no-sync")
        run("pg_ctl", "start", "--log=log", f"--options=-c listen_addresses= -c fsync=off -k {folder}")
        try:
            run("psql", "--no-psqlrc", "--set=ON_ERROR_STOP=1", given=_schema() + b"".join(site.dump()))
            yield lambda *options: run("pg_dump", *options)
        finally:
            run("pg_ctl", "stop", "--mode=immediate")


def _schema():
    statements = ["CREATE SCHEMA bookbrainz", "CREATE SCHEMA musicbrainz"]
    for table, names in COLUMNS.items():
        columns = [f'"{name}" {_TYPES.get(name.rpartition("_")[2], "text")}' for name in reversed(names)]
        statements.append(f"CREATE TABLE {full_name(table)} (added_later text, {', '.join(columns)})")
    statements.append("CREATE VIEW bookbrainz.author AS SELECT * FROM bookbrainz.author_header")
    statements.append("CREATE INDEX ON bookbrainz.alias (name)")
    return "".join(f"{each};\n" for each in statements).encode()
