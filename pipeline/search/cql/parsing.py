"""CQL as a tree. The parser is slow to import, so only a CQL query waits for it."""

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from pipeline.search.cql.errors import CqlError

if TYPE_CHECKING:
    from lark import Lark, Tree

Node: TypeAlias = "Tree[Any]"


def parse(query: str) -> Node:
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
    from lark import Lark

    return Lark(Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8"), parser="lalr")
