"""What OAI-PMH allows in a request, and how it spells times."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import UTC, datetime
from typing import NamedTuple

GRANULARITY = "YYYY-MM-DDThh:mm:ssZ"
TOKEN = "resumptionToken"


class _Arguments(NamedTuple):
    required: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()


_OF_LISTS = _Arguments(("metadataPrefix",), ("from", "until", "set", TOKEN))
_VERBS = {
    "Identify": _Arguments(),
    "ListMetadataFormats": _Arguments(optional=("identifier",)),
    "ListSets": _Arguments(optional=(TOKEN,)),
    "ListIdentifiers": _OF_LISTS,
    "ListRecords": _OF_LISTS,
    "GetRecord": _Arguments(("identifier", "metadataPrefix")),
}

_WORD = r"[A-Za-z0-9_.!~*'()-]+"
_SYNTAX = {
    "metadataPrefix": re.compile(_WORD),
    "set": re.compile(f"{_WORD}(:{_WORD})*"),
    "identifier": re.compile(
        r"([A-Za-z][A-Za-z0-9+.-]*:(?!//)|(?!.*:|//))([\w.!~*'();/?:@&=+$,-]|%[0-9A-Fa-f]{2})+", re.A
    ),
    TOKEN: re.compile("[ -~]+"),
}
_TIME = re.compile(r"\d{4}-\d\d-\d\d(T([01]\d|2[0-3]):\d\d:\d\dZ)?", re.A)
_LAST_SECOND = 86_399
_LONGEST_QUOTE = 100


class OaiError(Exception):
    """One of the protocol's error conditions, with a message for each time that it applies."""

    def __init__(self, code: str, *messages: str) -> None:
        super().__init__(*messages)
        self.code = code


def checked(pairs: Sequence[tuple[str, str]]) -> dict[str, str]:
    """A request's arguments. Raises badVerb or badArgument."""
    verbs = [value for name, value in pairs if name == "verb"]
    if len(verbs) != 1 or verbs[0] not in _VERBS:
        raise OaiError("badVerb", f"Give one verb, of these: {', '.join(_VERBS)}.")
    if faults := list(_faults(verbs[0], pairs)):
        raise OaiError("badArgument", *faults)
    return dict(pairs)


def echoed(arguments: dict[str, str]) -> dict[str, str]:
    """The attributes of the element `request`. An identifier that is no URI would make the answer invalid."""
    return {name: value for name, value in arguments.items() if name not in _SYNTAX or _SYNTAX[name].fullmatch(value)}


def period(arguments: dict[str, str]) -> tuple[int | None, int | None]:
    """The first and the last second that `from` and `until` take in, in Unix time.

    >>> period({"from": "1970-01-02", "until": "1970-01-02"}), period({"until": "1970-01-01T00:01:00Z"})
    ((86400, 172799), (None, 60))
    """
    start, end = (_seconds(arguments.get(name, "")) for name in ("from", "until"))
    return start, end if end is None or "T" in arguments["until"] else end + _LAST_SECOND


def spelled(seconds: int) -> str:
    return f"{datetime.fromtimestamp(seconds, UTC):%Y-%m-%dT%H:%M:%SZ}"


def _faults(verb: str, pairs: Sequence[tuple[str, str]]) -> Iterator[str]:
    given, (required, optional) = dict(pairs), _VERBS[verb]
    for name, count in Counter(name for name, _ in pairs if name != "verb").items():
        if name not in (*required, *optional):
            yield f"{verb} takes no argument {name[:_LONGEST_QUOTE]!r}."
        elif count > 1:
            yield f"Give {name} only once."
        elif not given[name]:
            yield f"{name} has no value."
        elif name in ("from", "until") and _seconds(given[name]) is None:
            yield f"{name} must be a day or a time, written YYYY-MM-DD or {GRANULARITY}."
        elif name in ("metadataPrefix", "set") and not _SYNTAX[name].fullmatch(given[name]):
            yield f"{name} has characters that it may not have."
    if TOKEN not in given or TOKEN not in optional:
        yield from (f"{verb} needs {name}." for name in required if name not in given)
    elif given.keys() != {"verb", TOKEN}:
        yield f"With a {TOKEN}, give nothing else but the verb."
    start, end = period(given)
    if start is not None and end is not None:
        if len(given["from"]) != len(given["until"]):
            yield "from and until must both be days, or both be times."
        elif start > end:
            yield "from must not be later than until."


def _seconds(text: str) -> int | None:
    with suppress(ValueError):
        if _TIME.fullmatch(text):
            return int(datetime.fromisoformat(text).replace(tzinfo=UTC).timestamp())
    return None
