"""Writes a workspace's Solr documents to JSON files, for curl to post. Prints how many there are."""

import sys
from contextlib import ExitStack
from pathlib import Path

import msgspec
from xxhash import xxh3_64_intdigest

from pipeline.api import entities
from pipeline.search.document import document
from pipeline.settings import Settings


def write(workspace: str, paths: list[Path]) -> int:
    """Deals them out in turn, so that the files cost Solr the same."""
    total = 0
    with ExitStack() as stack:
        files = [stack.enter_context(path.open("wb")) for path in paths]
        for entity in entities(Settings(workspace=workspace)):
            fields = document(entity)
            fields["digest"] = xxh3_64_intdigest(msgspec.json.encode(fields)) >> 1
            files[total % len(files)].write((b"[" if total < len(files) else b",\n") + msgspec.json.encode(fields))
            total += 1
        for file in files:
            file.write(b"]")
    return total


if __name__ == "__main__":
    print(write(sys.argv[1], [Path(name) for name in sys.argv[2:]]))
