"""How the log stores a decision and its keys in few bytes. Any change here is a new format of the log."""

import re
import sqlite3
import zlib

_HEX = re.compile(r"(?:[0-9a-f]{2})+")
_UUID = re.compile(r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}")

_PHRASES = (
    b'"invalid_identifiers":{"isbn":["978"]},"see_also":["undifferentiated":true,"gender":"female","summary":"'
    b'"part_number":"","part_name":"","level":"volume","extra":{"changes":[{"field":"","old":"new":"follows":"'
    b'"note":"","detail":"","edited":["base":"provenance":{"name":"openlibrary:OL","openlibrary":["OL'
    b'"aliases":["","variants":["","sort_titles":["","edition_statement":"1. Auflage","format":"ebook",'
    b'"identifiers":{"gnd":["","viaf":["","wikidata":["Q","lcnaf":["n","lccn":["","oclc":["","dnb":["1'
    b'"],"isbn":["9783"]},"kind":"book","title":"","subtitle":"","responsibility":"","places":["New York"],'
    b'"release_date":"20","year":19,"languages":["ger"],"extent":" Seiten p.","pages":,"height_mm":2,"width_mm":1,'
    b'"format":"print","binding":"paperback","hardcover","call_numbers":["","dewey_numbers":["'
    b'"],"links":[{"role":"series","key":"~series:","target":{"type":"Series","name":"","number":"'
    b'"}},{"role":"contributor","editor","translator","illustrator","key":"gnd:'
    b'"}},{"role":"publisher","key":"~publisher:","target":{"type":"Publisher","name":" Verlag","sort_name":"'
    b'","kind":"genre"}},"kind":"place"}},"kind":"body"}},{"role":"work","key":"~work:loc:","target":{"type":"Work",'
    b'"name":"","kind":"topic"}},{"role":"subject","key":"~subject:","target":{"type":"Subject","name":" -- History'
    b'","links":[{"role":"author","key":"~author:","target":{"type":"Author","name":"","sort_name":"","heading":"'
    b'","kind":"person","begin_date":"19","end_date":"19"}}]},"sources":["dnb:1"]}},"revision":1}}}'
    b'"action":"accept","type":"Author","bbid":"","action":"accept","type":"Subject","bbid":"'
    b'":{"ruling":{"action":"accept","type":"Author","anchors":["~author:"],"snapshot":{"description":{"type":"Author'
    b'":{"ruling":{"action":"accept","type":"Subject","anchors":["~subject:"],"snapshot":{"description":{"type":"Sub'
    b'":{"ruling":{"action":"accept","type":"EditionGroup","anchors":["~work:"],"snapshot":{"description":{"type":"'
    b'EditionGroup","name":"","languages":["eng"]}},"language":"eng"},"revision":1}}}'
    b'":{"ruling":{"action":"accept","type":"Work","anchors":["~work:"],"snapshot":{"description":{"type":"Work","name'
    b'{"id":"","at":"202:00+00:00","by":"","action":"accept","type":"Edition","bbid":"","name":"","keys":["~work:dnb:'
    b'"],"revision":1,"effects":{"review:":{"ruling":{"action":"accept","type":"Edition","anchors":["'
    b'"],"snapshot":{"description":{"type":"Edition","name":"","sort_name":"'
)
"""zlib's preset dictionary: what most decisions say. One decision is too short to teach it that."""


def compressed(json: bytes) -> bytes:
    compressor = zlib.compressobj(zdict=_PHRASES)
    return compressor.compress(json) + compressor.flush()


def decompressed(body: bytes) -> bytes:
    decompressor = zlib.decompressobj(zdict=_PHRASES)
    try:
        json = decompressor.decompress(body)
    except zlib.error as error:
        raise sqlite3.DatabaseError(f"a decision is damaged ({error})") from error
    if not decompressor.eof:
        raise sqlite3.DatabaseError("a decision is cut short")
    return json


def packed_id(text: str) -> str | bytes:
    """Hex digits as bytes. An imported id may be any text, and then stays as it is.

    >>> packed_id("4142"), packed_id("AB")
    (b'AB', 'AB')
    """
    return bytes.fromhex(text) if _HEX.fullmatch(text) else text


def unpacked_id(stored: str | bytes) -> str:
    return stored.hex() if isinstance(stored, bytes) else stored


def packed_subject(text: str) -> str | bytes:
    """A UUID as its 16 bytes, and an identifier as it is."""
    return bytes.fromhex(text.replace("-", "")) if _UUID.fullmatch(text) else text
