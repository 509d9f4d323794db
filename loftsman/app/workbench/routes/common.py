"""What the routes share: finding what a request names, and answering it."""

from typing import Annotated, Any
from urllib.parse import quote

from fastapi import Depends, Request
from fastapi.responses import JSONResponse, Response

from loftsman.app.summary import plain_data
from loftsman.app.workbench.finished import Finished, finished
from loftsman.app.workbench.jobs import Jobs
from loftsman.app.workbench.runs import Run
from loftsman.app.workbench.teaching.portraits import PortraitFile
from loftsman.app.workbench.workspace import Workspace


async def _workspace(request: Request) -> Workspace:
    return request.app.state.workspace


async def _jobs(request: Request) -> Jobs:
    return request.app.state.jobs


TheWorkspace = Annotated[Workspace, Depends(_workspace)]
TheJobs = Annotated[Jobs, Depends(_jobs)]


def _run(workspace: TheWorkspace, run: str) -> Run:
    return Run(workspace, workspace.run_folder(run))


def _search(workspace: TheWorkspace, run: str) -> Finished:
    return finished(_run(workspace, run))


def _portrait(workspace: TheWorkspace, portrait: str) -> PortraitFile:
    return PortraitFile(workspace, portrait)


TheRun = Annotated[Run, Depends(_run)]
TheSearch = Annotated[Finished, Depends(_search)]
ThePortrait = Annotated[PortraitFile, Depends(_portrait)]


def answer(data: Any) -> Response:
    return JSONResponse(plain_data(data))


def download(name: str, content: bytes) -> Response:
    disposition = f"attachment; filename*=UTF-8''{quote(name, safe='')}"
    return Response(
        content, headers={"Content-Disposition": disposition}, media_type="application/octet-stream"
    )
