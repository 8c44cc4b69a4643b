"""Figures as people read them."""

from datetime import datetime


def duration(seconds: float) -> str:
    """
    >>> [duration(seconds) for seconds in (0.04, 59.97, 162, 7385)]
    ['0.0 s', '1 min 0 s', '2 min 42 s', '2 h 3 min']
    """
    if round(seconds, 1) < 60:
        return f"{seconds:.1f} s"
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes} min {rest} s" if minutes < 60 else f"{minutes // 60} h {minutes % 60} min"


def moment(iso: str) -> str:
    """
    >>> moment("2025-03-01T02:00:07+00:00")
    '2025-03-01 02:00 UTC'
    """
    return f"{datetime.fromisoformat(iso):%Y-%m-%d %H:%M %Z}"


def percent(share: float) -> str:
    """Rounding never makes it none or all.

    >>> [percent(share) for share in (0, 0.0001, 0.856, 0.9999, 1)]
    ['0%', '<0.1%', '85.6%', '>99.9%', '100%']
    """
    if share in (0, 1):
        return f"{share:.0%}"
    return "<0.1%" if share < 0.001 else ">99.9%" if share > 0.999 else f"{share:.1%}"
