"""Errors that a user can act on. Each kind has its exit status."""


class BibmillError(Exception):
    """The job failed. The message says where, what, and what to do."""

    exit_status = 1


class UsageError(BibmillError):
    """The command or the configuration is wrong."""

    exit_status = 2


class RefusedError(BibmillError):
    """A safety check refused to publish."""

    exit_status = 3


class TryLaterError(BibmillError):
    """Solr or a source is away, or the workspace is in use."""

    exit_status = 75


class StoreOutageError(TryLaterError):
    """The server that holds the workspace is away."""


class SweptFileError(TryLaterError):
    """A run has replaced and removed a file since the reader opened the workspace."""


class DamagedFileError(BibmillError):
    """A file of the workspace is missing, or is not as it was written."""


class Interrupted(BaseException):
    """Ctrl-C or SIGTERM has reached the command. Like KeyboardInterrupt, it passes every `except Exception`."""

    def __init__(self, exit_status: int = 130) -> None:
        super().__init__("Interrupted. What was published is whole; run the command again to go on.")
        self.exit_status = exit_status
