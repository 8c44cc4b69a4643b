"""Ranges of the key space. Every key starts with eight hex digits of a stable hash, so equal ranges are equal work."""

from itertools import pairwise
from typing import NamedTuple

from pipeline.workspace.manifest import Part

_SPACE = 16**8
_END = "g"


class Span(NamedTuple):
    """The keys from `start` up to, but without, `end`."""

    start: str = "00000000"
    end: str = _END

    def split(self, count: int) -> list["Span"]:
        """Equal ranges that cover this one.

        >>> Span().split(2)
        [Span(start='00000000', end='80000000'), Span(start='80000000', end='g')]
        """
        low, high = int(self.start, 16), _SPACE if self.end == _END else int(self.end, 16)
        cuts = sorted({f"{low + (high - low) * n // count:08x}" for n in range(count)})
        return [Span(start, end) for start, end in pairwise([*cuts, self.end])]

    def touches(self, part: Part) -> bool:
        return part.first < self.end and part.last >= self.start
