"""What someone says of a thing that they look for, and what the catalogue makes of it."""

from typing import Literal

from msgspec import Struct, field
from msgspec.structs import replace

from mappings.keys import mention_key
from mappings.model import Description, EntityType, Link
from mappings.values import mentions, publishers
from pipeline.matching.evidence import Member

_KEY = "citation:1"


class Citation(Struct, frozen=True, kw_only=True):
    name: str = ""
    """A name, or a title with its subtitle after a colon."""
    identifiers: dict[str, tuple[str, ...]] = field(default_factory=dict)
    authors: tuple[str, ...] = ()
    author_ids: tuple[str, ...] = ()
    """The bbids of those that are known already."""
    publishers: tuple[str, ...] = ()
    year: int | None = None
    pages: int | None = None
    edition: str = ""
    languages: tuple[str, ...] = ()
    born: str = ""
    died: str = ""

    def as_edition(self) -> Member:
        """As the matcher would see it, if a record had brought it."""
        facts = self._book("Edition")
        # Nothing tells that "Rand McNally" is no person, so each name is offered as a body's too.
        bodies = (
            Link("contributor", name, Description(type="Author", name=name, kind="body")) for name in self.authors
        )
        return Member(_KEY, replace(facts, links=(*facts.links, *bodies)), is_record=True)

    def as_work(self, creators: tuple[str, ...]) -> Member:
        return Member(mention_key("Work", _KEY), self._book("Work"), creators=creators)

    def as_heading(self, type_: EntityType) -> Member | None:
        link = self._heading(type_)
        if self.identifiers:
            facts = link.target if link else Description(type=type_)
            # The heading's own key would stand for its namesakes too, whatever their numbers.
            return Member(mention_key(type_, _KEY), replace(facts, identifiers=self.identifiers))
        return Member(link.key, link.target) if link else None

    def _heading(self, type_: EntityType) -> Link | None:
        if not self.name or type_ == "EditionGroup":
            return None
        if type_ == "Author":
            return mentions.headed("author", mentions.named_author(self.name, self.born, self.died))
        if type_ == "Publisher":
            return publishers.publisher(self.name)
        return mentions.series(self.name) if type_ == "Series" else mentions.subject(self.name)

    def _book(self, type_: EntityType) -> Description:
        title, _, subtitle = (part.strip() for part in self.name.partition(": "))
        links = [*map(mentions.author, self.authors), *map(publishers.publisher, self.publishers)]
        return Description(
            type=type_,
            name=self.name,
            sort_name=self.name,
            title=title,
            subtitle=subtitle,
            identifiers=self.identifiers,
            year=self.year,
            pages=self.pages,
            edition_statement=self.edition,
            languages=self.languages,
            links=tuple(filter(None, links)),
        )


class Finding(Struct, frozen=True):
    match: Literal["yes", "likely", "no"]
    bbid: str = ""
    name: str = ""
    reason: str = ""


NOTHING = Finding("no", reason="nothing in the catalogue fits")
