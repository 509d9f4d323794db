"""Recording a decision, and handing it over: the report, the Excel table and the study file."""

import io
import re
import tempfile
import zipfile
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import pandas as pd
from pydantic import Field

from loftsman.app import wording
from loftsman.app.details import DETAILS_NAME, write_details
from loftsman.app.lifetimes_files import RATES_NAME
from loftsman.app.report import sections
from loftsman.app.report.exhibits import laid_out
from loftsman.app.report.page import rendered
from loftsman.app.run_folder import REPORT_NAME
from loftsman.app.spares_results import PURCHASE_NAMES
from loftsman.app.summary import plain_data
from loftsman.app.workbench.advice import kept_rows
from loftsman.app.workbench.brief import Message, Text
from loftsman.app.workbench.brief_file import study_file_text
from loftsman.app.workbench.designs import Design, DesignName
from loftsman.app.workbench.finished import Finished, finished
from loftsman.app.workbench.forms import parameters_of
from loftsman.app.workbench.runs import DECISIONS_NAME, INPUTS, Run, now
from loftsman.app.workbench.workspace import Conflict, Missing
from loftsman.errors import InputError
from loftsman.optim.exhibits import Drawing
from loftsman.studies.loading import STUDY_FILE_NAME
from loftsman.tables import Column, read_table, write_table


class Decision(Message):
    """A plan of spares or a fit of lives is decided on as a whole, and names no design."""

    design: DesignName | None = None
    by: Annotated[str, Field(max_length=200)] = ""
    comment: Annotated[str, Field(max_length=20_000)]
    basis: Text = ""  # the weights and ranges under which the design came first
    seen: int = 0  # how many decisions the page showed


def record_decision(run: Run, decision: Decision) -> None:
    """Decisions are only ever added. The last one stands, and the earlier ones show how it came about."""
    if not run.is_done:
        raise InputError("This run has not finished, so there is nothing to decide on yet.")
    if not decision.comment.strip():
        raise InputError("The comment is empty. Say in a line why you decided so.")
    entry: dict[str, Any] = {"time": now(), **decision.model_dump(exclude={"design", "seen"})}
    if run.is_search:
        if decision.design is None:
            raise InputError("No design is named. Choose the one that you have decided on.")
        design = Design(finished(run), decision.design)
        entry |= decision.design.model_dump() | {
            "label": design.label,
            "recommended": design.is_recommended,
            "design": plain_data(design.values),
            "broken": list(map(wording.breach, design.broken)),
            "warnings": design.warnings,
        }
    with run.workspace.lock:
        if len(run.decisions) != decision.seen:
            raise Conflict(
                "Another decision has been recorded meanwhile, and is shown below. Record yours again to "
                "supersede it."
            )
        run.workspace.write_record(run.folder / DECISIONS_NAME, {"decisions": [*run.decisions, entry]})


def _decided(run: Finished, decision: dict[str, Any]) -> Design | None:
    """None if that row now holds another design, as after the run was enlarged."""
    try:
        design = Design(run, DesignName(**{key: decision[key] for key in DesignName.model_fields}))
    except InputError:
        return None
    then, current = decision["design"], plain_data(design.values)
    return design if all(then.get(v.name) == current[v.name] for v in run.study.variables) else None


def report_page(run: Run) -> str:
    """The run's report, with the decisions at its head."""
    page = run.workspace.existing(run.folder / REPORT_NAME).read_text(encoding="utf-8", errors="replace")
    if not (decisions := run.decisions):
        return page
    search = finished(run) if run.is_search else None
    design = search and _decided(search, decisions[-1])
    drawings = [one for one in design.exhibits if isinstance(one, Drawing)] if design else []
    section = rendered(
        "decision.html",
        decisions=decisions,
        search=search,
        design=design,
        sections=sections,
        drawings=laid_out(drawings),
    )
    return page.replace("</header>", f"</header>\n{section}", 1)


def report_file(run: Run) -> bytes:
    """It leaves without the files beside it, so it names them and links to none."""
    link = rf'<a href="{DETAILS_NAME}/[^"]*">([^<]*)</a>'
    return re.sub(link, r"\1, in the run's folder", report_page(run)).encode()


def excel_table(run: Run, kept: str) -> bytes:
    """The designs of a search, the purchases of a plan of spares, or the rates that a log gave."""
    if (purchases := run.file(PURCHASE_NAMES[1])).is_file():
        return purchases.read_bytes()
    with tempfile.TemporaryDirectory(dir=run.folder, prefix=".") as folder:
        path = Path(folder, "table.xlsx")
        write_table(_designs_table(finished(run), kept) if run.is_search else _rates(run), path)
        return path.read_bytes()


def _rates(run: Run) -> pd.DataFrame:
    if not run.file(RATES_NAME).is_file():
        raise Missing("This run has no table to export. Its report says why.")
    return read_table(run.file(RATES_NAME), [Column("item", "text")], decimal=".").frame


def _designs_table(run: Finished, kept: str) -> pd.DataFrame:
    """A decided design that is not on the front gets a row of its own at the top."""
    table = run.designs.copy()
    marks = pd.DataFrame({"design": np.arange(1, len(table) + 1), "status": "", "comment": ""}, dtype=object)
    marks.loc[run.recommended, "status"] = "recommended" if run.is_feasible else "nearest; breaks rules"
    is_shown = kept_rows(run, kept).copy()
    for decision in run.run.decisions[-1:]:
        if _decided(run, decision) and not decision["changes"]:
            row = decision["row"]
            is_shown[row] = True
        else:
            row, is_shown = -1, np.append(True, is_shown)
            own = {**decision["design"], "warnings": "; ".join(decision["warnings"])}
            table = pd.concat([pd.DataFrame([own], index=[-1]), table])[table.columns]
            state = "breaks rules" if decision["broken"] else ""
            marks = pd.concat([pd.DataFrame([[decision["label"], state, ""]], [-1], marks.columns), marks])
        marks.loc[row, "status"] = "; ".join(filter(None, ["decided", marks.loc[row, "status"]]))
        marks.loc[row, "comment"] = decision["comment"]
    units = {name: sections.unit(run.study, name) for name in table}
    table = table.rename(columns={name: f"{name} [{unit}]" for name, unit in units.items() if unit})
    marks = marks.rename(columns={name: f"workbench_{name}" for name in marks if name in table})
    return pd.concat([marks, table], axis=1)[is_shown]


def design_file(design: Design, name: str) -> bytes:
    """One of the files that the study hands over for a design, such as its hull."""
    wanted = [exhibit for exhibit in design.exhibits if name and getattr(exhibit, "file", "") == name]
    if not wanted:
        raise Missing("This design has no such file.")
    with tempfile.TemporaryDirectory(dir=design.run.run.folder, prefix=".") as folder:
        write_details(wanted, Path(folder))
        return Path(folder, name).read_bytes()


def study_files(run: Run) -> tuple[str, bytes]:
    """The study file alone, or in a zip with the tables and the portrait that it names."""
    workspace, search = run.workspace, finished(run)
    if search.brief is None or search.why_no_model:
        raise Missing(f"{search.why_no_model} Its own study file repeats it.")
    files: dict[str, bytes] = {}

    def packed(name: str) -> str:
        path = workspace.file_behind(name)
        own_name, content = f"{INPUTS}/{path.name}", path.read_bytes()
        while files.setdefault(own_name, content) != content:
            own_name = own_name.replace("/", "/other-", 1)
        return own_name

    brief = search.brief.with_files(parameters_of(search.brief.study), packed)
    text = study_file_text(brief, search.study).encode()
    if not files:
        return f"{run.folder.name}.toml", text
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in {STUDY_FILE_NAME: text, **files}.items():
            archive.writestr(f"{run.folder.name}/{name}", content)
    return f"{run.folder.name}.zip", buffer.getvalue()
