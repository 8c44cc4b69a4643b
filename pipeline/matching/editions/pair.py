"""Two editions side by side, and the two sorts of rule that speak about them."""

from collections.abc import Callable, Container

from msgspec import Struct

from pipeline.matching.evidence import Member
from pipeline.matching.fields import AGREE, CLOSE, CONFLICT, DIFFER, UNKNOWN, Agreement, Findings, listed


class Pair(Struct, frozen=True, gc=False):
    a: Member
    b: Member
    found: Findings
    scheme: str = ""
    """That of the number which they share, if they are compared for one."""

    @property
    def both(self) -> tuple[Member, Member]:
        return self.a, self.b

    @property
    def either_way(self) -> tuple[tuple[Member, Member], ...]:
        return (self.a, self.b), (self.b, self.a)

    @property
    def differing(self) -> list[str]:
        return [name for name, agreement in self.found.items() if agreement in (DIFFER, CONFLICT)]

    def __getitem__(self, field: str) -> Agreement:
        """A field that their material does not have is unknown."""
        return self.found.get(field, UNKNOWN)

    def agrees(self, *fields: str) -> int:
        """How many of the fields agree or are close."""
        return len([field for field in fields if self.found.get(field) in (AGREE, CLOSE)])


class Objection(Struct, frozen=True):
    """A sign that two editions are not one, though a proof holds."""

    name: str
    says: str
    applies: Callable[[Pair], object]


class Proof(Struct, frozen=True):
    """A rule by which two editions join."""

    name: str
    needs: str
    holds: Callable[[Pair], object]
    unless: tuple[Objection, ...]
    schemes: Container[str] = ()
    """The numbers of which they must share one. With none, it goes by their description."""
    may_differ: Container[str] = ()
    may_conflict: Container[str] = ()
    is_plainest: bool = False
    """If none of a material's proofs joins two editions, people are told what this one lacks."""

    def lacking(self, pair: Pair, off: Container[str]) -> str:
        """Why it does not join the two, or nothing if it does."""
        allowed = {DIFFER: self.may_differ, CONFLICT: self.may_conflict}
        if odd := [name for name, found in pair.found.items() if found in allowed and name not in allowed[found]]:
            return f"they differ in {listed(odd)}"
        for objection in self.unless:
            if objection.name not in off and objection.applies(pair):
                return f"{objection.says} [{objection.name}]"
        return "" if self.holds(pair) else f"a join needs {self.needs}"
