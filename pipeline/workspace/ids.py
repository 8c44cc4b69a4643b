"""Short ids: the ten bytes by which the index tables refer to a node or an entity.

They are bytes 0 to 5 and 10 to 13 of the UUID, which leaves out its fixed bits. The odds that any two of 600 million
nodes share one are 1 in 7 million. A node and the entity that is founded on it have the same short id.

A BBID that is no UUIDv5 gives bytes 12 to 15 for the last four, since one that was made by counting differs only there.
"""

from functools import cache
from hashlib import sha1

import polars as pl

from mappings.keys import BOOKBRAINZ_MARK, NAMESPACE, own_id

_VERSION = 14
"""Where a UUID's text has its version."""
_BEGUN = sha1(NAMESPACE, usedforsecurity=False)
"""Copying a hash takes half as long as beginning one."""


def node_id(key: str) -> bytes:
    """The short id of a key's UUID, without spelling that out.

    >>> from mappings.keys import own_id
    >>> node_id("loc:1") == short_id(own_id("loc:1"))
    True
    """
    if key.startswith(BOOKBRAINZ_MARK):
        return short_id(own_id(key))
    hashed = _BEGUN.copy()
    hashed.update(key.encode())
    digest = hashed.digest()
    return digest[:6] + digest[10:14]


def node_ids(keys: pl.Series) -> pl.Series:
    return pl.Series(list(map(node_id, keys.to_list())), dtype=pl.Binary)


class NodeIds:
    """Works out the id of each key once, since links and claims name the same keys again and again."""

    def __init__(self) -> None:
        self._id_of = cache(node_id)

    def __call__(self, keys: pl.Series) -> pl.Series:
        return pl.Series(list(map(self._id_of, keys.to_list())), dtype=pl.Binary)


def short_id(uuid: str) -> bytes:
    """
    >>> short_id("00112233-4455-5677-8899-aabbccddeeff").hex()
    '001122334455aabbccdd'
    >>> short_id("00112233-4455-4677-8899-aabbccddeeff").hex()
    '001122334455ccddeeff'
    """
    return bytes.fromhex(uuid[:8] + uuid[9:13] + (uuid[24:32] if uuid[_VERSION] == "5" else uuid[28:]))


def short_ids(uuids: pl.Expr) -> pl.Expr:
    return _unhexed(uuids, (0, 8), (9, 4), (_by_version(uuids, _VERSION, 24, 28), 8))


def remainders(uuids: pl.Expr) -> pl.Expr:
    """The six bytes that a short id leaves out."""
    return _unhexed(uuids, (14, 4), (19, 4), (_by_version(uuids, _VERSION, 32, 24), 4))


def uuids(short: pl.Expr, remainder: pl.Expr) -> pl.Expr:
    """
    >>> given = pl.lit(pl.Series([f"00112233-4455-{version}677-8899-aabbccddeeff" for version in (5, 4)]))
    >>> pl.select(uuids(short_ids(given), remainders(given))).to_series().to_list()
    ['00112233-4455-5677-8899-aabbccddeeff', '00112233-4455-4677-8899-aabbccddeeff']
    """
    digits = pl.concat_str(short.bin.encode("hex"), remainder.bin.encode("hex"))
    groups = [digits.str.slice(start, length) for start, length in ((0, 8), (8, 4), (20, 4), (24, 4))]
    kept, left_out = digits.str.slice(12, 8), digits.str.slice(28, 4)
    return pl.concat_str(*groups, _by_version(digits, 20, kept + left_out, left_out + kept), separator="-")


def _by_version(text: pl.Expr, place: int, if_5: pl.Expr | int, otherwise: pl.Expr | int) -> pl.Expr:
    return pl.when(text.str.slice(place, 1) == "5").then(if_5).otherwise(otherwise)


def _unhexed(text: pl.Expr, *pieces: tuple[pl.Expr | int, int]) -> pl.Expr:
    return pl.concat_str(text.str.slice(start, length) for start, length in pieces).str.decode("hex")
