"""The runs in the workbench's folder, whether it or the command line made them."""

import shutil
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from loftsman.app.run_folder import REPORT_NAME, SUMMARY_NAME
from loftsman.app.spares_wording import share
from loftsman.app.wording import figure
from loftsman.app.workbench.brief import Brief
from loftsman.app.workbench.brief_file import study_file_text
from loftsman.app.workbench.forms import Review, parameters_of
from loftsman.app.workbench.workspace import Workspace
from loftsman.errors import InputError
from loftsman.files import atomic_path, write_text
from loftsman.knowledge.phrases import counted
from loftsman.optim.store import STORE_NAME
from loftsman.studies.loading import STUDY_FILE_NAME

RECORD_NAME, DECISIONS_NAME, INPUTS = "workbench.json", "decisions.json", "inputs"


def now() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")


@dataclass(frozen=True)
class Run:
    """Made for one request, since what it has read is kept."""

    workspace: Workspace
    folder: Path

    def file(self, name: str) -> Path:
        return self.workspace.inside(self.folder / name)

    @cached_property
    def record(self) -> dict[str, Any]:
        return self.workspace.read_record(self.folder / RECORD_NAME)

    @cached_property
    def summary(self) -> dict[str, Any]:
        return self.workspace.read_record(self.folder / SUMMARY_NAME)

    @property
    def decisions(self) -> list[dict[str, Any]]:
        return self.workspace.read_record(self.folder / DECISIONS_NAME).get("decisions", [])

    @property
    def is_done(self) -> bool:
        return self.file(REPORT_NAME).is_file() and self.file(SUMMARY_NAME).is_file()

    @property
    def is_search(self) -> bool:
        return "minimize" in self.summary

    @cached_property
    def brief(self) -> Brief | None:
        """With its files named from the workbench's folder. A run of the command line has none."""
        if not self.record:
            return None
        try:
            brief = Brief.model_validate(self.record.get("brief"))
        except ValidationError:
            raise InputError(f"{self.folder / RECORD_NAME}: is damaged. Restore it from a copy.") from None
        return brief.with_files(parameters_of(brief.study), lambda n: self.workspace.name_of(self.folder / n))

    def note_failure(self, failure: str) -> None:
        with self.workspace.lock:
            record = self.workspace.read_record(self.folder / RECORD_NAME)
            self.workspace.write_record(self.folder / RECORD_NAME, record | {"failure": failure})

    def entry(self, is_running: bool) -> dict[str, Any] | None:
        """Its line in the list of runs, or None for a folder that is no run."""
        try:
            if not any(self.file(name).exists() for name in (RECORD_NAME, SUMMARY_NAME, STORE_NAME)):
                return None
            return self._entry(is_running)
        except (InputError, KeyError, TypeError, AttributeError, ValueError) as error:
            damage = f"{self.folder}: its records are damaged. Restore them from a copy."
            failure = self.workspace.tidy(str(error) if isinstance(error, InputError) else damage)
            return self._names() | {"state": "damaged", "failure": failure}

    def _names(self) -> dict[str, Any]:
        # The folder's own time changes with every export, and the page tells runs apart by this one.
        dated = self.folder / SUMMARY_NAME if (self.folder / SUMMARY_NAME).is_file() else self.folder
        made = datetime.fromtimestamp(dated.lstat().st_mtime, UTC).isoformat(timespec="seconds")
        return {"name": self.folder.name, "title": self.folder.name, "study": "", "started": made}

    def _entry(self, is_running: bool) -> dict[str, Any]:
        record, entry, decisions = self.record, self._names(), self.decisions
        failure, brief = record.get("failure", ""), record.get("brief", {})
        state = "running" if is_running else "done" if self.is_done else "failed" if failure else "stopped"
        summary = self.summary if state == "done" else {}
        kind = "spares" if "stock" in summary else "lifetimes" if "items" in summary else ""
        return entry | {
            "title": str(brief.get("title") or summary.get("title") or entry["title"]),
            "study": str(brief.get("study") or summary.get("study") or kind),
            "started": str(record.get("started") or entry["started"]),
            "state": state,
            "failure": failure,
            "own": bool(record),
            "isSearch": "minimize" in summary,
            "designs": summary.get("front_size", 0) if "minimize" in summary else 0,
            "met": bool(summary.get("recommended") or summary.get("reached") or "items" in summary),
            "outcome": _outcome(summary, decisions) if summary else "",
            "portrait": Path(brief.get("portrait", "")).name,
            "decisions": len(decisions),
        }


def _outcome(summary: dict[str, Any], decisions: list[dict[str, Any]]) -> str:
    """Once a design is decided on, the figures are its own."""
    if "items" in summary:
        return f"Lives of {counted(len(summary['items']), 'item')}"
    if "stock" in summary:
        plan = f"cost {figure(summary['cost'])}, {summary['measure']} {share(summary['availability'])}"
        return plan if summary["reached"] else "The goal is out of reach"
    if not (design := decisions[-1]["design"] if decisions else summary["recommended"]):
        return "No design meets every rule"
    names = [*summary["minimize"], *summary["maximize"]]
    figures = ", ".join(
        f"{n.replace('_', ' ')} {figure(design[n], summary['units'].get(n, ''))}" for n in names
    )
    if not decisions:
        return figures
    return f"{decisions[-1]['label']}{', which breaks rules' * bool(decisions[-1]['broken'])}: {figures}"


def prepared_run(workspace: Workspace, review: Review) -> Run:
    """The folder gets its own copy of every file that the brief names, so that the run can be repeated."""
    folder = workspace.new_run_folder(review.brief.title or review.brief.study)
    copies: dict[str, str] = {}

    def copied(name: str) -> str:
        source = workspace.existing(name)
        own_name = f"{source.name}.json" if source.is_dir() else source.name
        while name not in copies and f"{INPUTS}/{own_name}" in copies.values():
            own_name = f"other-{own_name}"
        with atomic_path(folder / copies.setdefault(name, f"{INPUTS}/{own_name}")) as temporary:
            shutil.copyfile(workspace.file_behind(name), temporary)
        return copies[name]

    brief = review.brief.with_files(parameters_of(review.brief.study), copied)
    if review.study:
        write_text(folder / STUDY_FILE_NAME, study_file_text(brief, review.study))
    record = {"started": now(), "brief": brief.model_dump(exclude_defaults=True)}
    workspace.write_record(folder / RECORD_NAME, record)
    return Run(workspace, folder)
