"""What a format has to supply, whether it is built in or plugged in."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from msgspec import Struct

from mappings.json.source import JsonSource
from mappings.marc_record import MarcRecord
from mappings.model import Record, Skip
from mappings.openlibrary.records import OPEN_LIBRARY

Chunks = Iterator[bytes]
"""A stream, in pieces of any size but none empty."""

Run = tuple[bytes, int]
"""Whole records, and how many positions they take."""

Frame = tuple[int, bytes, str]
"""A record's position in its run from 0, its bytes, and the repair that it took to find them, if any."""

Reading = MarcRecord | dict[str, Any] | Record | Skip
"""A MARC record or a JSON document, which the rules then map, or a finished result."""

ManyReader = Callable[[Sequence[bytes], Sequence[set[str]]], Iterable[Reading | None]]


class Header(Struct, frozen=True, gc=False):
    """What an OAI-PMH repository says of a record."""

    identifier: str
    datestamp: int
    """As YYYYMMDDhhmmssf, or 0."""
    alone: bool = False
    """It is a deleted header without a record, so nothing but its identifier tells which one is meant."""


class Format(Struct, frozen=True, kw_only=True):
    name: str
    """Stored with each record, to read it again by."""
    recognizes: Callable[[bytes], bool]
    """Whether a stream that starts with these bytes is in this format."""
    cut: Callable[[Chunks, int], Iterator[Run]]
    """Cuts a stream into runs of about the given size, and raises `DumpError` if it is incomplete. Runs serially."""
    split: Callable[[bytes], Iterable[Frame]]
    """Finds the records of a run, without decoding them."""
    read: Callable[[bytes, set[str]], Reading]
    """Decodes one record and adds the kinds of its repairs to the set, or raises `DamageError`."""
    read_many: ManyReader = lambda raws, repairs: [None] * len(raws)
    """A faster way to what `read` gives, with a set of repairs for each record. None leaves a record to `read`."""
    identify: Callable[[bytes], str] = lambda raw: ""
    """The key or number of a record that cannot be read, as far as it can be made out."""
    headers: Callable[[bytes], Sequence[Header | None]] = lambda data: ()
    """The header of each record that `split` finds in a run. Empty if none has one."""
    source: JsonSource = OPEN_LIBRARY
    """Whose documents they are, if `read` gives any."""
    code_lists: Callable[[bytes], dict[str, Any]] = lambda data: {}
    """By source, the lists that a run has beside its records. The workspace keeps those of the highest `revision`."""
