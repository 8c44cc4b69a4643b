"""A running load's receipt, in a small file beside the manifest, which is too large to write every few seconds.

The manifest's receipt names the checkpoint that goes on from it. Any other is left over from an earlier load, and is
ignored. Without a checkpoint, a load goes on from the manifest's bookmark, which is only further back.
"""

from dataclasses import dataclass

import msgspec

from pipeline.load.ledger import Receipt
from pipeline.workspace.store import Store


@dataclass(frozen=True)
class Checkpoint:
    store: Store
    collection: str
    """The name that users query."""

    def save(self, receipt: Receipt) -> None:
        self.store.replace(self._path, msgspec.json.encode(receipt))

    def restore(self, receipt: Receipt) -> None:
        """Bring a receipt to where its load was killed."""
        if not receipt.checkpoint:
            return
        try:
            saved = msgspec.json.decode(self.store.read(self._path), type=Receipt)
        except (FileNotFoundError, msgspec.DecodeError):
            return
        if saved.checkpoint == receipt.checkpoint:
            receipt.bookmark, receipt.rejected = saved.bookmark, saved.rejected

    def remove(self) -> None:
        self.store.remove([self._path])

    @property
    def _path(self) -> str:
        return f"checkpoint-{self.collection}.json"
