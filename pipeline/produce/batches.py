"""Works out what there is to read: fetches remote sources, and passes over files that were read before."""

import os
import shutil
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from platformdirs import user_cache_path
from xxhash import xxh3_128_hexdigest

from pipeline.errors import BibmillError, TryLaterError, UsageError
from pipeline.fetch import fetch
from pipeline.job import Job
from pipeline.settings import Source
from pipeline.workspace.manifest import Manifest, ReadInput
from pipeline.workspace.store import is_own_name
from producers.addresses import printable, split_login
from producers.errors import DumpError, UnreachableError
from producers.inputs import Input, expand


@dataclass(frozen=True)
class Batch:
    """Inputs that are read together. A snapshot is complete only as a whole batch."""

    inputs: list[Input]
    parts: int
    """How many inputs there are, counting the remote ones that did not need fetching."""
    source: str
    snapshot: bool
    forced: bool
    """Whether to read even the inputs that have not changed."""

    def is_new_snapshot(self, manifest: Manifest) -> bool:
        """A snapshot counts once. Applied again, it would delete the updates that have followed it."""
        return self.snapshot and (self.forced or not all(self.earlier(input_, manifest) for input_ in self.inputs))

    def unread(self, manifest: Manifest, rules: str) -> list[Input]:
        """The inputs that are new, or have records that other rules left out. Of a new snapshot, all."""
        if self.is_new_snapshot(manifest):
            return self.inputs
        earlier = ((input_, self.earlier(input_, manifest)) for input_ in self.inputs)
        return [input_ for input_, read in earlier if not read or read.rules not in ("", rules)]

    def earlier(self, input_: Input, manifest: Manifest) -> ReadInput | None:
        """What came of reading the input, if it has not changed since."""
        read = manifest.inputs.get(self._name(input_))
        return read if read and input_.stamp and read.stamp == self._stamp(input_) else None

    def entry(self, input_: Input, records: int, rules: str) -> tuple[str, ReadInput]:
        return self._name(input_), ReadInput(self._stamp(input_), records, rules)

    def _name(self, input_: Input) -> str:
        """The same however the path is spelled. A link keeps its own name, since it may be pointed elsewhere."""
        folder, name = os.path.split(input_.path)
        place = printable(input_.path) if "://" in input_.path else os.path.join(os.path.realpath(folder), name)
        return _fingerprint([place, self.source, self.snapshot])

    def _stamp(self, input_: Input) -> str:
        # A part that leaves a snapshot changes what the others mean.
        return _fingerprint([input_.stamp, self.snapshot and self.parts])


def plan_batches(job: Job, arguments: Sequence[str]) -> list[Batch]:
    """The batches for the command's inputs or, with none, for the config's sources."""
    settings = job.settings
    if "" in arguments:
        raise UsageError("One of the inputs is an empty string. Is a variable not set?")
    sources = [Source(path=path) for path in arguments] or settings.sources
    if not sources:
        raise UsageError("There is nothing to read. Name an input, or list [[sources]] in bibmill.toml.")
    alike = defaultdict(list)
    for source in sources:
        alike[source.snapshot or settings.snapshot, source.source or settings.source].append(source)
    # Snapshots go first, since updates build on them.
    ordered = sorted(alike.items(), key=lambda item: not item[0][0])
    return [_batch(job, group, name, snapshot) for (snapshot, name), group in ordered]


def is_download(job: Job, input_: Input) -> bool:
    return any(map(Path(input_.path).is_relative_to, _download_folders(job)))


def discard_downloads(job: Job) -> None:
    for folder in _download_folders(job):
        shutil.rmtree(folder, ignore_errors=True)


def failure(error: DumpError) -> BibmillError:
    kind = TryLaterError if isinstance(error, UnreachableError) else BibmillError
    return kind(f"{error} Nothing was published.")


def _fingerprint(value: object) -> str:
    """Stands for a path or URL in the manifest, which must hold no password."""
    return xxh3_128_hexdigest(ascii(value).encode())


def _batch(job: Job, sources: list[Source], name: str, snapshot: bool) -> Batch:
    if snapshot and any(source.oai for source in sources):
        raise UsageError("An OAI-PMH harvest holds only what changed, so it cannot be a snapshot.")
    forced = job.settings.snapshot
    paths = {source: _fetch(job, source, again=forced) for source in sources}
    unfetched = [source for source in sources if not paths[source]]
    inputs = _expand(job, paths.values())
    batch = Batch(inputs, len(inputs) + len(unfetched), name, snapshot, forced)
    if snapshot and unfetched and batch.is_new_snapshot(job.workspace.manifest):
        paths |= {source: _fetch(job, source, again=True) for source in unfetched}
        return replace(batch, inputs=_expand(job, paths.values()))
    return batch


def _expand(job: Job, paths: Iterable[Sequence[str]]) -> list[Input]:
    try:
        inputs = expand([path for each in paths for path in each])
    except DumpError as error:
        raise failure(error) from error
    return [input_ for input_ in inputs if input_.named or not job.workspace.owns(input_.path)]


def _fetch(job: Job, source: Source, *, again: bool) -> tuple[str, ...]:
    marks = job.workspace.manifest.marks
    name = _fingerprint(
        [
            split_login(source.path or source.oai)[0],
            source.set,
            source.metadata_prefix,
            source.source or job.settings.source,
        ]
    )
    fetched = fetch(source, _downloads(job) / name, "" if again else marks.get(name, ""), job.settings)
    if fetched.mark:
        marks[name] = fetched.mark
    return fetched.paths


def _download_folders(job: Job) -> list[Path]:
    return [folder for folder in _downloads(job).glob("*") if is_own_name(folder.name)]


def _downloads(job: Job) -> Path:
    store = job.workspace.store
    return Path(store.root if store.is_local else user_cache_path("bibmill") / job.workspace.manifest.id, "downloads")
