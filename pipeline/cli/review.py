"""The commands that decide on imports."""

import logging
import sys
from collections.abc import Callable
from functools import partial, wraps
from itertools import islice
from typing import IO, Any

import click

from mappings.model import ENTITY_TYPES
from pipeline import review as api
from pipeline.cli.options import CLUSTER, JOB, SOLR, WORKSPACE, Command, json_option, with_settings
from pipeline.cli.outcome import outcome_option, print_outcome
from pipeline.cli.printing import print_json, print_text
from pipeline.decisions.decision import ACTIONS
from pipeline.errors import BibmillError
from pipeline.review.views.wording import decision_lines, update_line, update_lines
from pipeline.settings import Settings

log = logging.getLogger(__name__)

_one = click.argument("reference", metavar="ID")
_several = click.argument("references", nargs=-1, required=True, metavar="ID...")


def _pairs(_: click.Context, __: click.Parameter, texts: tuple[str, ...]) -> dict[str, list[str]]:
    pairs: dict[str, list[str]] = {}
    for text in texts:
        name, equals, value = text.partition("=")
        if not equals:
            raise click.BadParameter(f"{text!r} is not FIELD=VALUE.")
        pairs.setdefault(name.strip(), []).append(value)
    return pairs


def _choices(context: click.Context, option: click.Parameter, texts: tuple[str, ...]) -> dict[str, str]:
    return {name: values[-1] for name, values in _pairs(context, option, texts).items()}


_field_option = partial(click.option, multiple=True, callback=_pairs, metavar="FIELD=VALUE")
_keep_option = partial(click.option, "--keep", multiple=True, callback=_choices, metavar="FIELD=ours|theirs")


def _publishing(command: Command) -> Command:
    """Give a command that writes to the log its settings, --publish and --json."""

    @with_settings(*WORKSPACE, "no_load", *SOLR, *CLUSTER)
    @click.option("--publish", is_flag=True, help="Normalize and load now, and not with the next run.")
    @json_option
    @wraps(command)
    def call(settings: Settings, publish: bool, **arguments: Any) -> None:
        command(settings, **arguments)
        if publish:
            _publish(settings)

    return call


def _deciding(command: Command) -> Command:
    command = click.option("--note", default="", metavar="TEXT", help="Why, for the history.")(_publishing(command))
    return click.option("--by", required=True, envvar="BIBMILL_BY", metavar="NAME", help="Who decides.")(command)


@click.group()
def review() -> None:
    """Accept, discard, edit, merge and split entities.

    An ID is a bbid, a record key such as loc:00000002, or an identifier such as isbn:0-261-10221-4. Decisions are
    recorded at once. They reach the entities and Solr with the next run, or with --publish.
    """


@review.command()
@click.argument("references", nargs=-1, metavar="[ID]...")
@click.option("--source", "sources", multiple=True, metavar="NAME", help="All that have a record from it. Repeatable.")
@click.option("--type", "types", type=click.Choice(ENTITY_TYPES, False), multiple=True, help="All of it. Repeatable.")
@click.option("--all", "everything", is_flag=True, help="All that are pending.")
@_deciding
def accept(
    settings: Settings,
    references: tuple[str, ...],
    sources: tuple[str, ...],
    types: tuple[str, ...],
    everything: bool,
    as_json: bool,
    **signed: str,
) -> None:
    """Keep entities as they are, whatever later imports say."""
    if bool(references) == bool(sources or types or everything):
        raise click.UsageError("Give either IDs, or --source, --type or --all.")
    if references:
        _print(api.accept(settings, *references, **signed), as_json)
        return
    bulk = api.accept_all(settings, sources=sources, types=types, **signed)
    if as_json:
        print_json(bulk)
    else:
        contested = f" Left pending, with a vote to discard: {bulk.contested:,}." if bulk.contested else ""
        print_text(f"Accepted: {bulk.accepted:,}.{contested}")


def _plain(decide: Callable[..., list[api.Decision]], help_: str) -> None:
    """Add the command of a decision that needs nothing but its entities."""

    @review.command(decide.__name__, help=help_)
    @_several
    @_deciding
    def command(settings: Settings, references: tuple[str, ...], as_json: bool, **signed: str) -> None:
        _print(decide(settings, *references, **signed), as_json)


_plain(api.discard, "Vote to remove entities for good. By default it takes two people.")
_plain(api.restore, "Undo a discard, or the votes for one.")
_plain(api.decline, "Refuse a pending update, so that it does not return.")


@review.command()
@_one
@_field_option("--set", "values", help="Replace a field. With no value, clear it. Repeatable.")
@_field_option("--add", help="Add to a list, such as aliases, isbn or author. Repeatable.")
@_field_option("--remove", help="Remove from a list. Repeatable.")
@_field_option("--was", help="What you saw in a field that you set. Changes since are merged in. Repeatable.")
@_deciding
def edit(settings: Settings, reference: str, as_json: bool, **arguments: Any) -> None:
    """Change an entity's fields, and accept it.

    The value of a relationship is the ID of its target: --add translator=gnd:118540238.
    """
    _print(api.edit(settings, reference, **arguments), as_json)


@review.command()
@with_settings(*WORKSPACE)
@click.option("--limit", type=click.IntRange(1), metavar="N", help="Stop after so many.")
@json_option
def updates(settings: Settings, limit: int | None, as_json: bool) -> None:
    """List the accepted entities whose sources have changed."""
    found = islice(api.updates(settings), limit)
    if as_json:
        print_json({"updates": list(found)})
        return
    update = None
    for update in found:
        print_text(update_line(update))
    if update is None:
        print_text("No update is pending.")


@review.command()
@_one
@with_settings(*WORKSPACE)
@json_option
def diff(settings: Settings, reference: str, as_json: bool) -> None:
    """Show a pending update, field by field."""
    update = api.diff(settings, reference)
    if as_json:
        print_json(update)
    else:
        print_text("\n".join(update_lines(update)) if update else f"{reference} has no pending update.")


@review.command()
@_several
@_keep_option(help="Keep the published value, or take the source's. Repeatable.")
@_deciding
def approve(settings: Settings, references: tuple[str, ...], as_json: bool, **arguments: Any) -> None:
    """Take a pending update, and keep the edits."""
    _print(api.approve(settings, *references, **arguments), as_json)


@review.command()
@click.argument("first", metavar="ID")
@click.argument("second", metavar="ID")
@_keep_option(help="Where both were edited, keep the first's value, or the second's. Repeatable.")
@_deciding
def merge(settings: Settings, first: str, second: str, as_json: bool, **arguments: Any) -> None:
    """Make two entities one."""
    _print(api.merge(settings, first, second, **arguments), as_json)


@review.command()
@click.argument("first", metavar="ID")
@click.argument("second", metavar="[ID]", required=False)
@_deciding
def split(settings: Settings, first: str, second: str | None, as_json: bool, **signed: str) -> None:
    """Take a record out of its entity, or keep two apart."""
    _print(api.split(settings, first, second, **signed), as_json)


@review.command()
@_one
@_deciding
def undo(settings: Settings, reference: str, as_json: bool, **signed: str) -> None:
    """Take back the last decision on an entity.

    Its ids and edits come back too. Given again, it takes back the one before. The ID may also be that of a decision.
    """
    _print(api.undo(settings, reference, **signed), as_json)


@review.command()
@with_settings(*WORKSPACE)
@click.option("--type", "types", type=click.Choice(ENTITY_TYPES, False), multiple=True, help="Only of it. Repeatable.")
@click.option("--offset", type=click.IntRange(0), default=0, metavar="N", help="Pass over the best so many.")
@click.option("--limit", type=click.IntRange(1), default=20, show_default=True, metavar="N", help="How many to list.")
@json_option
def duplicates(settings: Settings, types: tuple[str, ...], offset: int, limit: int, as_json: bool) -> None:
    """List likely pairs that the matcher left apart, the best first.

    Answer with `review merge ID ID` or `review split ID ID`. Either takes the pair off the list.
    """
    found = api.duplicates(settings, types=types, offset=offset, limit=limit)
    if as_json:
        print_json({"duplicates": [pair.public() for pair in found]})
    elif found:
        print_text("\n\n".join("\n".join(pair.lines()) for pair in found))
        print_text("\nSay yes with `bibmill review merge ID ID --by NAME`, and no with `bibmill review split`.")
    else:
        print_text("No likely pair is open.")


@review.command()
@click.argument("reference", metavar="[ID]", required=False)
@with_settings(*WORKSPACE)
@click.option("--limit", type=click.IntRange(1), default=50, show_default=True, help="How many of the latest.")
@click.option("--action", type=click.Choice(ACTIONS, False), help="Only such decisions.")
@click.option("--editor", "by", metavar="NAME", help="Only that editor's.")
@click.option("--type", "type_", type=click.Choice(ENTITY_TYPES, False), help="Only on entities of it.")
@click.option("--name", metavar="WORDS", help="Only on entities with these words in their name.")
@json_option
def history(settings: Settings, reference: str | None, limit: int, as_json: bool, **options: str | None) -> None:
    """List the decisions on an entity, or on all."""
    filters = {name: value for name, value in options.items() if value}
    decisions = api.history(settings, reference, limit=limit, **filters)
    _print(decisions, as_json)
    if not decisions and not as_json:
        print_text("No decision fits." if filters else "Nothing has been decided.")


@review.command()
@click.argument("file", type=click.Path(allow_dash=True), default="-")
@with_settings(*WORKSPACE)
@click.option("--json", is_flag=True, hidden=True, expose_value=False)
def export(settings: Settings, file: str) -> None:
    """Write every decision as a line of JSON. They go to FILE, or else to standard output."""
    count = api.export_decisions(settings, sys.stdout.buffer if file == "-" else file)
    log.info("Decisions exported: %s.", f"{count:,}")


@review.command("import")
@click.argument("file", type=click.File("rb"))
@_publishing
def import_(settings: Settings, file: IO[bytes], as_json: bool) -> None:
    """Add the decisions of an export that the log lacks."""
    result = api.import_decisions(settings, file, getattr(file, "name", "<stdin>"))
    if as_json:
        print_json({"added": result.added, "known": result.known, "diverged": [d.public() for d in result.diverged]})
    else:
        print_text(f"Decisions added: {result.added:,}. Known already: {result.known:,}.")
        _print(result.diverged, as_json=False)
    if result.diverged:
        raise BibmillError(
            "The decisions listed were left out, because this log has others on the same entities. "
            "Make them again if they still hold."
        )


@review.command()
@with_settings(*WORKSPACE, "no_load", *SOLR, *JOB)
@outcome_option
def publish(settings: Settings, as_json: bool) -> None:
    """Normalize and load now, without reading any source."""
    summary = api.publish(settings)
    if as_json:
        print_outcome(summary)


def _print(decisions: "list[api.Decision]", as_json: bool) -> None:
    if as_json:
        print_json({"decisions": [decision.public() for decision in decisions]})
    else:
        for decision in decisions:
            print_text("\n".join(decision_lines(decision)))


def _publish(settings: Settings) -> None:
    sys.stdout.flush()
    try:
        api.publish(settings)
    except BibmillError as error:
        error.args = (f"The decision is recorded, and the next run publishes it. For now: {error}",)
        raise
