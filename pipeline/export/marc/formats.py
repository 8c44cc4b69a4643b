"""Merged records as MARCXML and as ISO 2709."""

import re
from collections.abc import Iterable, Sequence
from itertools import accumulate

from mappings.marc.kinds import AGENCY
from mappings.marc_record import SUBFIELD, MarcRecord
from pipeline.entity import Entity
from pipeline.errors import BibmillError
from pipeline.export.marc.merging import has_marc, merged_records
from pipeline.export.output import Output
from pipeline.workspace.workspace import Workspace
from producers.marc.directory import ENTRY, FIELD_END, LEADER, LONGEST

_NAMESPACE = 'xmlns="http://www.loc.gov/MARC21/slim"'
_HEAD = f'<?xml version="1.0" encoding="UTF-8"?>\n<!-- Merged by {AGENCY} -->\n<collection {_NAMESPACE}>\n'.encode()
_FIRST_RECORD = rb"\d{5}[ -~]{19}(\d{12})+\x1e[0-9a-f-]{36}\x1e%b\x1e" % AGENCY.encode()
_LONGEST_FIELD = 9_999
_TYPES = "Edition", "Series"


def marcxml(record: MarcRecord) -> str:
    """A merged record as one `record` element with its namespace, on one line."""
    pieces = [f"<record {_NAMESPACE}><leader>{record.leader}</leader>"]
    for tag, content in record.fields:
        if "&" in content or "<" in content or ">" in content:
            content = content.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
        if tag < "010":
            pieces.append(f'<controlfield tag="{tag}">{content}</controlfield>')
        else:
            pieces.append(f'<datafield tag="{tag}" ind1="{content[0]}" ind2="{content[1]}">')
            for part in content[3:].split(SUBFIELD):
                pieces.append(f'<subfield code="{part[0]}">{part[1:]}</subfield>')
            pieces.append("</datafield>")
    return "".join(pieces) + "</record>"


def iso_2709(record: MarcRecord) -> bytes:
    """A merged record in UTF-8. Raises `BibmillError` if it is past one of the format's limits."""
    body = "\x1e".join([content for _, content in record.fields]).encode()
    lengths = [len(content) + 1 for content in body.split(FIELD_END)]
    start = LEADER + ENTRY * len(lengths) + 1
    if (size := start + len(body) + 2) > LONGEST:
        raise _too_large(record, "its record", size, LONGEST)
    if (longest := max(lengths)) > _LONGEST_FIELD:
        raise _too_large(record, f"its field {record.fields[lengths.index(longest)][0]}", longest, _LONGEST_FIELD)
    entries = zip(record.fields, lengths, accumulate(lengths, initial=0), strict=False)
    # One number with a 1 before it is quicker to spell than two with their zeros.
    directory = "".join([tag + str(10**9 + length * 10**5 + offset)[1:] for (tag, _), length, offset in entries])
    return f"{size:05}{record.leader[5:12]}{start:05}{record.leader[17:]}{directory}\x1e".encode() + body + b"\x1e\x1d"


def _too_large(record: MarcRecord, what: str, size: int, limit: int) -> BibmillError:
    return BibmillError(
        f"{record.fields[0][1]}: {what} has {size:,} bytes, and ISO 2709 allows {limit:,}. "
        "Export with `--format marcxml`, as MARCXML has no such limit."
    )


def _write_marcxml(entities: Sequence[Entity], workspace: Workspace) -> Iterable[bytes]:
    return (f"{marcxml(record)}\n".encode() for record in merged_records(workspace, entities))


def _write_iso_2709(entities: Sequence[Entity], workspace: Workspace) -> Iterable[bytes]:
    return map(iso_2709, merged_records(workspace, entities))


MARCXML = Output(_write_marcxml, re.escape(_HEAD), _HEAD, b"</collection>\n", _TYPES, has_marc, keeps_links=True)
ISO_2709 = Output(_write_iso_2709, _FIRST_RECORD, types=_TYPES, takes=has_marc, keeps_links=True)
