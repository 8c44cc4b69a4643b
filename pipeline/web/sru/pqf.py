"""YAZ's prefix queries with Bib-1 attributes, put as CQL. zoomsh sends a query so, unless it begins with `cql:`."""

import re
from collections.abc import Iterator, Mapping

from pipeline.web.sru.protocol import DiagnosticError

Attributes = Mapping[str, str]

_TOKEN = re.compile(r'"(?:\\.|[^"\\])*"|\{(?:\\.|[^}\\])*\}|\S+', re.S)
_USES = {
    "serverChoice": (1016, 1017, 1035, 1036),
    "author": (1, 2, 3, 1003, 1004, 1005, 1006),
    "bath.name": (1002,),
    "title": (4, 6, 33),
    "series": (5,),
    "subject": (21, 25, 27, 47, 58, 1079),
    "isbn": (7,),
    "issn": (8,),
    "lccn": (9,),
    "identifier": (12, 1007, 1032),
    "publisher_number": (51,),
    "callNumber": (13, 16, 17, 20, 53),
    "year": (30, 31),
    "language": (54,),
    "library": (56, 1044),
    "notes": (62, 63),
    "publisher": (1018,),
    "genre": (1075,),
}
_INDEXES = {str(use): index for index, uses in _USES.items() for use in uses}
_RELATIONS = {"1": "<", "2": "<=", "3": "=", "4": ">=", "5": ">", "6": "<>", "102": "="}
_STRUCTURES = {"1": "adj", "2": "all", "6": "all"}
_TRUNCATIONS = {"1": "{}*", "2": "*{}", "3": "*{}*", "100": "{}"}
_USE, _RELATION, _POSITION, _STRUCTURE, _TRUNCATION, _COMPLETENESS = _TYPES = tuple("123456")


def as_cql(query: str) -> str:
    r"""
    >>> print(as_cql('@and @attr 1=4 @attr 5=1 hobb @or @attr 1=1003 "Tolkien, J" @attr 1=31 @attr 2=5 1950'))
    ("title" = "hobb*" and ("author" = "Tolkien, J" or "year" > "1950"))
    >>> print(as_cql('@attrset bib-1 @attr 1=dc.title @attr 6=3 {Why "not"?}'))
    "dc.title" == "Why \"not\"\?"
    """
    tokens = iter(_TOKEN.findall(query))
    cql = _operand(tokens, {})
    if (rest := next(tokens, None)) is not None:
        raise DiagnosticError(10, rest, "A prefix query has one term or operator. Quote several words, or use @and.")
    return cql


def _operand(tokens: Iterator[str], attributes: Attributes) -> str:
    """Attributes hold for all that the operand has below it."""
    while (token := _next(tokens)) in ("@attr", "@attrset", "@term"):
        argument = _next(tokens)
        if token == "@attr":
            type_, _, value = (argument if "=" in argument else _next(tokens)).partition("=")
            attributes = {**attributes, type_: value}
    if token in ("@and", "@or", "@not"):
        return f"({_operand(tokens, attributes)} {token[1:]} {_operand(tokens, attributes)})"
    if token.startswith("@"):
        raise DiagnosticError(48, token)
    text = token[1:-1] if token[0] + token[-1] in ('""', "{}") else token
    return _clause(re.sub(r"\\(.)", r"\1", text, flags=re.S), attributes)


def _clause(text: str, attributes: Attributes) -> str:
    for type_ in sorted(attributes.keys() - _TYPES):
        raise DiagnosticError(48, f"@attr {type_}={attributes[type_]}")
    use = attributes.get(_USE, "1016")
    index = _meaning(_INDEXES, use, 16) if use.isdecimal() else use
    relation = _meaning(_RELATIONS, attributes.get(_RELATION, "3"), 19)
    mask = _meaning(_TRUNCATIONS, attributes.get(_TRUNCATION, "100"), 28)
    if relation == "=":
        if attributes.get(_COMPLETENESS) == "3":
            relation = "=="
        elif attributes.get(_POSITION) == "1" and index in ("title", "author", "subject", "series"):
            mask = "^" + mask.removesuffix("*")
        elif mask == "{}":
            relation = _STRUCTURES.get(attributes.get(_STRUCTURE, ""), "=")
    return f'"{_escaped(index)}" {relation} "{mask.format(_escaped(text))}"'


def _meaning(known: Mapping[str, str], value: str, diagnostic: int) -> str:
    if value not in known:
        raise DiagnosticError(diagnostic, value)
    return known[value]


def _next(tokens: Iterator[str]) -> str:
    if (token := next(tokens, None)) is None:
        raise DiagnosticError(10, message="The prefix query ends too soon.")
    return token


def _escaped(text: str) -> str:
    return re.sub(r'[\\"*?^]', r"\\\g<0>", text)
