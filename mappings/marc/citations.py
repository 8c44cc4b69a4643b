"""The titles that an authority record cites as its person's or body's own."""

import re

from mappings.marc.fields import values_of
from mappings.text import without_marks
from mappings.values.punctuation import trim_punctuation

_citations, _findings = values_of("a"), values_of("b")

_DATED = re.compile(r"(.+)(?:,(?: [A-Z]\w+\.?(?: \d\d?,)?)? ?|\.\.\. ?|\. - |\] )\[?(?:[cp©℗]|ca\. )?\d{4}\b.*")
_GERMAN_DATES = re.compile(r"\. - .*")
_OWN = re.compile(r"(?:His|Her|Their|Its|(?:The a|A)uthor's):? ")
_FORENAME = r"[^\s,.a-z][^\s,.]*"
_MAIN_ENTRY = re.compile(
    rf"[^,.:]{{2,30}}, (?:{_FORENAME} ){{0,2}}{_FORENAME}"
    r"(?:\.(?:[ -]?[^\W\d]\.)*(?: \([^()]+\))?(?:, \d{4}-(?:\d{4}\.)?)?|, \d{4}-(?:\d{4}\.)?) (?=\S)"
)
_GERMAN_MAIN_ENTRY = re.compile(r"[^,:]{2,30}, [^\s,:a-z][^,:]{0,30}: ")
_AFTER_TITLE_PROPER = re.compile(r" ?: | [/=;] | \[| ?\.\.\.|\*")
_ON_THE_ITEM = re.compile(
    r"(?i)[^(]*\b(?:t\. ?p\b|title|e?cip\b|cover|colophon|caption|jacket|spine|label|container|credit|titelbl|vorlage)"
)
_NO_PUBLICATION = re.compile(
    r"(?i)web ?(?:site|page)|home ?page|https?:|wikipedia|data ?base,|\b(?:www|viewed|e-?mail|phone|oclc|viaf)\b"
)
_PERSONAL_SOURCE = re.compile(
    r"(?i)(?:\S+ )?(?:letter|info\w*\.?) (?:from|to)\b|\S+ (?:blog|c\.?v\.?|r[eé]sum[eé]|obituary),"
)
_REFERENCE_WORK = re.compile(
    r"(?i)who'?s? (?:is |was )?who|\bdict|dizionario|dicci?onario|lexi[ck]|enc[iy][ck]lop|bio(?:-?biblio)?gra"
    r"|\bdirectory|bibliogra|catalog|katalog|contemporary authors|\bgrove\b|kürschner|wer ist wer"
)


def cited_title(tag: str, content: str) -> str:
    r"""The title proper in a 672, or in a 670 that cites a publication which the name had a part in.

    >>> cited_title("670", "  \x1faHer Winter ferries, c1990:\x1fbp. 3"), cited_title("670", "  \x1faWho's who, 1990")
    ('Winter ferries', '')
    """
    citation = without_marks("".join(_citations(content)[:1])).strip()
    if tag != "670":
        return _title(_GERMAN_DATES.sub("", citation), _GERMAN_MAIN_ENTRY)
    if not _is_own(citation, _findings(content)):
        return ""
    if _NO_PUBLICATION.search(citation) or _PERSONAL_SOURCE.match(citation):
        return ""
    dated = _DATED.fullmatch(citation)
    main_entry = _OWN if _OWN.match(citation) else _GERMAN_MAIN_ENTRY if ". - " in citation else _MAIN_ENTRY
    return _title(dated[1] if dated else citation, main_entry)


def _is_own(citation: str, findings: list[str]) -> bool:
    """A reference work has the name in an entry, and a book of one's own has it on the title page or the like."""
    if _OWN.match(citation):
        return True
    if findings:
        return bool(_ON_THE_ITEM.match(findings[0]))
    return bool(_DATED.fullmatch(citation)) and not _REFERENCE_WORK.search(citation)


def _title(citation: str, main_entry: re.Pattern[str]) -> str:
    start = found.end() if (found := main_entry.match(citation)) else 0
    return trim_punctuation(_AFTER_TITLE_PROPER.split(citation[start:])[0])
