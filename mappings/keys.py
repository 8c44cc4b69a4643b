"""Keys name records and mentions; ids are derived from them, so their form never changes."""

import re
from hashlib import sha1
from uuid import NAMESPACE_URL, uuid5

from mappings.model import ENTITY_TYPES, EntityType

AUTHORITY_SOURCES = frozenset({"lcauth", "gnd"})
BOOKBRAINZ = "bookbrainz"

BOOKBRAINZ_MARK = f"{BOOKBRAINZ}:"
BBID = re.compile(r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}")

_AUTHORITY_MARK = "#authority"
_HOLDINGS_MARK = "#holdings"
_MENTION_MARK = "~"
_MENTION_PREFIXES = {type_: f"{_MENTION_MARK}{type_.lower()}:" for type_ in ENTITY_TYPES}
NAMESPACE = uuid5(NAMESPACE_URL, "urn:bibmill").bytes
_VARIANT = dict(zip("0123456789abcdef", "89ab" * 4, strict=True))


def record_key(source: str, number: str, *, authority: bool = False) -> str:
    """The key of a record. In a source that has both kinds, an authority never shares one with a title.

    >>> record_key("gnd", "118540238", authority=True), record_key("marc", "7", authority=True)
    ('gnd:118540238', 'marc:7#authority')
    """
    mark = _AUTHORITY_MARK if authority and source not in AUTHORITY_SOURCES else ""
    return f"{source}:{number}{mark}"


def holdings_key(source: str, number: str) -> str:
    """The key of a holdings record. Users see its mark, since a title may have the same number.

    >>> holdings_key("marc", "7")
    'marc:7#holdings'
    """
    return f"{source}:{number}{_HOLDINGS_MARK}"


def is_holdings(key: str) -> bool:
    return key.endswith(_HOLDINGS_MARK)


def stored_keys(public: str) -> tuple[str, ...]:
    """The keys that a public one may stand for: a title's, and then an authority's.

    >>> stored_keys("marc:7"), stored_keys("gnd:118540238")
    (('marc:7', 'marc:7#authority'), ('gnd:118540238',))
    """
    return (public,) if is_authority(public) else (public, public + _AUTHORITY_MARK)


def public_key(key: str) -> str:
    """The key as users see it.

    >>> public_key("marc:7#authority")
    'marc:7'
    """
    return key.removesuffix(_AUTHORITY_MARK)


def is_authority(key: str) -> bool:
    """Whether the key names a MARC authority record."""
    return source_of(key) in AUTHORITY_SOURCES or key.endswith(_AUTHORITY_MARK)


def bbid_in(key: str) -> str:
    """The BBID in the key of one of BookBrainz's records. Any other key has none.

    >>> bbid_in("bookbrainz:e66704df-2386-4af9-9b02-a3440a1bc828"), bbid_in("loc:1")
    ('e66704df-2386-4af9-9b02-a3440a1bc828', '')
    """
    return key[-36:] if key.startswith(BOOKBRAINZ_MARK) and BBID.fullmatch(key, len(BOOKBRAINZ_MARK)) else ""


def mention_key(type_: EntityType, form: str) -> str:
    """The key of something that has no record number. Mentions with the same form are the same thing.

    >>> mention_key("Publisher", "allen unwin")
    '~publisher:allen unwin'
    """
    return _MENTION_PREFIXES[type_] + form


def series_key(title_key: str) -> str:
    """The record of a set or a periodical is an Edition, so the series that it describes needs a key of its own.

    >>> series_key("dnb:012345678")
    '~series:dnb:012345678'
    """
    return mention_key("Series", title_key)


def control_key(key: str) -> str:
    """The match key of a 001 in a source whose records are keyed by a system's ids.

    >>> control_key("koha:ocm123")
    'control:koha:ocm123'
    """
    return f"control:{key}"


def is_mention(key: str) -> bool:
    return key.startswith(_MENTION_MARK)


def source_of(key: str) -> str:
    """The source that a key belongs to.

    >>> source_of("loc:00000002")
    'loc'
    """
    return key.partition(":")[0]


def own_id(key: str) -> str:
    """A key's BBID, or else its UUIDv5, which is spelled out because `uuid.uuid5` takes three times as long.

    >>> own_id("loc:1") == str(uuid5(uuid5(NAMESPACE_URL, "urn:bibmill"), "loc:1"))
    True
    """
    if bbid := bbid_in(key):
        return bbid
    h = sha1(NAMESPACE + key.encode(), usedforsecurity=False).hexdigest()
    return f"{h[:8]}-{h[8:12]}-5{h[13:16]}-{_VARIANT[h[16]]}{h[17:20]}-{h[20:32]}"
