"""The page itself, with its scripts and styles."""

from functools import cache
from pathlib import Path

from fastapi import APIRouter
from fastapi.responses import Response

from loftsman.app import report, workbench
from loftsman.app.report.page import plotly_script
from loftsman.app.workbench.workspace import Missing

router = APIRouter()
# Stated here, since the registry of some Windows machines calls scripts plain text.
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


@cache
def _files() -> dict[str, Path]:
    own, shared = Path(workbench.__file__).with_name("static"), Path(report.__file__).parent
    files = {path.relative_to(own).as_posix(): path for path in own.rglob("*") if path.suffix in _TYPES}
    files |= {f"plots/{path.name}": path for path in (shared / "plots").iterdir() if path.suffix in _TYPES}
    return files | {"report.css": shared / "report.css"}


@router.get("/")
def page() -> Response:
    return asset("index.html")


@router.get("/_/static/plotly.js")
def plotly() -> Response:
    return Response(plotly_script(), media_type=_TYPES[".js"])


@router.get("/_/static/{name:path}")
def asset(name: str) -> Response:
    if name not in _files():
        raise Missing("There is no such file. Reload the page.")
    return Response(_files()[name].read_bytes(), media_type=_TYPES[Path(name).suffix])
