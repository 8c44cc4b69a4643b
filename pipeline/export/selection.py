"""Works out what a filtered export has: the chosen editions, and round by round what they link to.

An export of changes needs the selection twice, as it is and as it was, since an entity may enter or leave it without
changing. Both are worked out at once: a row with `then` is of the earlier one.
"""

import logging
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import polars as pl
from polars import Boolean, Int64, List, String, Struct, col

from mappings.model import NO_CREDITS
from pipeline.export.filters import Filters
from pipeline.export.shares import Choice, Shares
from pipeline.export.since import change_files
from pipeline.export.spill import Spill
from pipeline.export.workers import Workers
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.parquet import read_whole
from pipeline.workspace.spans import Span
from pipeline.workspace.store import Store
from pipeline.workspace.tables import ENTITIES

log = logging.getLogger(__name__)

_ROWS_PER_TASK = 50_000
_LINKS = List(Struct(dict.fromkeys(("type", "target", "target_type"), String)))
_FORMER: dict[str, Any] = {"bbid": String, "generation": Int64, "type": String, "chosen": Boolean, "links": _LINKS}
_MEMBER = {"bbid": String, "then": Boolean}
_SEE_ALSO = [role for role in NO_CREDITS if role != "subject"]
_IS_FOLLOWED = (col("target_type") != "Edition") & (
    (col("type") == "Edition") | (col("type").is_in(["Work", "Series", "EditionGroup"]) & ~col("role").is_in(_SEE_ALSO))
)
"""A link to an edition would bring one that fails the filters. See-also references run through a whole thesaurus."""


class _Task(NamedTuple):
    bucket: Bucket
    former: pl.DataFrame
    """The entities that have changed, as they were."""
    members: pl.DataFrame | None
    """Those whose links are wanted. None in the first round, which chooses them."""


class _Found(NamedTuple):
    members: pl.DataFrame
    reached: pl.DataFrame
    unfollowed: pl.DataFrame
    """Links, which stay only if something else brings their target."""


def shares_of(workers: Workers, choice: Choice, touched: Spill | None = None) -> Shares:
    """The entities to export. A `touched` bbid counts as changed."""
    workspace, touched = workers.workspace, touched or workers.spill(bbid=String)
    if choice.filters:
        selection = _Selection(workers, choice.filters, is_delta=choice.since is not None)
        if choice.since is not None:
            selection.read_changes(change_files(workspace, choice.since))
        selection.follow_links(cuts=not choice.keeps_links)
        return selection.shares(touched)
    shares = Shares(workers, scanned=workspace.rows(ENTITIES, choice.generation))
    for span in workers.spans(touched.rows):
        shares.listed.add(touched.read(span).unique().with_columns(selected=True))
    return shares


class _Selection:
    def __init__(self, workers: Workers, filters: Filters, *, is_delta: bool) -> None:
        self._workers, self._filters, self._is_delta = workers, filters, is_delta
        self._spans = workers.spans(workers.workspace.rows(ENTITIES), _ROWS_PER_TASK)
        self._former = workers.spill(**_FORMER)
        self._unfollowed = workers.spill(target=String, **_MEMBER)
        self._rounds = [workers.spill(**_MEMBER)]
        """The chosen entities, and then those that each round has reached."""

    def read_changes(self, paths: Sequence[str]) -> None:
        task = partial(_former_states, self._workers.workspace.store, self._filters)
        for rows in self._workers.map("Reading changes", task, paths, len(paths)):
            self._former.add(rows)

    def follow_links(self, *, cuts: bool) -> None:
        """With `cuts`, note the other links too."""
        task, is_first = partial(_find_links, self._filters, self._is_delta), True
        while is_first or self._rounds[-1].rows:
            label, reached = "Choosing editions" if is_first else "Following links", self._workers.spill(**_MEMBER)
            for found in self._workers.map(label, task, self._tasks(is_first), len(self._spans)):
                if is_first:
                    self._rounds[0].add(found.members)
                reached.add(found.reached)
                if cuts:
                    self._unfollowed.add(found.unfollowed)
            self._rounds.append(reached)
            is_first = False
        if not self._rounds[0].rows:
            log.warning("No edition passes the filters. `bibmill search --facets` shows the values that there are.")

    def shares(self, touched: Spill) -> Shares:
        cut, shares = self._workers.spill(**_MEMBER, target=String), Shares(self._workers, scanned=None)
        for span in self._spans:
            members = _members(self._rounds, span).rename({"bbid": "target"})
            cut.add(self._unfollowed.read(span).join(members, on=["target", "then"], how="anti").unique())
        for span in self._spans:
            members, links = _members(self._rounds, span), cut.read(span)
            listed = members.group_by("bbid").agg(selected=~col("then").all())
            if self._is_delta:
                # Rows that only one of the two selections has.
                differing = [rows.filter(rows.drop("then").is_unique()) for rows in (members, links)]
                changed = [rows["bbid"] for rows in (*differing, self._former.read(span), touched.read(span))]
                listed = listed.filter(col("bbid").is_in(pl.concat(changed).implode()))
            shares.listed.add(listed)
            shares.cut.add(links.filter(~col("then")).join(listed, on="bbid", how="semi"))
        return shares

    def _tasks(self, is_first: bool) -> Iterator[_Task]:
        for bucket in self._workers.buckets(self._spans):
            span, new = bucket.span, None
            if not is_first:
                new = self._rounds[-1].read(span).unique()
                if new.is_empty():
                    continue
                new = new.join(_members(self._rounds[:-1], span), on=list(_MEMBER), how="anti")
            yield _Task(bucket, self._former.read(span).sort("generation").unique("bbid", keep="first"), new)


def _members(rounds: list[Spill], span: Span) -> pl.DataFrame:
    return pl.concat([each.read(span) for each in rounds]).unique()


def _former_states(store: Store, filters: Filters, path: str) -> pl.DataFrame:
    """Each entity in a file of changes as it was before. One that was not live has no type."""
    whole, states = Struct({"facts": Struct({"type": String}), "relationships": _LINKS}), [pl.DataFrame(schema=_FORMER)]
    for rows in map(pl.DataFrame, read_whole(store, path, ["bbid", "generation", "previous"])):
        earlier = rows["previous"].str.json_decode(whole).struct.unnest().unnest("facts")
        chosen = filters.choose(rows["previous"])
        states.append(rows.select("bbid", "generation", earlier["type"], chosen=chosen, links=earlier["relationships"]))
    return pl.concat(states)


def _find_links(filters: Filters, is_delta: bool, task: _Task) -> _Found:
    bucket, former, members = task
    if members is None:
        rows = bucket.read(ENTITIES, ["type", "body", "relationships"]).filter(col("type").is_in(["Edition", "Series"]))
        rows, earlier = rows.filter(filters.choose(rows["body"])), former.filter("chosen")
    else:
        rows, earlier = bucket.find(ENTITIES, members["bbid"], ["type", "relationships"]), former
    now = rows.select("bbid", "type", links=col("relationships").str.json_decode(_LINKS))
    states = now.with_columns(then=False)
    if is_delta:
        then = pl.concat([now.join(former, on="bbid", how="anti"), earlier.select(now.columns)])
        states = pl.concat([states, then.with_columns(then=True)])
    if members is not None:
        states = states.join(members, on=list(_MEMBER), how="semi")
    links = states.explode("links").drop_nulls("links")
    links = links.select(*_MEMBER, "type", col("links").struct.rename_fields(["role", "target", "target_type"]))
    links = links.unnest("links").with_columns(followed=_IS_FOLLOWED)
    reached = links.filter("followed").select("then", bbid="target").unique()
    return _Found(states.select(*_MEMBER), reached, links.filter(~col("followed")).select("target", *_MEMBER))
