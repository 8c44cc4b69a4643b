"""Fills the two open places in the JSON of drafts, just as encoding the finished `Entity` would."""

import polars as pl
from polars import String, col

from pipeline.matching.disambiguation import disambiguations
from pipeline.normalize.drafts import DISAMBIGUATION, RELATIONSHIPS
from pipeline.normalize.node import to_json

_ESCAPES = {char: to_json(char).decode()[1:-1] for char in ('"', "\\", *map(chr, range(32)))}


def with_bodies(drafts: pl.DataFrame, links: pl.DataFrame) -> pl.DataFrame:
    """The drafts with their final `body`, given their resolved links in order."""
    relationship = pl.concat_str(
        _member("{", "type", col("role")),
        pl.format(',"target":"{}"', "bbid"),
        _member(",", "name", col("name")),
        pl.format(',"target_type":"{}"', "type"),
        _optional("heading", col("heading")),
        _optional("number", col("number")),
        pl.lit("}"),
    )
    relationships = (
        links.select("id", relationships=relationship).group_by("id").agg(col("relationships").str.join(","))
    )
    rows = disambiguations(drafts, links).join(relationships, on="id", how="left")
    body = col("body").cast(String)
    for name, mark, value in (
        ("disambiguation", DISAMBIGUATION, _optional("disambiguation", col("disambiguation"))),
        ("relationships", RELATIONSHIPS, pl.format(',"relationships":[{}]', "relationships").fill_null("")),
    ):
        body = body.str.replace(f',"{name}":{mark}', value, literal=True)
    return rows.with_columns(body=body).drop("relationships")


def _member(before: str, name: str, text: pl.Expr) -> pl.Expr:
    return pl.concat_str(pl.lit(f'{before}"{name}":"'), text.str.replace_many(_ESCAPES), pl.lit('"'))


def _optional(name: str, text: pl.Expr) -> pl.Expr:
    return pl.when(text != "").then(_member(",", name, text)).otherwise(pl.lit(""))
