"""Routes for exploring a front and examining its designs."""

from fastapi import APIRouter
from fastapi.responses import JSONResponse, Response

from loftsman.app.workbench.advice import Wishes, advice, explored
from loftsman.app.workbench.decisions import design_file
from loftsman.app.workbench.design_page import design_page, outline
from loftsman.app.workbench.designs import Design, DesignName
from loftsman.app.workbench.routes.common import TheSearch, answer, download

router = APIRouter(prefix="/_/runs/{run}")


@router.get("/front")
def front(search: TheSearch) -> Response:
    return JSONResponse(explored(search))


@router.get("/outline")
def brief_and_result(search: TheSearch) -> Response:
    return answer(outline(search))


@router.post("/advice")
def advise(search: TheSearch, wishes: Wishes) -> Response:
    return answer(advice(search, wishes))


@router.post("/design")
def design(search: TheSearch, name: DesignName, costs: bool = False) -> Response:
    found = Design(search, name)
    return answer(design_page(found, found.costs() if costs else found.recorded_costs))


@router.post("/design/file")
def file(search: TheSearch, name: DesignName, file: str) -> Response:
    return download(file, design_file(Design(search, name), file))
