"""What run and check print."""

import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from rich.progress import BarColumn, TextColumn, TimeElapsedColumn
from rich.progress import Progress as Bar

from loftsman.app import wording
from loftsman.app.run_folder import REPORT_NAME
from loftsman.app.terminal import new_console, print_table, printable, say
from loftsman.app.wording import figure
from loftsman.optim.assessment import Assessment
from loftsman.optim.exhibits import Exhibit, Listing
from loftsman.optim.ledger import Progress
from loftsman.optim.result import Result, shown_design
from loftsman.optim.standing import standings
from loftsman.optim.study import Study
from loftsman.studies.designs_table import GivenDesigns

_MOST_DESIGNS_SHOWN = 20
_DESIGNS_SIDE_BY_SIDE = 4
_LOG_SECONDS = 30


@contextmanager
def progress_display(study: Study, explain: bool | None) -> Iterator[Callable[[Progress], None]]:
    """A bar on a terminal, and otherwise a line at each fifth of the budget or half minute."""
    console = new_console(stderr=True)
    columns = TextColumn("Searching"), BarColumn(), TextColumn("{task.description}"), TimeElapsedColumn()
    fifths, last_line, told_of_failure = 0, time.monotonic(), study.built_in
    if study.uncertain and not study.built_in and explain is not False:
        from loftsman.optim.explain.robustness import MOST_CALLS, SCENARIOS

        console.print(
            f"After the search, the uncertain ranges take {SCENARIOS} to {MOST_CALLS:,} more evaluations. "
            "--no-explain skips them.",
            soft_wrap=True,
        )
    with Bar(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("", total=None)

        def show(now: Progress) -> None:
            nonlocal fifths, last_line, told_of_failure
            text = f"{now.evaluations:,} of {now.budget:,} evaluated, {now.feasible:,} feasible"
            text += f", {now.failed:,} failed" if now.failed else ""
            bar.update(task, completed=now.evaluations, total=now.budget, description=text)
            # A slow model that always fails should be noticed long before its budget is spent.
            if now.failed and not told_of_failure and bar.tasks[0].elapsed and bar.tasks[0].elapsed > 10:
                told_of_failure = True
                console.print(printable(f"First failed design: {now.first_failure}"), soft_wrap=True)
            reached = 5 * now.evaluations // now.budget
            if not console.is_terminal and (reached > fifths or time.monotonic() > last_line + _LOG_SECONDS):
                fifths, last_line = reached, time.monotonic()
                print(f"Searching: {text}", file=sys.stderr, flush=True)

        yield show


def print_result(result: Result) -> None:
    study, design = result.study, shown_design(result)
    say(f"\n{study.title or study.name}", "bold")
    for note in (wording.search_line(result), *result.notes, *result.explanation.notes):
        say(note)
    if result.failed:
        say(wording.failure_line(result))
    say(
        "\nRecommended design" if result.recommended else "\nNo design meets every rule. The nearest:", "bold"
    )
    names = _summary_names(study, design)
    rows = [[name, figure(design[name]), _unit(study.unit(name))] for name in names]
    if study.predicted:
        rows = [[*row, wording.predicted_mark(study, row[0], design)] for row in rows]
    print_table([""] * len(rows[0]), rows, right=[1])
    _print_predictions(study)
    _print_listings(result.exhibits, study.printed.get("run", ()))
    if result.recommended:
        say(wording.how_chosen(result))
        _print_verdict(result)
        _print_binding(result)
    else:
        _print_conflict(result)
    if bounded := wording.on_bounds(result):
        say(f"On a bound: {', '.join(bounded)}.")
    if robustness := result.explanation.robustness:
        say(f"\n{wording.robustness_line(robustness)}")
    if result.warnings:
        say("\nOutside the methods' ranges", "bold")
        for warning in result.warnings:
            say(f"  {warning}")
    if result.folder:
        say(f"\nReport: {result.folder / REPORT_NAME}", "bold")


def _print_predictions(study: Study) -> None:
    if study.predicted:
        say("\nPredicted values", "bold")
        for one in study.predicted:
            say(f"  {wording.prediction_line(study, one)}")


def _summary_names(study: Study, available: Mapping[str, Any]) -> list[str]:
    return [name for name in wording.headline_names(study, available) if name not in study.tabulated]


def _print_listings(exhibits: Sequence[Exhibit], files: Sequence[str], of: str = "") -> None:
    for listing in (one for one in exhibits if isinstance(one, Listing) and one.file in files):
        table = listing.table
        say(f"\n{listing.title}{of}", "bold")
        cells = table.astype(object).where(table.notna(), "").to_numpy().tolist()
        numeric = [position for position, dtype in enumerate(table.dtypes) if dtype.kind in "fiu"]
        if cells:
            print_table(list(table.columns), ([figure(cell) for cell in row] for row in cells), right=numeric)
        say(f"{listing.text}\n")


def _unit(unit: str) -> str:
    return "" if unit == "-" else unit


def _print_verdict(result: Result) -> None:
    if verdict := result.explanation.verdict:
        for line in verdict.rates:
            say(f"  {line}")
        for title, lines in (
            ("Against the runner-up", verdict.comparison),
            ("How stable the choice is", verdict.stability),
        ):
            if lines:
                say(f"\n{title}", "bold")
                say(" ".join(lines))


def _print_binding(result: Result) -> None:
    if not result.binding:
        say(f"\n{wording.none_binds(result)}" if result.rules else "")
        return
    study, design = result.study, shown_design(result)
    costs = {cost.rule: cost for cost in result.explanation.rule_costs}
    names = [objective.name for objective in study.objectives] if costs else []
    say("\nRules that bind it" + (", and what easing each by 1 % would change" if costs else ""), "bold")
    rows = []
    for standing in result.binding:
        cost = costs.get(standing.rule.name)
        name, changes = standing.rule.name + (wording.switches(cost) if cost else ""), cost and cost.changes
        cells = [wording.change(changes[n], design[n], study.unit(n)) if changes else "?" for n in names]
        rows.append([name, standing.rule.basis, wording.limit_of(standing), *cells])
    print_table(["rule", "basis", "limit", *names], rows, right=range(3, 9))


def _print_conflict(result: Result) -> None:
    say("\nRules that it breaks", "bold")
    for standing in result.broken:
        say(f"  {wording.breach(standing)}")
    if result.binding:
        say(f"It is held back by: {', '.join(standing.rule.name for standing in result.binding)}.")
    if conflict := result.explanation.conflict:
        say(f"\n{wording.conflict_headline(result, conflict)}", "bold")
        for line in wording.ways_out(result.study, conflict):
            say(f"  {line}")
        if not conflict.searched and not result.exact:
            say("That rests on the designs evaluated. --explain aims further searches at these rules.")


def print_check(batch: Assessment, given: GivenDesigns, notes: Sequence[str], out: Path | None) -> None:
    study, count = batch.study, min(len(batch), _MOST_DESIGNS_SHOWN)
    for note in notes:
        say(f"Note: {note}")
    labels = [given.label(row) for row in range(count)]
    names, warnings = _summary_names(study, batch.columns), batch.graded()[1]
    for start in range(0, count, _DESIGNS_SIDE_BY_SIDE):
        shown = range(start, min(start + _DESIGNS_SIDE_BY_SIDE, count))
        ran = [row for row in shown if not batch.failed[row]]
        designs, stands = (
            [batch.design(row) for row in ran],
            [standings(batch, row, np.zeros(len(study.rules))) for row in ran],
        )
        rows = [
            [name, _unit(study.unit(name)), *(figure(design[name]) for design in designs)] for name in names
        ]
        for one in study.predicted:
            at = next(at for at, cells in enumerate(rows) if cells[0] == one.name)
            rows[at][0] += " (predicted)"
            intervals = [wording.interval(study, one.name, design) for design in designs]
            rows.insert(at + 1, [f"  {100 * one.coverage:g} % interval", rows[at][1], *intervals])
        for position, rule in enumerate(study.rules):
            margins = [("" if s[position].met else "BROKEN ") + wording.margin(s[position]) for s in stands]
            rows.append([f"margin: {rule.name}", _unit(rule.unit), *margins])
        if study.exhibits and (files := study.printed.get("check")):
            for row, design in zip(ran, designs, strict=True):
                _print_listings(study.exhibits(study, design), files, f": {labels[row]}")
        say()
        if ran:
            print_table(["", "", *(labels[row] for row in ran)], rows, right=range(2, 9))
        for row in shown:
            broken = [] if row not in ran else [s for s in stands[ran.index(row)] if not s.met]
            verdict = (
                "breaks"
                if broken
                else "meets every rule"
                if row in ran
                else f"failed: {batch.why_failed(row)}"
            )
            say(f"\n{labels[row]} {verdict}", "bold")
            for line in (
                *map(wording.breach, broken),
                *(f"warning: {w}" for w in warnings[row] if row in ran),
            ):
                say(f"  {line}")
    _print_predictions(study)
    say(f"\n{batch.feasible.sum():,} of {len(batch):,} designs meet every rule.", "bold")
    if len(batch) > count:
        say(f"The first {count} are shown.")
    say(f"All outputs and margins: {out}" if out else "--out FILE writes all outputs and margins.")
