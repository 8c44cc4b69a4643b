"""Source records in brief, with enough to see why they were or were not joined."""

import json
import re
from collections.abc import Mapping
from typing import Any
from unicodedata import normalize

from bench.matching.records import control, fields, gnd_number, subfields
from mappings.marc_record import SUBFIELD, MarcRecord

_MAX_PART = 150
_MAX_FIELD = 240
_EVIDENCE = re.compile("010|02[0248]|035|1..|24[05]|25[045]|26.|300|362|440|490|53[34]|773")
_LINKAGE = re.compile(f"{SUBFIELD}[0-9][^{SUBFIELD}]*")


def cite_marc(key: str, record: MarcRecord) -> str:
    def text(codes: str, *tags: str) -> str:
        return "; ".join(" ".join(subfields(content, codes)) for content in fields(record, *tags))

    names = [
        " ".join([tag, *subfields(content, "abcdt"), *(f"[{role}]" for role in _roles(content)), gnd_number(content)])
        for tag, content in record.fields
        if tag in ("100", "110", "111", "700", "710", "711")
    ]
    fixed = control(record, "008")
    parts = {
        "title": text("anp", "245"),
        "subtitle": text("b", "245"),
        "uniform title": text("anpkl", "130", "240"),
        "730": text("anp", "730"),
        "by": text("c", "245"),
        "extent": text("a", "300"),
    }
    return _line(f"{key} {record.leader[6:8]} {fixed[7:11]} {fixed[35:38]}", parts, names)


def side_by_side(first: str, second: str, titles: Mapping[str, MarcRecord]) -> list[str]:
    """The fields that tell one edition from another: `=` marks those of both records, `<` and `>` those of one."""
    left, right = _evidence(titles[first]), _evidence(titles[second])
    marked = [
        *(f"= {line}" if line in right else f"< {line}" for line in left),
        *(f"> {line}" for line in right if line not in left),
    ]
    return [f"{first} {second}", *(f"  {line}" for line in sorted(marked, key=lambda line: line[2:5]))]


def _evidence(record: MarcRecord) -> list[str]:
    fixed = control(record, "008")
    lines = [f"008 {record.leader[6:8]} {fixed[6:15]} form {fixed[23:24]} {fixed[35:38]}"]
    for tag, content in record.fields:
        # Of the system numbers, only OCLC's means something to another library.
        if _EVIDENCE.fullmatch(tag) and (tag != "035" or re.search("OCoLC|oc[mn]", content)):
            text = _LINKAGE.sub("", content[2:]).removeprefix(f"{SUBFIELD}a").replace(SUBFIELD, "$")
            lines.append(f"{tag} {normalize('NFC', text)[:_MAX_FIELD]}")
    return list(dict.fromkeys(lines))


def cite_open_library(key: str, lines: Mapping[str, bytes]) -> str:
    record = _document(lines[key])
    names = []
    for author in (each["key"].rpartition("/")[2] for each in record.get("authors", ())):
        line = lines.get(f"openlibrary:{author}")
        names.append(f"{author} {_document(line).get('name', '') if line else '(no record)'}")
    parts = {
        "title": record.get("title", ""),
        "subtitle": record.get("subtitle", ""),
        "uniform title": "; ".join(record.get("work_titles", ())),
        "by": record.get("by_statement", ""),
        "work": " ".join(work["key"] for work in record.get("works", ())),
    }
    return _line(f"{key} {record.get('publish_date', '')}", parts, names)


def _document(line: bytes) -> Any:
    return json.loads(line.split(b"\t")[4])


def _roles(content: str) -> list[str]:
    return subfields(content, "4") or subfields(content, "e")


def _line(start: str, parts: dict[str, str], names: list[str]) -> str:
    stated = [f"{name}: {value[:_MAX_PART]}" for name, value in parts.items() if value]
    return " | ".join([start, *stated, "; ".join(name.strip() for name in names) or "no names"])
