"""Sorting a record's numbers into those that identify it and those that only find it."""

import re
from collections.abc import Collection

from mappings.identifiers import SCHEMES, isbns

Number = tuple[bool, str, str]
"""Whether it is invalid or cancelled, its scheme, and its value."""

Numbers = dict[str, tuple[str, ...]]

_WRITTEN = re.compile(r"[A-Za-z]{0,3}\d[\dXx-]{3,30}")
_SCHEME_OF = {
    "(DE-588)": "gnd",
    "d-nb.info/gnd/": "gnd",
    "(DLC)": "lccn",
    "id.loc.gov/authorities/": "lccn",
    "id.loc.gov/rwo/agents/": "lccn",
    "(viaf)": "viaf",
    "(VIAF)": "viaf",
    "viaf.org/viaf/": "viaf",
    "(isni)": "isni",
    "(ISNI)": "isni",
    "isni.org/": "isni",
    "(orcid)": "orcid",
    "orcid.org/": "orcid",
    "(wikidata)": "wikidata",
    "wikidata.org/": "wikidata",
}
_PREFIXED = re.compile(rf"({'|'.join(map(re.escape, _SCHEME_OF))})(?:[a-zA-Z]+/)* *([^\x1f/#?]+)")


def checked(scheme: str, raw: str) -> list[Number]:
    """What a source gives as a number of this scheme. One that fails its check is kept as written.

    >>> checked("isbn", "0-261-10221-4"), checked("isbn", "0-261-10221-5 (pbk.)"), checked("isbn", "(pbk.)")
    ([(False, 'isbn', '9780261102217')], [(True, 'isbn', '0261102215')], [])
    """
    if scheme == "isbn" and len(raw) > 20 and (several := isbns(raw)):
        return [(False, scheme, value) for value in several]
    if value := SCHEMES.get(scheme, str.strip)(raw):
        return [(False, scheme, value)]
    written = _WRITTEN.search(raw.rpartition(")")[2] if raw[:1] == "(" else raw)
    return [(True, scheme, written[0].replace("-", "") if scheme == "isbn" else written[0])] if written else []


def cancelled(scheme: str, raw: str) -> list[Number]:
    """A number that the source itself says is not this record's."""
    return [(True, scheme, value) for _, _, value in checked(scheme, raw)]


def recognized(raw: str) -> list[Number]:
    """The authority numbers that name their scheme by a prefix or an address. A subfield delimiter parts several.

    >>> recognized("http://viaf.org/viaf/50566653"), recognized("(OCoLC)fst01204155")
    ([(False, 'viaf', '50566653')], [])
    """
    # A link often gives one number twice, with a prefix and as an address.
    found = {(_SCHEME_OF[prefix], number): None for prefix, number in _PREFIXED.findall(raw)}
    return [one for scheme, number in found for one in checked(scheme, number)]


def grouped(numbers: Collection[Number]) -> tuple[Numbers, Numbers]:
    """The valid numbers and the others by scheme, all sorted and unique."""
    valid: Numbers = {}
    invalid: Numbers = {}
    for is_invalid, scheme, value in sorted(set(numbers)) if len(numbers) > 1 else numbers:
        if not is_invalid:
            valid[scheme] = (*valid[scheme], value) if scheme in valid else (value,)
        elif value not in valid.get(scheme, ()):
            invalid[scheme] = (*invalid.get(scheme, ()), value)
    return valid, invalid
