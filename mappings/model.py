"""The entity model: what a record says of one thing, and of the things it mentions."""

from typing import Annotated, Literal, get_args

from msgspec import Struct, field

from mappings.fields import Field, declared
from mappings.tables import word_lists

EntityType = Literal["Author", "Work", "Edition", "EditionGroup", "Publisher", "Series", "Subject"]
ENTITY_TYPES: tuple[EntityType, ...] = get_args(EntityType)


class WebLink(Struct, frozen=True, gc=False):
    url: str
    label: str = ""
    relation: str = ""
    """"resource" for the thing itself, "version" for a copy of it, "related" for a table of contents or the like."""
    note: str = ""

    def __str__(self) -> str:
        return f"{self.url} ({self.words})" if self.words else self.url

    @property
    def further_note(self) -> str:
        """What the note adds to the label, which is the first note where a link has no text of its own."""
        return "; ".join(part for part in self.note.split("; ") if part not in self.label)

    @property
    def words(self) -> str:
        """What it is found by."""
        return "; ".join(filter(None, (self.label, self.further_note)))


class OriginalText(Struct, frozen=True, gc=False):
    """A text in the script of the thing itself, which the record also gives in Latin letters."""

    field: str
    """The field or the type of relationship that it belongs to. Empty if the entity has none for it."""
    text: str
    partner: str = ""
    """The romanized text that it stands beside, if there is one."""

    def __str__(self) -> str:
        return f"{self.partner} = {self.text}" if self.partner else self.text

    @property
    def words(self) -> str:
        return self.text


class QualifiedIsbn(Struct, frozen=True, gc=False):
    isbn: str
    qualifier: str
    """Such as "v. 4" or "pbk."."""

    def __str__(self) -> str:
        return f"{self.isbn} ({self.qualifier})"

    @property
    def words(self) -> str:
        return self.qualifier


class Holding(Struct, frozen=True, gc=False):
    """Where a library keeps its copies of an edition."""

    location: str = ""
    shelf_mark: str = ""
    barcodes: tuple[str, ...] = ()
    library: str = ""
    copies: int = 1
    item_type: str = ""
    statement: str = ""
    """The volumes that are held."""
    note: str = ""
    """For the public."""
    scheme: str = ""
    """Of the shelf mark, if the record says: lc, dewey, nlm, sudoc or other."""
    prefix: str = ""
    """The start of the shelf mark that does not file, such as "Oversize"."""

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.location, self.shelf_mark, *self.barcodes)))


class RelatedEdition(Struct, frozen=True, gc=False):
    """Another edition or form that a record names, and that may have no record here."""

    relation: str
    """other_edition, other_form, earlier_title or later_title: the relationship's type once its record is loaded."""
    title: str = ""
    note: str = ""
    identifiers: tuple[str, ...] = ()
    """As scheme:value."""

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.note, self.title, *self.identifiers)))


_ALL = ENTITY_TYPES
_DESCRIBED: tuple[EntityType, ...] = "Author", "Work", "Edition", "Publisher", "Series", "Subject"
_HEADED: tuple[EntityType, ...] = "Author", "Work", "Series", "Subject"
_TITLED, _SHELVED = ("Work", "Edition"), ("Edition", "Series")
_AUTHOR, _EDITION, _DATED = ("Author",), ("Edition",), ("Author", "Publisher")

_SERIES_SINCE_2, _PUBLISHER_SINCE_3 = {"Series": 2}, {"Publisher": 3}
_NOTES = "notes_search"
_MEASURE = range(1, 2**15)
_KINDS = {"Author": ("person", "family", "body", "event"), "Subject": ("topic", "place", "period", "genre")}
_GENDERS, _BINDINGS, _FORMATS = (tuple(word_lists("terms", name)) for name in ("gender", "binding", "format"))

Texts = tuple[str, ...]


# fmt: off
class Description(Struct, omit_defaults=True, kw_only=True, gc=False):
    """One thing, as one record or one mention describes it. Text is NFC. Treat it as immutable.

    A new field may stand anywhere, but the others keep their order: a stored mention is found again by its bytes.
    """

    type: EntityType
    name: Annotated[str, Field(
        _ALL, "A name in natural order, or a title with its subtitle", since=1)] = ""
    sort_name: Annotated[str, Field(
        _ALL, "Its name in filing order", since=1, label="Filed as", beside="name")] = ""
    heading: Annotated[str, Field(
        _HEADED, 'As a catalogue files it: "Twain, Mark, 1835-1910"', since=1)] = ""
    aliases: Annotated[Texts, Field(
        _ALL, "Its other names", since=1, label="Other names", merge="all")] = ()
    variants: Annotated[Texts, Field(
        _HEADED, 'Headings that refer to this one with "see"', since=1, label="Variant headings", merge="all")] = ()
    see_also: Annotated[Texts, Field(
        _HEADED, "Related headings", since=1, merge="all")] = ()
    identifiers: Annotated[dict[str, Texts], Field(
        _ALL, "Valid, normalized values by scheme", since=1, merge="all")] = field(default_factory=dict)
    invalid_identifiers: Annotated[dict[str, Texts], Field(
        _DESCRIBED, "Invalid and cancelled numbers: findable, but no evidence", since=1,
        merge="all")] = field(default_factory=dict)
    disambiguation: Annotated[str, Field(
        _ALL, "A source's own, in place of the one that bibmill works out", since=3, is_published=False)] = ""
    kind: Annotated[str, Field(
        ("Author", "Edition", "Subject"), "Such as `person`, `book` or `topic`", since=1, values=_KINDS)] = ""
    summary: Annotated[str, Field(
        _DESCRIBED, "What it is about", since=1, searched_in=_NOTES)] = ""
    vocabulary: Annotated[str, Field(
        ("Subject",), "Whose heading it is; null for LC's", since=2, is_editable=False, is_ruled=False)] = ""
    equivalents: Annotated[Texts, Field(
        ("Author", "Subject"), "Its equals in other vocabularies, each after its vocabulary and a bar", since=2,
        merge="all", is_published=False)] = ()
    tentative: bool = False
    """It makes no entity until something else proves to be it: a work that is only read from an omnibus's title, a
    host that is only a number, a bound-with's placeholder, or an author named "Unknown"."""
    clues: "Description | None" = None
    """For matching a derived work: what its edition says beside the title and the names. No entity has it."""
    notes: Annotated[Texts, Field(
        _DESCRIBED, "General notes", since=2, merge="all", searched_in=_NOTES, has_long_items=True)] = ()
    web_links: Annotated[tuple[WebLink, ...], Field(
        _DESCRIBED, "`relation` is `resource`, `version` or `related`", since=2, label="On the web", merge="all",
        searched_in=_NOTES, values="url", has_long_items=True)] = ()
    covers: Annotated[Texts, Field(
        _TITLED, "The URLs of images", since=2, merge="all", values="url", has_long_items=True)] = ()

    begin_date: Annotated[str, Field(
        _DATED, "Birth or founding, as YYYY[-MM[-DD]], with a minus for BC", since=1, later_in=_PUBLISHER_SINCE_3,
        values="date")] = ""
    end_date: Annotated[str, Field(
        _DATED, "Death or end", since=1, later_in=_PUBLISHER_SINCE_3, values="date")] = ""
    gender: Annotated[str, Field(
        _AUTHOR, since=1, values=_GENDERS)] = ""
    occupations: Annotated[Texts, Field(
        _AUTHOR, since=2, merge="all", searched_in=_NOTES)] = ()
    undifferentiated: Annotated[bool, Field(
        _AUTHOR, "The authority record is for a name that several people share", since=1, is_published=False)] = False
    attribution: Annotated[str, Field(
        _AUTHOR, 'Such as "follower of", which makes the name stand for another hand', since=3,
        is_published=False)] = ""
    cited_titles: Annotated[Texts, Field(
        _AUTHOR, "For matching: its own titles, as its authority record cites them", since=3, merge="all",
        is_published=False)] = ()

    title: Annotated[str, Field(
        _TITLED, "The title proper alone", since=1, beside="name")] = ""
    subtitle: Annotated[str, Field(
        (*_TITLED, "Series"), since=1, later_in=_SERIES_SINCE_2, beside="name")] = ""
    part_number: Annotated[str, Field(
        _TITLED, since=1, beside="name")] = ""
    part_name: Annotated[str, Field(
        _TITLED, since=1, beside="name")] = ""
    sort_titles: Annotated[Texts, Field(
        _EDITION, "The other titles that it is listed under, without leading articles", since=1, merge="all",
        is_published=False)] = ()
    responsibility: Annotated[str, Field(
        _SHELVED, "Who made it, as it says itself", since=1, later_in=_SERIES_SINCE_2,
        label="Statement of responsibility", searched_in=_NOTES)] = ""
    edition_statement: Annotated[str, Field(
        _EDITION, since=1, label="Edition", searched_in=_NOTES)] = ""
    places: Annotated[Texts, Field(
        ("Author", *_SHELVED), "Where it was published, or where an author was born, lived or died", since=1,
        later_in={"Author": 2, "Series": 2}, searched_in=_NOTES)] = ()
    release_date: Annotated[str, Field(
        _EDITION, "As YYYY[-MM[-DD]]", since=1, label="Date", beside="year", values="date")] = ""
    year: Annotated[int | None, Field(
        (*_TITLED, "Series"), since=1, later_in=_SERIES_SINCE_2, values=range(-9999, 10_000))] = None
    end_year: Annotated[int | None, Field(
        _SHELVED, "The last year of a serial or a set that has ended", since=3, label="Last year", beside="year",
        values=range(-9999, 10_000))] = None
    copyright_year: Annotated[int | None, Field(
        _EDITION, "If it is before `year`. It counts for the work's first year", since=3, is_published=False)] = None
    decade: Annotated[int | None, Field(
        _EDITION, 'Also for a date such as "192-", which gives no year', since=2, is_editable=False)] = None
    languages: Annotated[Texts, Field(
        (*_TITLED, "EditionGroup", "Series"), "MARC's codes", since=1, later_in=_SERIES_SINCE_2,
        values="language")] = ()
    extent: Annotated[str, Field(
        _EDITION, "As the record words it", since=1, beside="pages")] = ""
    pages: Annotated[int | None, Field(
        _EDITION, since=1, values=_MEASURE)] = None
    illustrations: Annotated[str, Field(
        _EDITION, since=2, searched_in=_NOTES)] = ""
    height_mm: Annotated[int | None, Field(
        _EDITION, since=1, label="Height in mm", values=_MEASURE)] = None
    width_mm: Annotated[int | None, Field(
        _EDITION, since=1, label="Width in mm", beside="height_mm", values=_MEASURE)] = None
    format: Annotated[str, Field(
        _EDITION, since=1, facet=True, values=("print", *_FORMATS))] = ""
    medium: Annotated[str, Field(
        _EDITION, "For matching: the built-in `format`, where a rule gives another", since=3, is_published=False)] = ""
    carrier: Annotated[str, Field(
        _EDITION, "Such as `DVD`, `LP` or `vocal score`", since=3, facet=True)] = ""
    scale: Annotated[str, Field(
        _EDITION, "For matching: a map's scale, as coded or stated", since=3, is_published=False)] = ""
    coordinates: Annotated[str, Field(
        _EDITION, "For matching: the bounds of a map, as coded or stated", since=3, is_published=False)] = ""
    is_open: Annotated[bool, Field(
        _EDITION, "For matching: a set that is still appearing", since=3, is_published=False)] = False
    year_is_guessed: Annotated[bool, Field(
        _EDITION, 'For matching: a date such as "[1964?]"', since=3, beside="year", is_published=False)] = False
    binding: Annotated[str, Field(
        _EDITION, since=1, values=_BINDINGS)] = ""
    level: Annotated[str, Field(
        _EDITION, "A multi-volume whole, or one of its parts", since=1, values=("set", "volume"))] = ""
    call_numbers: Annotated[Texts, Field(
        (*_TITLED, "Series", "Subject"), "In LC's classification", since=1, later_in=_SERIES_SINCE_2,
        label="LC classification", merge="all")] = ()
    dewey_numbers: Annotated[Texts, Field(
        (*_TITLED, "Series", "Subject"), since=1, later_in=_SERIES_SINCE_2, label="Dewey", merge="all")] = ()
    shelf_marks: Annotated[Texts, Field(
        _SHELVED, "Local ones that no holding gives", since=2, merge="all")] = ()
    holdings: Annotated[tuple[Holding, ...], Field(
        _SHELVED, "Where its copies are", since=2, merge="all", is_editable=False, has_long_items=True)] = ()
    contents: Annotated[Texts, Field(
        _EDITION, "Its table of contents", since=2, searched_in="other_titles_search", may_repeat=True,
        has_long_items=True)] = ()
    keywords: Annotated[Texts, Field(
        _SHELVED, "Subject terms that are in no vocabulary", since=3, merge="all", searched_in="subjects_search")] = ()
    thesis: Annotated[str, Field(
        _EDITION, "The dissertation note", since=2, searched_in=_NOTES)] = ""
    awards: Annotated[Texts, Field(
        _EDITION, since=2, merge="all", searched_in=_NOTES, has_long_items=True)] = ()
    isbn_qualifiers: Annotated[tuple[QualifiedIsbn, ...], Field(
        _EDITION, "What each ISBN is for", since=2, label="ISBN qualifiers", merge="all", searched_in=_NOTES,
        is_editable=False, has_long_items=True)] = ()
    related_editions: Annotated[tuple[RelatedEdition, ...], Field(
        _SHELVED, "What the record says, whether or not the other is loaded", since=2, merge="all",
        is_editable=False, has_long_items=True)] = ()
    original_script: Annotated[tuple[OriginalText, ...], Field(
        _DESCRIBED, "Each 880's `text`, with the `field` and the romanized `partner` that it stands beside", since=3,
        merge="all", searched_in=_NOTES, is_editable=False, is_ruled=False, has_long_items=True)] = ()

    extra: Annotated[dict[str, Texts], Field(
        _DESCRIBED, "The fields that your rules add", since=1, merge="all")] = field(default_factory=dict)
    links: tuple["Link", ...] = ()


# fmt: on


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
    """One version of one source record. With no description, redirect or `holdings_of`, it is a deletion."""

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
    holdings_of: str = ""
    """For a holdings record, which makes no entity, the key of the record that its 004 names."""
    holdings: tuple[Holding, ...] = ()
    may_be_series: bool = False
    """A set or a periodical. It is an Edition, and also describes the Series if volumes name it as theirs."""
    has_system_id: bool = False
    """Its key has a library system's id in place of the 001."""
    control_key: str = ""
    """If so, what other records' `$w` finds it by."""
    bound_in: tuple[str, ...] = ()
    """The keys of the hosts whose copies are its own."""
    hidden_fields: tuple[int, ...] = ()
    """Digests of the item fields that its site's own rules hide. What shows a raw record has no rules at hand."""
    is_merged: bool = False
    """It comes from bibmill's own export, in which no other record is of the same thing."""
    fingerprint: int = 0
    """Of a stored MARC title: it changes with all that a merged record takes from it, mapped or not."""


class Skip(Struct, frozen=True):
    """A sound record of a kind that makes no entity."""

    reason: str


FIELDS = declared(Description)

PUBLISHED: dict[EntityType, tuple[str, ...]] = {
    type_: tuple(
        each.name
        for each in sorted(FIELDS.values(), key=lambda each: (each.of != _ALL, each.of == _DESCRIBED))
        if type_ in each.of and each.is_published
    )
    for type_ in ENTITY_TYPES
}
"""The names of the fields that each type shows: first those of all entities, and last its notes and the like."""

CREATOR_ROLES = ("author", "composer", "artist", "photographer", "cartographer")
"""The roles that make a work someone's own."""

EDITOR_ROLES = ("editor", "compiler", "director", "issuing_body", "contributor")
"""The roles that tell a work without a creator from its namesakes. Older records give an editor no relator."""

NO_CREDITS = ("subject", "related", "broader", "narrower", "pseudonym", "real_name", "earlier_name", "later_name")
"""The roles in which an Author has had no part in the thing that links to it."""
