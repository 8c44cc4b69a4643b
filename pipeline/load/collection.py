"""One physical collection or core: what it holds, and the updates that need no document."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Self

import msgspec

from pipeline.errors import BibmillError
from pipeline.load.ledger import Tally
from pipeline.solr.admin import ROUTER_FIELD, Layout
from pipeline.solr.connection import Answer, Connection
from pipeline.solr.faults import BadRequestError
from pipeline.workspace.spans import Span

_IDS_AT_ONCE = 5_000
_EVERYTHING = {"q": "*:*", "defType": "lucene", "shards.preference": "replica.leader:true", "shortCircuit": "false"}
"""Only the leaders have a commit at once. TLOG and PULL replicas fetch it some time later."""

Digests = dict[str, int | None]
"""By bbid. A document that bibmill did not post may have none."""


@dataclass(frozen=True)
class Collection:
    connection: Connection
    name: str
    shards_by_work: tuple[str, ...] = ()
    """Where there are several, an id alone does not tell which shard has a document."""

    @classmethod
    def of(cls, connection: Connection, name: str, layout: Layout | None) -> Self:
        return cls(connection, name, layout.shards_by_work if layout and len(layout.shards_by_work) > 1 else ())

    @property
    def url(self) -> str:
        return f"{self.connection.url}/{self.name}"

    def tally(self) -> Tally:
        """Of what searchers see."""
        answer = self._ask("select", _EVERYTHING | {"rows": 0, "json.facet": '{"checksum": "sum(digest)"}'})
        return Tally(answer["response"]["numFound"], round(answer.get("facets", {}).get("checksum", 0)))

    def count(self, query: str = "*:*") -> int:
        """Unlike `tally`, it works with any schema."""
        answer = self.connection.query(self.name, "select", _EVERYTHING | {"q": query, "rows": 0}, patient=True)
        return int(answer["response"]["numFound"])

    def share_of_bibmill(self) -> float:
        """The share of its documents that some workspace posted. 1 if it is empty, and 0 if it has another schema."""
        try:
            posted = self.count("+bbid:[* TO *] +digest:[* TO *]")
        except BadRequestError:
            return 0
        total = self.count()
        return posted / total if total else 1

    def pages(self, span: Span) -> Iterator[Digests]:
        """What searchers see in a range. Where an id can be on two shards, Solr would show only one of its copies."""
        for shard in [{"shards": name} for name in self.shards_by_work] or [{}]:
            yield from self._pages(span, shard)

    def _pages(self, span: Span, shard: dict[str, str]) -> Iterator[Digests]:
        """The outer ranges are open, to find ids that are not bibmill's."""
        start = "*" if span.start == Span().start else span.start
        end = "*" if span.end == Span().end else span.end
        params = {"fq": f"{{!cache=false}}bbid:[{start} TO {end}}}", "sort": "bbid asc", "rows": _IDS_AT_ONCE}
        cursor = "*"
        while True:
            answer = self._ask("select", _EVERYTHING | params | shard | {"fl": "bbid,digest", "cursorMark": cursor})
            yield _digests(answer["response"]["docs"])
            if len(answer["response"]["docs"]) < _IDS_AT_ONCE:
                return
            cursor = answer["nextCursorMark"]

    def digests(self, bbids: Sequence[str]) -> Digests:
        """Those of these documents that Solr has taken, committed or not."""
        return _digests(self._taken(bbids, "digest"))

    def delete_moved(self, groups: dict[str, str]) -> None:
        """Delete those that have another work now. Their new versions may go to other shards, and not replace them."""
        if self.shards_by_work:
            held = self._taken(list(groups), ROUTER_FIELD)
            self.delete([one["bbid"] for one in held if one.get(ROUTER_FIELD) != groups[one["bbid"]]])

    def delete(self, bbids: Sequence[str]) -> None:
        for piece in _pieces(bbids):
            with self._fitting():
                self.connection.post(self.name, msgspec.json.encode({"delete": piece}))

    def commit(self) -> None:
        with self._fitting():
            self.connection.commit(self.name)

    def flush(self) -> None:
        """Have Solr write out what it holds in memory. Searchers see none of it before the commit."""
        with self._fitting():
            self.connection.post(self.name, b'{"commit": {"openSearcher": false}}')

    def unfit(self, reason: object) -> BibmillError:
        return BibmillError(
            f"{self.url} does not fit bibmill's documents. Solr says: {str(reason).rstrip('.')}. "
            "If bibmill created it, `bibmill load --rebuild` replaces it. A collection or core that you created needs "
            "the configset, which `bibmill solr configset FOLDER` writes."
        )

    def _taken(self, bbids: Sequence[str], field: str) -> Iterator[dict[str, Any]]:
        params = {"fl": f"bbid,{field}"} | ({"shards": ",".join(self.shards_by_work)} if self.shards_by_work else {})
        for piece in _pieces(bbids):
            yield from self._ask("get", params | {"ids": ",".join(piece)})["response"]["docs"]

    def _ask(self, handler: str, params: dict[str, Any]) -> Answer:
        with self._fitting():
            return self.connection.query(self.name, handler, params, patient=True)

    @contextmanager
    def _fitting(self) -> Iterator[None]:
        try:
            yield
        except BadRequestError as error:
            raise self.unfit(error) from None


def _pieces(bbids: Sequence[str]) -> Iterator[Sequence[str]]:
    return (bbids[start : start + _IDS_AT_ONCE] for start in range(0, len(bbids), _IDS_AT_ONCE))


def _digests(documents: Iterable[dict[str, Any]]) -> Digests:
    return {document["bbid"]: document.get("digest") for document in documents}
