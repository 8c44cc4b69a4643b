"""The filters that choose editions. They mean what they do in a search, and are tested on the stored JSON."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import polars as pl
from polars import Int64, List, String, Struct, col

from mappings.text import clean

Values = str | int | Iterable[str | int]
"""A value, or several of which any will do."""

_FACTS: dict[str, Any] = {
    "type": String,
    "kind": String,
    "year": Int64,
    "end_year": Int64,
    "languages": List(String),
    "holdings": List(Struct({"library": String})),
}
_TESTED = Struct({"sources": List(String), "facts": Struct(_FACTS)})
_LONGEST_SPAN = 500
"""A search finds a serial under so many years after its first."""


class Filters(NamedTuple):
    source: list[str]
    library: list[str]
    kind: list[str]
    language: list[str]
    year: list[tuple[int | None, int | None]]

    @classmethod
    def of(cls, given: Mapping[str, Values]) -> "Filters | None":
        """None if no filter has a value."""
        values = {name: list(map(str, [own] if isinstance(own, str | int) else own)) for name, own in given.items()}
        if not any(values.values()):
            return None
        from pipeline.search.queries.filters import compared, year_span  # Slow to import, and seldom needed.

        return cls(
            source=[value.lower() for value in values["source"]],
            library=[compared("library", clean(value)) for value in values["library"]],
            kind=[compared("kind", value) for value in values["kind"]],
            language=[value.lower() for value in values["language"]],
            year=list(map(year_span, values["year"])),
        )

    def choose(self, entities: pl.Series) -> pl.Series:
        """For the JSON of each entity, whether it passes all filters, and is an edition or a series with a record."""
        rows = entities.str.json_decode(_TESTED).struct.unnest().unnest("facts")
        is_title = (col("type") == "Edition") | ((col("type") == "Series") & col("sources").is_not_null())
        tests, item = [is_title], pl.element()
        for column, value, wanted in (
            ("sources", item.str.split(":").list.first(), self.source),
            ("holdings", item.struct.field("library").str.to_lowercase(), self.library),
            ("languages", item, self.language),
        ):
            if wanted:
                tests.append(col(column).list.eval(value.is_in(wanted)).list.any())
        if self.kind:
            from pipeline.search.documents.declared import kind_word

            stored = rows["kind"].drop_nulls().unique()
            tests.append(col("kind").is_in([kind for kind in stored if kind_word(kind) in self.kind]))
        if self.year:
            tests.append(pl.any_horizontal(_came_out_in(*years) for years in self.year))
        return rows.select(pl.all_horizontal(tests).fill_null(False)).to_series()


def _came_out_in(first: int | None, last: int | None) -> pl.Expr:
    """Whether an edition's years overlap these."""
    start = col("year")
    end = pl.min_horizontal(pl.max_horizontal(start, "end_year"), start + _LONGEST_SPAN)
    return start.is_not_null() & (pl.max_horizontal(start, first) <= pl.min_horizontal(end, last))
