"""Loftsman: a design optimiser for ships, ship structures and port equipment.

The names in `__all__` are the public interface. Each is imported on first use, to keep the command quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from loftsman.app.checking import Check, check
    from loftsman.app.equipping import Outfit, equip
    from loftsman.app.grading import Grading, grade
    from loftsman.app.learning import Learning, learn
    from loftsman.app.lifetimes_fitting import Lifetimes, lifetimes
    from loftsman.app.portraits import Profile, portrait
    from loftsman.app.prototyping import Prototypes, prototype
    from loftsman.app.ranking import Ranking, rank
    from loftsman.app.running import read_evaluations, run
    from loftsman.app.spares_planning import SparesPlan, spares
    from loftsman.app.surrogate_correcting import fit_correction
    from loftsman.app.surrogate_fitting import SurrogateFit, fit_surrogate
    from loftsman.app.surrogate_predicting import Predictions, predict
    from loftsman.app.teaching import Lesson, teach
    from loftsman.app.workbench.serving import serve
    from loftsman.errors import InputError, LoftsmanError
    from loftsman.optim.quantities import Choice, Integer, Output, Parameter, Real
    from loftsman.optim.result import Result
    from loftsman.optim.study import Study
    from loftsman.rules.rule import Rule
    from loftsman.studies.catalogue import list_studies
    from loftsman.studies.loading import load_study
    from loftsman.studies.template import new

_MODULES = {
    "app.checking": ("Check", "check"),
    "app.equipping": ("Outfit", "equip"),
    "app.grading": ("Grading", "grade"),
    "app.learning": ("Learning", "learn"),
    "app.lifetimes_fitting": ("Lifetimes", "lifetimes"),
    "app.portraits": ("Profile", "portrait"),
    "app.prototyping": ("Prototypes", "prototype"),
    "app.ranking": ("Ranking", "rank"),
    "app.spares_planning": ("SparesPlan", "spares"),
    "app.surrogate_correcting": ("fit_correction",),
    "app.surrogate_fitting": ("SurrogateFit", "fit_surrogate"),
    "app.surrogate_predicting": ("Predictions", "predict"),
    "app.teaching": ("Lesson", "teach"),
    "app.running": ("read_evaluations", "run"),
    "app.workbench.serving": ("serve",),
    "errors": ("InputError", "LoftsmanError"),
    "optim.quantities": ("Choice", "Integer", "Output", "Parameter", "Real"),
    "optim.result": ("Result",),
    "optim.study": ("Study",),
    "rules.rule": ("Rule",),
    "studies.catalogue": ("list_studies",),
    "studies.loading": ("load_study",),
    "studies.template": ("new",),
}
__all__ = [
    "Check", "Choice", "Grading", "InputError", "Integer", "Learning", "Lesson", "Lifetimes", "LoftsmanError",
    "Outfit", "Output", "Parameter", "Predictions", "Profile", "Prototypes", "Ranking", "Real", "Result",
    "Rule", "SparesPlan", "Study", "SurrogateFit", "check", "equip", "fit_correction", "fit_surrogate",
    "grade", "learn", "lifetimes", "list_studies", "load_study", "new", "portrait", "predict", "prototype",
    "rank", "read_evaluations", "run", "serve", "spares", "teach",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("loftsman")
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"loftsman.{module}"), name)
    raise AttributeError(f"module 'loftsman' has no attribute '{name}'")


def __dir__() -> list[str]:
    return list(__all__)
