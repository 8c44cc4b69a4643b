"""One line of a list, be it from a search or from the workspace."""

from dataclasses import dataclass

from mappings.model import CREATOR_ROLES
from pipeline.entity import Entity
from pipeline.search import Hit, WorkHit
from pipeline.search.documents.declared import kind_word
from pipeline.search.filing import without_article
from pipeline.web.addresses import web_address
from pipeline.web.labels import language_name, worded
from pipeline.wording import counted

BOOKS = "Work", "Edition", "EditionGroup"

_LANGUAGES_NAMED = 3
_BESIDE_A_KIND = {"audio": "", "video": "", "ebook": "online"}
_ARTICLES_OF = "unknown", "ger"


@dataclass(frozen=True)
class Row:
    bbid: str
    type: str
    name: str
    is_pending: bool
    authors: tuple[str, ...]
    details: tuple[str, ...]
    cover: str = ""
    number: str = ""
    edition: Hit | None = None
    """The one that matched best, for a work of several."""

    @property
    def is_book(self) -> bool:
        return self.type in BOOKS

    @property
    def initial(self) -> str:
        """
        >>> Row("", "Work", "The “Hobbit”", True, (), ()).initial
        'H'
        """
        filed = without_article(self.name, _ARTICLES_OF) if self.is_book else self.name
        return next(filter(str.isalnum, filed), "").upper()


def row_of_hit(hit: Hit) -> Row:
    is_pending, authors = hit.status == "pending", hit.authors if hit.type in BOOKS else ()
    details, cover, edition = _told_apart(hit.type, hit.disambiguation, hit.year), "", None
    if isinstance(hit, WorkHit):
        material = _material(hit.kind, hit.carrier, hit.format)
        details += _counted(hit.type, hit.languages, material, hit.work_count or hit.edition_count or 0)
        if hit.type == "Edition" and (hit.edition_count or 0) > 1:
            details += (f"one of {hit.edition_count:,} editions",)
        cover, edition = _cover(hit.cover), hit.edition if hit.edition and hit.edition.bbid != hit.bbid else None
    return Row(hit.bbid, hit.type, hit.name, is_pending, authors, details, cover, edition=edition)


def row_of_entity(entity: Entity, number: str = "") -> Row:
    facts = entity.facts
    authors = tuple({link.target: link.name for link in entity.relationships if link.type in CREATOR_ROLES}.values())
    details = _told_apart(facts.type, entity.disambiguation, entity.year)
    material = _material(kind_word(facts.kind) if facts.type == "Edition" else "", facts.carrier, facts.format)
    details += _counted(facts.type, entity.languages, material, entity.totals.count)
    cover = _cover(next(iter(facts.covers), ""))
    return Row(entity.bbid, facts.type, entity.name, entity.status == "pending", authors, details, cover, number)


def term_name(term: str) -> str:
    """
    >>> term_name("vocal score"), term_name("DVD")
    ('Vocal score', 'DVD')
    """
    return worded(term) if term.islower() else term


def _material(kind: str, carrier: str, format_: str) -> str:
    """What it is and what it comes on, unless that goes without saying.

    >>> _material("film", "DVD", "video"), _material("journal", "", "ebook"), _material("book", "", "print")
    ('Film, DVD', 'Journal, Online', '')
    """
    kind = "" if kind == "book" else kind
    form = carrier or (_BESIDE_A_KIND.get(format_, format_) if kind else format_)
    return ", ".join(term_name(term) for term in dict.fromkeys((kind, form)) if term not in ("", "print"))


def _told_apart(type_: str, disambiguation: str, year: int | None) -> tuple[str, ...]:
    """A work's disambiguation only repeats its author. The year is always there, since lists are sorted by it."""
    words = "" if type_ == "Work" else disambiguation
    return tuple(filter(None, (words, str(year) if year and str(year) not in words else "")))


def _counted(type_: str, languages: tuple[str, ...], material: str, count: int) -> tuple[str, ...]:
    named = ", ".join(map(language_name, languages[:_LANGUAGES_NAMED]))
    if (more := len(languages) - _LANGUAGES_NAMED) > 0:
        named += f" and {more} more"
    total = counted(count, "work" if type_ == "Author" else "edition") if count and type_ != "Edition" else ""
    return tuple(filter(None, (named, material, total)))


def _cover(address: str) -> str:
    return web_address(address) if address.startswith("https:") else ""
