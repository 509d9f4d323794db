"""Routes for teaching a portrait on the designs of a run."""

from fastapi import APIRouter
from fastapi.responses import Response

from loftsman.app.workbench.routes.common import ThePortrait, TheSearch, TheWorkspace, answer, download
from loftsman.app.workbench.teaching import grades, preferences, prototypes, rule_bases

router = APIRouter(prefix="/_/runs/{run}/teach/{portrait}")


@router.get("/contents")
def contents(file: ThePortrait) -> Response:
    return answer(file.contents())


@router.get("/file")
def portrait_file(workspace: TheWorkspace, file: ThePortrait) -> Response:
    file.read()
    return download(file.name, workspace.existing(file.name).read_bytes())


@router.get("/question")
def question(search: TheSearch, file: ThePortrait) -> Response:
    return answer(preferences.question(search, file))


@router.post("/answers")
def reply(search: TheSearch, file: ThePortrait, given: preferences.Reply) -> Response:
    preferences.reply(search, file, given)
    return answer({})


@router.get("/lesson")
def lesson(search: TheSearch, file: ThePortrait) -> Response:
    return answer(preferences.lesson(search, file))


@router.get("/stated")
def stated(search: TheSearch, file: ThePortrait) -> Response:
    return answer(preferences.stated(search, file))


@router.post("/stated")
def state(search: TheSearch, file: ThePortrait, given: preferences.Stated) -> Response:
    return answer({"revision": preferences.state(search, file, given)})


@router.get("/grades")
def sheet(search: TheSearch, file: ThePortrait, target: str) -> Response:
    return answer(grades.Grading(search, target).sheet(file))


@router.post("/grades")
def mark(search: TheSearch, target: str, given: grades.Mark) -> Response:
    grades.Grading(search, target).mark(given)
    return answer({})


@router.post("/grader")
def learn(search: TheSearch, file: ThePortrait, target: str, given: grades.Inputs) -> Response:
    return answer(grades.Grading(search, target).learn(file, given.inputs))


@router.get("/rules")
def rules(search: TheSearch, file: ThePortrait) -> Response:
    return answer(rule_bases.rule_bases(search, file))


@router.post("/rules/try")
def try_rules(search: TheSearch, draft: rule_bases.Draft) -> Response:
    return answer(rule_bases.tried(search, draft))


@router.post("/rules")
def save_rules(file: ThePortrait, draft: rule_bases.Draft) -> Response:
    return answer({"revision": rule_bases.save(file, draft)})


@router.get("/features")
def features(file: ThePortrait) -> Response:
    return answer(prototypes.features(file))


@router.post("/prototypes")
def ships(workspace: TheWorkspace, file: ThePortrait, wanted: prototypes.Wanted) -> Response:
    return answer(prototypes.nearest_ships(workspace, file, wanted))


@router.post("/features")
def save_features(workspace: TheWorkspace, file: ThePortrait, wanted: prototypes.Wanted) -> Response:
    return answer({"revision": prototypes.save_weights(workspace, file, wanted)})
