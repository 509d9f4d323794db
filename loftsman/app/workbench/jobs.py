"""The runs under way. Each has a process of its own, which can fail or be stopped while the server stays."""

import json
import subprocess
import sys
import threading
import time
from contextlib import suppress
from typing import Any

from loftsman.app.workbench.runs import Run
from loftsman.app.workbench.workspace import Workspace
from loftsman.errors import InputError
from loftsman.optim.evaluators.children import OWN_GROUP

MOST_AT_ONCE = 4
NEWS_MARK = "news "  # sets the worker's lines apart from whatever a library prints


class _Job:
    def __init__(self, run: Run) -> None:
        self.news: dict[str, Any] = {"stage": "starting"}
        self.began, self._run, self._is_cancelled = time.monotonic(), run, False
        # -P keeps the run's folder, with the user's files in it, off the path of imports.
        line = [sys.executable, "-P", "-m", "loftsman.app.workbench.worker"]
        self._process = subprocess.Popen(
            line,
            cwd=run.folder,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            **OWN_GROUP,  # or Ctrl+C would reach it, and pass for a failure
        )
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    @property
    def is_running(self) -> bool:
        return self._listener.is_alive()

    def cancel(self) -> None:
        """The store has every finished evaluation, and all other files are written atomically."""
        self._is_cancelled = True
        self._process.kill()
        self._listener.join()

    def _listen(self) -> None:
        last_words = ""
        with self._process as process:
            for raw in process.stdout or ():
                line = raw.decode(errors="replace").strip()
                if not line.startswith(NEWS_MARK):
                    last_words = line or last_words
                elif line.endswith("}"):
                    with suppress(ValueError):
                        self.news = self.news | json.loads(line.removeprefix(NEWS_MARK))
            status = process.wait()
        if status and not self._is_cancelled:
            crash = f"The run ended unexpectedly, with status {status}. {last_words[:500]}".strip()
            with suppress(InputError):
                self._run.note_failure(self.news.get("failure") or crash)


class Jobs:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._jobs: dict[str, _Job] = {}

    def is_running(self, name: str) -> bool:
        return name in self._jobs and self._jobs[name].is_running

    def check_room(self) -> None:
        if sum(job.is_running for job in list(self._jobs.values())) >= MOST_AT_ONCE:
            raise InputError(f"{MOST_AT_ONCE} runs are under way. Wait for one to end, or cancel one.")

    def start(self, run: Run) -> None:
        """A run that was stopped goes on from where it was."""
        with self._workspace.lock:
            if not self.is_running(run.folder.name):
                self.check_room()
                run.note_failure("")
                self._jobs[run.folder.name] = _Job(run)

    def news(self, name: str) -> dict[str, Any]:
        job = self._jobs.get(name)
        return job.news | {"seconds": time.monotonic() - job.began} if job else {}

    def cancel(self, name: str) -> None:
        if self.is_running(name):
            self._jobs[name].cancel()

    def stop_all(self) -> None:
        for name in list(self._jobs):
            self.cancel(name)
