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
