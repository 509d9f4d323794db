"""The web application: its routes, and how each kind of error is answered."""

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse, Response
from starlette.types import ASGIApp

from loftsman.app.workbench.designs import FieldErrors
from loftsman.app.workbench.guard import Guard
from loftsman.app.workbench.jobs import Jobs
from loftsman.app.workbench.routes import briefs, designs, page, runs, teaching
from loftsman.app.workbench.workspace import Conflict, Missing, Workspace
from loftsman.errors import LoftsmanError


def application(workspace: Workspace, jobs: Jobs, port: int) -> ASGIApp:
    app = FastAPI(openapi_url=None, redirect_slashes=False)
    app.state.workspace, app.state.jobs = workspace, jobs
    for module in (page, briefs, runs, designs, teaching):
        app.include_router(module.router)
    app.add_exception_handler(LoftsmanError, _refusal)
    app.add_exception_handler(OSError, _refusal)
    app.add_exception_handler(RequestValidationError, _malformed)
    app.add_exception_handler(Exception, _fault)
    return Guard(app, port)


def _refusal(request: Request, error: Exception) -> Response:
    tidy = request.app.state.workspace.tidy
    fields = error.fields if isinstance(error, FieldErrors) else {}
    status = 404 if isinstance(error, Missing) else 409 if isinstance(error, Conflict) else 400
    message = str(error)
    if isinstance(error, OSError):
        message = f"{error.filename or 'A file'} cannot be used ({error.strerror}). Check it, and try again."
    return JSONResponse({"error": tidy(message), "fields": {n: tidy(m) for n, m in fields.items()}}, status)


def _malformed(request: Request, error: Exception) -> Response:
    assert isinstance(error, RequestValidationError)
    first = error.errors()[0]
    place = ".".join(str(part) for part in first["loc"][1:]) or "the request"
    return JSONResponse({"error": f"{place[:100]}: {first['msg']}. Correct it, and try again."}, 400)


def _fault(request: Request, error: Exception) -> Response:
    message = f"Loftsman has met a fault of its own ({type(error).__name__}). Its terminal has the details."
    return JSONResponse({"error": message}, 500)
