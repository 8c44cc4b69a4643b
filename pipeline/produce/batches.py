"""Works out what there is to read, and passes over the files that were read before."""

import os
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

from msgspec.structs import replace
from xxhash import xxh3_64

from mappings.rules import Rules
from mappings.rules.rules import ANY_SOURCE
from pipeline.produce.deliveries import Delivery, fingerprint, is_snapshot
from pipeline.produce.rules import are_current
from pipeline.tasks.job import Job
from pipeline.workspace.manifest import Manifest, ReadInput
from producers.addresses import printable
from producers.blocks import read_blocks
from producers.errors import DumpError
from producers.inputs import Input, each_once, shown

_NEVER_READ = ReadInput("", 0, "")


@dataclass
class Batch:
    """Inputs that are read together. A snapshot is complete only as a whole batch."""

    manifest: Manifest
    deliveries: list[Delivery]
    source: str
    snapshot: bool
    forced: bool
    """Whether to read even the inputs that have not changed."""
    inputs: list[Input] = field(init=False)

    def __post_init__(self) -> None:
        self._owners = {input_.path: each for each in self.deliveries for input_ in each.inputs}
        self.pass_over(filter(self._is_superseded, (each for own in self.deliveries for each in own.inputs)))

    def pass_over(self, superseded: Iterable[Input]) -> None:
        """Take exports that newer ones have replaced out of the batch."""
        paths = {input_.path for input_ in superseded}
        for each in self.deliveries:
            each.inputs = [input_ for input_ in each.inputs if input_.path not in paths]
        self.inputs = each_once(input_ for each in self.deliveries if not each.is_left_out for input_ in each.inputs)
        # A source that brings nothing tonight counts as it last did, lest the others look changed.
        idle = [each for each in self.deliveries if each.is_left_out or not each.inputs]
        self._files = len(self.inputs) + sum(each.state.files or 1 for each in idle)

    def delivery_of(self, input_: Input) -> Delivery:
        return self._owners[input_.path]

    @property
    def missing(self) -> list[Delivery]:
        return [each for each in self.deliveries if each.is_missing]

    @property
    def is_new_snapshot(self) -> bool:
        """Whether to read it whole. Whether it is then applied depends on its content."""
        overdue = not self.missing and any(each.state.unapplied for each in self.deliveries)
        return self.snapshot and (self.forced or overdue or not all(map(self.earlier, self.inputs)))

    def unread(self, rules: Rules) -> list[Input]:
        """The inputs that are new, or have records that other rules left out. Of a new snapshot, all."""

        def is_done(read: ReadInput | None) -> bool:
            return read is not None and (read.withdrawn or are_current(rules, ANY_SOURCE, read.rules.split()))

        return (
            self.inputs if self.is_new_snapshot else [each for each in self.inputs if not is_done(self.earlier(each))]
        )

    def earlier(self, input_: Input) -> ReadInput | None:
        """What came of reading the input, if it has not changed since."""
        read = self.manifest.inputs.get(self._name(input_))
        if not read or not input_.stamp or (read.withdrawn and self.delivery_of(input_).is_argument):
            return None
        return read if self._is_as_read(input_, read) else None

    def entry(self, input_: Input) -> ReadInput:
        """What came of reading this path, whether or not its file has changed since. It is blank for a new path."""
        return self.manifest.inputs.get(self._name(input_), _NEVER_READ)

    def is_repeat(self, input_: Input, content: str) -> bool:
        """Whether this content is what last came under the input's name, or under the name that it had before."""
        if (delivery := self.delivery_of(input_)).is_fetched:
            return content == delivery.state.content and not delivery.state.withdrawn
        entries = (self.manifest.inputs.get(self._name(input_, flag), _NEVER_READ) for flag in (False, True))
        last = max(entries, key=lambda read: read.runs[1])
        # Moving or compressing a file keeps its time.
        moved = (read for read in self.with_content(content) if read.modified == input_.modified != 0)
        candidates = [last, *(read for read in moved if not os.path.lexists(read.name))]
        return bool(input_.stamp) and any(read.content == content and not read.withdrawn for read in candidates)

    def with_content(self, content: str) -> list[ReadInput]:
        """The inputs of this source that had this content when they were last read."""
        return self._by_content.get(content, [])

    @cached_property
    def _by_content(self) -> dict[str, list[ReadInput]]:
        found = defaultdict(list)
        for read in self.manifest.inputs.values():
            if read.option == self.source:
                found[read.content].append(read)
        return found

    def enter(self, input_: Input, run: int, read: ReadInput) -> None:
        """Remember what came of reading an input."""
        old = self.entry(input_)
        self.manifest.inputs[self._name(input_)] = replace(
            self._stamped(input_, read),
            name=_path(input_),
            option=self.source,
            sources=tuple(sorted({*old.sources, *read.sources})),
            runs=(old.runs[0] or run, run),
        )

    def renew_stamps(self) -> None:
        """Note the ctimes that are not known yet, and that a withdrawn file was only touched or copied again."""
        for input_ in self.inputs:
            read = self.entry(input_)
            if self._is_as_read(input_, read) or (read.withdrawn and self._has_its_content(input_, read)):
                self.manifest.inputs[self._name(input_)] = self._stamped(input_, read)

    def _has_its_content(self, input_: Input, read: ReadInput) -> bool:
        with suppress(DumpError):
            if input_.stamp and not self.delivery_of(input_).is_argument:
                return read.content == _content_of(input_)
        return False

    def _is_superseded(self, input_: Input) -> bool:
        read = self.entry(input_)
        return read.superseded and not input_.named and self._is_as_read(input_, read)

    def _is_as_read(self, input_: Input, read: ReadInput) -> bool:
        return read.stamp == self._stamped(input_, read).stamp and read.touched in (0, input_.touched)

    def _stamped(self, input_: Input, read: ReadInput) -> ReadInput:
        # A part that leaves a snapshot changes what the others mean.
        files = self.snapshot and not read.superseded and self._files
        return replace(read, stamp=fingerprint([input_.stamp, files]), touched=input_.touched, modified=input_.modified)

    def _name(self, input_: Input, snapshot: bool | None = None) -> str:
        return fingerprint([_place(input_), self.source, self.snapshot if snapshot is None else snapshot])


def batches_of(job: Job, deliveries: Sequence[Delivery]) -> list[Batch]:
    settings, alike = job.settings, defaultdict(list)
    for each in deliveries:
        alike[is_snapshot(each.source, settings), each.source.source or settings.source].append(each)
    # Snapshots go first, since updates build on them.
    ordered = sorted(alike.items(), key=lambda item: not item[0][0])
    return [_batch(job, group, name, snapshot) for (snapshot, name), group in ordered]


def total_size(inputs: Iterable[Input]) -> int | None:
    """None if that of one is not known."""
    sizes = [input_.size for input_ in inputs]
    return None if None in sizes else sum(filter(None, sizes))


def _batch(job: Job, deliveries: list[Delivery], name: str, snapshot: bool) -> Batch:
    batch = Batch(job.workspace.manifest, deliveries, name, snapshot, job.settings.snapshot)
    batch.renew_stamps()
    unfetched = [each for each in deliveries if not each.inputs and not each.is_missing]
    if not (unfetched and batch.is_new_snapshot):
        return batch
    for each in unfetched:
        each.collect(job, again=True)
    return Batch(job.workspace.manifest, deliveries, name, snapshot, forced=True)


def _place(input_: Input) -> str:
    """The same however the path is spelled. A link keeps its own name, since it may be pointed elsewhere."""
    folder, name = os.path.split(input_.path)
    return printable(input_.path) if "://" in input_.path else os.path.join(os.path.realpath(folder), name)


def _path(input_: Input) -> str:
    return shown(_place(input_) if input_.stamp else input_.path)


def _content_of(input_: Input) -> str:
    content = xxh3_64()
    for block in read_blocks(input_):
        content.update(block.data)
    return content.hexdigest()
