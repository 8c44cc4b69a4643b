"""The other editions and forms that a record names (765, 767, 775, 776), and a serial's other titles (780, 785)."""

from mappings.identifiers import dnb, isbn, issn, lccn, oclc, zdb
from mappings.marc.fields import values_of
from mappings.model import RelatedEdition
from mappings.text import without_marks
from mappings.values.punctuation import trim_punctuation, trim_separators

_RELATIONS = {"776": "other_form", "780": "earlier_title", "785": "later_title"}
_BY_AGENCY = {"(DE-101": dnb, "(DE-600": zdb, "(DLC": lccn, "(OCoLC": oclc}

_t, _s, _c, _w, _x, _z = map(values_of, "tscwxz")
_notes = values_of("in")


def related_edition(tag: str, content: str) -> RelatedEdition | None:
    """None if the field gives neither a title nor a number."""
    content = without_marks(content)
    numbers = [("isbn", isbn(raw)) for raw in _z(content)] + [("issn", issn(raw)) for raw in _x(content)]
    for raw in _w(content):
        agency, _, number = raw.partition(")")
        if normalizer := _BY_AGENCY.get(agency):
            numbers.append((normalizer.__name__, normalizer(number)))
    identifiers = tuple(sorted({f"{scheme}:{number}" for scheme, number in numbers if number}))
    title = trim_punctuation(next(iter(_t(content) or _s(content)), ""))
    if not (title or identifiers):
        return None
    note = " ".join(filter(None, map(trim_separators, _notes(content) or _c(content))))
    return RelatedEdition(_RELATIONS.get(tag, "other_edition"), title, note, identifiers)
