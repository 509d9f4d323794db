"""Looking up past ships, and keeping what counts in the likeness."""

from typing import Any

from pydantic import Field

from loftsman.app.prototyping import prototype
from loftsman.app.wording import figure
from loftsman.app.workbench.brief import Message, Text
from loftsman.app.workbench.teaching.portraits import PortraitFile, revision
from loftsman.app.workbench.workspace import Workspace
from loftsman.knowledge.analogy import Feature, feature_named
from loftsman.knowledge.portrait import Portrait
from loftsman.studies.archives import ARCHIVES, PARTICULARS, usual_column
from loftsman.studies.values import number

_MOST_SHIPS, _MOST_COLUMNS = 10, 12


class Wanted(Message):
    archive: Text
    want: dict[Text, Text]
    weights: dict[Text, Text] = Field(default={})
    revision: Text = ""

    @property
    def numbers(self) -> dict[str, float]:
        return {name: number(text, "-") for name, text in self.weights.items()}


def features(file: PortraitFile) -> dict[str, Any]:
    held = file.read()
    return {
        "archives": list(ARCHIVES),
        "particulars": {name: column.unit for name, column in PARTICULARS.items()},
        "weights": {usual_column(name).name: feature.weight for name, feature in held.analogy.items()},
        "revision": revision(held.portrait.analogy),
    }


def nearest_ships(workspace: Workspace, file: PortraitFile, wanted: Wanted) -> dict[str, Any]:
    found = prototype(
        wanted.archive if wanted.archive in ARCHIVES else workspace.existing(wanted.archive),
        wanted.want,
        weights=wanted.numbers,
        portrait=file.path if file.read().analogy else None,
    )
    table = found.table.head(_MOST_SHIPS)
    table = table.astype(object).where(table.notna(), "")
    asked = [h for h in table if any(h == name or h.startswith(f"{name} [") for name in found.weights)]
    others = [h for h in table if h not in (*asked, "rank", "score", "stated", "lost_for", "name")]
    headers = [*asked, *(h for h in others if found.table[h].dtype.kind in "fiu")][:_MOST_COLUMNS]
    return {
        "headers": headers,
        "ships": [
            {"name": name, "score": ship["score"], "lostFor": ship["lost_for"]}
            | {"cells": [figure(ship[header], digits=5) for header in headers]}
            for name, ship in zip(found.names, table.to_dict("records"), strict=False)
        ],
        "count": len(found.names),
        "notes": [workspace.tidy(note) for note in found.notes],
    }


def save_weights(workspace: Workspace, file: PortraitFile, wanted: Wanted) -> str:
    nearest_ships(workspace, file, wanted)  # refuses weights that cannot be used

    def change(whole: Portrait) -> Portrait:
        analogy = dict(whole.analogy)
        for name, weight in wanted.numbers.items():
            old = feature_named(whole.analogy, usual_column(name))
            key = next((key for key, one in whole.analogy.items() if one is old), usual_column(name).name)
            analogy[key] = (old or Feature()).model_copy(update={"weight": float(weight)})
        return whole.model_copy(update={"analogy": analogy})

    return file.replace("the weights of the features", lambda whole: whole.analogy, wanted.revision, change)
