"""Builds XML that is well-formed whatever the text, for SRU and OAI-PMH."""

import re

from lxml import etree

Element = etree._Element

_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_XSI = "http://www.w3.org/2001/XMLSchema-instance"


def root(namespace: str, name: str, **prefixes: str) -> Element:
    return etree.Element(f"{{{namespace}}}{name}", nsmap={None: namespace, **prefixes})  # type: ignore[dict-item]


def add(parent: Element, tag: str, text: object = None, /, **attributes: str) -> Element:
    """A child, in its parent's namespace unless the tag has one. Characters that XML cannot hold are replaced."""
    child = etree.SubElement(parent, tag if "{" in tag else f"{{{etree.QName(parent).namespace}}}{tag}", attributes)
    if text is not None:
        child.text = _NOT_XML.sub("\ufffd", str(text))
    return child


def located(element: Element, schema: str) -> Element:
    """The element, which now says where the schema of its namespace is."""
    element.set(f"{{{_XSI}}}schemaLocation", f"{etree.QName(element).namespace} {schema}")
    return element


def document(element: Element) -> bytes:
    return etree.tostring(element, xml_declaration=True, encoding="UTF-8")
