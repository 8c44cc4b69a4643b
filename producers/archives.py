"""The members of zip and tar archives. Nothing is extracted, so a member's name is only ever text."""

import lzma
import tarfile
import tempfile
import zipfile
import zlib
from collections import deque
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, Self

from producers.errors import DOWNLOAD_AGAIN, DumpError
from producers.format import Chunks
from producers.streams import ChunkFile, chunks_of

Members = Iterator[tuple[str, Chunks]]


def is_zip(head: bytes) -> bool:
    return head.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_tar(head: bytes) -> bool:
    return head[257:263] in (b"ustar\0", b"ustar ")


def zip_members(chunks: Chunks, file: IO[bytes] | None) -> Members:
    """A zip's directory is at its end, so without a seekable file the stream goes to a temporary one."""
    with ExitStack() as stack:
        if file is None:
            file = stack.enter_context(tempfile.TemporaryFile())
            file.writelines(chunks)
        stack.enter_context(_explained("zip"))
        archive = stack.enter_context(zipfile.ZipFile(file))
        for member in archive.infolist():
            if not member.is_dir():
                yield member.filename, _content(_open(archive, member), "zip")


def _open(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    try:
        return archive.open(member)
    except RuntimeError as error:
        cause = "is encrypted" if member.flag_bits & 1 else "is packed by a method that Python lacks"
        raise DumpError(f"{member.filename} {cause}. Unpack the archive first.") from error


def tar_members(chunks: Chunks) -> Members:
    with _explained("tar"), tarfile.open(fileobj=ChunkFile(chunks), mode="r|", tarinfo=_StrictHeader) as archive:
        for member in archive:
            if member.isfile() and (file := archive.extractfile(member)):
                yield member.name, _content(file, "tar")
    # The checksum of a compressed archive comes after its last member.
    deque(chunks, maxlen=0)


class _StrictHeader(tarfile.TarInfo):
    """tarfile takes a missing or damaged header for the end of the archive. Only a block of zeros is that."""

    @classmethod
    def fromtarfile(cls, archive: tarfile.TarFile) -> Self:
        try:
            return super().fromtarfile(archive)
        except tarfile.HeaderError as error:
            if isinstance(error, tarfile.EOFHeaderError):  # type: ignore[attr-defined]
                raise
            raise tarfile.ReadError(error) from error


def _content(file: IO[bytes], kind: str) -> Chunks:
    with _explained(kind), file:
        yield from chunks_of(file)


@contextmanager
def _explained(kind: str) -> Iterator[None]:
    try:
        yield
    except (tarfile.TarError, zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError) as error:
        raise DumpError(f"the {kind} archive is damaged or ends early ({error}). {DOWNLOAD_AGAIN}") from error
