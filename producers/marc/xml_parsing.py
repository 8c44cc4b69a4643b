"""The careful way through MARCXML: one record at a time through lxml, with its text mended first."""

import re
from html.entities import html5

from lxml import etree

from mappings.marc_record import SUBFIELD, MarcRecord
from producers.charsets import decode_utf8
from producers.errors import NOT_MARC, DamageError
from producers.marc import oai
from producers.marc.mending import Fields, finished, mended, whole_tag

_Element = etree._Element

# A record is cut out of its document, so it has no DTD that could define an entity, and no namespaces either.
_OPAQUE = r"<!\[CDATA\[.*?\]\]>|<!--.*?-->"
_TAG = re.compile(rf"{_OPAQUE}|<(/?)(?:[A-Za-z_][\w.-]*:)?([A-Za-z_][\w.-]*)((?:\s[^<>]*)?/?>)", re.DOTALL)
_QUALIFIED = re.compile(r"""\s(?:xmlns|[\w.-]+:[\w.-]+)\s*=\s*(?:"[^"]*"|'[^']*')""")
_FORBIDDEN = re.compile(r"[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_SPECIAL = re.compile(rf"{_OPAQUE}|&(?:#(\d{{1,7}});|#x([0-9A-Fa-f]{{1,6}});|(\w+;))?|<(?![A-Za-z_/!?])", re.DOTALL)
_PREDEFINED = ("amp;", "lt;", "gt;", "quot;", "apos;")
_STAND_IN = "\U0010fffd"
"""Takes a forbidden character's place through the parser, so that it is then mended as in any other format."""


def read_carefully(raw: bytes, repairs: set[str]) -> MarcRecord:
    root = _parsed(decode_utf8(raw, repairs), repairs)
    if (packed := root.findtext("recordData", "").strip()).startswith("<"):
        # SRU's recordPacking=string.
        root = _parsed(re.sub(r"^<\?xml[^>]*>", "", packed), repairs)
    record = next((element for element in root.iter("record") if element.find("leader") is not None), None)
    header = root.find("header[@status='deleted']")
    marc = None if record is None else _marc(record, repairs)
    if header is not None:
        sets = [element.text or "" for element in header.iter("setSpec")]
        return oai.deletion(
            header.findtext("identifier", "").strip(), header.findtext("datestamp", ""), sets, marc, repairs
        )
    if marc is None:
        raise _no_marc(root)
    return marc


def _parsed(text: str, repairs: set[str]) -> _Element:
    text = _SPECIAL.sub(lambda found: _escaped(found, repairs), _FORBIDDEN.sub(_STAND_IN, text))
    text = _TAG.sub(lambda tag: f"<{tag[1]}{tag[2]}{_QUALIFIED.sub('', tag[3])}" if tag[2] else tag[0], text)
    if "<header" in text and "<metadata" in text and "</metadata>" not in text:
        # Framing ends at the inner record's end tag.
        text += "</collection>" * ("<collection" in text) + "</metadata></record>"
    elif text.rstrip().endswith("</datafield>") and text.startswith("<record"):
        text += "</record>"
        repairs.add("missing terminator")
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    try:
        return etree.fromstring(text, parser)
    except etree.XMLSyntaxError as error:
        if "depth" in error.msg:
            raise DamageError("too deep", "the XML is nested deeper than any record") from None
        raise DamageError("malformed XML", f"the XML is malformed: {error.msg} of the record") from None


def _escaped(found: re.Match[str], repairs: set[str]) -> str:
    decimal, hexadecimal, name = found.groups()
    if decimal or hexadecimal:
        code = int(decimal) if decimal else int(hexadecimal, 16)
        legal = code < 0x110000 and not 0xD800 <= code <= 0xDFFF and not _FORBIDDEN.match(chr(code))
        return found[0] if legal else _STAND_IN if code < 0x20 else "\ufffd"
    if name in _PREDEFINED or found[0].startswith("<!"):
        return found[0]
    if name and name not in html5:
        raise DamageError("XML entity", f"the record uses the entity &{name} and entities are never expanded")
    repairs.add("unescaped & or <, or an HTML entity")
    return "".join(f"&#{ord(character)};" for character in (html5[name] if name else found[0]))


def _marc(record: _Element, repairs: set[str]) -> MarcRecord:
    if len(record.findall("leader")) > 1:
        raise DamageError("bad leader", "the record has several leaders, so two records have run together")
    if record.find("subfield") is not None:
        raise DamageError("bad field", "a subfield stands outside any field")
    fields: Fields = []
    for element in record.iter("controlfield", "datafield"):
        tag = whole_tag(element.get("tag", "").strip(), repairs)
        if len(tag) != 3:
            raise DamageError("bad field", f"a field has the tag {tag[:20]!r}")
        fields.append((tag, _text(element) if element.tag == "controlfield" else _subfields(element)))
    return finished(record.findtext("leader", "").replace(_STAND_IN, " "), mended(fields, repairs), repairs)


def _subfields(field: _Element) -> str:
    indicators = f"{field.get('ind1', ''):1.1}{field.get('ind2', ''):1.1}".replace(_STAND_IN, " ")
    parts = [f"{subfield.get('code', ''):1.1}{_text(subfield)}" for subfield in field.iterchildren("subfield")]
    return SUBFIELD.join([indicators + (field.text or "").strip(), *parts])


def _text(element: _Element) -> str:
    text = "".join(map(str, element.itertext())) if len(element) else element.text or ""
    return text.replace(_STAND_IN, "\0")


def _no_marc(root: _Element) -> DamageError:
    if (diagnostic := root.find(".//diagnostic")) is not None:
        words = "; ".join(filter(None, (str(text).strip() for text in diagnostic.itertext())))
        return DamageError("SRU diagnostic", f"the server sent a diagnostic in the record's place: {words}")
    if root.find(".//datafield") is not None or root.find(".//controlfield") is not None:
        return DamageError("bad leader", "the record has no leader")
    return (
        DamageError(NOT_MARC, "the record holds no MARCXML")
        if len(root)
        else DamageError("not a record", "the record is empty")
    )
