"""Writing an HTML page from a template in this folder. Whatever is filled in is escaped."""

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


def plotly_script() -> str:
    from plotly.offline import get_plotlyjs

    return str(get_plotlyjs())
