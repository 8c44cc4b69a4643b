"""What a work's editions and an author's works add up to.

Each entity that changes takes back what it gave, and gives it anew. So a new edition costs its work one row, however
many it has, and no other edition is read.
"""

import polars as pl
from polars import col

from mappings.model import NO_CREDITS
from pipeline.entity import Entity
from pipeline.workspace.ids import short_id
from pipeline.workspace.table import Table, added_up
from pipeline.workspace.tables import TOTALS

TOTAL_CHANGES = Table("total-changes", TOTALS.schema, counted=True, scratch=True, work=3000)

HAS_TOTALS = col("type").is_in(["Work", "Author"])

_NO_LANGUAGE = ["", "und", "mul", "zxx"]
_LAST_MEMBER = r',"totals":\{[^{}]*\}\}$'


def given_by(entity: Entity, count: int) -> list[tuple[bytes, int | None, str, int]]:
    """The rows of TOTALS for a stored entity. `given_by_drafts` says the same of new ones."""
    facts, links = entity.facts, entity.relationships
    if facts.type == "Edition":
        languages = " ".join(facts.languages)
        return [(short_id(link.target), facts.year, languages, count) for link in links if link.type == "work"]
    if facts.type == "Work":
        authors = {link.target for link in links if link.target_type == "Author" and link.type not in NO_CREDITS}
        return [(short_id(author), None, "", count) for author in authors]
    return []


def given_by_drafts(drafts: pl.DataFrame, links: pl.DataFrame) -> pl.DataFrame:
    to_works, to_authors = links.filter(role="work"), links.filter(~col("role").is_in(NO_CREDITS), type="Author")
    editions = to_works.select("id", "target").join(drafts.filter(type="Edition"), on="id")
    works = to_authors.select("id", "target").unique().join(drafts.filter(type="Work").select("id"), on="id")
    rows = editions.select("target", "year", "languages"), works.with_columns(year=None, languages=pl.lit(""))
    return pl.concat(TOTALS.shaped(each.with_columns(id="target", count=1)) for each in rows)


def without_totals(body: pl.Expr) -> pl.Expr:
    return pl.when(body.str.ends_with("}}")).then(body.str.replace(_LAST_MEMBER, "}")).otherwise(body)


def with_totals(entities: pl.DataFrame, stored: pl.DataFrame, changes: pl.DataFrame) -> pl.DataFrame:
    """Close each body with its totals, just as encoding the `Entity` would."""
    rows = added_up(pl.concat([stored, changes])) if stored.height else changes
    totals = (
        rows.group_by("id").agg(pl.sum("count"), pl.min("year")).join(_languages(rows), on="id", how="left")
    ).select(
        "id",
        totals=pl.concat_str(
            pl.format(',"totals":{{"count":{}', "count"),
            pl.format(',"year":{}', "year"),
            pl.format(',"languages":["{}"]', "languages"),
            pl.lit("}}"),
            ignore_nulls=True,
        ),
    )
    closed = pl.when(HAS_TOTALS).then(col("body").str.strip_suffix("}") + col("totals"))
    return entities.join(totals, on="id", how="left").with_columns(body=pl.coalesce(closed, "body"))


def _languages(rows: pl.DataFrame) -> pl.DataFrame:
    """In the order in which the work first came out in them."""
    languages = rows.select("id", "year", col("languages").str.split(" ")).explode("languages")
    languages = languages.filter(~col("languages").is_in(_NO_LANGUAGE)).sort("year", "languages", nulls_last=True)
    languages = languages.unique(["id", "languages"], keep="first", maintain_order=True)
    return languages.group_by("id").agg(col("languages").str.join('","'))
