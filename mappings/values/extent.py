"""Pages and size, from a physical description."""

import re
from functools import lru_cache

_LARGEST = 32767  # BookBrainz keeps these as SMALLINT; anything larger is a slip.
_FRONT_MATTER = 30

_UNIT = (
    r"(?:pp?|pages?|pgs?|S|Seiten?|Bl|Blatt|Blätter|leaves|leaf|l|L|ℓ|ff?|s|str|páginas|págs?|pagine|feuillets|lk|old"
    r"|sid|sider|sidor|sivua|sayfa|blz|pag|hlm|ll|с|стр|стор|л|σ|σελ|ص|صفحة|עמ|עמודים|页|頁|面|쪽)"
    r"(?![^\W\d])"
)
_COUNTED = r"(?:(?:unnumbered|numbered|numb\.|ungezählte|ungez\.|gez\.|double|folded) )?"
# Between two sequences: also a stop that stands for a comma, and the letter of an appendix's pages ("A-6").
_BETWEEN = r"[\[\](), +*-]|i\. ?e\.|\b[ivxlcIVXLC]+\b|\.(?= \[| \d\d?\b)|\b[A-Z](?=-?\d)"
_SEQUENCES = re.compile(rf"((?:\d++(?:{_BETWEEN}){{0,12}}){{1,12}}){_COUNTED}{_UNIT}")
_AFTER_UNIT = re.compile(r"(?:^|\()(?:pp\.|pages) ?([\divxlc,() ]+)\.?[ :;]*$")
_PLAIN = re.compile(r"(?:[ivxlIVXL]+, )?(\d{1,5}) ?(?:p\.?|pages|S\.|Seiten)[ :;]*")
_RANGE = re.compile(r"\b(?:pp?\.|pages|S\.|Seiten?) ?\[?(\d{1,6})\]? ?- ?(\d{1,6})")
_THOUSANDS = re.compile(r"[.,](?<=\b[1-4].)(?=\d{3}\b)")  # In "12,345 p." the comma parts two sequences.
_PRELIMINARIES = re.compile(r"\d+ p\. ?[lLℓ]\b\.?")
_SPAN_BEFORE_UNIT = re.compile(rf"^(\d{{2,6}})-(\d{{2,6}})(?= ?{_UNIT})")
_HYPHEN_AND_NUMBER = re.compile(r"- ?\d")
_NUMBER = re.compile(r"\d{1,9}")
_MEASURE = r"(\d{1,4}(?:[.,]\d+)?)"
_SIZE = re.compile(
    rf"(?<![\d/]){_MEASURE}(?: 1/2)?(?: ?- ?{_MEASURE})?"
    rf"(?: ?[x×] ?{_MEASURE})?(?: ?[x×] ?[\d.,]+)? ?(cm|mm|in|cent|mill)"
)
_MILLIMETRES = {"cm": 10, "cent": 10, "mm": 1, "mill": 1, "in": 25.4}


@lru_cache(maxsize=8192)
def pages(extent: str) -> int | None:
    """The length of the main sequence. A number without a unit of pages or leaves is not one.

    >>> [pages(raw) for raw in ("xvii, 605, [3] p.", "1 Online-Ressource (271 Seiten)", "S. 11-20", "5 v.")]
    [605, 271, 10, None]
    >>> [pages(raw) for raw in ("xv, 1,040 p.", "1.040 S.", "235-355 p.", "3 p. l., 9-120 p.", "2 p. l.", "12,345 p.")]
    [1040, 1040, 121, 120, None, 345]
    """
    if plain := _PLAIN.fullmatch(extent):
        return _plausible(int(plain[1]))
    extent = _THOUSANDS.sub("", extent)
    if " p." in extent:
        extent = _PRELIMINARIES.sub("", extent)
    counts = [0]
    if _HYPHEN_AND_NUMBER.search(extent):
        extent = _SPAN_BEFORE_UNIT.sub(_length, extent)
        counts += [int(last) - int(first) + 1 for first, last in _RANGE.findall(extent)]
    counts += map(int, _NUMBER.findall(" ".join(_SEQUENCES.findall(extent))))
    counts += map(int, _NUMBER.findall(" ".join(_AFTER_UNIT.findall(extent))))
    return _plausible(max(counts))


def _length(span: re.Match[str]) -> str:
    """An offprint has the pages of its span. A book whose numbering starts after its front matter has them all."""
    first, last = int(span[1]), int(span[2])
    return str(last - first + 1) if _FRONT_MATTER < first <= last else span[2]


def page_count(raw: str) -> int | None:
    """A number of pages that may stand without a unit.

    >>> page_count("310"), page_count("310 p."), page_count("0")
    (310, 310, None)
    """
    return _plausible(int(raw)) if raw.isdecimal() and len(raw) < 7 else pages(raw)


def height(size: str) -> int | None:
    """The height in millimetres; of a range, the greatest.

    >>> height("21 x 30 cm."), height("9.5 x 7.2 x 0.5 inches"), height("8°")
    (210, 241, None)
    """
    return _measures(size)[0]


def width(size: str) -> int | None:
    """The width in millimetres, if one is given.

    >>> width("21 x 30 cm."), width("21-30 cm")
    (300, None)
    """
    return _measures(size)[1]


@lru_cache(maxsize=8192)
def _measures(size: str) -> tuple[int | None, int | None]:
    found = _SIZE.search(size)
    if not found:
        return None, None
    scale = _MILLIMETRES[found[4]]
    high, wide = (round(float(raw.replace(",", ".")) * scale) for raw in (found[2] or found[1], found[3] or "0"))
    return _plausible(high), _plausible(wide)


def _plausible(number: int) -> int | None:
    return number if 0 < number <= _LARGEST else None
