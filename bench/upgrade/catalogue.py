"""A workspace with its config and its local Solr, as one version of bibmill sees it."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import msgspec
import polars as pl

from bench.speed.versions import Version
from pipeline.settings import Source
from pipeline.workspace.workspace import Workspace


class Exported(msgspec.Struct):
    bbid: str
    type: str
    name: str
    status: str
    sources: list[str]


class Catalogue(NamedTuple):
    version: Version
    folder: Path

    @property
    def workspace(self) -> Path:
        return self.folder / "workspace"

    def opened(self) -> Workspace:
        return Workspace.open(str(self.workspace))

    def configure(self, sources: Iterable[Source]) -> None:
        """Writes only settings that every release knows."""
        lines = ['solr_home = "solr"', 'solr_heap = "2g"']
        for each in sources:
            lines += ["[[sources]]", f"path = {json.dumps(each.path, ensure_ascii=False)}"]
            lines += [f'source = "{each.source}"'] if each.source else []
        (self.folder / "bibmill.toml").write_text("\n".join(lines))

    def ask(self, *arguments: object) -> str:
        return self.version.run(self.folder, *arguments).output

    def json(self, *arguments: object) -> Any:
        return json.loads(self.ask(*arguments, "--json"))

    def export(self) -> dict[str, Exported]:
        return {each.bbid: each for each in msgspec.json.Decoder(Exported).decode_lines(self.ask("export"))}

    def parsed(self) -> pl.DataFrame:
        """Every stored version of every record, read as the manual tells users to."""
        files = self.workspace.glob("parsed/*/*/*.parquet")
        columns = ["key", "state", "source_option", "format", "raw"]
        return pl.concat(pl.read_parquet(file, columns=columns).cast({"state": str, "format": str}) for file in files)
