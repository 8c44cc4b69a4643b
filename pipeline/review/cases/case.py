"""A case is an entity as review sees it: with every recorded decision applied, published or not."""

from dataclasses import dataclass
from functools import cached_property

from msgspec.structs import replace

from mappings import VERSION
from mappings.keys import own_id
from mappings.model import EntityType
from pipeline.decisions.decision import Effects, Standing, new_ruling_key
from pipeline.entity import display_name
from pipeline.errors import BibmillError
from pipeline.normalize.acceptance import filled, is_on_bookbrainz
from pipeline.normalize.node import Ruling, Snapshot
from pipeline.review.cases.forecast import Group


@dataclass(frozen=True)
class Case:
    bbid: str
    group: Group
    language: str
    """Set for an EditionGroup, whose `group` is that of its work."""
    imported: Snapshot | None
    """What the records say now."""
    version: int = VERSION
    """Of the oldest mapping that they may have."""

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(member.key for member in self.group.members)

    @property
    def records(self) -> tuple[str, ...]:
        return tuple(member.key for member in self.group.members if member.is_record)

    @property
    def anchors(self) -> tuple[str, ...]:
        """What a verdict holds on to. Mentions stay free to follow the evidence."""
        keys = self.keys[:1] if self.language else self.records or self.keys[:1]
        # The key that the id was made from comes first, so that a rebuilt workspace makes the same id.
        return tuple(sorted(keys, key=lambda key: own_id(key) != self.bbid))

    @cached_property
    def verdicts(self) -> dict[str, Standing]:
        """One at most, unless BookBrainz has merged two, or two works with judged EditionGroups have joined."""
        standings = self.group.standings.items()
        return {
            key: self._filled(standing)
            for key, standing in sorted(standings, key=lambda each: is_on_bookbrainz(each[1].ruling, self.group.nodes))
            if standing.ruling.action in ("accept", "discard") and standing.ruling.language == self.language
        }

    def _filled(self, standing: Standing) -> Standing:
        """As normalize publishes it."""
        if standing.suspended:
            return replace(standing, suspended=self._filled(standing.suspended))
        ruling = standing.ruling
        if not (ruling.snapshot and self.imported):
            return standing
        ours, base = (
            each and filled(each, self.imported, ruling.version, standing.edited)
            for each in (ruling.snapshot, standing.base)
        )
        ruling = replace(ruling, snapshot=ours, version=max(ruling.version, self.version))
        return replace(standing, ruling=ruling, base=base)

    @property
    def verdict(self) -> Standing | None:
        return next(reversed(self.verdicts.values()), None)

    @property
    def acceptance(self) -> Standing | None:
        return None if self.is_discarded else self.verdict

    @property
    def is_in_bookbrainz(self) -> bool:
        """If so, it is accepted without any decision."""
        return not self.language and any(node.bbid for node in self.group.nodes)

    @property
    def is_discarded(self) -> bool:
        return bool(self.verdict and self.verdict.ruling.action == "discard")

    @property
    def current(self) -> Snapshot | None:
        """What is published, or would be but for a discard."""
        accepted = self.verdict and (self.verdict.suspended or self.acceptance)
        return accepted.ours if accepted else self.imported

    @property
    def type(self) -> EntityType:
        if self.current:
            return self.current.description.type
        return self.verdict.ruling.type if self.verdict else "Edition"

    @property
    def name(self) -> str:
        return display_name(self.current.description) if self.current else self.keys[0]

    def __str__(self) -> str:
        return f"{self.type} {self.bbid} ({self.name})"

    def live(self) -> Snapshot:
        """What is published of an entity that is neither discarded nor deleted."""
        if self.is_discarded:
            raise BibmillError(f"{self} is discarded. `bibmill review restore` brings it back.")
        if self.current is None:
            raise BibmillError(f"The entity {self.bbid} ({self.name}) was deleted by its source.")
        return self.current

    def accepting(self, snapshot: Snapshot, base: Snapshot, edited: tuple[str, ...] = ()) -> Standing:
        """The next revision."""
        verdict = self.verdict
        anchors = verdict.ruling.anchors if verdict else self.anchors
        ruling = Ruling(action="accept", type=self.type, anchors=anchors, snapshot=snapshot, language=self.language)
        return Standing(
            replace(ruling, version=self.version),
            revision=verdict.revision + 1 if verdict else 1,
            base=None if base == snapshot else base,
            edited=edited,
        )

    def judged(self, standing: Standing | None) -> Effects:
        """The effects that make this the entity's only verdict. The id goes with the key, so the key is kept."""
        keys = list(self.verdicts) or [new_ruling_key()]
        return {**dict.fromkeys(keys[:-1]), keys[-1]: standing}
