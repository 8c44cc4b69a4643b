"""The two ways in which mapping fails."""


class RuleError(Exception):
    """A mistake in a rule file, found before any data is read. The message names the file and the rule."""


class RecordError(Exception):
    """A record that cannot be mapped. `key` is empty if the record has none."""

    def __init__(self, reason: str, key: str = "") -> None:
        super().__init__(reason, key)
        self.reason = reason
        self.key = key

    def __str__(self) -> str:
        return self.reason


class UnimarcError(RecordError):
    """A record that has MARC 21's leader and UNIMARC's fields."""
