"""The runs on record, each with the part of the report that is about it."""

from http import HTTPStatus
from itertools import islice

from litestar.params import FromPath
from msgspec.structs import replace

from pipeline.produce.open_rejects import unmended
from pipeline.report.history import PastRun, open_with_history
from pipeline.report.page import about_run
from pipeline.tasks.job import PUBLISHING
from pipeline.web.guards.access import editors
from pipeline.web.guards.middleware import POLICY, policy
from pipeline.web.pages.paging import SIZE, Paging
from pipeline.web.pages.rendering import Page, page
from pipeline.web.refusal import RefusalError
from pipeline.web.routing import Visiting, route
from pipeline.web.visit import Visit
from pipeline.workspace.rejects import read_rejects
from pipeline.workspace.summary import Finding
from pipeline.workspace.workspace import Workspace

_BYTES_SHOWN = 4000
_LEGIBLE = {code: "\ufffd" for code in range(32) if chr(code) not in "\t\n\r"} | {0x1D: "", 0x1E: "\n", 0x1F: "$"}
"""For control characters, and the separators of ISO 2709."""


@route("/runs")
def runs(visit: Visiting) -> Page:
    workspace, everything = open_with_history(visit.settings.workspace)
    listed = [run for run in everything if (run.command == PUBLISHING) == bool(visit.query.get("publishes"))]
    paging = Paging(visit, len(listed))
    shown = listed[paging.offset :][:SIZE]
    return page(visit, "runs.html", runs=shown, paging=paging, with_rejects=_with_rejects(visit, workspace))


@route("/runs/{number:int}")
def report(visit: Visiting, number: FromPath[int]) -> Page:
    workspace, past = open_with_history(visit.settings.workspace)
    if not (chosen := next((run for run in workspace.manifest.runs if run.number == number), None)):
        raise RefusalError(HTTPStatus.NOT_FOUND, f"Run {number} is not on record.")
    values = about_run(workspace.manifest, past, chosen)
    values["with_rejects"] = _with_rejects(visit, workspace)
    shown = page(visit, "run_report.html", **values | ({} if visit.is_editor else {"run": _discreet(values["run"])}))
    shown.headers[POLICY] = policy(visit, inline_styles=True)  # The lengths of its bars are styles.
    return shown


@route("/runs/{number:int}/rejects", access=editors)
def rejects(visit: Visiting, number: FromPath[int]) -> Page:
    """A run may have very many, so they are read only as far as the next page."""
    workspace, paging = visit.workspace, Paging(visit)
    if number not in _with_rejects(visit, workspace):
        raise RefusalError(HTTPStatus.NOT_FOUND, f"No rejects of run {number} are on record.")
    listed = []
    for pair in islice(read_rejects(workspace.store, workspace.manifest, number), paging.offset + SIZE + 1):
        if paging.offset <= paging.total < paging.offset + SIZE:
            listed.append(pair)
        paging.total += 1
    still_open = {reject for _, reject in unmended(workspace, listed)}
    rows = [(reject, _beginning(reject.raw), reject not in still_open) for _, reject in listed]
    return page(visit, "rejects.html", number=number, rows=rows, paging=paging)


def _with_rejects(visit: Visit, workspace: Workspace) -> set[int]:
    """The runs whose rejects the visitor may see. They name the server's files, and are records in full."""
    return set(workspace.manifest.rejects.values()) if visit.is_editor else set()


def _beginning(raw: bytes) -> str:
    return raw[:_BYTES_SHOWN].decode(errors="replace").translate(_LEGIBLE) + "…" * (len(raw) > _BYTES_SHOWN)


def _discreet(run: PastRun) -> PastRun:
    """Errors and examples name the server's files and hosts."""
    findings = {name: getattr(run, name) for name in ("repairs", "rejects", "skips")}
    counts = {name: {kind: Finding(each.count) for kind, each in own.items()} for name, own in findings.items()}
    return replace(run, error="", **counts)
