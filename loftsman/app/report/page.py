"""Writing an HTML page from a template in this folder. Whatever is filled in is escaped."""

import re
from collections.abc import Sequence
from functools import cache
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from loftsman.app import wording
from loftsman.files import write_text


def write_page(template: str, path: Path, **context: Any) -> None:
    write_text(path, rendered(template, **context))


def rendered(template: str, **context: Any) -> str:
    """Templates also get `style`, `version` and `wording`, and the filters `figure` and `percent`."""
    return _environment().get_template(template).render(**context)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__, "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"figure": wording.figure, "percent": wording.percent}
    environment.globals |= {"wording": wording, "style": asset("report.css"), "version": version("loftsman")}
    return environment


def asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def scripts(*, front: bool = False, charts: bool = False) -> list[str]:
    """For a page that draws a front, or a study's charts, or both."""
    plots = ("dom", "numbers", "front", "scatter", "parallel", "legend", "report")
    return [
        *([_joined(plots, "drawFront();")] if front else []),
        *([plotly_script(), _joined(["charts"], "drawCharts(document);")] if charts else []),
    ]


def _joined(modules: Sequence[str], call: str) -> str:
    """The workbench imports these modules. A page opened from a file cannot, so there they are one script."""
    text = "".join(asset(f"plots/{name}.js") for name in modules)
    body = re.sub(r"(?m)^import .*\n|^export ", "", text)
    return f'(() => {{\n"use strict";\n{body}{call}\n}})();'


def plotly_script() -> str:
    from plotly.offline import get_plotlyjs

    return str(get_plotlyjs())
