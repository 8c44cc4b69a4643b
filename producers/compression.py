"""Decompression that notices a stream's early end. The standard file classes let some damage pass as the end."""

import bz2
import lzma
import re
from collections.abc import Callable
from typing import Protocol, cast

import zstandard
from isal import igzip_lib

from producers.errors import DOWNLOAD_AGAIN, DumpError
from producers.format import Chunks
from producers.streams import CHUNK


class _Decompressor(Protocol):
    @property
    def eof(self) -> bool: ...
    @property
    def needs_input(self) -> bool: ...
    @property
    def unused_data(self) -> bytes: ...
    def decompress(self, data: bytes, max_length: int, /) -> bytes: ...


class _Zstd:
    """zstandard cannot limit its output, so it is given its input in sips."""

    _SIP = 1024

    def __init__(self) -> None:
        self._frame = zstandard.ZstdDecompressor(max_window_size=1 << 31).decompressobj()
        self._input = memoryview(b"")
        self.eof, self.needs_input, self.unused_data = False, True, b""

    def decompress(self, data: bytes, max_length: int, /) -> bytes:
        self._input = self._input or memoryview(data)
        output = bytearray()
        while self._input and len(output) < max_length and not self._frame.eof:
            output += self._frame.decompress(self._input[: self._SIP])
            self._input = self._input[self._SIP :]
        self.eof, self.needs_input = self._frame.eof, not self._input
        if self.eof:
            self.unused_data = self._frame.unused_data + self._input
        return bytes(output)


_METHODS: dict[str, tuple[bytes, Callable[[], _Decompressor]]] = {
    "gzip": (rb"\x1f\x8b", lambda: igzip_lib.IgzipDecompressor(flag=igzip_lib.DECOMP_GZIP)),
    "bzip2": (rb"BZh[1-9]", bz2.BZ2Decompressor),
    "xz": (rb"\xfd7zXZ", lzma.LZMADecompressor),
    "zstd": (rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18", _Zstd),
}
_DAMAGE = (OSError, cast(type[Exception], igzip_lib.IsalError), lzma.LZMAError, zstandard.ZstdError)


def compression_of(head: bytes) -> str:
    return next((method for method, (magic, _) in _METHODS.items() if re.match(magic, head)), "")


def decompressed(chunks: Chunks, method: str) -> Chunks:
    """All members of a compressed stream, as one."""
    data = b""
    while data := data or next(chunks, b""):
        # Zero bytes may pad a member.
        if data := data.lstrip(b"\0"):
            member = _METHODS[method][1]()
            yield from filter(None, _member(member, data, chunks, method))
            data = member.unused_data


def _member(member: _Decompressor, data: bytes, chunks: Chunks, method: str) -> Chunks:
    while True:
        try:
            output = member.decompress(data, CHUNK)
        except _DAMAGE as error:
            raise DumpError(f"the {method} stream is damaged ({error}). {DOWNLOAD_AGAIN}") from error
        yield output
        if member.eof:
            return
        data = next(chunks, b"") if member.needs_input else b""
        if member.needs_input and not data and not output:
            raise DumpError(f"the {method} stream ends early. {DOWNLOAD_AGAIN}")
