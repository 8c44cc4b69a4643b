"""The commands that read entities from the workspace."""

import logging
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING, Any

import click

from mappings.model import ENTITY_TYPES
from pipeline.cli.field_rows import LISTED, field_rows
from pipeline.cli.options import JOB, WORKSPACE, api, json_option, with_settings
from pipeline.cli.printing import print_json, print_table, print_text
from pipeline.cli.search import filter_options
from pipeline.errors import BibmillError
from pipeline.settings import Settings

if TYPE_CHECKING:
    from pipeline.entity import Entity
    from pipeline.lookup.inverse import InversePage
    from pipeline.review.views.inspection import Waiting
    from pipeline.workspace.manifest import Manifest
    from pipeline.workspace.workspace import Workspace

log = logging.getLogger(__name__)

_SHOWN_APART = ("name", "type", "disambiguation", "relationships", "provenance", "stub")


@click.command()
@with_settings(*WORKSPACE, *JOB)
@click.option("-o", "--output", "file", metavar="PATH", default="-", help="File or folder.  [default: standard output]")
@click.option(
    "--format",
    metavar="NAME",
    default="bibmill",
    help="bibmill (the default), parquet, marcxml, marc, bookbrainz, bookbrainz-relationships, or a plug-in's.",
)
@click.option("--type", "types", type=click.Choice(ENTITY_TYPES, False), multiple=True, help="Only these. Repeatable.")
@click.option("--status", type=click.Choice(["pending", "accepted"]), help="Only entities with this status.")
@filter_options("source", "library", "kind", "language", "year")
@click.option("--since", type=int, metavar="RUN", help="Only what changed after this run.")
@click.option("--deletes", metavar="FILE", help="With --since, write the ids that have gone to this file.")
@click.option("--json", "as_json", is_flag=True, help="With -o, print the counts and the run as JSON.")
def export(settings: Settings, file: str, as_json: bool, **options: Any) -> None:
    """Write every live entity, by default as a line of JSON.

    --source, --library, --kind, --language and --year choose editions, which bring along what they link to.
    """
    from pipeline.export.exporting import export

    exported = export(settings, file, **options)
    if as_json and "-" not in (file, options["deletes"]):
        print_json(exported)


@click.command()
@click.argument("reference", metavar="ID")
@with_settings(*WORKSPACE)
@click.option("--offset", type=click.IntRange(0), default=0, help="Where the list of inverse relationships starts.")
@click.option("--limit", type=click.IntRange(0), default=20, show_default=True, help="How long that list is.")
@click.option("--raw", is_flag=True, help="Print its stored source records in its place.")
@json_option
def show(settings: Settings, reference: str, offset: int, limit: int, raw: bool, as_json: bool) -> None:
    """Show one entity, and what links to it.

    ID is a bbid, a record key such as loc:00000002, or an identifier such as isbn:0-261-10221-4.
    """
    from pipeline.lookup.entities import find_entities
    from pipeline.lookup.inverse import inverse_relationships
    from pipeline.migration import open_workspace

    workspace = open_workspace(settings)
    if raw:
        _print_raw(workspace, reference, as_json)
        return
    entity, *others = find_entities(workspace, reference)
    if others:
        log.warning("%s also names %s", reference, ", ".join(f"{other.bbid} ({other.name})" for other in others[:10]))
    with ThreadPoolExecutor(1) as pool:  # A hub's links take as long to read as review does to import.
        links = pool.submit(inverse_relationships, workspace, entity, offset, limit)
        waiting, page = _waiting(settings, workspace.manifest, entity), links.result()
    if as_json:
        print_json(entity.public() | {"inverse": page} | ({"review": waiting} if waiting else {}))
    else:
        _print_entity(entity)
        _print_inverse(page)
        if waiting:
            print_text("\n  ".join(["\nReview", *waiting.lines(entity.bbid)]))


@click.command()
@click.argument("first", metavar="ID")
@click.argument("second", metavar="[ID]", required=False)
@with_settings(*WORKSPACE)
@json_option
def explain(settings: Settings, first: str, second: str | None, as_json: bool) -> None:
    """Say why records were joined, or why two were not."""
    from pipeline.lookup import explanation
    from pipeline.migration import open_workspace

    result = explanation.explain(open_workspace(settings), first, second)
    if as_json:
        print_json(result)
        return
    if second:
        print_text("These are one entity.\n" if result.joined else "These are two entities.\n")
    for entity in result.entities:
        print_text(f"{entity.type} {entity.bbid}: {entity.name}")
        print_table([("", member.kind, member.key, member.name) for member in entity.members])
    sections = {
        "Joined": [f"{join.a} + {join.b}: {join.grounds}" for join in result.joins],
        "Kept apart": [f"{veto.a} / {veto.b}: {veto.veto} (despite: {veto.grounds})" for veto in result.vetoes],
        "Compared": result.comparison,
    }
    for title, lines in sections.items():
        if lines:
            print_text("\n  ".join([f"\n{title}", *lines]))
    if not any(sections.values()):
        print_text("\nNothing else matched it.")


@click.command()
@with_settings(*WORKSPACE, "collection")
@click.option("--run", type=int, metavar="N", help="[default: the last run that normalized]")
@click.option("--json", is_flag=True, hidden=True, expose_value=False)
def changes(settings: Settings, run: int | None) -> None:
    """Print a run's events as lines of JSON."""
    for event in api.changes(settings, run):
        print_json(event)


def _waiting(settings: Settings, manifest: "Manifest", entity: "Entity") -> "Waiting | None":
    from pipeline.decisions.backlog import may_concern

    try:
        if not may_concern(settings, manifest, entity):
            return None
        from pipeline.review.views.inspection import waiting  # It brings the matcher along.

        return waiting(settings, entity.bbid)
    except BibmillError as error:
        log.warning("%s", error)
        return None


def _print_raw(workspace: "Workspace", reference: str, as_json: bool) -> None:
    from pipeline.lookup.raw import find_raw_records

    records = find_raw_records(workspace, reference)
    if as_json:
        print_json({"records": [record.public() for record in records]})
    elif records:
        heads = (f"{each.key} ({each.format}{'' if each.live else ', deleted'})" for each in records)
        print_text("\n\n".join(f"{head}\n{record.text()}" for head, record in zip(heads, records, strict=True)))
    else:
        print_text("It has no record of its own, and is known only from other records.")


def _print_entity(entity: "Entity") -> None:
    print_text(_titled(entity.name, entity.disambiguation))
    print_text(entity.facts.type + ("" if entity.sources else ", known only from other records") + "\n")
    shown = {name: value for name, value in entity.public().items() if name not in _SHOWN_APART}
    shown |= {name: getattr(entity.facts, name) for name in LISTED if name in shown}
    if entity.year:
        shown.pop("decade", None)
    print_table([row for name, value in shown.items() for row in _rows(name, value)])
    if entity.relationships:
        print_text("\nLinks to")
        print_table([("", r.type, _numbered(r.name, r.number), r.target) for r in entity.relationships])


def _print_inverse(page: "InversePage") -> None:
    if page.relationships:
        print_text(
            f"\nLinked from ({page.offset + 1:,} to {page.offset + len(page.relationships):,} of {page.total:,})"
        )
        print_table(
            (
                "",
                f"{r.type} of",
                r.source_type,
                _numbered(_titled(r.name, r.disambiguation), r.number),
                r.status,
                r.source,
            )
            for r in page.relationships
        )


def _rows(name: str, value: Any) -> Iterator[tuple[str, str]]:
    if isinstance(value, dict):
        for key, values in value.items():
            yield from _rows(f"invalid {key}" if name == "invalid_identifiers" else key, values)
    elif value:
        yield from field_rows(name, value, name.replace("_", " "))


def _titled(name: str, disambiguation: str) -> str:
    return f"{name} ({disambiguation})" if disambiguation else name


def _numbered(name: str, number: str) -> str:
    return f"{name} ; {number}" if number else name
