"""The configured rules, and which stored records were mapped with others."""

import os
from dataclasses import dataclass

from mappings.errors import RuleError
from mappings.rules import Rules, load_rules
from pipeline.errors import UsageError
from pipeline.settings import Settings
from pipeline.workspace.manifest import Manifest


@dataclass(frozen=True)
class RuleFiles:
    """The user's rule files, in the form that travels to a worker."""

    paths: tuple[str, ...]
    digest: str

    @classmethod
    def of(cls, settings: Settings) -> "RuleFiles":
        """Compiles the rules, so that a mistake in them is told before any data is read."""
        paths = tuple(map(os.path.abspath, settings.rules))
        return cls(paths, _compiled(paths).digest)

    def load(self) -> Rules:
        rules = _compiled(self.paths)
        if rules.digest != self.digest:
            raise UsageError("A worker has other rules than this command. Give it the same bibmill and rule files.")
        return rules


def rules_digest(settings: Settings) -> str:
    return RuleFiles.of(settings).digest


def outdated_sources(manifest: Manifest, digest: str) -> list[str]:
    return sorted(source for source, digests in manifest.rules.items() if digests != [digest])


def backfill_advice(sources: list[str]) -> str:
    return f"The rules have changed since records of {', '.join(sources)} were mapped. Run `bibmill backfill`."


def _compiled(paths: tuple[str, ...]) -> Rules:
    try:
        return load_rules(paths)
    except RuleError as error:
        raise UsageError(str(error)) from error
