"""The structure of a CQL query: booleans, parentheses and sortBy."""

from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, Tree, UnexpectedInput

from mappings.text import clean
from pipeline.errors import UsageError
from pipeline.search.collection import Params
from pipeline.search.cql.clauses import Clauses
from pipeline.search.cql.indexes import index_name
from pipeline.search.cql.terms import Term
from pipeline.search.syntax import NAMED

_DIRECTIONS = {"ascending": "", "descending": "-"}
_DEEPEST = 50


def translate(query: str) -> tuple[Params, list[str]]:
    """The parameters for /search, and the sort order."""
    body, *sort_keys = _parse(clean(query)).children
    clauses = Clauses()
    params = {"q": _query(body, clauses, 0), "fq": [] if clauses.has_identifier else [NAMED]}
    return params | clauses.texts, [_sort_name(key) for key in sort_keys]


def _parse(query: str) -> Tree[Any]:
    try:
        return _parser().parse(query)
    except UnexpectedInput as error:
        token = getattr(error, "token", None)
        if token is not None and token.type == "$END":
            problem = "it ends too soon"
        else:
            problem = f"{query[error.pos_in_stream :][:20]!r} is not expected at character {error.column}"
        raise UsageError(
            f"This is not CQL: {problem}. Close quotes and brackets, and quote a term of several words: "
            'title all "lord rings" and year > 1950.'
        ) from None


@cache
def _parser() -> Lark:
    return Lark(Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8"), parser="lalr")


def _query(tree: Tree[Any], clauses: Clauses, depth: int) -> str:
    """CQL's booleans have no precedence: they apply from left to right."""
    if tree.data == "search":
        return _search(tree, clauses)
    if tree.data == "prefix":
        raise UsageError("CQL prefix assignments (>) are not supported. The prefixes cql, dc, bath and rec are known.")
    first, *rest = tree.children
    if depth > _DEEPEST:
        raise UsageError(f"CQL nested more than {_DEEPEST} deep is not supported.")
    joined, last = _query(first, clauses, depth + 1), ""
    for boolean, operand in zip(rest[::2], rest[1::2], strict=True):
        operator = _bare_name(boolean)
        if operator == "prox":
            raise UsageError("The CQL boolean prox is not supported. For words next to each other, use adj.")
        left = joined if operator == last else f"({joined})"
        joined, last = f"{left} {operator.upper()} {_query(operand, clauses, depth + 1)}", operator
    return f"({joined})"


def _search(tree: Tree[Any], clauses: Clauses) -> str:
    if len(tree.children) == 1:
        return clauses.clause("serverchoice", "=", Term(_text(tree.children[0])))
    index, relation, term = tree.children
    return clauses.clause(index_name(_text(index)), _bare_name(relation).removeprefix("cql."), Term(_text(term)))


def _bare_name(tree: Tree[Any]) -> str:
    name, *modifiers = tree.children
    if modifiers:
        raise UsageError(f"The CQL modifier /{modifiers[0].children[0]} on {str(name)!r} is not supported.")
    return str(name).lower()


def _sort_name(tree: Tree[Any]) -> str:
    index, *modifiers = tree.children
    name, sign = index_name(_text(index)), ""
    for modifier in modifiers:
        direction = str(modifier.children[0]).lower().removeprefix("sort.")
        if direction not in _DIRECTIONS:
            raise UsageError(
                f"The CQL sort modifier /{modifier.children[0]} is not supported. "
                "Use /sort.ascending or /sort.descending."
            )
        sign = _DIRECTIONS[direction]
    return name if name == "relevance" else sign + name


def _text(token: Any) -> str:
    return str(token[1:-1]) if token.type == "QUOTED" else str(token)
