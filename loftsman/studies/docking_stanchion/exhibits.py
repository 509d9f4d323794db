"""What the report shows of one docking stanchion."""

from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from loftsman.optim.assessment import evaluate
from loftsman.optim.exhibits import Drawing, Exhibit, Label, Listing, Shape
from loftsman.optim.quantities import Choice
from loftsman.optim.space import column_of
from loftsman.optim.study import Study
from loftsman.studies.docking_stanchion.model import Stanchion, attached_plating, loads
from loftsman.studies.sketching import corners


def exhibits_of(model: Stanchion, study: Study, design: Mapping[str, Any]) -> list[Exhibit]:
    given = SimpleNamespace(**study.parameter_values, **design)
    return [_steps(given), _methods(study), _section(model, given)]


def _steps(given: SimpleNamespace) -> Listing:
    load = loads(given)[1]
    steps = [
        ("Mean reaction on the bulkhead", given.block_reaction, "MN"),
        ("With the factors for unevenness and safety", load, "MN"),
        (
            "Less what the keel girder takes in shear",
            load - given.total_area * given.yield_stress / 1e4,
            "MN",
        ),
        ("Area needed at the foot", given.total_area, "cm2"),
        ("Stability of the stiffeners (credit needs 1)", given.stiffener_stability, "-"),
        ("Less the plating over the flat keel", given.credited_plating, "cm2"),
        ("Less the share of two stiffeners on each side", given.credited_stiffeners, "cm2"),
        ("Area left for the profile", given.required_area, "cm2"),
        ("Area of this profile", given.area, "cm2"),
        ("Inertia needed, with plating", given.required_inertia, "cm4"),
        ("Inertia of this profile, with plating", given.inertia, "cm4"),
    ]
    table = pd.DataFrame(steps, columns=["Step", "Value", "Unit"])
    return Listing("From the reaction to the profile", table, file="calculation.csv")


def _methods(study: Study) -> Listing:
    (variable,) = study.variables
    assert isinstance(variable, Choice)
    designs, rows = {"profile": column_of(variable, variable.choices)}, []
    for method, is_credited in (
        ("The bulkhead shares the load", True),
        ("Classical: the profile alone", False),
    ):
        batch = evaluate(study.with_parameters({"credit_bulkhead": is_credited}), designs)
        best = batch.design(int(np.where(batch.feasible, batch.outputs["mass"], np.inf).argmin()))
        rows.append({"Method": method, "Required area [cm2]": best["required_area"], "Lightest": "none"})
        if batch.feasible.any():
            rows[-1] |= {"Lightest": best["profile"], "Mass [kg]": best["mass"], "Depth [mm]": best["depth"]}
    return Listing("The lightest profile by each method", pd.DataFrame(rows))


def _section(model: Stanchion, given: SimpleNamespace) -> Drawing:
    profile = model.catalogue.named(np.array(given.profile))
    in_area, in_buckling = given.required_area / given.area, given.required_inertia / given.inertia
    plating, (web, height), (width, flange) = np.array([attached_plating(given), *profile.layers()]).tolist()
    used, foot, top = max(in_area, in_buckling), plating[1], plating[1] + height
    left, gap = -(width if profile.shape == "tee" else web) / 2, 0.03 * max(top, plating[0])
    axis = float(profile.on_plate(*plating).centroid)
    shapes = [
        Shape(corners(-plating[0] / 2, 0, plating[0] / 2, foot), filled=True, tip="Plating"),
        Shape(corners(-web / 2, foot, web / 2, top), filled=True, utilisation=used, tip="Web"),
        Shape([(-plating[0] / 2, axis), (plating[0] / 2, axis)], weight=0.5, dashed=True, tip="Neutral axis"),
    ]
    labels = [
        Label((0, -gap), f"Bulkhead plating {plating[0]:.0f} × {plating[1]:g}"),
        Label((web / 2 + gap, (axis + top) / 2), f"Web {height:.4g} × {web:g}", "start"),
        Label((-plating[0] / 2, axis + gap / 3), "Neutral axis", "start"),
        Label((0, top + flange + gap), f"{given.profile}: area {in_area:.3f}, buckling {in_buckling:.3f}"),
    ]
    if flange:
        shapes.append(Shape(corners(left, top, left + width, top + flange), filled=True, utilisation=used))
        part = "Bulb, taken as" if profile.shape == "bulb" else "Flange"
        labels.append(Label((left + width + gap, top), f"{part} {width:.4g} × {flange:.3g}", "start"))
    text = "In mm, with the plating that counts towards its inertia, and the utilisation of both rules."
    return Drawing("The stanchion's section", shapes, labels=labels, unit="mm", text=text)
