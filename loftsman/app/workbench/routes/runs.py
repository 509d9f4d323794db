"""Routes for starting runs, following them and taking their results away."""

from typing import Any

from fastapi import APIRouter
from fastapi.responses import HTMLResponse, Response

from loftsman.app.run_folder import REPORT_NAME
from loftsman.app.workbench import decisions
from loftsman.app.workbench.advice import Wishes
from loftsman.app.workbench.brief import Brief
from loftsman.app.workbench.designs import FieldErrors
from loftsman.app.workbench.finished import finished
from loftsman.app.workbench.forms import Review
from loftsman.app.workbench.jobs import Jobs
from loftsman.app.workbench.routes.common import TheJobs, TheRun, TheWorkspace, answer, download
from loftsman.app.workbench.runs import Run, prepared_run
from loftsman.app.workbench.workspace import Missing
from loftsman.errors import InputError

router = APIRouter(prefix="/_/runs")
# A report is a file that anyone may have put there, so it gets an origin of its own, with no way back in.
_REPORT_POLICY = (
    "sandbox allow-scripts allow-downloads allow-modals; default-src 'none'; script-src 'unsafe-inline'; "
    "style-src 'unsafe-inline'; img-src data: blob:; frame-ancestors 'self'"
)


def _entry(run: Run, jobs: Jobs) -> dict[str, Any] | None:
    return run.entry(jobs.is_running(run.folder.name))


@router.get("")
def runs(workspace: TheWorkspace, jobs: TheJobs) -> Response:
    entries = (_entry(Run(workspace, folder), jobs) for folder in workspace.run_folders())
    return answer([entry for entry in entries if entry])


@router.post("")
def start(workspace: TheWorkspace, jobs: TheJobs, brief: Brief) -> Response:
    review = Review(brief, workspace)
    if review.errors:
        raise FieldErrors(review.errors)
    with workspace.lock:
        jobs.check_room()
        jobs.start(run := prepared_run(workspace, review))
    return answer({"name": run.folder.name})


@router.get("/{run}")
def state(run: TheRun, jobs: TheJobs) -> Response:
    if not (entry := _entry(run, jobs)):
        raise Missing(f"The folder {run.folder.name} holds no run. See the list of runs.")
    return answer(entry | {"news": jobs.news(run.folder.name)})


@router.post("/{run}/cancel")
def cancel(run: TheRun, jobs: TheJobs) -> Response:
    jobs.cancel(run.folder.name)
    return answer({})


@router.post("/{run}/resume")
def resume(run: TheRun, jobs: TheJobs) -> Response:
    if run.is_done or not run.brief:
        raise InputError("Only a run that was started here, and has not finished, can be resumed here.")
    jobs.start(run)
    return answer({})


@router.get("/{run}/brief")
def brief(run: TheRun) -> Response:
    found = run.brief or (finished(run).brief if run.is_done and run.is_search else None)
    if found is None:
        raise Missing("This run came from the command line, and the form cannot hold its brief.")
    return answer(found.model_dump(exclude_defaults=True))


@router.get("/{run}/decisions")
def decided(run: TheRun) -> Response:
    return answer(run.decisions)


@router.post("/{run}/decisions")
def decide(run: TheRun, decision: decisions.Decision) -> Response:
    decisions.record_decision(run, decision)
    return answer(run.decisions)


@router.get("/{run}/files/{name:path}")
def file(run: TheRun, name: str) -> Response:
    """The report, and the files that it links to."""
    if name == REPORT_NAME:
        return HTMLResponse(decisions.report_page(run), headers={"Content-Security-Policy": _REPORT_POLICY})
    path = run.workspace.existing(run.folder / name)
    if not (path.is_relative_to(run.folder) and path.is_file()):
        raise Missing("This run has no such file.")
    return download(path.name, path.read_bytes())


@router.post("/{run}/export/report")
def report(run: TheRun) -> Response:
    return download(f"{run.folder.name}.html", decisions.report_file(run))


@router.post("/{run}/export/table")
def table(run: TheRun, wishes: Wishes) -> Response:
    return download(f"{run.folder.name}.xlsx", decisions.excel_table(run, wishes.kept))


@router.post("/{run}/export/study")
def study_file(run: TheRun) -> Response:
    return download(*decisions.study_files(run))
