"""What a matching rule is. docs/matching.md lists them under the same names."""

from collections.abc import Callable, Container, Iterable, Sequence

from msgspec import Struct

from pipeline.matching.evidence import Edge, Member


class Block(Struct, frozen=True, gc=False):
    """Described members of one type that share the match key "kind:value", in the order of their keys."""

    kind: str
    value: str
    members: Sequence[Member]
    off: Container[str] = ()
    """The names of the rules that the user has turned off."""


class Rule(Struct, frozen=True):
    """One way in which members join."""

    name: str
    keys: tuple[str, ...]
    """The kinds of match key under which it looks."""
    judge: Callable[[Block], Iterable[Edge]]
    """Gives evidence and likely pairs."""
    parts: Sequence[str] = ()
    """The names of the rules that it is made of. It asks itself whether those are off."""
