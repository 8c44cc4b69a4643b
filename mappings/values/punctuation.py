"""Taking ISBD punctuation off, parting a text by it, and putting plain punctuation back."""

import re

from mappings.tables import words

_SEPARATORS = " ,:;/=،؛"
_ABBREVIATIONS = words("punctuation", "abbreviations")
_STATES = words("punctuation", "states")
_LETTERED = words("punctuation", "lettered")
_RULERS = words("punctuation", "rulers")
# A lone letter, with any marks that NFC could not compose; or the end of "U.S.", "Ph.D.", "J.-P." and "224p."
_INITIAL = re.compile(r"(?:^|[.\-\[(])[^\W\d_][\u0300-\u036f\ufe20-\ufe2f]*$|\.[^\W\d_]{2}$|\d[pv]$")
_BRACKETS = re.compile(r"(\[[^\[\]]*\])|[\[\]]")
_ENTRY_BREAK = re.compile(r"(?<!\d)--+|--+(?!\d)|\. ?[–—] | — ")


def trim_punctuation(text: str) -> str:
    """Remove ISBD marks and enclosing brackets. An initial or an abbreviation keeps its stop.

    >>> [trim_punctuation(t) for t in ("The hobbit :", "[London] ;", "Tolkien, J. R. R.,", "Poems.", "Holt & Co.")]
    ['The hobbit', 'London', 'Tolkien, J. R. R.', 'Poems', 'Holt & Co.']
    """
    text = text.strip(_SEPARATORS)
    if text[-1:] == "." and not _keeps_stop(text):
        text = text[:-1].rstrip(_SEPARATORS)
    if ("[" in text or "]" in text) and (bare := _unbracketed(text)) != text:
        return trim_punctuation(bare)
    return text


def trim_separators(text: str) -> str:
    """Like `trim_punctuation`, for records without ISBD punctuation, where a stop belongs to the text.

    >>> trim_separators("[Kirchengem.]")
    'Kirchengem.'
    """
    text = text.strip(_SEPARATORS)
    return _unbracketed(text) if "[" in text or "]" in text else text


def entries(text: str) -> list[str]:
    """Two hyphens part the entries of a table of contents, except between numbers.

    >>> entries("The ferry.--The war, 1914--1918 -- The mill.")
    ['The ferry', 'The war, 1914--1918', 'The mill']
    """
    return list(filter(None, map(trim_punctuation, _ENTRY_BREAK.split(text))))


def then(first: str, second: str) -> str:
    """Join with a stop, unless the first part has an ending of its own.

    >>> then("Twain, Mark, 1835-1910", "Roughing it"), then("Eco, Umberto, 1932-", "Baudolino")
    ('Twain, Mark, 1835-1910. Roughing it', 'Eco, Umberto, 1932- Baudolino')
    """
    if not (first and second):
        return first or second
    return f"{first} {second}" if first[-1] in ".?!-" else f"{first}. {second}"


def _keeps_stop(text: str) -> bool:
    before, _, word = text[:-1].rpartition(" ")
    word = word.lower()
    if word.isalpha():
        if len(word) == 1:
            is_letter = word != word.upper() or word < "\u3000"  # One ideograph is a whole word.
            earlier, _, last = before.lower().rpartition(" ")
            is_numeral = word in "ivx" and last in _RULERS and not earlier.endswith(",")
            return is_letter and not is_numeral and last not in _LETTERED
        return word in _ABBREVIATIONS or (word in _STATES and before[-1:] == ",")
    if word[-1:].isdecimal():  # Many headings end in a year.
        return False
    return text.endswith("...") or bool(_INITIAL.search(word)) or word.rpartition("-")[2].lstrip("[(") in _ABBREVIATIONS


def _unbracketed(text: str) -> str:
    """Drop a pair of brackets around the whole, and the half of a pair that began or ends in another subfield."""
    if text[0] == "[" and text.find("]") == len(text) - 1:
        text = text[1:-1]
    return _BRACKETS.sub(lambda found: found[1] or "", text)
