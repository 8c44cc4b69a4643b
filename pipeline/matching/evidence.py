"""What the matcher is given, and what it says."""

from msgspec import Struct, field

from mappings.model import Description

FORCED = 1000
"""The strength of a redirect or an editor's merge. Only a pin stops it."""


class Member(Struct, gc=False):
    """A record, or something that records mention, as the matcher sees it."""

    key: str
    description: Description | None
    """None for a bare link in a chain: a redirect or a dead end that nothing mentions."""
    is_record: bool = False
    """Whether the description is a live record's own, and not a mention's."""
    supersedes: tuple[str, ...] = ()
    creators: tuple[str, ...] = ()
    """For a work, the entity ids of its creators."""
    pins: dict[str, str] = field(default_factory=dict)
    """Editors' rulings: members with different values under one name never share a group."""


class Edge(Struct, frozen=True, array_like=True, gc=False):
    """Evidence that the members with keys `a` and `b` are the same thing."""

    a: str
    b: str
    strength: int
    reason: str
    """For people to read: "same ISBN 9780261102217; title, year and publisher agree"."""


class Veto(Struct, frozen=True, gc=False):
    """Evidence that was not followed, and what stood against it."""

    edge: Edge
    reason: str


class Grouping(Struct, gc=False):
    groups: list[list[Member]]
    """Every member is in exactly one."""
    joins: list[Edge]
    vetoes: list[Veto]


class Hint(Struct, frozen=True, gc=False):
    """A match key that a group lends to something it links to, such as an author of two editions that joined."""

    key: str
    match_key: str
