"""What `produce` is measured against: one core that only reads. Prints the number of records in the file."""

import gzip
import json
import sys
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
    print(read(sys.argv[1]))
