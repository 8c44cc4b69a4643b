"""What clients send."""

from typing import Annotated, TypeVar

import msgspec
from msgspec import Meta, Struct

from pipeline.errors import UsageError
from pipeline.lists.cells import text_of
from pipeline.web import limits

T = TypeVar("T")

Short = Annotated[str, Meta(max_length=limits.QUERY_CHARACTERS)]


class Known(Struct):
    """A cell that is reconciled already."""

    id: Short
    name: Short | None = None


Value = Short | float | int | bool | Known


class Property(Struct):
    pid: Short
    v: Value | Annotated[list[Value], Meta(max_length=limits.FILTER_VALUES)] | None = None


class Query(Struct):
    query: Short | None = None
    type: Short | list[Short] | None = None
    limit: Annotated[int, Meta(ge=1)] | None = None
    properties: Annotated[list[Property], Meta(max_length=limits.FILTER_VALUES)] | None = None

    @property
    def types(self) -> list[str]:
        return [each for each in ([self.type] if isinstance(self.type, str) else self.type or ()) if each]

    def values(self, pid: str) -> list[str | Known]:
        given = (each.v for each in self.properties or () if each.pid == pid)
        values = (value for each in given for value in (each if isinstance(each, list) else [each]))
        return [value if isinstance(value, Known) else text_of(value) for value in values if value not in (None, "")]

    def texts(self, pid: str) -> list[str]:
        return [value if isinstance(value, str) else value.name or value.id for value in self.values(pid)]


class Wanted(Struct):
    id: Short


class Extension(Struct):
    ids: list[Short]
    properties: Annotated[list[Wanted], Meta(max_length=limits.PAGE)]


def decoded(name: str, text: str, type_: type[T]) -> T:
    limits.check_nesting(text.encode())
    try:
        return msgspec.json.decode(text, type=type_)
    except msgspec.DecodeError as error:
        raise UsageError(f"`{name}` is not as the Reconciliation Service API has it: {error}.") from None
