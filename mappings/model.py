"""The entity model: what a record says of one thing, and of the things it mentions."""

from typing import Literal, get_args

from msgspec import Struct, field

EntityType = Literal["Author", "Work", "Edition", "EditionGroup", "Publisher", "Series", "Subject"]
ENTITY_TYPES: tuple[EntityType, ...] = get_args(EntityType)


class Description(Struct, omit_defaults=True, kw_only=True, gc=False):
    """One thing, as one record or one mention describes it. Text is NFC. Treat it as immutable."""

    type: EntityType
    name: str = ""
    """For display: a name in natural order, a title with its subtitle. Empty if a link gave only a key."""
    sort_name: str = ""
    heading: str = ""
    """As a catalogue files it: "Twain, Mark, 1835-1910", "Whaling -- Fiction"."""
    aliases: tuple[str, ...] = ()
    variants: tuple[str, ...] = ()
    """Headings that refer to this one with "see"."""
    see_also: tuple[str, ...] = ()
    identifiers: dict[str, tuple[str, ...]] = field(default_factory=dict)
    invalid_identifiers: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """Invalid and cancelled numbers: findable, but no evidence."""
    kind: str = ""
    """Author: person, family, body, event. Subject: topic, place, period, genre. Edition: book, serial, score..."""
    summary: str = ""

    begin_date: str = ""
    """Birth or founding, as YYYY, YYYY-MM or YYYY-MM-DD, with a leading minus for BC."""
    end_date: str = ""
    gender: str = ""
    undifferentiated: bool = False
    """An authority record for a name that several people share."""

    title: str = ""
    """The title proper alone, without subtitle or part."""
    subtitle: str = ""
    part_number: str = ""
    part_name: str = ""
    sort_titles: tuple[str, ...] = ()
    """The other titles that a book is listed under, without leading articles."""
    responsibility: str = ""
    edition_statement: str = ""
    places: tuple[str, ...] = ()
    release_date: str = ""
    year: int | None = None
    languages: tuple[str, ...] = ()
    extent: str = ""
    pages: int | None = None
    height_mm: int | None = None
    width_mm: int | None = None
    format: str = ""
    """print, ebook, audio, video, microform, braille or large_print; empty if the record does not say."""
    binding: str = ""
    level: str = ""
    """"set" for a multi-volume whole, "volume" for one of its parts."""
    call_numbers: tuple[str, ...] = ()
    dewey_numbers: tuple[str, ...] = ()

    extra: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """Fields that a user's rules add."""
    links: tuple["Link", ...] = ()


class Link(Struct, omit_defaults=True, frozen=True, gc=False):
    """A mention of another thing. Links keep the record's order."""

    role: str
    """What the target is to this thing: author, translator, publisher, work, series, subject, part_of..."""
    key: str
    """The target's record key if the source gives one, or else a key from `mention_key`."""
    target: Description
    """What the mention itself says. It becomes the stub while no record has that key."""
    number: str = ""
    """The place in a series or set."""


class Record(Struct, omit_defaults=True, frozen=True, kw_only=True, gc=False):
    """One version of one source record. With neither description nor redirect, it is a deletion."""

    key: str
    type: EntityType
    """For a deletion or redirect, the best guess."""
    version: int = 0
    """Higher is newer: 005 as YYYYMMDDhhmmssf, or a revision number. 0 if the record has none."""
    modified: str = ""
    """The day of the last change, as YYYY-MM-DD."""
    timestamp: int = 0
    """The time of the last change, as YYYYMMDDhhmmssf, if `version` is not that."""
    description: Description | None = None
    suppressed: bool = False
    """A deletion that only hides the record. A system lifts it without making a new version."""
    redirect: str = ""
    supersedes: tuple[str, ...] = ()
    """Keys that this authority record has replaced."""


class Skip(Struct, frozen=True):
    """A sound record of a kind that makes no entity."""

    reason: str


_COMMON = ("invalid_identifiers", "summary", "extra")
_HEADED = ("heading", "variants", "see_also")
_TITLED = ("title", "subtitle", "part_number", "part_name", "year", "languages", "call_numbers", "dewey_numbers")

OWN_FIELDS: dict[EntityType, tuple[str, ...]] = {
    "Author": ("kind", *_HEADED, "begin_date", "end_date", "gender", *_COMMON),
    "Work": (*_TITLED, *_HEADED, *_COMMON),
    "Edition": (
        *("kind", *_TITLED, "responsibility", "edition_statement", "places", "release_date", "extent", "pages"),
        *("height_mm", "width_mm", "format", "binding", "level", *_COMMON),
    ),
    "EditionGroup": ("languages",),
    "Publisher": _COMMON,
    "Series": (*_HEADED, *_COMMON),
    "Subject": ("kind", *_HEADED, "call_numbers", "dewey_numbers", *_COMMON),
}
"""The fields that each type publishes, beside those that all entities have."""

CREATOR_ROLES = ("author", "composer", "artist", "photographer", "cartographer")
"""The roles that make a work someone's own."""
