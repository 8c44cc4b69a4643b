"""A query as the matcher would see it, if a record had brought it."""

from msgspec.structs import replace

from mappings.identifiers import SCHEMES
from mappings.keys import mention_key, own_id
from mappings.model import Description, EntityType, Link
from mappings.text import clean
from mappings.values import dates, mentions, publishers, terms
from pipeline.lookup.joining import would_join
from pipeline.matching.evidence import Member
from pipeline.web.reconcile.protocol import Known, Query
from pipeline.workspace.workspace import Workspace

_KEY = "reconciliation:query"


def identifiers_of(query: Query) -> dict[str, tuple[str, ...]]:
    valid = {scheme: tuple(filter(None, map(normal, query.texts(scheme)))) for scheme, normal in SCHEMES.items()}
    return {scheme: values for scheme, values in valid.items() if values}


def newcomer(workspace: Workspace, query: Query, type_: EntityType) -> Member | None:
    text, identifiers = clean(query.query or "").strip(), identifiers_of(query)
    if type_ in ("Edition", "Work"):
        return _book(workspace, query, type_, text)
    link = _heading(query, type_, text)
    if identifiers:
        facts = link.target if link else Description(type=type_)
        # The heading's own key would stand for its namesakes too, whatever their numbers.
        return Member(mention_key(type_, _KEY), replace(facts, identifiers=identifiers))
    return Member(link.key, link.target) if link else None


def _heading(query: Query, type_: EntityType, text: str) -> Link | None:
    if not text or type_ == "EditionGroup":
        return None
    if type_ == "Author":
        born, died = (dates.date(_first(query, pid)) or "" for pid in ("begin_date", "end_date"))
        return mentions.headed("author", mentions.named_author(text, born, died))
    if type_ == "Publisher":
        return publishers.publisher(text)
    return mentions.series(text) if type_ == "Series" else mentions.subject(text)


def _book(workspace: Workspace, query: Query, type_: EntityType, text: str) -> Member:
    title, _, subtitle = (part.strip() for part in text.partition(": "))
    links = [*map(mentions.author, query.texts("author")), *map(publishers.publisher, query.texts("publisher"))]
    pages = _first(query, "pages")
    facts = Description(
        type=type_,
        name=text,
        sort_name=text,
        title=title,
        subtitle=subtitle,
        identifiers=identifiers_of(query),
        year=dates.year(_first(query, "year")),
        pages=int(pages) if pages.isdecimal() else None,
        languages=tuple(code for each in query.texts("languages") for code in terms.language(each)),
        links=tuple(filter(None, links)),
    )
    if type_ == "Edition":
        return Member(_KEY, facts, is_record=True)
    creators = tuple(_creator(workspace, value) for value in query.values("author"))
    return Member(mention_key("Work", _KEY), facts, creators=creators)


def _creator(workspace: Workspace, value: str | Known) -> str:
    """Works are compared by their authors' entities."""
    if isinstance(value, Known):
        return value.id
    if not (link := mentions.author(value)):
        return own_id(value)
    return would_join(workspace, Member(link.key, link.target)) or own_id(link.key)


def _first(query: Query, pid: str) -> str:
    return next(iter(query.texts(pid)), "")
