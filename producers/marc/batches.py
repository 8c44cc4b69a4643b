"""What the readers of many MARC records at once have in common. They look at the bytes as one array."""

import sys

import numpy as np
from numpy.typing import NDArray

Bytes = NDArray[np.uint8]
Offsets = NDArray[np.intp]


def tags_at(data: Bytes, offsets: Offsets) -> list[str]:
    """The tags that start at these offsets. Each distinct one is a single string, which is hashed only once.

    >>> tags_at(np.frombuffer(b"245 650 650 ", np.uint8), np.array([0, 4, 8]))
    ['245', '650', '650']
    """
    distinct, places = np.unique(windows(data, offsets, 4).view("<u4").ravel() & 0xFFFFFF, return_inverse=True)
    names = [sys.intern(code.to_bytes(3, "little").decode("latin-1")) for code in distinct.tolist()]
    tags: list[str] = np.array(names, object)[places].tolist()
    return tags


def windows(data: Bytes, offsets: Offsets, width: int) -> Bytes:
    """A row of so many bytes from each offset."""
    overlapping = np.ndarray(max(len(data) - width + 1, 0), f"V{width}", data, strides=1)
    return overlapping[offsets].view(np.uint8).reshape(-1, width)
