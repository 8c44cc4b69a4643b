"""What the log holds: decisions, and the rulings that they put in force."""

from datetime import UTC, datetime
from typing import Any, Literal, get_args
from uuid import uuid4

from msgspec import Struct, field, to_builtins

from mappings.model import EntityType
from mappings.text import clean
from pipeline.errors import UsageError
from pipeline.normalize.node import RULING_MARK, Ruling, Snapshot

Action = Literal["accept", "edit", "vote", "discard", "restore", "approve", "decline", "merge", "split", "undo"]
ACTIONS: tuple[Action, ...] = get_args(Action)
Shown = str | int | tuple[str, ...] | None
"""A field's value as people see it."""


class Standing(Struct, frozen=True, omit_defaults=True):
    """A ruling in force, with what later decisions need to know of it."""

    ruling: Ruling
    revision: int = 0
    base: Snapshot | None = None
    """What the records said when an editor last looked, unless that is just what is published."""
    edited: tuple[str, ...] = ()
    outlives_source: bool = False
    """The source deleted the entity, and an editor declined to follow."""
    suspended: "Standing | None" = None
    """For a discard, the acceptance that a restore brings back."""
    sides: tuple[tuple[str, ...], ...] = ()
    """For a merge, the anchors that each of the two entities brought."""

    def __post_init__(self) -> None:
        if not self.ruling.anchors or (self.ruling.action == "accept") != bool(self.ruling.snapshot):
            raise ValueError("a ruling needs anchors, and only an accept has a snapshot")

    @property
    def ours(self) -> Snapshot:
        """What an accepted entity publishes."""
        if self.ruling.snapshot is None:
            raise ValueError(f"a {self.ruling.action} publishes nothing")
        return self.ruling.snapshot

    @property
    def seen(self) -> Snapshot:
        return self.base or self.ours

    @property
    def keys(self) -> tuple[str, ...]:
        return (*self.ruling.anchors, *self.ruling.others)


Effects = dict[str, Standing | None]
"""Rulings by their keys. None withdraws one."""


class Change(Struct, frozen=True):
    field: str
    old: Shown
    new: Shown


class Decision(Struct, frozen=True, omit_defaults=True, kw_only=True):
    """One entry of the log."""

    id: str
    at: str
    by: str
    action: Action
    type: EntityType
    bbid: str
    name: str
    keys: tuple[str, ...]
    """The records or mentions that it is about. Unlike a bbid, they are the same in a rebuilt workspace."""
    language: str = ""
    """Set for an EditionGroup, whose keys are those of its work."""
    revision: int = 0
    detail: str = ""
    note: str = ""
    changes: tuple[Change, ...] = ()
    identifiers: tuple[str, ...] = ()
    """For a discard, what the entity can still be found by."""
    follows: str = ""
    """The last decision that ruled on any of the keys. An import tells by it whether two logs have diverged."""
    undoes: tuple[str, ...] = ()
    """For an undo, the ids of the decisions that it takes back."""
    request: str = ""
    """Digests of what its editor saw, and of what they sent. A request that comes twice is known by them."""
    undone: bool = False
    """Whether it has been taken back since. The log works that out, and does not store it."""
    effects: Effects = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not (self.id and self.by and self.keys) or not all(key.startswith(RULING_MARK) for key in self.effects):
            raise ValueError("a decision needs an id, an editor and keys, and its rulings need keys of their own")

    def __str__(self) -> str:
        return f"{self.by}'s {self.action} of “{self.name}” on {self.at[:10]}"

    @property
    def stands(self) -> bool:
        """Whether it still counts, and so can be taken back."""
        return not (self.undone or self.undoes)

    def public(self) -> dict[str, Any]:
        """The decision as the commands print it with --json."""
        names = "id", "at", "by", "action", "type", "bbid", "name", "keys", "revision", "detail", "note", "changes"
        return {name: to_builtins(getattr(self, name)) for name in (*names, "undoes", "undone")}


def new_ruling_key() -> str:
    """A key that no other log has, so that logs can be imported into one another."""
    return RULING_MARK + uuid4().hex[:20]


def editor(name: str) -> str:
    """A name as the log keeps it.

    >>> editor("  Ann   Lee ")
    'Ann Lee'
    """
    if not (cleaned := typed(name)):
        raise UsageError("A decision needs the name of who makes it: give --by NAME.")
    return cleaned


def typed(text: str) -> str:
    """What someone typed, cleaned as the text of a record is."""
    try:
        text.encode()
    except UnicodeError:
        raise UsageError(f"{text!a} is not valid UTF-8.") from None
    return clean(text.replace("\x1f", " ")).strip()


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")
