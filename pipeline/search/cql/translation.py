"""The structure of a CQL query: booleans, parentheses and sortBy."""

from collections.abc import Container
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from mappings.text import clean
from pipeline.search.collection import Params
from pipeline.search.cql.clauses import Clauses
from pipeline.search.cql.errors import CqlError, Diagnostic
from pipeline.search.cql.indexes import ANY_NAME, index_name
from pipeline.search.cql.terms import Term
from pipeline.search.filing import INDEXES, Index
from pipeline.search.queries.order import SORT_FIELDS
from pipeline.search.queries.syntax import NAMED
from pipeline.search.synonyms import Synonyms

if TYPE_CHECKING:
    from lark import Lark, Tree

Node: TypeAlias = "Tree[Any]"

_DESCENDING = {"ascending": False, "descending": True}
_SORTED_ANYWAY = {"ignorecase", "respectcase", "ignoreaccents"}
"""YAZ adds /respectCase of its own accord, though no user wants it of a title."""
_TRUE_ANYWAY = {"ignorecase", "ignoreaccents", "masked", "relevant"}
_DEEPEST = 50


def translate(query: str, synonyms: Synonyms | None = None) -> tuple[Params, list[str]]:
    """The parameters for Solr, and the sort order."""
    body, *sort_keys = _parse(clean(query)).children
    clauses = Clauses(synonyms or {})
    params = {"q": _query(body, clauses, 0), "fq": [] if clauses.has_identifier else [NAMED]}
    return params | clauses.words.params, [_sort_key(key) for key in sort_keys]


def scan_clause(clause: str) -> tuple[Index, str]:
    """The browse list and the target that an SRU scan asks for.

    >>> scan_clause('dc.creator = "Twain, M"'), scan_clause("callNumber = PR")
    (('author', 'Twain, M'), ('call-number', 'PR'))
    """
    body, *sort_keys = _parse(clean(clause)).children
    search, *others = body.children
    if sort_keys or others or search.data != "search":
        raise CqlError("A scan takes one clause, such as author = twain.")
    *named, term = search.children
    name = index_name(_text(named[0])) if named else "title"
    name = {"serverchoice": "title", ANY_NAME: "author"}.get(name, name)
    index = next((index for index in INDEXES if index.replace("-", "") == name), None)
    if not index:
        raise CqlError(f"The index {name!r} cannot be scanned, only: {', '.join(INDEXES)}.", Diagnostic.INDEX, name)
    if named and (relation := _relation(named[1])) not in ("=", "==", "exact", "adj", "all", "any"):
        raise CqlError(f"The relation {relation!r} is not supported in a scan.", Diagnostic.RELATION, relation)
    return index, Term(_text(term)).text


def sort_name(index: str, *, descending: bool) -> str:
    """What `search` calls the order by an index.

    >>> sort_name("dc.date", descending=True)
    '-year'
    """
    name = index_name(index).removeprefix("bath.")
    if name not in SORT_FIELDS:
        message = f"Results cannot be sorted by {name!r}, only by: {', '.join(SORT_FIELDS)}."
        raise CqlError(message, Diagnostic.SORT_INDEX, name)
    return f"-{name}" if descending and name != "relevance" else name


def _parse(query: str) -> Node:
    from lark import UnexpectedInput

    try:
        return _parser().parse(query)
    except UnexpectedInput as error:
        token = getattr(error, "token", None)
        if token is not None and token.type == "$END":
            problem = "it ends too soon"
        else:
            problem = f"{query[error.pos_in_stream :][:20]!r} is not expected at character {error.column}"
        raise CqlError(
            f"This is not CQL: {problem}. Close quotes and brackets, and quote a term of several words: "
            'title all "lord rings" and year > 1950.'
        ) from None


@cache
def _parser() -> "Lark":
    """It is slow to import, so only a CQL query waits for it."""
    from lark import Lark

    return Lark(Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8"), parser="lalr")


def _query(tree: Node, clauses: Clauses, depth: int) -> str:
    """CQL's booleans have no precedence: they apply from left to right."""
    if tree.data == "search":
        return _search(tree, clauses)
    if tree.data == "prefix":
        message = "CQL prefix assignments (>) are not supported. The prefixes cql, srw, dc, bath and rec are known."
        raise CqlError(message, Diagnostic.CONTEXT_SET)
    first, *rest = tree.children
    if depth > _DEEPEST:
        raise CqlError(f"CQL nested more than {_DEEPEST} deep is not supported.", Diagnostic.PARENTHESES)
    joined, last = _query(first, clauses, depth + 1), ""
    for boolean, operand in zip(rest[::2], rest[1::2], strict=True):
        operator = _bare_name(boolean, Diagnostic.BOOLEAN_MODIFIER)
        if operator == "prox":
            message = "The CQL boolean prox is not supported. For words next to each other, use adj."
            raise CqlError(message, Diagnostic.PROXIMITY)
        left = joined if operator == last else f"({joined})"
        joined, last = f"{left} {operator.upper()} {_query(operand, clauses, depth + 1)}", operator
    return f"({joined})"


def _search(tree: Node, clauses: Clauses) -> str:
    if len(tree.children) == 1:
        return clauses.clause("serverchoice", "=", Term(_text(tree.children[0])))
    index, relation, term = tree.children
    return clauses.clause(index_name(_text(index)), _relation(relation), Term(_text(term)))


def _relation(tree: Node) -> str:
    """With the modifier /string, the term is the whole value."""
    written = _bare_name(tree, Diagnostic.RELATION_MODIFIER, _TRUE_ANYWAY | {"string"})
    relation = "=" if _without_set(written) == "scr" else _without_set(written)
    return "==" if relation == "=" and "string" in map(_modifier_name, tree.children[1:]) else relation


def _bare_name(tree: Node, diagnostic: Diagnostic, known: Container[str] = ()) -> str:
    name, *modifiers = tree.children
    for modifier in modifiers:
        if _modifier_name(modifier) not in known:
            written = str(modifier.children[0])
            raise CqlError(f"The CQL modifier /{written} on {str(name)!r} is not supported.", diagnostic, written)
    return str(name).lower()


def _modifier_name(tree: Node) -> str:
    return _without_set(str(tree.children[0]).lower())


def _without_set(name: str) -> str:
    """In CQL 1.1, the context set cql was called srw."""
    return name.removeprefix("cql.").removeprefix("srw.")


def _sort_key(tree: Node) -> str:
    index, *modifiers = tree.children
    descending = False
    for written in (str(modifier.children[0]) for modifier in modifiers):
        name = written.lower().removeprefix("sort.")
        if name not in (*_DESCENDING, *_SORTED_ANYWAY):
            message = f"The CQL sort modifier /{written} is not supported. Use /sort.ascending or /sort.descending."
            raise CqlError(message, Diagnostic.SORT_MODIFIER, written)
        descending = _DESCENDING.get(name, descending)
    return sort_name(_text(index), descending=descending)


def _text(token: Any) -> str:
    return str(token[1:-1]) if token.type == "QUOTED" else str(token)
