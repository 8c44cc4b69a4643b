"""The manifest: the one file that says what a workspace holds. Replacing it is what publishing means."""

from collections.abc import Iterator
from typing import Any, Self

import msgspec
from msgspec import Struct, field

from mappings import VERSION
from pipeline.errors import BibmillError, DamagedFileError
from pipeline.workspace.store import Store, new_name
from pipeline.workspace.summary import Run

FORMAT = 3
_PATH = "manifest.json"
PREVIOUS = "manifest.previous.json"


class Part(Struct, frozen=True, array_like=True):
    """One file, sorted by its key."""

    path: str
    rows: int
    first: str
    last: str
    """With `first`, the positions of its first and last key."""
    generation: int
    weight: int = 0
    """The bytes that its rows take in memory."""
    size: int = 0
    checksum: str = ""


Layer = list[Part]
"""The files that one step wrote. A row in a later layer replaces its namesake in an earlier one."""


class ReadInput(Struct, frozen=True, array_like=True):
    stamp: str
    records: int
    rules: str
    """If some records were rejected or skipped, the digest of the rules: other rules may take them."""
    name: str = ""
    """Its path, without any password."""
    option: str = ""
    """The --source that it was read with."""
    sources: tuple[str, ...] = ()
    """Those of the records that it has brought."""
    runs: tuple[int, int] = (0, 0)
    """The first and the last run that read it."""
    content: str = ""
    """A digest of its records."""
    withdrawn: bool = False
    """Its records were undone or removed. It is read again once it changes, or when it is named."""
    touched: int = 0
    modified: int = 0
    """Its ctime and mtime, where those are known."""
    superseded: bool = False
    """A newer export has taken its place in a snapshot. It is passed over until it changes."""


class SourceState(Struct, frozen=True, omit_defaults=True):
    """What is remembered of one of the config's sources, or of a file on the web."""

    name: str = ""
    succeeded: float = 0
    """When a run last took it without a fault, in Unix time."""
    sources: tuple[str, ...] = ()
    """Those of the records that it has brought."""
    files: int = 0
    parts: int = 0
    """Of a snapshot's files, those that had records."""
    unapplied: bool = False
    """Its snapshot was read while another part was missing."""
    withdrawn: bool = False
    """As for an input."""
    content: str = ""
    """For a file on the web, as for an input."""


class UndoPoint(Struct, frozen=True):
    """The state from before a run, as a manifest of its own."""

    run: int
    command: str
    started: str
    normalized: int
    """While this is the manifest's too, what the run produced has not been normalized."""
    file: Part
    changed: bool
    """Whether any record has changed since."""


class Publication(Struct, frozen=True, array_like=True):
    """When the items up to a generation came out, in Unix time. `pipeline.workspace.datestamps` explains it."""

    generation: int
    time: int
    is_settled: bool


class Manifest(Struct, kw_only=True):
    format: int = FORMAT
    id: str = field(default_factory=new_name)
    generation: int = 0
    """Counts the stages that wrote. A row's generation tells whether the next stage has seen it."""
    tables: dict[str, list[Layer]] = field(default_factory=dict)
    parsed: list[Part] = field(default_factory=list)
    rejects: dict[str, int] = field(default_factory=dict)
    """Each file of rejects, with the number of its run."""

    inputs: dict[str, ReadInput] = field(default_factory=dict)
    """The inputs that were read whole, by a digest of their path."""
    marks: dict[str, str] = field(default_factory=dict)
    """How far each remote source has been fetched."""
    rules: dict[str, list[str]] = field(default_factory=dict)
    """For each source, how its stored records were mapped, as in "3:marc:9f2c…": version, mapping and digest."""
    facets: list[str] = field(default_factory=list)
    """The fields of a user's own whose rules say `facet = true`."""
    system_ids: list[str] = field(default_factory=list)
    """The sources whose titles go by their library system's id, and not by their 001."""
    code_lists: dict[str, dict[str, Any]] = field(default_factory=dict)
    """By source, its own ids for languages and types, as its newest dump gave them."""
    source_states: dict[str, SourceState] = field(default_factory=dict)
    """Under the same names as `marks`."""
    snapshots: dict[str, int] = field(default_factory=dict)
    """For each "source/type", a digest of the snapshot that was last applied to it."""
    numbering: dict[str, tuple[int, int]] = field(default_factory=dict)
    """For each OAI-PMH repository, how many identifiers ended in their record's number, and how many did not."""
    mended: dict[str, int] = field(default_factory=dict)
    """The digest of each reject that was read again in a mended form, with the number of that run."""

    normalized: int = 0
    """The generation of the last normalize, and so of the newest entities."""
    decisions: int = 0
    """The last entry of the decision log that the entities reflect."""
    retakes_rulings: bool = False
    """Whether the next normalize is to take the rulings of those entries once more."""
    matching: str = ""
    """The matcher's version and settings at the last normalize."""
    matching_off: tuple[str, ...] = ()
    """The rules that were turned off then."""
    entities: dict[str, int] = field(default_factory=dict)
    """Live entities by type."""
    checksum: int = 0
    """The sum of the live entities' digests."""
    fill: dict[str, int] = field(default_factory=dict)
    """Live records under "source/type", and those that have a main field under "source/type/field"."""
    libraries: list[str] = field(default_factory=list)
    """All that have ever had a holding."""
    publications: list[Publication] = field(default_factory=list)

    targets: dict[str, Any] = field(default_factory=dict)
    """What each Solr collection has acknowledged. The load stage owns these."""
    runs: list[Run] = field(default_factory=list)
    undo: list[UndoPoint] = field(default_factory=list)
    """Oldest first."""
    damaged: list[str] = field(default_factory=list)
    """The files that a repair has given up. The next normalize works all entities out anew, without them."""

    @property
    def total(self) -> int:
        return sum(self.entities.values())

    @property
    def mapping_version(self) -> int:
        """The oldest that a stored record has. A backfill raises it."""
        return min((int(stamp.partition(":")[0]) for each in self.rules.values() for stamp in each), default=VERSION)

    def parts(self) -> Iterator[Part]:
        yield from (part for layers in self.tables.values() for layer in layers for part in layer)
        yield from self.parsed
        yield from (point.file for point in self.undo)

    def paths(self) -> Iterator[str]:
        """Every file that is in use."""
        yield from (part.path for part in self.parts())
        yield from self.rejects
        yield from (path for run in self.runs for path in run.changes)

    def copy(self) -> Self:
        return msgspec.json.decode(msgspec.json.encode(self), type=type(self))

    def encode(self) -> bytes:
        return msgspec.json.encode(self)


class _Header(Struct):
    format: int


def read_manifest(store: Store, path: str = _PATH) -> Manifest | None:
    try:
        content = store.read(path)
    except (FileNotFoundError, NotADirectoryError):
        if path == _PATH and store.exists(PREVIOUS):
            raise DamagedFileError(f"{store}/{path}: the file is missing. {_advice(store, path)}") from None
        return None
    try:
        found = msgspec.json.decode(content, type=_Header).format
        if found > FORMAT:
            raise BibmillError(
                f"{store}: this workspace has format {found}, and this bibmill reads up to {FORMAT}. Upgrade bibmill."
            )
        if found < FORMAT:
            from pipeline.migration.manifests import decode_earlier

            return decode_earlier(content)
        return msgspec.json.decode(content, type=Manifest)
    except msgspec.DecodeError as error:
        raise DamagedFileError(f"{store}/{path}: not a bibmill manifest ({error}). {_advice(store, path)}") from None


def _advice(store: Store, path: str) -> str:
    if path == _PATH and store.exists(PREVIOUS):
        return "`bibmill check --repair` puts the previous one in its place."
    return "Restore it from a backup."


def write_manifest(store: Store, manifest: Manifest, previous: Manifest | None = None) -> None:
    if previous:
        store.replace(PREVIOUS, previous.encode())
    store.replace(_PATH, manifest.encode())
