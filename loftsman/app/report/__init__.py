"""The report of a run: one HTML file that needs no network."""

from pathlib import Path

from loftsman.app.details import DETAILS_NAME
from loftsman.app.report import sections
from loftsman.app.report.chart_data import chart_data
from loftsman.app.report.exhibits import laid_out
from loftsman.app.report.page import scripts, write_page
from loftsman.optim.exhibits import Chart
from loftsman.optim.result import Result, shown_design


def write_report(result: Result, path: Path) -> None:
    charts = chart_data(result)
    has_charts = any(isinstance(exhibit, Chart) for exhibit in result.exhibits)
    write_page(
        "report.html",
        path,
        result=result,
        study=result.study,
        design=shown_design(result),
        explanation=result.explanation,
        sections=sections,
        charts=charts,
        exhibits=laid_out(result.exhibits),
        details=DETAILS_NAME,
        scripts=scripts(front=bool(charts), charts=has_charts),
    )
