"""The built-in functions, by the names that rules call them."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from mappings import call_numbers, identifiers, text
from mappings.bookbrainz import readers as bookbrainz
from mappings.marc import authorities, copies, equivalents, hosts, links, notes, numbers, related_editions, titles
from mappings.marc.citations import cited_title
from mappings.model import Link
from mappings.openlibrary import details
from mappings.openlibrary import links as openlibrary
from mappings.values import carriers, dates, extent, mentions, names, persons, publishers, punctuation, terms
from mappings.values.numbers import recognized
from mappings.values.titles import mark_article

Functions = dict[str, Callable[..., Any]]

_AND_ELSEWHERE = re.compile(r"\[(?:u\. ?a|etc)\.?\]?")


def lower(value: str) -> str:
    return value.lower()


def upper(value: str) -> str:
    return value.upper()


def without_blanks(value: str) -> str:
    return value if value.isalnum() and value.isascii() else "".join(text.without_marks(text.clean(value)).split())


def integer(value: str) -> int | None:
    return int(value) if value.isdecimal() and len(value) < 10 else None


def prefixed_lccn(value: str) -> str | None:
    """An LCCN as a 035 would give it, so that it cannot be taken for another record's 001."""
    number = identifiers.lccn(value)
    return number and f"(DLC){number}"


@lru_cache(maxsize=8192)
def place(value: str) -> str | None:
    """A place of publication, unless the statement says that it is unknown."""
    name = punctuation.trim_punctuation(_AND_ELSEWHERE.sub("", value))
    unknown = text.fold(name) in ("s l", "sl", "n p", "o o", "etc") or name.endswith(("not identified", "ermittelbar"))
    return None if unknown else name


def natural_name(value: str) -> str:
    """A name that may be a person's, forenames first."""
    return mentions.named_author(value).name


def _subject_of(kind: str) -> Callable[..., Link | None]:
    def subject(heading: str, home: str = "") -> Link | None:
        return mentions.subject(heading, kind, home)

    return subject


def _named(*functions: Callable[..., Any]) -> Functions:
    return {function.__name__: function for function in functions}


TRANSFORMS: Functions = {
    **identifiers.SCHEMES,
    **_named(lower, upper, without_blanks, integer, prefixed_lccn, place, natural_name, recognized, mark_article),
    **_named(identifiers.zdb, details.cover),
    **_named(punctuation.trim_punctuation, punctuation.trim_separators, text.fold, text.naco),
    **_named(call_numbers.lc_call_number, call_numbers.dewey, call_numbers.shelf_key),
    **_named(dates.year, dates.decade, dates.date, dates.release_date, dates.span_start, dates.span_end),
    **_named(extent.pages, extent.page_count, extent.height, extent.width),
    **_named(terms.language, terms.physical_format, terms.gender, names.natural_order, names.inverted_order),
    **_named(openlibrary.keyed, openlibrary.contribution, openlibrary.work_title),
    **_named(persons.topic, persons.person_subject),
    # A user's table of the same name would take a transform's place in the built-in rules.
    "builtin_carrier": carriers.named_carrier,
    "builtin_genre": mentions.genre,
    "binding": terms.binding,
    "named_format": terms.named_format,
}
"""For `then`: each takes one value."""

TARGETS: Functions = {
    **_named(mentions.author, publishers.publisher, mentions.series, mentions.subject, mentions.work),
    **{kind: _subject_of(kind) for kind in ("place", "period", "genre")},
}
"""For `to`: each makes a link of a name."""

_HEADING_PARTS = ("name", "sort_name", "heading", "kind", "begin_date", "end_date", "title", "part_number", "part_name")

MARC_READERS: Functions = {
    **_named(links.contributor, links.creator, links.subject, links.chain_subject, links.series),
    **_named(hosts.parent, hosts.constituent),
    **_named(
        links.publisher,
        links.uniform_title,
        titles.article,
        titles.subtitle,
        titles.parallel_titles,
        titles.whole_title,
        titles.further_titles,
    ),
    **_named(authorities.reference, numbers.standard_numbers, numbers.call_number, numbers.isbn_qualifiers),
    **_named(equivalents.equivalent, equivalents.equivalent_numbers, related_editions.related_edition),
    **_named(notes.public_note, notes.summary),
    **_named(notes.note, notes.contents, notes.thesis, notes.extent, notes.illustrations, notes.web_links),
    **_named(copies.location, copies.item, numbers.shelf_mark),
    **_named(links.genre, numbers.trade_numbers, numbers.publisher_numbers),
    **_named(authorities.relationship, authorities.series_relationship, cited_title),
    **{name: authorities.heading_part(name) for name in (*_HEADING_PARTS, "attribution")},
}
"""For `read`: each takes a tag and a whole field."""

JSON_READERS: Functions = _named(
    *(openlibrary.credits, openlibrary.series, openlibrary.outside_numbers, details.contents, details.web_links),
    *(bookbrainz.labelled_numbers, bookbrainz.relationships),
)
"""For `read` in the rules for JSON: each takes a value as it is."""
