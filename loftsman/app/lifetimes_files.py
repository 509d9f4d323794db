"""The folder that `lifetimes` writes."""

from pathlib import Path

from loftsman.app.lifetimes_findings import Findings, with_interval
from loftsman.app.lifetimes_plot import probability_plot
from loftsman.app.plan_folder import FORMAT_VERSION, LIVES_NAME, write_summary
from loftsman.app.report.page import asset, write_page
from loftsman.app.run_folder import REPORT_NAME, SUMMARY_NAME
from loftsman.tables import write_table

RATES_NAME, SET_ASIDE_NAME = "rates.csv", "set_aside.csv"
RESULT_NAMES = (SUMMARY_NAME, REPORT_NAME, RATES_NAME, LIVES_NAME, SET_ASIDE_NAME)
_ITEMS_LISTED, _ITEMS_PLOTTED, _ROWS_LISTED = 200, 24, 100


def write_results(found: Findings, folder: Path) -> None:
    evidence, rates, set_aside = found.evidence, found.rates_table(), found.set_aside_table()
    if len(rates):
        write_table(rates, folder / RATES_NAME)
    if found.fits:
        in_unit = [name for name in ("time", "entry_age") if evidence.time_unit]
        headers = {name: f"{name} [{evidence.time_unit}]" for name in in_unit}
        write_table(evidence.lives.astype({"failed": int}).rename(columns=headers), folder / LIVES_NAME)
        write_table(set_aside, folder / SET_ASIDE_NAME)
    plotted = [fit for fit in found.busiest(_ITEMS_PLOTTED) if fit.weibull]
    write_page(
        "lifetimes.html",
        folder / REPORT_NAME,
        found=found,
        evidence=evidence,
        fit_rows=found.fit_rows(_ITEMS_LISTED),
        plots=[(fit, probability_plot(fit)) for fit in plotted],
        set_aside=sorted(evidence.set_aside)[:_ROWS_LISTED],
        with_interval=with_interval,
        own_style=asset("lifetimes.css"),
    )
    entries = found.entries()
    summary = {
        "format": FORMAT_VERSION,
        "source": evidence.source,
        "time_unit": evidence.time_unit or None,
        "shape": found.shape,
        "scale": found.scale,
        **(entries[0] if len(entries) == 1 else {}),
        "confidence": 0.95,
        "overhaul": found.overhaul_entry(),
        "items": entries,
        "set_aside": len(set_aside),
        "notes": evidence.notes,
        "cautions": evidence.cautions,
    }
    write_summary(folder, summary)
