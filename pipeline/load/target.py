"""The name that users query, on one Solr: which collection answers to it, and whether that is this workspace's."""

import shlex
from dataclasses import dataclass, field
from typing import Self

import msgspec

from pipeline.errors import RefusedError, UsageError
from pipeline.load.collection import Collection
from pipeline.load.ledger import Ledger, Receipt, expected_tally
from pipeline.search.document import DOCUMENT_VERSION
from pipeline.solr import admin, configset
from pipeline.solr.connection import Connection
from pipeline.solr.discovery import connect
from pipeline.solr.faults import NotFoundError
from pipeline.tasks.job import Job
from pipeline.workspace.manifest import Manifest


@dataclass(frozen=True)
class Target:
    connection: Connection
    ledger: Ledger
    live: Collection | None
    """What searchers get now."""
    is_cloud: bool
    layouts: dict[str, admin.Layout] = field(default_factory=dict)
    """All the collections of a SolrCloud."""

    @classmethod
    def of(cls, job: Job) -> Self:
        return cls.find(connect(job.settings, start=True), Ledger.read(job.workspace.manifest, job.settings.collection))

    @classmethod
    def find(cls, connection: Connection, ledger: Ledger) -> Self:
        if not admin.is_cloud(connection):
            return cls(connection, ledger, _core(connection, ledger.name), is_cloud=False)
        name, layouts = admin.aliases(connection).get(ledger.name, ledger.name), admin.collections(connection)
        if "," in name:
            raise UsageError(f"The alias {ledger.name} stands for several collections. Choose another --collection.")
        live = Collection.of(connection, name, layouts[name]) if name in layouts else None
        return cls(connection, ledger, live, True, layouts)

    @property
    def previous(self) -> str | None:
        """The collection that a rollback returns to."""
        others = self.layouts.keys() - ([self.live.name] if self.live else [])
        return next((name for name in reversed(self.ledger.former) if name in others), None)

    def key(self, collection: Collection) -> str:
        return collection.name if collection.name in self.ledger.receipts else collection.url

    def receipt(self, collection: Collection, manifest: Manifest) -> Receipt | None:
        """None if the collection holds somebody else's documents."""
        if known := self.ledger.receipts.get(self.key(collection)):
            return known
        found = collection.tally()
        if not found.count:
            return blank_receipt(collection.version)
        if found == expected_tally(manifest, {}, collection.version):
            return Receipt(collection.version, configset.name(), manifest.normalized, found)
        # The same server under another address, or a copy of a collection that this workspace filled.
        twin = next((receipt for receipt in self.ledger.receipts.values() if receipt.tally == found), None)
        return twin and msgspec.structs.replace(twin, rejected=dict(twin.rejected))

    def claim(self, collection: Collection, manifest: Manifest) -> Receipt:
        """Take charge of the live collection, unless that would overwrite somebody else's documents."""
        receipt = self.receipt(collection, manifest)
        if receipt is None:
            raise RefusedError(
                f"{self.ledger.name} at {self.connection.url} holds {collection.tally().count:,} documents that this "
                "workspace did not load, and was left as it is. Choose another name with --collection, "
                "or replace them with `bibmill load --rebuild`."
            )
        self.enter(collection, receipt)
        return receipt

    def enter(self, collection: Collection, receipt: Receipt) -> None:
        self.ledger.latest = self.key(collection)
        self.ledger.receipts[self.ledger.latest] = receipt

    def has_old_configset(self, collection: Collection, receipt: Receipt) -> bool:
        """A configset that its owner has named is theirs to keep up."""
        used = self.layouts[collection.name].configset if self.is_cloud else receipt.configset
        return used.startswith(configset.PREFIX) and used != configset.name()

    def scatters_works(self, collection: Collection) -> bool:
        """Whether its owner has created it so that the editions of a work are on several shards."""
        layout = self.layouts.get(collection.name)
        return (
            bool(layout and layout.shards > 1 and not layout.shards_by_work) and collection.version == DOCUMENT_VERSION
        )

    def switch(self, job: Job, name: str) -> None:
        """Point the alias at another collection. The way back is on record before it moves."""
        ledger = self.ledger
        if self.live:
            ledger.former = [*(former for former in ledger.former if former != self.live.name), self.live.name]
            ledger.publish(job)
        admin.point_alias(self.connection, ledger.name, name)
        ledger.latest = self.key(Collection(self.connection, name))
        ledger.publish(job)


def blank_receipt(version: int = DOCUMENT_VERSION) -> Receipt:
    return Receipt(version, configset.name())


def _core(connection: Connection, name: str) -> Collection:
    try:
        connection.query(name, "select", {"q": "*:*", "rows": 0})
    except NotFoundError:
        raise UsageError(
            f"The standalone Solr at {connection.url} has no core {name!r}. Create it there with "
            f"`bin/solr create -c {name} -d {shlex.quote(str(configset.FOLDER.parent))}`, "
            "or name another with --collection."
        ) from None
    return Collection.of(connection, name, None)
