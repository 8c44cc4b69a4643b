"""What is wrong with a CQL query, by the numbers of SRU's diagnostics."""

from enum import IntEnum

from pipeline.errors import UsageError


class Diagnostic(IntEnum):
    SYNTAX = 10
    PARENTHESES = 13
    CONTEXT_SET = 15
    INDEX = 16
    RELATION = 19
    RELATION_MODIFIER = 20
    RELATION_WITH_INDEX = 22
    MASKING = 28
    ANCHOR = 32
    TERM = 36
    TOO_MANY_BOOLEANS = 38
    PROXIMITY = 39
    BOOLEAN_MODIFIER = 46
    SORT_INDEX = 88
    SORT_MODIFIER = 90


class CqlError(UsageError):
    """The query is not CQL, or uses a part of it that is not supported."""

    def __init__(self, message: str, diagnostic: int = Diagnostic.SYNTAX, details: str = "") -> None:
        super().__init__(message)
        self.diagnostic = int(diagnostic)
        """The N of info:srw/diagnostic/1/N."""
        self.details = details
        """The index, relation or term at fault."""
