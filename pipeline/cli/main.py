"""The `bibmill` command: finds the subcommand, and turns errors into messages and exit statuses."""

import atexit
import errno
import gc
import io
import logging
import os
import sys
from importlib import import_module

import click

from pipeline.cli.outcome import print_failure
from pipeline.cli.printing import LOGGERS, print_log
from pipeline.errors import BibmillError, Interrupted
from pipeline.tasks.signals import stop_on_signals
from pipeline.workspace.summary import current_run
from producers.addresses import printable

_COMMANDS = {
    "starting": ("demo", "init", "manual"),
    "stages": ("run", "produce", "normalize", "load", "backfill"),
    "entities": ("export", "show", "explain", "changes"),
    "lists": ("match",),
    "preview": ("preview",),
    "rejects": ("rejects",),
    "status": ("status", "report"),
    "upkeep": ("undo", "remove", "check", "verify", "rollback", "claim", "vacuum"),
    "search": ("search", "suggest", "browse"),
    "review": ("review",),
    "serve": ("serve",),
    "user": ("user",),
    "solr": ("solr",),
}
_MODULES = {command: module for module, commands in _COMMANDS.items() for command in commands}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        command: click.Command = getattr(import_module(f"pipeline.cli.{_MODULES[cmd_name]}"), cmd_name)
        return command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="bibmill")
def bibmill() -> None:
    """Mill bibliographic dumps into linked entities, in Parquet and in Solr."""


class _Log(logging.Handler):
    """Writes to whatever standard error is now, since a progress bar replaces it."""

    def emit(self, record: logging.LogRecord) -> None:
        print_log(("warning: " if record.levelno >= logging.WARNING else "") + record.getMessage())


def main() -> None:
    # Importing makes many objects and no garbage, and at the exit none needs collecting.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy's threads would spin, and nothing here needs them.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    stop_on_signals(lambda error: _fail(str(error), error.exit_status))
    for package in LOGGERS:
        logging.getLogger(package).setLevel(logging.INFO)
        logging.getLogger(package).addHandler(_Log())
    sys.exit(_run())


def _run() -> int:
    try:
        status = bibmill(standalone_mode=False)
        sys.stdout.flush()
    except click.ClickException as error:
        error.show()
        print_failure(error.exit_code, error.format_message())
        return error.exit_code
    except click.Abort:
        return _fail(str(Interrupted()), 130)
    except (BibmillError, Interrupted) as error:
        return _fail(str(error), error.exit_status)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            return _fail("The disk is full. What was published is whole; make room and run the command again.", 1)
        return _fail(str(error), 1)
    except Exception as error:
        print_failure(1, printable(f"{type(error).__name__}: {error}"))
        raise
    return status or 0


def _fail(message: str, status: int) -> int:
    print_log(f"error: {printable(message)}", stamped=current_run.get() is not None)
    print_failure(status, printable(message))
    return status
