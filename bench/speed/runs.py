"""The runs that several rows share. Each is made when first needed, and only once."""

import shutil
from contextlib import ExitStack
from functools import cached_property
from pathlib import Path
from statistics import median
from typing import NamedTuple

import click

from bench.scratch_solr import scratch_solr
from bench.speed import curl
from bench.speed.catalogue import CORES, Catalogue, cached
from bench.speed.commands import Measured, bibmill, module
from bench.synthetic import inputs
from pipeline.solr.local import Server

REPEATS = 5
"""Of a command so short that one time would be mostly noise."""


class Growth(NamedTuple):
    full: Measured
    update: Measured


class Runs:
    def __init__(self, records: int, scale_base: int, load: bool, scratch: Path, cleanup: ExitStack) -> None:
        self.records, self.scale_base, self.load = records, scale_base, load
        self._scratch, self._cleanup = scratch, cleanup
        self._baselines: dict[Path, float] = {}
        self._produced: dict[tuple[Path, int], float] = {}

    def baseline(self, path: Path) -> float:
        if path not in self._baselines:
            measured = module("bench.speed.baselines", cached(path))
            if int(measured.output) != self.records:
                raise click.ClickException(f"{path}: the baseline read only {int(measured.output):,} records.")
            self._baselines[path] = measured.seconds
        return self._baselines[path]

    def produce(self, path: Path, workers: int = CORES) -> float:
        if (path, workers) not in self._produced:
            catalogue = Catalogue(self._scratch)
            self._produced[path, workers] = catalogue.produce(path, self.records, workers).seconds
            shutil.rmtree(catalogue.folder)
        return self._produced[path, workers]

    @cached_property
    def start_up(self) -> float:
        return median(bibmill(self._scratch, "--help").seconds for _ in range(REPEATS))

    @cached_property
    def solr(self) -> Server:
        return self._cleanup.enter_context(scratch_solr())

    @cached_property
    def catalogue(self) -> Catalogue:
        return Catalogue(self._scratch)

    @cached_property
    def unloaded(self) -> Measured:
        return self.catalogue.run(inputs.marc_dump(self.records), self.records, load=False)

    @cached_property
    def documents(self) -> curl.Documents:
        _ = self.unloaded
        return curl.Documents.of(self.catalogue.workspace, self._scratch)

    @cached_property
    def loaded(self) -> Measured:
        curl.warm_up(self.solr, self.documents)
        self.catalogue.solr = self.solr
        return self.catalogue.load()

    @property
    def full_seconds(self) -> float:
        """The two halves of a full run, less the start-up that `run` pays only once."""
        return self.unloaded.seconds + (self.loaded.seconds - self.start_up if self.load else 0)

    def night(self, path: Path, count: int) -> Measured:
        """A further run on the full catalogue."""
        _ = self.full_seconds
        return self.catalogue.run(path, count)

    @cached_property
    def growth(self) -> tuple[Growth, Growth]:
        """At the base size and at ten times that, with the same update file."""
        if self.load:
            self._grow(min(self.scale_base, 20_000))  # Warms the JVM, whose first load is its slowest.
        return self._grow(self.scale_base), self._grow(self.scale_base * 10)

    def _grow(self, size: int) -> Growth:
        dump, update = inputs.marc_dump(size), inputs.update(self.scale_base)
        catalogue = Catalogue(self._scratch, self.solr if self.load else None)
        growth = Growth(catalogue.run(dump, size), catalogue.run(update, inputs.update_size(self.scale_base)))
        shutil.rmtree(catalogue.folder)
        return growth
