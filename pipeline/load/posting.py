"""Posts entities as documents, and isolates those that Solr refuses."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import islice
from uuid import UUID

import msgspec
import polars as pl

from mappings.model import Description
from pipeline.entity import Entity
from pipeline.load.collection import Collection
from pipeline.load.ledger import solr_digest
from pipeline.search.documents.document import Fields, document, documents
from pipeline.solr.faults import BadRequestError
from pipeline.workspace.entities import entities_of
from pipeline.workspace.rejects import REFUSED_BY_SOLR
from producers.reject import Reject

BATCH = 1_000
_MADE_TOGETHER = 64

_PROBE = Entity(bbid=str(UUID(int=0)), facts=Description(type="Edition", name="Probe", year=2000))


@dataclass(frozen=True)
class Refusal:
    digest: int
    reject: Reject


@dataclass
class Posting:
    """One task's updates, and how they went."""

    collection: Collection
    is_first: bool = False
    """Whether the collection is known to hold no earlier version of any document."""
    posted: int = 0
    deleted: int = 0
    refusals: dict[str, Refusal] = field(default_factory=dict)

    def post(self, rows: pl.DataFrame) -> None:
        """Each batch is prepared while Solr indexes the one before it."""
        with ThreadPoolExecutor(1) as pool:
            batches = (pool.submit(self._batch, batch) for batch in rows.iter_slices(BATCH))
            upcoming = next(batches, None)
            while upcoming:
                (documents, groups), upcoming = upcoming.result(), next(batches, None)
                if not self.is_first:
                    self.collection.delete_moved(groups)
                self._send(documents)

    def delete(self, bbids: list[str]) -> None:
        self.collection.delete(bbids)
        self.deleted += len(bbids)

    def _batch(self, rows: pl.DataFrame) -> tuple[list[bytes], dict[str, str]]:
        """The documents, and the work of each."""
        encoded, groups = list[bytes](), dict[str, str]()
        entities, digests = entities_of(rows), iter(rows["digest"].to_list())
        while some := list(islice(entities, _MADE_TOGETHER)):
            for fields in documents(some):
                encoded.append(_encoded(fields, next(digests)))
                groups[fields["bbid"]] = fields.get("work_group") or fields["bbid"]
        return encoded, groups

    def _send(self, documents: list[bytes]) -> None:
        """Solr stops at the first bad document of a batch, so halve a refused one until that stands alone."""
        if (reason := self._try(documents)) is None:
            self.posted += len(documents)
        elif len(documents) == 1:
            self._reject(documents[0], reason)
        else:
            middle = len(documents) // 2
            self._send(documents[:middle])
            self._send(documents[middle:])

    def _try(self, documents: list[bytes]) -> str | None:
        """Solr's reason, if it refuses."""
        try:
            self.collection.connection.post(self.collection.name, b"[%b]" % b",".join(documents))
        except BadRequestError as error:
            return str(error)
        return None

    def _reject(self, refused: bytes, reason: str) -> None:
        # A document is to blame only if Solr takes a harmless one.
        if not self.refusals:
            if self._try([_encoded(document(_PROBE), 0)]) is not None:
                raise self.collection.unfit(reason)
            self.collection.delete([_PROBE.bbid])
        fields = msgspec.json.decode(refused)
        reject = Reject(self.collection.name, 0, fields["bbid"], REFUSED_BY_SOLR, reason, "json", refused)
        self.refusals[fields["bbid"]] = Refusal(fields["digest"] - solr_digest(0), reject)


def _encoded(fields: Fields, digest: int) -> bytes:
    fields["digest"] = solr_digest(digest)
    return msgspec.json.encode(fields)
