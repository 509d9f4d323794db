"""The process of one run. It works in the run's folder, and prints its news for the server."""

import json
import os
import sys
import threading
import time
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np

from loftsman.app.running import run
from loftsman.app.workbench.brief import Brief
from loftsman.app.workbench.jobs import NEWS_MARK
from loftsman.app.workbench.planning import PLANNERS
from loftsman.app.workbench.runs import RECORD_NAME
from loftsman.app.workbench.workspace import Workspace
from loftsman.errors import InputError, LoftsmanError
from loftsman.optim.front import non_dominated
from loftsman.optim.ledger import Progress, assess_stored
from loftsman.optim.store import STORE_NAME, Store
from loftsman.optim.study import Study
from loftsman.studies.loading import STUDY_FILE_NAME, load_study
from loftsman.studies.study_file import read_study_file

_PAUSE = 0.4  # seconds between two pieces of news
_MOST_POINTS = 2_000


def _tell(**news: Any) -> None:
    print(NEWS_MARK + json.dumps(news), flush=True)


class _GrowingFront:
    """Takes in what the store has gained since it last looked."""

    def __init__(self, study: Study) -> None:
        self._study, self._count, self._next_news = study, 0, 0.0
        self._front = np.empty((0, len(study.objectives)))

    def __call__(self, progress: Progress) -> None:
        if time.monotonic() < self._next_news and progress.evaluations < progress.budget:
            return
        with closing(Store.open(Path(STORE_NAME))) as store:
            for records in store.read(np.arange(self._count, store.count)):
                batch = assess_stored(self._study, records)
                found = np.vstack([self._front, batch.objectives[batch.feasible]])
                self._front = found[non_dominated(found)]
            self._count = store.count
        shown = self._front[:: 1 + len(self._front) // _MOST_POINTS]
        columns = [
            {"name": o.name, "unit": self._study.unit(o.name), "values": (o.sign * at).tolist()}
            | {"sense": o.sense}
            for o, at in zip(self._study.objectives, shown.T, strict=True)
        ]
        stage = "searching" if progress.evaluations < progress.budget else "explaining"
        _tell(stage=stage, **vars(progress), designs=len(self._front), columns=columns)
        self._next_news = time.monotonic() + _PAUSE


def _work() -> None:
    brief = Brief.model_validate(Workspace(Path()).read_record(Path(RECORD_NAME))["brief"])
    _tell(stage="solving")
    if planner := PLANNERS.get(brief.study):
        try:
            planner.command(**planner.options(brief, Path) | {"out": ".", "overwrite": True})
        except InputError as error:
            raise InputError(planner.reworded(str(error))) from None
        return
    # The file was written from the brief, but anyone may have edited it before the run is resumed.
    if read_study_file(Path(STUDY_FILE_NAME)).study is None:
        raise InputError(f"{STUDY_FILE_NAME} now names a model of its own. Run it from the command line.")
    study = load_study(STUDY_FILE_NAME)
    run(study, out=".", resume=Path(STORE_NAME).exists(), progress=_GrowingFront(study))


def _end_with_the_server() -> None:
    # Windows hangs in loading a library while a thread waits on the standard input, so the pipe is moved.
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def wait() -> None:
        os.read(pipe, 1)
        os._exit(1)

    threading.Thread(target=wait, daemon=True).start()


if __name__ == "__main__":
    _end_with_the_server()
    try:
        _work()
    except LoftsmanError as error:
        _tell(failure=str(error))
        sys.exit(2)
