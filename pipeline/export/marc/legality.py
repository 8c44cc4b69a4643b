"""Makes a record legal in both ISO 2709 and MARCXML, whatever its sources held."""

import re

from mappings.marc.fields import non_filing, values_of
from mappings.marc_record import SUBFIELD, MarcRecord
from mappings.text import NON_SORT_START, composed

_FIELD_END = "\x1e"
_ILLEGAL = "\0-\x1f\ud800-\udfff\ufffe\uffff"
_SOUND = re.compile(f"(?:[0-9a-z ]{{2}}(?:\x1f[0-9a-z][^{_ILLEGAL}]++)++\x1e)*+")
_ILLEGAL_RUN = re.compile(f"[{_ILLEGAL}]+")
_NOT_ASCII = re.compile("[^ -~]")
_ODD_CODE = re.compile("[^0-9a-z]")
"""For a subfield or an indicator."""
_STRAY_MARK = re.compile("(\x1f.)(?=[\u0300-\u036f])")
"""An accent that opens a subfield would join its code."""
_FIXED_LENGTHS = {"006": 18, "008": 40}

_a = values_of("a")


def legal(record: MarcRecord) -> MarcRecord:
    """With a whole leader, control fields in ASCII, and data fields in NFC. The control fields must come first."""
    count = next((at for at, (tag, _) in enumerate(record.fields) if tag >= "010"), len(record.fields))
    controls, data = [(tag, _coded(tag, content)) for tag, content in record.fields[:count]], record.fields[count:]
    text = _FIELD_END.join([content for _, content in data]) + _FIELD_END
    if not _SOUND.fullmatch(text) or text.count(_FIELD_END) != len(data):
        data = [(tag, mended) for tag, content in data if (mended := _mended(content))]
    if not text.isascii():
        data = [each if each[1].isascii() else _composed(*each) for each in data]
    return MarcRecord(_leader(record.leader), [each for each in controls if each[1]] + data)


def _leader(given: str) -> str:
    """
    >>> _leader("01234c#m#_2200277Ii#4500")
    '00000nam a2200000Ii 4500'
    """

    def one_of(at: int, codes: str) -> str:
        return given[at] if given[at] in codes else codes[0]

    kind = one_of(6, "acdefgijkmoprt") + one_of(7, "mabcdis") + one_of(8, " a")
    levels = one_of(17, "u 1234578zIJKLM") + one_of(18, "u acin") + one_of(19, " abc")
    return f"00000n{kind}a2200000{levels}4500"


def _coded(tag: str, content: str) -> str:
    """A control field is read by position, so a blank takes the place of what does not belong."""
    length = _FIXED_LENGTHS.get(tag, len(content))
    return _NOT_ASCII.sub(" ", content).ljust(length)[:length]


def _mended(content: str) -> str:
    """Empty if no text is left. A code that MARC 21 does not allow, such as the DNB's $D, moves into a $9.

    >>> _mended("#1\\x1faTwo\\nlines\\x1fb\\x1f%odd")
    ' 1\\x1faTwo lines\\x1f9%:odd'
    """
    if _FIELD_END not in content and _SOUND.fullmatch(content + _FIELD_END):
        return content
    indicators, *parts = content.split(SUBFIELD)
    subfields = [
        SUBFIELD + _ODD_CODE.sub(r"9\g<0>:", _ILLEGAL_RUN.sub(" ", part[0])) + text
        for part in parts
        if (text := " ".join(filter(None, _ILLEGAL_RUN.split(part[1:]))))
    ]
    return _ODD_CODE.sub(" ", f"{indicators:2.2}") + "".join(subfields) if subfields else ""


def _composed(tag: str, given: str) -> tuple[str, str]:
    """An article with an accent gets shorter, and the indicator that counts its letters follows."""
    content = composed(_STRAY_MARK.sub(r"\1 ", given) if _STRAY_MARK.search(given) else given)
    if tag == "245" and content != given and (title := "".join(_a(content)[:1]))[:1] != NON_SORT_START:
        article = non_filing(tag, content, title)
        content = content if article.isascii() else f"{content[0]}{len(article)}{content[2:]}"
    return tag, content
