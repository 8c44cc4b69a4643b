"""How much memory the local Solr takes for its heap, unless `solr_heap` says."""

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import psutil

_MEGABYTE = 2**20
_LEAST_MEGABYTES = 512
_MOST_MEGABYTES = 8192
_LEAST_BUFFER, _MOST_BUFFER = 128, 768


def heap_for(memory: int) -> str:
    """A quarter of that many bytes. The rest is for the workers, and for the page cache, which holds the index.

    >>> heap_for(2**30), heap_for(8 * 2**30), heap_for(256 * 2**30)
    ('512m', '2048m', '8192m')
    """
    return f"{min(max(memory // 4 // _MEGABYTE, _LEAST_MEGABYTES), _MOST_MEGABYTES)}m"


def buffer_for(heap: str) -> int:
    """The megabytes in which a shard collects documents before it writes a segment, for a heap as Java takes it.

    >>> buffer_for("768m"), buffer_for("2G"), buffer_for("8192m")
    (128, 256, 768)
    """
    found = re.fullmatch(r"(\d+)([kmgt]?)", heap.lower())
    megabytes = int(found[1]) * 1024 ** " kmgt".index(found[2] or " ") // _MEGABYTE if found else 0
    return min(max(megabytes // 8, _LEAST_BUFFER), _MOST_BUFFER)


def usable_memory(root: Path = Path("/")) -> int:
    """The machine's memory in bytes, or the limit of this process's control group if that is less."""
    return min([psutil.virtual_memory().total, *_cgroup_limits(root)])


def _cgroup_limits(root: Path) -> Iterator[int]:
    """A group is also bound by the limits of those above it. In a container, its own is the topmost."""
    try:
        memberships = (root / "proc/self/cgroup").read_text().splitlines()
    except OSError:
        return
    for membership in memberships:
        _, controllers, group = membership.split(":", 2)
        if not controllers:
            mount, name = "sys/fs/cgroup", "memory.max"
        elif "memory" in controllers.split(","):
            mount, name = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
        else:
            continue
        own = Path(group.lstrip("/"))
        for folder in (own, *own.parents):
            with suppress(OSError, ValueError):  # A group without a limit has no file, or "max" in it.
                yield int((root / mount / folder / name).read_text())
