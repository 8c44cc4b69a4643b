"""What goes wrong in reading: with a whole input, or with one record."""

from typing import Self

DOWNLOAD_AGAIN = "Download the file again."

# Kinds of reject that, if a file has no other, say what is wrong with the file.
UNIMARC = "UNIMARC"
NOT_MARC = "not MARC"


class DumpError(Exception):
    """A whole input is unusable or incomplete. The message names the file, the position, the cause and the remedy."""

    placed = False
    """Whether the message has its file yet. The layers that find a fault do not know the file's name."""

    def at(self, place: str) -> Self:
        error = type(self)(str(self) if self.placed else f"{place}: {self}")
        error.placed = True
        return error


class NotADumpError(DumpError):
    """The content is something other than records. In a folder or an archive, that need not be a fault."""


class UnreachableError(DumpError):
    """The server of an input is away or broke off the transfer. Trying again later may well help."""


class DamageError(Exception):
    """One record cannot be read. `kind` is a short category that stays the same from release to release."""

    def __init__(self, kind: str, reason: str) -> None:
        super().__init__(reason)
        self.kind = kind
