"""A data field as text: two indicators, then subfields."""

import re
from collections.abc import Callable
from unicodedata import normalize

from mappings.marc_record import SUBFIELD
from mappings.text import NON_SORT_END, NON_SORT_START, clean, with_not_signs_as_marks

# Which indicator counts the characters that do not file. An authority's 130 has it second.
_NON_FILING = {"130": (0, 1), "630": (0,), "730": (0,), "740": (0,)} | dict.fromkeys(
    ("222", "240", "242", "243", "245", "430", "440", "530", "830"), (1,)
)
# Alma's and hbz's non-sort marks. Around a longer text, or a whole subfield, they are quotation marks.
_BRACKETED_NON_SORT = re.compile("(?!(?<=\x1f.)<<[^<>]*>>[ .,:;/]*(?:\x1f|$))<<([^<>\x1f]{1,10})>>")
_STRAY_MARK = re.compile("(\x1f.)[\u0300-\u036f]+")


def clean_field(content: str) -> str:
    """The field with clean NFC text. An accent that opens a value would join the subfield's code, and goes."""
    if "<" in content and "<<" in content:  # One character is found much faster than two.
        content = _BRACKETED_NON_SORT.sub(rf"{NON_SORT_START}\1{NON_SORT_END}", content)
    if not content.isascii():
        if "¬" in content:
            content = with_not_signs_as_marks(content)
        return content[:2] + clean(_STRAY_MARK.sub(r"\1", content[2:]) if _STRAY_MARK.search(content) else content[2:])
    if "  " in content[1:] or not content.replace(SUBFIELD, "").isprintable():
        return content[:2] + clean(content[2:])
    return content


def values_of(codes: str) -> Callable[[str], list[str]]:
    """A function that gives a field's values with these codes, in order and without outer blanks.

    >>> values_of("ac")("10\\x1faEmma /\\x1fb\\x1fc Jane Austen ")
    ['Emma /', 'Jane Austen']
    """
    code = re.escape(codes) if len(codes) == 1 else f"[{re.escape(codes)}]"
    return re.compile(f"\x1f{code} *([^\x1f]*[^\x1f ])").findall


subfields: Callable[[str], list[tuple[str, str]]] = re.compile("\x1f([a-z]) *([^\x1f]*[^\x1f ])").findall
"""The code and value of each subfield that has a letter for its code."""


def non_filing(tag: str, content: str, title: str) -> str:
    """The start of a title that does not file, by its marks or by the field's indicator.

    >>> non_filing("245", "14", "The hobbit"), non_filing("245", "14", "Theory"), non_filing("245", "14", "Hē polis")
    ('The ', '', 'Hē ')
    """
    if title[:1] == NON_SORT_START:
        return title[1:].partition(NON_SORT_END)[0]
    for position in _NON_FILING.get(tag, ()):
        if "0" < (count := content[position : position + 1]) <= "9":
            # Accents should count as characters, and often do not. A count that ends inside a word is wrong.
            for text in (title,) if title.isascii() else (normalize("NFD", title), title):
                article = text[: int(count)]
                if article != text and (article[-1] in " '’ʼ-\"[(.¿¡" or text[len(article)] == " "):
                    return normalize("NFC", article)
    return ""
