"""Mnemonic text, as MARCMaker and MarcEdit write it: `=245  10$aTitle`, one field a line."""

import re
import tomllib
from collections.abc import Iterator
from functools import cache
from importlib.resources import files

from mappings.marc_record import SUBFIELD, MarcRecord
from producers.errors import DamageError, DumpError
from producers.format import Chunks, Format, Frame, Run
from producers.marc import marc8
from producers.marc.mending import Fields, finished, mended
from producers.streams import BLANKS, cut_at

_START = re.compile(rb"=(?:LDR|000)[ \t]+[\d\\ ]{5}")
_FIELD = re.compile(r"[ \t]*=(\w{3})(?:  |[ \t]|$)(.*)", re.DOTALL)
_MNEMONICS = re.compile(r"(?:\{\w+\})+[^{\x1f]?")
_NUMBER = re.compile(rb"=001 +(.{1,60})")
_BLANK_LINES = re.compile(rb"\n\s*\n(?==001)")


def _recognizes(head: bytes) -> bool:
    # A README may quote a record, but does not begin with one.
    return bool(_START.search(head)) and bool(re.match(rb"\s*(#.*\s*)*=\w{3}\s", head))


def _cut(chunks: Chunks, size: int) -> Iterator[Run]:
    for data, last in cut_at(chunks, size, _last_start):
        if last and not data.rstrip(b" \0\x1a").endswith(b"\n") and not _is_whole(data):
            raise DumpError(
                "the file ends in the middle of a record. Download it again or, if it is whole, end its last line."
            )
        yield data, len(_START.findall(data))


def _last_start(data: bytes) -> int:
    """Where the last record starts, unless it is the first."""
    starts = [found.start() for found in _START.finditer(data)]
    return starts[-1] if len(starts) > 1 else 0


def _is_whole(raw: bytes) -> bool:
    """Nothing marks a record's end, so all that can tell is the length in its leader."""
    try:
        leader, fields = _read(next(_split(raw))[1], set())
    except DamageError:
        return False
    length = 26 + sum(13 + len(content.encode()) for _, content in fields)
    return bool(fields) and len(fields[-1][1]) > 4 and not (leader[:5].isdigit() and length < int(leader[:5]))


def _split(data: bytes) -> Iterator[Frame]:
    starts = [found.start() for found in _START.finditer(data)]
    if re.search(rb"(?m)^=", data[: starts[0]] if starts else data):
        yield 0, data[: starts[0]] if starts else data, ""
    for offset, (start, end) in enumerate(zip(starts, [*starts[1:], len(data)], strict=False)):
        # After a blank line, a 001 starts a record that has lost its leader.
        for raw in _BLANK_LINES.split(data[start:end]) if data.count(b"\n=001", start, end) > 1 else [data[start:end]]:
            yield offset, raw.removesuffix(b"\xef\xbb\xbf").rstrip(BLANKS), ""


def _read(raw: bytes, repairs: set[str]) -> MarcRecord:
    delimited = raw.replace(b"$", b"\x1f").replace(b"\x1b\x1f", b"\x1b$")
    lines = marc8.decode(delimited, repairs, labelled=raw[15:16] != b"a").split("\n")
    (tag, leader), *rest = _fields(lines)
    if tag not in ("LDR", "000") or any(tag == "LDR" for tag, _ in rest):
        raise DamageError("bad leader", "the record does not have one leader, on its first line")
    fields = [(tag, _content(tag, content)) for tag, content in rest]
    return finished(leader.replace("\\", " "), mended(fields, repairs), raw, repairs)


def _fields(lines: list[str]) -> Fields:
    fields: Fields = []
    for line in (line.rstrip("\r") for line in lines if line.strip()):
        if found := _FIELD.match(line):
            fields.append((found[1], found[2]))
        elif fields and not line.startswith("="):
            fields[-1] = fields[-1][0], f"{fields[-1][1]}\n{line}"
        else:
            raise DamageError("bad field", f"the line {line[:40]!r} does not start with a tag")
    return fields


def _content(tag: str, content: str) -> str:
    """A backslash stands for a blank in control fields and indicators."""
    if tag < "010":
        content = content.replace("\\", " ").replace(SUBFIELD, "$")
    else:
        content = content[:2].replace("\\", " ") + content[2:]
    return _MNEMONICS.sub(_spelled_out, content) if "{" in content else content


def _spelled_out(found: re.Match[str]) -> str:
    """Mnemonics name MARC-8 bytes, so a diacritic comes before its letter."""
    names, _, letter = found[0][1:].rpartition("}")
    text = "".join(_character(name) for name in names.split("}{"))
    return marc8.marks_behind(text + letter)


def _character(name: str) -> str:
    if name in _names():
        return marc8.character(_names()[name])
    if re.fullmatch("[89A-F][0-9A-F]", name):
        return marc8.character(int(name, 16))
    return f"{{{name}}}"


@cache
def _names() -> dict[str, int]:
    return tomllib.loads(files(__package__).joinpath("mnemonics.toml").read_text(encoding="utf-8"))


def _identify(raw: bytes) -> str:
    return found[1].decode(errors="replace").strip("\\ \r") if (found := _NUMBER.search(raw)) else ""


MNEMONIC = Format(name="mnemonic", recognizes=_recognizes, cut=_cut, split=_split, read=_read, identify=_identify)
