"""Writes MARC records, and cuts a file of them apart again. pymarc would take longer than the benchmark."""

from collections.abc import Iterator
from typing import IO
from xml.sax.saxutils import escape

from mappings.marc_record import SUBFIELD, MarcRecord

XML_START = b'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n'
XML_END = b"</collection>\n"


def iso2709(record: MarcRecord) -> bytes:
    directory, contents, offset = [], [], 0
    for tag, text in record.fields:
        content = text.encode() + b"\x1e"
        directory.append(f"{tag}{len(content):04}{offset:05}")
        contents.append(content)
        offset += len(content)
    base = 24 + 12 * len(directory) + 1
    leader = f"{base + offset + 1:05}{record.leader[5:9]}a22{base:05}{record.leader[17:]}"
    return b"".join([f"{leader}{''.join(directory)}\x1e".encode(), *contents, b"\x1d"])


def marcxml(record: MarcRecord) -> bytes:
    """Indented, as LOC's and DNB's dumps are."""
    lines = ["<record>", f"  <leader>{record.leader}</leader>"]
    for tag, text in record.fields:
        if tag < "010":
            lines.append(f'  <controlfield tag="{tag}">{escape(text)}</controlfield>')
            continue
        indicators, *subfields = escape(text).split(SUBFIELD)
        lines.append(f'  <datafield tag="{tag}" ind1="{indicators[0]}" ind2="{indicators[1]}">')
        lines += [f'    <subfield code="{subfield[0]}">{subfield[1:]}</subfield>' for subfield in subfields]
        lines.append("  </datafield>")
    return "\n".join([*lines, "</record>\n"]).encode()


def split_iso2709(file: IO[bytes]) -> Iterator[bytes]:
    while length := file.read(5):
        yield length + file.read(int(length) - 5)


def split_marcxml(file: IO[bytes]) -> Iterator[bytes]:
    file.seek(len(XML_START))
    end, rest = b"</record>\n", b""
    while block := file.read(1 << 20):
        *records, rest = (rest + block).split(end)
        yield from (record + end for record in records)
