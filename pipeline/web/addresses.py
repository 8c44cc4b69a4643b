"""Addresses on other sites: where an identifier leads, and which of a record's addresses may be links."""

import re
from urllib.parse import quote

from mappings.model import EntityType

_WEB_ADDRESS = re.compile(r"https?://[^\s/\\\x00-\x1f][^\s\x00-\x1f]*", re.IGNORECASE)

_RESOLVERS = {
    "isbn": "https://search.worldcat.org/isbn/{}",
    "issn": "https://portal.issn.org/resource/ISSN/{}",
    "lccn": "https://lccn.loc.gov/{}",
    "oclc": "https://search.worldcat.org/oclc/{}",
    "doi": "https://doi.org/{}",
    "dnb": "https://d-nb.info/{}",
    "gnd": "https://d-nb.info/gnd/{}",
    "viaf": "https://viaf.org/viaf/{}",
    "isni": "https://isni.org/isni/{}",
    "orcid": "https://orcid.org/{}",
    "wikidata": "https://www.wikidata.org/wiki/{}",
    "archive_org": "https://archive.org/details/{}",
    "urn": "https://nbn-resolving.org/{}",
}
_OPEN_LIBRARY = {"M": "books", "W": "works", "A": "authors"}
_BY_TYPE: dict[tuple[str, EntityType], str] = {
    ("goodreads", "Edition"): "https://www.goodreads.com/book/show/{}",
    ("goodreads", "Author"): "https://www.goodreads.com/author/show/{}",
    ("librarything", "Edition"): "https://www.librarything.com/work/{}",
    ("librarything", "Work"): "https://www.librarything.com/work/{}",
    ("librarything", "Author"): "https://www.librarything.com/author/{}",
}


def web_address(text: str) -> str:
    """The text if it is an http or https address, and else nothing.

    >>> [web_address(text) for text in ("HTTPS://example.org/a?b", "javascript:alert(1)", "//example.org", "ftp://x")]
    ['HTTPS://example.org/a?b', '', '', '']
    """
    return text if _WEB_ADDRESS.fullmatch(text) else ""


def identifier_address(type_: EntityType, scheme: str, value: str) -> str:
    """Empty if no resolver is known.

    >>> identifier_address("Work", "openlibrary", "OL1W"), identifier_address("Edition", "doi", "10.1/a#b")
    ('https://openlibrary.org/works/OL1W', 'https://doi.org/10.1/a%23b')
    """
    pattern = _RESOLVERS.get(scheme) or _BY_TYPE.get((scheme, type_), "")
    if scheme == "openlibrary" and (folder := _OPEN_LIBRARY.get(value[-1:])):
        pattern = f"https://openlibrary.org/{folder}/{{}}"
    return pattern.format(quote(value, safe="/:"))
