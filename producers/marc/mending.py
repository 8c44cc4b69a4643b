"""Repairs that a MARC record can need in any serialization."""

import re
import sys
from operator import itemgetter
from unicodedata import normalize

from mappings.marc_record import SUBFIELD, MarcRecord
from producers.errors import UNIMARC, DamageError
from producers.marc.garbling import restored, seems_garbled

Fields = list[tuple[str, str]]

_SQUEEZED = re.compile(r"(\d{5}[a-z]{2}[a-z]?) ?([a ]?)22(\d{5})(.{0,3}?)45..")
_REFERENCE = re.compile(r"&#x([0-9A-Fa-f]{2,6});")
_CONTROLS = re.compile(r"[\0-\x08\x0b\x0c\x0e-\x1e\ufffe\uffff]")
_UNPRINTABLE = re.compile(r"[\0-\x1e\ufffe\uffff]")
_LINE_BREAKS = re.compile(r" *[\r\n]\s*")
_STATUSES, _AUTHORITY_STATUSES = "ncdap", "osx"
_content = itemgetter(1)
_ODD_CODE = re.compile("\x1f([\xc0-\u024f\u0430-\u044f])")
_LOOK_ALIKES = str.maketrans("асеорху", "aceopxy")
_CODED_DATA = re.compile(r"..\x1fa\d{8}[a-z]")


def finished(leader: str, fields: Fields, repairs: set[str]) -> MarcRecord:
    """The last step of every reader. For a sound record it costs a few scans of the text."""
    if len(leader) != 24:
        if _SQUEEZED.fullmatch(leader.strip()):
            fields = [(tag, _trusted(content) if tag == "008" else content) for tag, content in fields]
        leader = _whole_leader(leader)
        repairs.add("leader of the wrong length")
    if not _has_known_status(leader):
        repairs.add("unknown record status in leader/05, read as live")
    if leader[20:24] != "4500":
        _refuse_unimarc(fields)
    text = "".join(map(_content, fields))
    if "&" in text and "&#x" in text:
        # The standard way to put a character in MARC-8 that it lacks, and converters leave it in UTF-8.
        fields = [(tag, _REFERENCE.sub(_referenced, content)) for tag, content in fields]
    if seems_garbled(text):
        fields = [(tag, restored(content, repairs)) for tag, content in fields]
        text = "".join(map(_content, fields))
    if not text.isascii() and _ODD_CODE.search(text):
        fields = [(tag, _ODD_CODE.sub(_plain_code, content)) for tag, content in fields]
        repairs.add("subfield code that is no plain letter")
    if "\ufe20" in text or "\ufe22" in text:
        fields = [(tag, _with_whole_marks(content)) for tag, content in fields]
    return MarcRecord(leader, fields)


def whole_tag(tag: str, repairs: set[str]) -> str:
    """A tag that was taken for a number has lost its leading zero. One digit alone leaves too much open."""
    if len(tag) == 2 and tag.isascii() and tag.isdigit():
        repairs.add("tag without its leading zero")
        return tag.zfill(3)
    return tag


def _plain_code(found: re.Match[str]) -> str:
    """The letter under an accent, or the one that a Cyrillic letter looks like. Any other starts the text of an $a."""
    letter = normalize("NFD", found[1])[0].translate(_LOOK_ALIKES)
    return SUBFIELD + (letter if "a" <= letter <= "z" else f"a{found[1]}")


def _with_whole_marks(text: str) -> str:
    """A mark over two letters comes in halves from MARC-8, and either way in UTF-8."""
    return text.replace("\ufe20", "\u0361").replace("\ufe22", "\u0360").replace("\ufe21", "").replace("\ufe23", "")


def _has_known_status(leader: str) -> bool:
    return leader[5] in _STATUSES or (leader[6] == "z" and leader[5] in _AUTHORITY_STATUSES)


def _trusted(coded: str) -> str:
    """A fixed field whose blanks were squeezed has its codes in place only up to the first one."""
    return coded if len(coded) >= 40 else coded.partition(" ")[0]


def mended(fields: Fields, repairs: set[str]) -> Fields:
    """Fields without control characters, each data field with two indicators before its first subfield."""
    if _UNPRINTABLE.search("".join(map(_content, fields))):
        fields = [(tag, _printable(tag, content, repairs)) for tag, content in fields]
    return [
        (tag, content if content.find(SUBFIELD) == 2 or tag < "010" else _with_indicators(tag, content, repairs))
        for tag, content in fields
    ]


def _printable(tag: str, content: str, repairs: set[str]) -> str:
    if _CONTROLS.search(content):
        # A control field is read by position, and some of these characters stand for a line break.
        content = _CONTROLS.sub(lambda found: " " if tag < "010" or found[0] in "\v\f" else "", content)
        repairs.add("control characters")
    if "\n" in content or "\r" in content:
        content = SUBFIELD.join(map(_unwrapped, content.split(SUBFIELD)))
        repairs.add("line breaks in a field")
    return content


def _with_indicators(tag: str, content: str, repairs: set[str]) -> str:
    if not tag.isdigit() and SUBFIELD not in content:
        return content  # A system's own control field, such as Aleph's FMT.
    start, mark, rest = content.partition(SUBFIELD)
    if len(start.rstrip()) > 3:
        repairs.add("text outside any subfield, read as $a")
        return f"{start[:2]}{SUBFIELD}a{start[2:]}{mark}{rest}"
    if len(start) != 2:
        repairs.add("missing or surplus indicators")
    return f"{start:2.2}{mark}{rest}"


def _unwrapped(text: str) -> str:
    return " ".join(filter(None, _LINE_BREAKS.split(text)))


def _whole_leader(leader: str) -> str:
    """Put back the blanks that an editor has squeezed out, or the ends that it has trimmed.

    >>> _whole_leader("00000nz a2200000o 4500"), _whole_leader("00714cam a2200205 a")
    ('00000nz  a2200000o  4500', '00714cam a2200205 a 4500')
    """
    leader = leader.strip()
    if found := _SQUEEZED.fullmatch(leader):
        start, encoding, base, levels = found.groups()
        return f"{start:9}{encoding:1}22{base}{levels:3}4500"
    if not leader[:1].isdigit():
        leader = f"00000{leader}"
    if not re.match(r"\d{5}[a-z ][a-z]", leader):
        raise DamageError("bad leader", f"the leader {leader[:40]!r} does not tell the record's status and type")
    return f"{leader:20.20}4500"


def _refuse_unimarc(fields: Fields) -> None:
    tags = dict(fields)
    if "008" not in tags and "245" not in tags and ("200" in tags or _CODED_DATA.match(tags.get("100", ""))):
        raise DamageError(UNIMARC, "the record is UNIMARC, not MARC 21")


def _referenced(found: re.Match[str]) -> str:
    code = int(found[1], 16)
    return chr(code) if 0x20 <= code <= sys.maxunicode and not 0xD800 <= code <= 0xDFFF else found[0]
