"""Where an export of changes starts, and where the next one should."""

from operator import lt

from pipeline.errors import BibmillError, UsageError
from pipeline.workspace.parquet import footer, read_whole
from pipeline.workspace.summary import NOT_ENDED, Run
from pipeline.workspace.workspace import Workspace


def last_run(workspace: Workspace) -> int:
    """The last run whose changes the entities have. One that is under way publishes all of its own at once."""
    if not workspace.manifest.runs:
        return 0
    last = workspace.manifest.runs[-1]
    return last.number - 1 if last.error == NOT_ENDED and not last.changes else last.number


def generation_after(workspace: Workspace, number: int) -> int:
    """The generation that parts the entities which changed after a run from those which did not.

    The first later run that changed any tells it. Rows keep their generation through compaction, and so do ended ids.
    """
    runs, last = {run.number: run for run in workspace.manifest.runs}, last_run(workspace)
    if not 0 <= number <= last:
        raise UsageError(f"Run {number} is unknown, or has not ended. The last is run {last}.")
    for run in map(runs.get, range(number + 1, last + 1)):
        if run and run.changes:
            return int(next(read_whole(workspace.store, run.changes[0], ["generation"]))["generation"][0].as_py()) - 1
        if not run or _changed(run):
            raise _too_old(number)
    return workspace.manifest.normalized


def last_normalizing(workspace: Workspace, number: int) -> int:
    """The last run up to this one whose records were all in the entities by then."""
    runs = (run for run in workspace.manifest.runs if "normalize" in run.stage_seconds and not run.exit_status)
    return max((run.number for run in runs if run.number <= number), default=0)


def change_files(workspace: Workspace, number: int) -> list[str]:
    """The files of all later runs, which have each changed entity as it was before."""
    runs = [run for run in workspace.manifest.runs if number < run.number <= last_run(workspace)]
    stored = (sum(footer(workspace.store, path).num_rows for path in run.changes) for run in runs)
    if len(runs) < last_run(workspace) - number or any(map(lt, stored, map(_changed, runs))):
        raise _too_old(number)
    return [path for run in runs for path in run.changes]


def _changed(run: Run) -> int:
    """It may be more than the run's files have, since a repair drops a damaged one."""
    counts = run.summary.entities
    return counts.created + counts.updated + counts.deleted


def _too_old(number: int) -> BibmillError:
    return BibmillError(
        f"Run {number} is too old: what changed after it is no longer on record. "
        "Take a full export, and raise `keep_runs` if the next will be as late."
    )
