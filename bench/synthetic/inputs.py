"""The benchmark's input files. Each is built when first asked for, and kept in the temporary folder."""

import getpass
import gzip
import hashlib
import multiprocessing
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from bench.synthetic import marc, openlibrary, seeds
from bench.synthetic.chance import Chance
from bench.synthetic.marc_formats import XML_END, XML_START, iso2709, marcxml

_ONE_IN = 100
_FIRST_NEW = 40_000_000
"""Beyond the end of any dump, so that an update's new records are as new to a dump ten times the size."""
_CHUNK = 5000


def marc_dump(size: int) -> Path:
    return _built(f"dump-{size}.mrc", size, _first_version)


def marcxml_dump(size: int) -> Path:
    return _built(f"dump-{size}.xml", size, _as_xml, XML_START, XML_END)


def open_library_dump(size: int) -> Path:
    return _built(f"ol_dump-{size}.txt.gz", size, openlibrary.line)


def changed_dump(size: int) -> Path:
    """`marc_dump` with 1% of its records revised."""
    return _built(f"changed-{size}.mrc", size, _now_and_then_revised)


def update(size: int) -> Path:
    """1% as many records: 60% revised, 35% new and 5% deleted. It touches none that `changed_dump` revises."""
    return _built(f"update-{size}.mrc", update_size(size), _news)


def update_size(size: int) -> int:
    return size // _ONE_IN


def cache_folder() -> Path:
    """Another one whenever the generator or its seeds change."""
    digest = hashlib.sha256(str(seeds.folder()).encode())
    for path in sorted([*Path(__file__).parent.glob("*.py"), *seeds.folder().glob("*/*")]):
        digest.update(path.read_bytes())
    return Path(tempfile.gettempdir(), f"bibmill-bench-{getpass.getuser()}", digest.hexdigest()[:12])


def _first_version(number: int) -> bytes:
    return iso2709(marc.record(number))


def _as_xml(number: int) -> bytes:
    return marcxml(marc.record(number))


def _now_and_then_revised(number: int) -> bytes:
    return iso2709(marc.record(number) if number % _ONE_IN else marc.revised(number))


def _news(index: int) -> bytes:
    chance = Chance("update", index)
    number, share = index * _ONE_IN + 1 + chance.below(_ONE_IN - 1), chance.share()
    if share < 0.6:
        return iso2709(marc.revised(number))
    return iso2709(marc.record(_FIRST_NEW + index) if share < 0.95 else marc.deleted(number))


def _built(name: str, count: int, make: Callable[[int], bytes], start: bytes = b"", end: bytes = b"") -> Path:
    path = cache_folder() / name
    if path.exists():
        return path
    print(f"Building {path}", file=sys.stderr)
    path.parent.mkdir(parents=True, exist_ok=True)
    make(0)  # Reads the seeds, so that forked workers need not.
    draft = path.with_name(f"{name}.draft")
    chunks = [range(first, min(first + _CHUNK, count)) for first in range(0, count, _CHUNK)]
    with (
        multiprocessing.Pool(min(len(chunks), multiprocessing.cpu_count())) as pool,
        gzip.open(draft, "wb", compresslevel=6) if path.suffix == ".gz" else draft.open("wb") as file,
    ):
        file.write(start)
        file.writelines(pool.imap(partial(_chunk, make), chunks))
        file.write(end)
    return draft.replace(path)


def _chunk(make: Callable[[int], bytes], numbers: range) -> bytes:
    return b"".join(map(make, numbers))
