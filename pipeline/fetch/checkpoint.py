"""What a killed run leaves for the next: one small JSON file in the source's folder."""

import os
from pathlib import Path
from typing import TypeVar

import msgspec

T = TypeVar("T")

_NAME = ".checkpoint.json"


def recall(folder: Path, kind: type[T]) -> T | None:
    """None if there is no usable checkpoint, which only costs a fresh start."""
    try:
        return msgspec.json.decode((folder / _NAME).read_bytes(), type=kind)
    except (FileNotFoundError, msgspec.DecodeError):
        return None


def remember(folder: Path, state: msgspec.Struct) -> None:
    write_whole(folder / _NAME, msgspec.json.encode(state))


def forget(folder: Path) -> None:
    (folder / _NAME).unlink(missing_ok=True)


def write_whole(path: Path, content: bytes) -> None:
    """The file appears complete or not at all, also after a power cut."""
    draft = path.with_name(".draft")
    with draft.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)
