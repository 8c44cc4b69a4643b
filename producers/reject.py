"""What is kept of a record that could not be read, or of a document that could not be loaded."""

from msgspec import Struct


class Reject(Struct, frozen=True):
    file: str
    """The input, or the collection."""
    position: int
    key: str
    """The key, or else the record's bare number, or else empty."""
    kind: str
    reason: str
    format: str
    raw: bytes
    source: str = ""
    """The --source that it was read with."""
    number: str = ""
    """What its format makes out as its number, without reading it."""

    @property
    def place(self) -> str:
        number = f", record {self.position:,}" if self.position else ""
        return f"{self.file}{number}" + (f" ({self.key})" if self.key else "")
