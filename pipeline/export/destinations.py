"""Where an output's pieces go: to standard output, to a file, or each to a file of its own in a folder."""

import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from itertools import count
from pathlib import Path
from typing import IO

from pipeline.export.folder import local_folder
from pipeline.export.output import Output
from pipeline.settings import Settings
from pipeline.workspace import outputs
from pipeline.workspace.store import Store

STANDARD_OUTPUT = "-"

Destination = Callable[[Sequence[bytes]], None]
"""Takes the next pieces."""

_SIGNATURE_BYTES = 1 << 16
_DIGITS = 10


def destination(settings: Settings, name: str, output: Output) -> AbstractContextManager[Destination]:
    return (_folder if output.suffix and _names_a_folder(name) else _stream)(settings, name, output)


def opened(settings: Settings, name: str, signature: bytes) -> AbstractContextManager[IO[bytes]]:
    """Standard output, or a file that replaces none but one with this signature."""

    def loss(path: Path) -> str:
        return "" if _begins_with(path, signature) else "is no earlier export of this kind"

    return nullcontext(sys.stdout.buffer) if name == STANDARD_OUTPUT else outputs.output(settings, name, loss)


def _names_a_folder(name: str) -> bool:
    if os.path.exists(name):
        return os.path.isdir(name)
    return name != STANDARD_OUTPUT and not os.path.splitext(name)[1]


@contextmanager
def _stream(settings: Settings, name: str, output: Output) -> Iterator[Destination]:
    with opened(settings, name, output.signature) as stream:
        stream.write(output.head)
        yield stream.writelines
        stream.write(output.tail)
        stream.flush()


@contextmanager
def _folder(settings: Settings, name: str, output: Output) -> Iterator[Destination]:
    """The files are numbered, so that their names sort in the order of the pieces."""
    own_name, numbers = re.compile(rf"\d{{{_DIGITS}}}{re.escape(output.suffix)}"), count(1)

    def is_own(folder: Store, file: str) -> bool:
        return bool(own_name.fullmatch(file)) and _begins_with(Path(folder.url(file)), output.signature)

    def write(pieces: Sequence[bytes]) -> None:
        for piece in pieces:
            Path(draft.url(f"{next(numbers):0{_DIGITS}}{output.suffix}")).write_bytes(output.head + piece + output.tail)

    with local_folder(settings, name, is_own) as draft:
        yield write


def _begins_with(path: Path, signature: bytes) -> bool:
    with path.open("rb") as file:
        return bool(re.match(signature, file.read(_SIGNATURE_BYTES)))
