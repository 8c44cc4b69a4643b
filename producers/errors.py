"""What goes wrong in reading: with a whole input, or with one record."""

DOWNLOAD_AGAIN = "Download the file again."


class DumpError(Exception):
    """A whole input is unusable or incomplete. The message names the file, the position, the cause and the remedy."""


class NotADumpError(DumpError):
    """The content is something other than records. In a folder or an archive, that need not be a fault."""


class DamageError(Exception):
    """One record cannot be read. `kind` is a short category that stays the same from release to release."""

    def __init__(self, kind: str, reason: str) -> None:
        super().__init__(reason)
        self.kind = kind
