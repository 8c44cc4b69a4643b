"""One normalizer for each identifier scheme. Each gives None for what is not a valid number."""

import re
from collections.abc import Callable
from functools import lru_cache

from stdnum.ean import calc_check_digit
from stdnum.iso7064 import mod_11_2
from stdnum.issn import calc_check_digit as issn_check_digit

_ISBN = re.compile(
    r"(?<![\dX])(?:97[89](?:[ -]?\d){10}|\d(?:[ -]?\d){8}[ -]?[\dX]|\d(?:[ -]?\d){7}[ -]?[\dX])(?!-?\d)", re.A
)
_ISBN_IN_ANY_CASE = re.compile(_ISBN.pattern, re.A | re.I)
_ISBN_SLIPS = str.maketrans("Olx‐‑‒–—", "01X-----", "".join(map(chr, range(0x300, 0x370))))
_ISSN = re.compile(r"(?<![\d-])(\d{4})[ -]?(\d{3}[\dX])(?![\d-])", re.A)
_LCCN = re.compile(r"([a-z]{0,3}\d\d|[a-z]{0,2}[12]\d{3})(?:-(\d{1,6})|(\d{6}))(?![\d-])", re.A)
_OCLC = re.compile(r"(?:\(ocolc\)|ocolc|oclc)?[ :#]*(?:ocl7|ocm|ocn|on)? ?0*([1-9]\d{0,11})", re.A)
_DOI = re.compile(r"(?:doi:? ?|(?:https?://)?(?:dx\.)?doi\.org/)?(10\.\d+(?:\.\d+)*/\S+)", re.A)
_IDN = re.compile(r"\d{8,9}[\dX]", re.A)
_ZDB = re.compile(r"(\d{1,9})-?([\dX])", re.A)
_OLD_GND = re.compile(r"[1-9]\d{0,7}-[\dX]", re.A)
_EAN = re.compile(r"0?(\d{13})|(\d{12})", re.A)
_ISMN = re.compile(r"(?:ISMN:?)?(?:M|9790)(\d{9})(?!\d)", re.A)
_ISNI = re.compile(r"\d{15}[\dX]", re.A)
_VIAF = re.compile(r"(?:VIAF)?([1-9]\d{0,21})", re.A)
_WIKIDATA = re.compile(r"Q[1-9]\d*", re.A)
_OPENLIBRARY = re.compile(r"OL(?<![^/]OL)[1-9]\d*[AMWL](?=$|[/.?])", re.A)  # At the start, or after a slash.
_DIGIT_VALUES = bytes.maketrans(b"0123456789", bytes(range(10)))

# A record often has one number three times: as an ISBN-10, an ISBN-13 and an EAN.
ean_check_digit: Callable[[str], str] = lru_cache(maxsize=1024)(calc_check_digit)


def isbn(raw: str) -> str | None:
    """The 13 digits of an ISBN or SBN, whatever is written around it.

    >>> isbn("1-85798-218-5 (pbk.) :"), isbn("1857982186")
    ('9781857982183', None)
    """
    if len(raw) in (10, 13) and raw.isdigit() and raw.isascii():
        return _isbn13(raw)
    found = isbns(raw)
    return found[0] if found else None


def isbns(raw: str) -> list[str]:
    """Every valid ISBN in the text.

    >>> isbns("0261102214 (v. 1) 9780261102217")
    ['9780261102217', '9780261102217']
    """
    found = _ISBN.findall(raw.upper()) or _ISBN.findall(raw.translate(_ISBN_SLIPS))
    return [number for written in found if (number := _isbn13(written.replace("-", "").replace(" ", "")))]


def isbns_with_sequels(raw: str) -> list[tuple[str, str]]:
    """Every valid ISBN, with the text from there to the next.

    >>> isbns_with_sequels("0261102214 (v. 1)")
    [('9780261102217', ' (v. 1)')]
    """
    numbers, sequels = _ISBN_IN_ANY_CASE.findall(raw), _ISBN_IN_ANY_CASE.split(raw)[1:]
    return [(number, sequel) for written, sequel in zip(numbers, sequels, strict=True) if (number := isbn(written))]


def _isbn13(digits: str) -> str | None:
    if len(digits) == 13:
        is_book = "978" <= digits < "9790" or "9791" <= digits < "980"  # 9790 is for printed music.
        return digits if is_book and ean_check_digit(digits[:12]) == digits[12] else None
    digits = digits.zfill(10)
    if mod11(digits[:9], -1) != digits[9] or digits == digits[0] * 10:  # Ten equal digits pass, and are filler.
        return None
    stem = "978" + digits[:9]
    return stem + ean_check_digit(stem)


def mod11(digits: str, sign: int) -> str:
    """The check character for up to nine digits, weighted 2, 3, 4... from the right.

    stdnum lacks the German National Library's numbers. An ISBN-10 has the same check, with `sign` -1.
    """
    a, b, c, d, e, f, g, h, i = digits.zfill(9).encode().translate(_DIGIT_VALUES)
    return "0123456789X"[sign * (10 * a + 9 * b + 8 * c + 7 * d + 6 * e + 5 * f + 4 * g + 3 * h + 2 * i) % 11]


def ean(raw: str) -> str | None:
    """The 13 digits of an EAN, or of a UPC, which is an EAN without its leading zero.

    >>> ean("4 006381 333931"), ean("0-36000-29145-2 (box)"), ean("4006381333932")
    ('4006381333931', '0036000291452', None)
    """
    found = _EAN.fullmatch(raw.partition("(")[0].replace("-", "").replace(" ", "").rstrip(".:;"))
    digits = found and (found[1] or f"0{found[2]}")
    return digits if digits and int(digits) and ean_check_digit(digits[:12]) == digits[12] else None


def ismn(raw: str) -> str | None:
    """The 13 digits of an ISMN.

    >>> ismn("M-2306-7118-7"), ismn("979-0-2306-7118-7 (score)"), ismn("M-2306-7118-8")
    ('9790230671187', '9790230671187', None)
    """
    found = _ISMN.match(raw.upper().replace("-", "").replace(" ", ""))
    return ean(f"9790{found[1]}") if found else None


def issn(raw: str) -> str | None:
    """An ISSN with its hyphen.

    >>> issn("ISSN 00249319 ;"), issn("0024-9318")
    ('0024-9319', None)
    """
    found = _ISSN.search(raw.upper())
    if not found or found[1] + found[2] == "00000000" or issn_check_digit(found[1] + found[2][:3]) != found[2][3]:
        return None
    return f"{found[1]}-{found[2]}"


def lccn(raw: str) -> str | None:
    """Normalize by LOC's rule; the letter prefix is part of the number.

    >>> lccn("n78-89035 //r85"), lccn("agr 62-298 Revised")
    ('n78089035', 'agr62000298')
    """
    if len(raw) == 8 and raw.isdigit() and raw.isascii():
        return raw
    text = _bare(raw) if "loc.gov" in raw or "(DLC)" in raw else raw
    found = _LCCN.match(text.replace(" ", "").replace("^", "").lower())
    return found[1] + (found[3] or found[2].zfill(6)) if found else None


def oclc(raw: str) -> str | None:
    """An OCLC number without prefix and leading zeros.

    >>> oclc("(OCoLC)ocm00284968 "), oclc("(OCoLC)fst01204155")
    ('284968', None)
    """
    found = _OCLC.fullmatch(raw.strip().lower())
    return found[1] if found else None


def doi(raw: str) -> str | None:
    """A DOI in lower case, since case does not count in one.

    >>> doi("https://doi.org/10.1000/ABC")
    '10.1000/abc'
    """
    found = _DOI.fullmatch(raw.strip().lower())
    return found[1] if found else None


def dnb(raw: str) -> str | None:
    """The number of a DNB record (IDN).

    >>> dnb("(DE-101)040992918"), dnb("040992917")
    ('040992918', None)
    """
    number = _bare(raw)
    return number if _IDN.fullmatch(number) and mod11(number[:-1], -1) == number[-1] else None


def zdb(raw: str) -> str | None:
    """The number of a serial in the German union catalogue of serials, with its hyphen.

    >>> zdb("(DE-600)2257587-x"), zdb("1886460"), zdb("188646-1")
    ('2257587-X', '188646-0', None)
    """
    found = _ZDB.fullmatch(_bare(raw))
    return f"{found[1]}-{found[2]}" if found and mod11(found[1], 1) == found[2] else None


def gnd(raw: str) -> str | None:
    """A GND id. Those with a hyphen have a check rule of their own.

    >>> gnd("https://d-nb.info/gnd/4074335-4"), gnd("(DE-588)11871791x"), gnd("4074335-5")
    ('4074335-4', '11871791X', None)
    """
    number = _bare(raw)
    if _OLD_GND.fullmatch(number):
        return number if mod11(number[:-2], 1) == number[-1] else None
    return dnb(number) if number.startswith(("1", "3")) else None


def viaf(raw: str) -> str | None:
    """A VIAF cluster number.

    >>> viaf("http://viaf.org/viaf/50566653/")
    '50566653'
    """
    found = _VIAF.fullmatch(_bare(raw))
    return found[1] if found else None


def isni(raw: str) -> str | None:
    """An ISNI without blanks.

    >>> isni("0000 0001 2281 955X"), isni("0000 0001 2281 9550")
    ('000000012281955X', None)
    """
    number = _bare(raw).replace("-", "").removeprefix("ISNI")
    return number if _ISNI.fullmatch(number) and mod_11_2.is_valid(number) else None


def orcid(raw: str) -> str | None:
    """An ORCID iD with its hyphens.

    >>> orcid("https://orcid.org/0000-0002-1825-0097")
    '0000-0002-1825-0097'
    """
    number = isni(raw)
    return number and "-".join(number[start : start + 4] for start in (0, 4, 8, 12))


def wikidata(raw: str) -> str | None:
    """A Wikidata item.

    >>> wikidata("http://www.wikidata.org/entity/Q7245")
    'Q7245'
    """
    number = _bare(raw)
    return number if _WIKIDATA.fullmatch(number) else None


def openlibrary(raw: str) -> str | None:
    """An Open Library id, from itself, its key or its address.

    >>> openlibrary("https://openlibrary.org/books/OL1M/A_title")
    'OL1M'
    """
    found = _OPENLIBRARY.search(raw.strip().upper())
    return found[0] if found else None


def _bare(raw: str) -> str:
    """The number in upper case, without an address or a prefix in round brackets."""
    if raw.isalnum():
        return raw.upper()
    last = raw.strip().rstrip("/.").removesuffix(".html").rpartition("/")[2]
    return last.rpartition(")")[2].replace(" ", "").upper()


SCHEMES: dict[str, Callable[[str], str | None]] = {
    normalizer.__name__: normalizer
    for normalizer in (isbn, issn, lccn, oclc, doi, dnb, gnd, viaf, isni, orcid, wikidata, openlibrary, ean, ismn)
}
