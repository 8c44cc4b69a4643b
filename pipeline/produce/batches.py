"""Works out what there is to read: fetches remote sources, and passes over files that were read before."""

import shutil
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from platformdirs import user_cache_path
from xxhash import xxh3_128_hexdigest

from pipeline.errors import BibmillError, TryLaterError, UsageError
from pipeline.fetch import fetch
from pipeline.fetch.address import split_login
from pipeline.job import Job
from pipeline.settings import Source
from pipeline.workspace.manifest import Manifest, ReadInput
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

    def unread(self, manifest: Manifest, rules: str) -> list[Input]:
        """The inputs that are new or have changed; of a snapshot, all if any has."""
        unread = [input_ for input_ in self.inputs if self.forced or not self._is_read(input_, manifest, rules)]
        return self.inputs if unread and self.snapshot else unread

    def entry(self, input_: Input, records: int, rules: str) -> tuple[str, ReadInput]:
        return fingerprint(input_.path), ReadInput(self._stamp(input_), records, rules)

    def _is_read(self, input_: Input, manifest: Manifest, rules: str) -> bool:
        read = manifest.inputs.get(fingerprint(input_.path))
        return bool(read and input_.stamp and read.stamp == self._stamp(input_) and read.rules in ("", rules))

    def _stamp(self, input_: Input) -> str:
        # A part that leaves a snapshot changes what the others mean.
        return fingerprint([input_.stamp, self.source, self.snapshot and self.parts])


def plan_batches(job: Job, arguments: Sequence[str], rules: str) -> list[Batch]:
    """The batches for the command's inputs or, with none, for the config's sources."""
    settings = job.settings
    sources = [Source(path=path) for path in arguments] or settings.sources
    if not sources:
        raise UsageError("There is nothing to read. Name an input, or list [[sources]] in bibmill.toml.")
    alike = defaultdict(list)
    for source in sources:
        alike[source.snapshot or settings.snapshot, source.source or settings.source].append(source)
    # Snapshots go first, since updates build on them.
    ordered = sorted(alike.items(), key=lambda item: not item[0][0])
    return [_batch(job, group, name, snapshot, rules) for (snapshot, name), group in ordered]


def is_download(job: Job, input_: Input) -> bool:
    return Path(input_.path).is_relative_to(_downloads(job))


def discard_downloads(job: Job) -> None:
    shutil.rmtree(_downloads(job), ignore_errors=True)


def failure(error: DumpError) -> BibmillError:
    kind = TryLaterError if isinstance(error, UnreachableError) else BibmillError
    return kind(f"{error} Nothing was published.")


def fingerprint(value: object) -> str:
    """Stands for a path or URL in the manifest, which must hold no password."""
    return xxh3_128_hexdigest(ascii(value).encode())


def _batch(job: Job, sources: list[Source], name: str, snapshot: bool, rules: str) -> Batch:
    if snapshot and any(source.oai for source in sources):
        raise UsageError("An OAI-PMH harvest holds only what changed, so it cannot be a snapshot.")
    forced = job.settings.snapshot
    paths = {source: _fetch(job, source, again=forced) for source in sources}
    unfetched = [source for source in sources if not paths[source]]
    inputs = _expand(paths.values())
    batch = Batch(inputs, len(inputs) + len(unfetched), name, snapshot, forced)
    if snapshot and unfetched and batch.unread(job.workspace.manifest, rules):
        return replace(batch, inputs=_expand([*paths.values(), *(_fetch(job, s, again=True) for s in unfetched)]))
    return batch


def _expand(paths: Iterable[Sequence[str]]) -> list[Input]:
    try:
        return expand([path for each in paths for path in each])
    except DumpError as error:
        raise failure(error) from error


def _fetch(job: Job, source: Source, *, again: bool) -> tuple[str, ...]:
    marks = job.workspace.manifest.marks
    name = fingerprint(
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


def _downloads(job: Job) -> Path:
    store = job.workspace.store
    return Path(store.root if store.is_local else user_cache_path("bibmill") / job.workspace.manifest.id, "downloads")
