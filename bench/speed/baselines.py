"""The yardstick for a machine: one core that only reads a file. Prints its records and the seconds, as JSON."""

import gzip
import json
import sys
import time
from itertools import count

import pymarc


def read(path: str) -> int:
    if path.endswith(".gz"):
        with gzip.open(path) as lines:
            return sum(1 for line in lines if json.loads(line.split(b"\t", 4)[4]))
    with open(path, "rb") as file:
        if path.endswith(".mrc"):
            return sum(1 for record in pymarc.MARCReader(file) if record is not None)
        records = count()
        pymarc.map_xml(lambda _: next(records), file)  # type: ignore[no-untyped-call]
        return next(records)


if __name__ == "__main__":
    started = time.perf_counter()
    print(json.dumps({"records": read(sys.argv[1]), "seconds": time.perf_counter() - started}))
