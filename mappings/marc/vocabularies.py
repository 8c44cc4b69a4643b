"""Whose heading a field holds.

A record's `home` vocabulary is that of its headings which name no source.
"""

import re
from functools import lru_cache

from mappings.marc.fields import values_of
from mappings.tables import meanings

LC, GND = "", "gnd"

_FAMILIES = meanings("vocabularies", "families")
_BY_INDICATOR = {"0": LC, "1": LC, "2": "mesh", "3": "nal", "5": "cash", "6": "rvm"}
_BY_008 = {"a": LC, "b": LC, "c": "mesh", "d": "nal", "k": "cash", "r": "aat", "s": "sears", "v": "rvm"}
_CODE = re.compile(r"[a-z0-9][a-z0-9-]*")
_GND_NUMBER = re.compile("\x1f[01][^\x1f]*?(?:\\(DE-588|d-nb\\.info/gnd/)")
_LC_NUMBER = re.compile("\x1f[01][^\x1f]*?(?:\\(DLC\\)|id\\.loc\\.gov/(?:authorities|rwo)/)")
_IN_GERMAN = re.compile("\x1fb *(?:ger|deu)", re.I)

_sources, _conventions = values_of("2"), values_of("f")


def home_of_title(source: str, fields: dict[str, str]) -> str:
    return GND if source == "dnb" or _IN_GERMAN.search(fields.get("040", "")) else LC


def home_of_authority(source: str, fields: dict[str, str]) -> str:
    if source == "gnd":
        return GND
    coded = _BY_008.get(fields.get("008", "")[11:12])
    stated = _named(*_conventions(fields.get("040", ""))) if coded is None else coded
    return home_of_title(source, fields) if stated is None else stated


def stated_vocabulary(content: str, *, by_indicator: bool) -> str | None:
    """What the field's numbers, its $2 or, as in a 6XX, its second indicator say.

    >>> [stated_vocabulary(content, by_indicator=True) for content in (" 0", " 2", " 7\\x1f2swd.", " 7\\x1f2local")]
    ['', 'mesh', 'gnd', None]
    """
    if "\x1f0" in content or "\x1f1" in content:
        if _GND_NUMBER.search(content):
            return GND
        if _LC_NUMBER.search(content):
            return LC
    if "\x1f2" in content and (named := _named(*_sources(content))) is not None:
        return named
    return _BY_INDICATOR.get(content[1:2]) if by_indicator else None


def vocabulary_of(tag: str, content: str, home: str) -> str:
    stated = stated_vocabulary(content, by_indicator=tag[0] == "6")
    return home if stated is None else stated


def of_names(vocabulary: str) -> str:
    """Other thesauri take their names from LC's file."""
    return GND if vocabulary == GND else LC


@lru_cache(maxsize=1024)
def _named(*sources: str) -> str | None:
    """ "Local" names no source: one library's local terms have nothing to do with another's."""
    found = _CODE.search(sources[0].lower()) if sources else None
    return _FAMILIES.get(found[0], found[0]) if found and found[0] != "local" else None
