"""The benchmark's input files. Each is built when first asked for, from what the cache has already if it can be."""

import gzip
import multiprocessing
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import IO, cast

from bench.synthetic import authorities, cache, marc, openlibrary, updates
from bench.synthetic.marc_formats import XML_END, XML_START, iso2709, marcxml, split_iso2709, split_marcxml
from mappings.marc_record import MarcRecord

_Make = Callable[[int], bytes]
_Split = Callable[[IO[bytes]], Iterator[bytes]]

_CHUNK = 5000


def marc_dump(size: int) -> Path:
    return _dump("dump-{}.mrc", size, _as_iso2709, split_iso2709)


def gzipped_marc_dump(size: int) -> Path:
    return _dump("dump-{}.mrc.gz", size, _as_iso2709, split_iso2709)


def gnd_dump(size: int) -> Path:
    return _dump("gnd-{}.mrc.gz", size, partial(_as_iso2709, make=authorities.gnd), split_iso2709)


def lc_authorities_dump(size: int) -> Path:
    return _dump("lcauth-{}.mrc.gz", size, partial(_as_iso2709, make=authorities.library_of_congress), split_iso2709)


def marcxml_dump(size: int) -> Path:
    return _dump("dump-{}.xml", size, _as_xml, split_marcxml, XML_START, XML_END)


def marcxml_dump_with_references(size: int) -> Path:
    """`marcxml_dump` in ASCII, with character references such as `&#228;`, as `pymarc.record_to_xml` writes them."""

    def content() -> Iterator[bytes]:
        with marcxml_dump(size).open(encoding="utf-8", newline="") as file:
            while text := file.read(1 << 20):
                yield text.encode("ascii", "xmlcharrefreplace")

    return _built(f"references-{size}.xml", content())


def open_library_dump(size: int) -> Path:
    return _dump("ol_dump-{}.txt.gz", size, openlibrary.line, iter)


def changed_dump(size: int) -> Path:
    """`marc_dump` with 1% of its records revised."""

    def content() -> Iterator[bytes]:
        with marc_dump(size).open("rb") as file:
            for number, record in enumerate(split_iso2709(file)):
                yield iso2709(marc.revised(number)) if updates.is_revised_in_next_dump(number) else record

    return _built(f"changed-{size}.mrc", content())


def update(size: int) -> Path:
    """An update file for `marc_dump`, with 1% as many records."""
    return _built(f"update-{size}.mrc", (iso2709(updates.record(index)) for index in range(update_size(size))))


def update_size(size: int) -> int:
    return size // updates.ONE_IN


def uncompressed_bytes(path: Path) -> int:
    with _opened(path, "rb") as file:
        return file.seek(0, 2)


def _as_iso2709(number: int, make: Callable[[int], MarcRecord] = marc.record) -> bytes:
    return iso2709(make(number))


def _as_xml(number: int) -> bytes:
    return marcxml(marc.record(number))


def _dump(pattern: str, size: int, make: _Make, split: _Split, start: bytes = b"", end: bytes = b"") -> Path:
    return _built(pattern.format(size), chain([start], _records(pattern, size, make, split), [end]))


def _records(pattern: str, size: int, make: _Make, split: _Split) -> Iterator[bytes]:
    """Those of the largest dump of this kind that is there, and then new ones."""
    before, _, after = pattern.partition("{}")
    names = (path.name for path in cache.inputs_folder().glob(pattern.format("*")))
    known = max((int(name.removeprefix(before).removesuffix(after)) for name in names), default=0)
    if known:
        with _opened(cache.inputs_folder() / pattern.format(known), "rb") as file:
            yield from islice(split(file), size)
    if chunks := [range(first, min(first + _CHUNK, size)) for first in range(known, size, _CHUNK)]:
        make(0)  # Reads the seeds, so that forked workers need not.
        with multiprocessing.Pool(min(len(chunks), multiprocessing.cpu_count())) as pool:
            yield from pool.imap(partial(_chunk, make), chunks)


def _chunk(make: _Make, numbers: range) -> bytes:
    return b"".join(map(make, numbers))


def _built(name: str, content: Iterable[bytes]) -> Path:
    """The file appears whole or not at all. The content is not asked for if the file is there."""
    path = cache.inputs_folder() / name
    if not path.exists():
        print(f"Building {path}", file=sys.stderr)
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f"draft-{name}")
        with _opened(draft, "wb") as file:
            file.writelines(content)
        draft.replace(path)
    return path


def _opened(path: Path, mode: str) -> IO[bytes]:
    return cast(IO[bytes], gzip.open(path, mode, compresslevel=6)) if path.suffix == ".gz" else path.open(mode)
