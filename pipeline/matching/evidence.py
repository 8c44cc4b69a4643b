"""What the matcher is given, and what it says."""

from msgspec import Struct, field

from mappings.keys import public_key
from mappings.model import Description, EntityType

FORCED = 1000
"""The strength of a redirect or an editor's merge. Only a pin stops it."""

# The rules' own strengths. An edge between editions adds a point for each field that agrees.
SUCCEEDED = 950
"""Some mentions of `a` have become those of `b`. It counts as forced where an editor had ruled on them all."""
SUPERSEDED = 900
IDENTIFIER = 800
NAME_AND_DATES = 700
SAME_EDITION = 600
"""Records of one edition credit both authors, or belong to both works."""
UNIFORM_TITLE = 580
PARALLEL = 560
"""An edition of one work names an edition of the other as its other edition or form."""
DESCRIPTION = 500
SHARED_WORK = 450
RARE_NAME = 420
HEADING = 400
"""In an edge of this strength or the next, `a` is the heading and `b` an authority that it may stand for."""
VARIANT = 300
RELATED = 200
"""`a` names `b` as another edition or form. This joins nothing, and only brings the two together."""
NAMESAKE = 150
"""`a` is a bare name that `b` has too. This joins nothing either, and shows how many people the name may mean."""
LIKELIEST = 100
"""Up to here, an edge is no evidence but a likely pair, and its strength is a score."""


class CreditedWork(Struct, frozen=True, gc=False):
    """A work that records credit to a person's bare name."""

    year: int | None
    """That of its first edition."""
    titles: tuple[str, ...]
    """Those that are distinctive."""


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
    """Editors' rulings and BookBrainz's records: members with different values under one name never share a group."""
    discards: EntityType | None = None
    """For an editor's ruling that discards its group, the type that the editor saw."""
    holds_successors: bool = False
    """Whether it is a merge or a discard of a heading in every vocabulary, and so holds for all keys that follow it."""
    described_by: str = ""
    """For a series, the key of the set's or periodical's record that describes it."""
    control_key: str = ""
    """For a record that is not keyed by its 001, the match key of that."""
    fingerprint: int = 0
    """Its record's."""
    merged_in: str = ""
    """For a record of bibmill's own export, its source. No evidence joins two of one export."""
    languages: frozenset[str] = frozenset()
    """For a work, those of the editions that belong to it."""
    works: tuple[CreditedWork, ...] | None = ()
    """For a person's bare name. None if they are too many to list."""
    settled: tuple[tuple[str, str], ...] = ()
    """For an edition or a work, the key of each bare name that it credits, and of the person who is meant here."""
    accepted_life: tuple[str, str] = ("", "")
    """For an editor's ruling that accepts an author, the dates of birth and death."""

    @property
    def source(self) -> str:
        """The public key of the record that describes it, if one does."""
        return public_key(self.key) if self.is_record else self.described_by

    @property
    def facts(self) -> Description:
        """The description of a member that is known to have one."""
        if self.description is None:
            raise ValueError(f"{self.key} has no description")
        return self.description


class Edge(Struct, frozen=True, array_like=True, omit_defaults=True, gc=False):
    """Evidence that the members with keys `a` and `b` are the same thing."""

    a: str
    b: str
    strength: int
    reason: str
    """For people to read: "same ISBN 9780261102217; title, year and publisher agree"."""
    rule: str = ""
    """The name of the rule that gave it. Redirects and decisions are no rules."""
    title: str = ""
    """For a work that two authors have in common, its title."""


class Veto(Struct, frozen=True, gc=False):
    """Evidence that was not followed, and what stood against it."""

    edge: Edge
    reason: str
    score: int = 0
    """How likely the two are the same nonetheless."""

    def as_pair(self) -> Edge:
        return Edge(self.edge.a, self.edge.b, self.score, f"{self.edge.reason}; but {self.reason}", self.edge.rule)


class Settlement(Struct, frozen=True, gc=False):
    """On the work with this title, the bare name with the key `name` means the author with the key `person`."""

    name: str
    title: str
    person: str
    """Empty for a title that others have too, and that stays with the name nonetheless."""


class Grouping(Struct, gc=False):
    groups: list[list[Member]]
    """Every member is in exactly one."""
    joins: list[Edge]
    vetoes: list[Veto]
    settlements: list[Settlement] = field(default_factory=list)


class Hint(Struct, frozen=True, gc=False):
    """A match key that a group gives to something it links to, such as an author of two editions that joined."""

    key: str
    match_key: str
