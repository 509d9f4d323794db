"""Routes for choosing a study and filling in its brief."""

from fastapi import APIRouter, Request
from fastapi.responses import Response
from starlette.concurrency import run_in_threadpool

from loftsman.app.workbench import forms
from loftsman.app.workbench.brief import Brief
from loftsman.app.workbench.guard import UPLOAD_ROUTE
from loftsman.app.workbench.planning import PLANNERS
from loftsman.app.workbench.routes.common import TheWorkspace, answer, download
from loftsman.app.workbench.teaching.portraits import portrait_names
from loftsman.app.workbench.uploads import Kind, uploaded
from loftsman.app.workbench.workspace import MOST_UPLOAD_BYTES, Missing
from loftsman.studies.catalogue import list_studies

router = APIRouter()


@router.get("/_/folder")
def folder(workspace: TheWorkspace) -> Response:
    return answer(
        {
            "path": str(workspace.root),
            "tables": workspace.tables(),
            "portraits": portrait_names(workspace),
            "mostBytes": MOST_UPLOAD_BYTES,
        }
    )


@router.get("/_/studies")
def studies() -> Response:
    planners = {name: planner.summary for name, planner in PLANNERS.items()}
    return answer({"studies": list_studies(), "planners": planners})


@router.get("/_/studies/{study}")
def form(study: str) -> Response:
    return answer(forms.form(study))


@router.get("/_/studies/{study}/examples/{name}")
def example(study: str, name: str) -> Response:
    if not (path := forms.examples_of(study).get(name)):
        raise Missing("This study has no such example.")
    return download(f"{study}-{name}{path.suffix}", path.read_bytes())


@router.post("/_/review")
def review(workspace: TheWorkspace, brief: Brief) -> Response:
    return answer(forms.Review(brief, workspace).findings())


@router.post(UPLOAD_ROUTE)
async def upload(workspace: TheWorkspace, request: Request, kind: Kind, name: str) -> Response:
    return answer(await run_in_threadpool(uploaded, workspace, kind, name, await request.body()))
