"""Lets a process that only reads, such as the web server, parse each manifest once and not for every request."""

import os
from collections.abc import Hashable
from contextlib import suppress
from threading import Lock

from pipeline.workspace.manifest import Manifest, read_manifest
from pipeline.workspace.store import Store

_PATH = "manifest.json"

_shared: dict[Store, tuple[Hashable, Manifest | None]] = {}
_reading = Lock()


def share_manifests(store: Store) -> None:
    """From now on, all who open this workspace in this process get one manifest, which they must not change."""
    _shared.setdefault(store, (None, None))


def latest_manifest(store: Store) -> Manifest | None:
    if store not in _shared or (stamp := _stamp(store)) is None:
        return read_manifest(store)
    with _reading:
        if _shared[store][0] != stamp:
            _shared[store] = stamp, read_manifest(store)
        return _shared[store][1]


def _stamp(store: Store) -> Hashable:
    """What changes whenever the manifest is replaced. None if there is no such thing."""
    with suppress(FileNotFoundError, NotADirectoryError):
        if store.is_local:
            found = os.stat(store.url(_PATH))
            return found.st_ino, found.st_mtime_ns, found.st_size
        tag: str | None = store.remote.ask(lambda system: system.info(store.url(_PATH), refresh=True)).get("ETag")
        return tag
    return None
