"""The configured rules, and which stored records were mapped with others."""

from mappings.errors import RuleError
from mappings.rules import load_rules
from pipeline.errors import UsageError
from pipeline.settings import Settings
from pipeline.workspace.manifest import Manifest


def rules_digest(settings: Settings) -> str:
    """Compiles the rules, so that a mistake in them is told before any data is read."""
    try:
        return load_rules(settings.rules).digest
    except RuleError as error:
        raise UsageError(str(error)) from error


def outdated_sources(manifest: Manifest, digest: str) -> list[str]:
    return sorted(source for source, digests in manifest.rules.items() if digests != [digest])


def backfill_advice(sources: list[str]) -> str:
    return f"The rules have changed since records of {', '.join(sources)} were mapped. Run `bibmill backfill`."
