"""Works out what there is to read, and passes over the files that were read before."""

import os
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from msgspec.structs import replace
from xxhash import xxh3_64

from pipeline.produce.deliveries import Delivery, fingerprint, is_snapshot
from pipeline.tasks.job import Job
from pipeline.workspace.manifest import Manifest, ReadInput
from producers.addresses import printable
from producers.blocks import read_blocks
from producers.errors import DumpError
from producers.inputs import Input, each_once, shown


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
        self.inputs = each_once(input_ for each in self.deliveries if not each.is_left_out for input_ in each.inputs)
        self._owners = {input_.path: each for each in self.deliveries for input_ in each.inputs}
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

    def unread(self, rules: str) -> list[Input]:
        """The inputs that are new, or have records that other rules left out. Of a new snapshot, all."""
        if self.is_new_snapshot:
            return self.inputs
        earlier = ((input_, self.earlier(input_)) for input_ in self.inputs)
        return [input_ for input_, read in earlier if not read or not (read.rules in ("", rules) or read.withdrawn)]

    def earlier(self, input_: Input) -> ReadInput | None:
        """What came of reading the input, if it has not changed since."""
        read = self.manifest.inputs.get(self._name(input_))
        if not read or not input_.stamp or (read.withdrawn and self.delivery_of(input_).is_argument):
            return None
        return read if read.stamp == self._stamp(input_) else None

    def entry(self, input_: Input) -> ReadInput:
        """What came of reading this path, whether or not its file has changed since. It is blank for a new path."""
        return self.manifest.inputs.get(self._name(input_), ReadInput("", 0, ""))

    def enter(self, input_: Input, run: int, records: int, rules: str, sources: Iterable[str], content: str) -> None:
        old, name = self.entry(input_), self._name(input_)
        brought, runs = tuple(sorted({*old.sources, *sources})), (old.runs[0] or run, run)
        stamp = self._stamp(input_)
        self.manifest.inputs[name] = ReadInput(
            stamp, records, rules, _path(input_), self.source, brought, runs, content
        )

    def recognize_withdrawn(self) -> None:
        """A file that was only touched, or copied again, has not changed."""
        for input_ in self.inputs:
            read = self.manifest.inputs.get(name := self._name(input_))
            if read and read.withdrawn and input_.stamp and not self.delivery_of(input_).is_argument:
                with suppress(DumpError):
                    if read.stamp != self._stamp(input_) and read.content == _content_of(input_):
                        self.manifest.inputs[name] = replace(read, stamp=self._stamp(input_))

    def _name(self, input_: Input) -> str:
        return fingerprint([_place(input_), self.source, self.snapshot])

    def _stamp(self, input_: Input) -> str:
        # A part that leaves a snapshot changes what the others mean.
        return fingerprint([input_.stamp, self.snapshot and self._files])


def batches_of(job: Job, deliveries: Sequence[Delivery]) -> list[Batch]:
    settings, alike = job.settings, defaultdict(list)
    for each in deliveries:
        alike[is_snapshot(each.source, settings), each.source.source or settings.source].append(each)
    # Snapshots go first, since updates build on them.
    ordered = sorted(alike.items(), key=lambda item: not item[0][0])
    return [_batch(job, group, name, snapshot) for (snapshot, name), group in ordered]


def _batch(job: Job, deliveries: list[Delivery], name: str, snapshot: bool) -> Batch:
    batch = Batch(job.workspace.manifest, deliveries, name, snapshot, job.settings.snapshot)
    batch.recognize_withdrawn()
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
