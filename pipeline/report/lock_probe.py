"""Whether a writer holds a workspace, found out without writing to it."""

import msgspec

from pipeline.workspace.lock import _PATH, _Lease
from pipeline.workspace.store import Store


def is_locked(store: Store) -> bool:
    try:
        return _has_flock(store) if store.is_local else msgspec.json.decode(store.read(_PATH), type=_Lease).is_held
    except FileNotFoundError:
        return False


def _has_flock(store: Store) -> bool:
    """The only way to ask is to try for a shared lock, which closing the file gives back at once."""
    import fcntl

    with store.open(_PATH) as file:
        try:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
    return False
