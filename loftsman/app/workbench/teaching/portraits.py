"""The portraits in the workbench's folder, and changing one that other tabs may be changing too."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from pydantic_core import to_json

from loftsman.app.portraits import portrait
from loftsman.app.workbench.workspace import Conflict, Workspace, safe_name
from loftsman.errors import InputError
from loftsman.knowledge.portrait import Experience, Portrait, read_experience, update_portrait
from loftsman.tables.table import quoted

USUAL_PORTRAIT = "portrait.toml"


def portrait_names(workspace: Workspace) -> list[str]:
    names = []
    for path in sorted(workspace.root.glob("*.toml")):
        with suppress(InputError):
            read_experience(workspace.inside(path.name))
            names.append(path.name)
    return names


def revision(part: Any) -> str:
    """Stands for what a tab has seen of one part of a portrait."""
    return hashlib.sha256(to_json(part)).hexdigest()[:16]


class PortraitFile:
    """It is made by the first thing that is saved to it."""

    def __init__(self, workspace: Workspace, name: str) -> None:
        if Path(name).suffix != ".toml" or Path(name).name != name:
            raise InputError(f"{quoted(name)} is no portrait's name. Give one such as {USUAL_PORTRAIT}.")
        self._workspace, self.name, self.path = workspace, name, workspace.inside(name)
        if not self.path.exists() and (plain := safe_name(name[:-5], "portrait") + ".toml") != name:
            raise InputError(f"{quoted(name)} would not do as a file's name everywhere. Try {plain}.")

    def read(self) -> Experience:
        return read_experience(self.path) if self.path.exists() else Experience(Portrait(), self.name)

    def contents(self) -> list[str]:
        return portrait(self.path).contents if self.path.exists() else []

    def change(self, change: Callable[[Portrait], Portrait]) -> Portrait:
        with self._workspace.lock:
            return update_portrait(self.path, change).portrait

    def replace(
        self, what: str, part: Callable[[Portrait], Any], seen: str, change: Callable[[Portrait], Portrait]
    ) -> str:
        """Only if `part` still has the revision `seen`. Returns its new one."""

        def checked(whole: Portrait) -> Portrait:
            changed = change(whole)
            if revision(part(whole)) != seen and part(changed) != part(whole):
                raise Conflict(
                    f"Someone has changed {what} in {self.name} since this page read it, perhaps in another "
                    "tab. Nothing was saved. Load the saved version, and make your change again."
                )
            return changed

        return revision(part(self.change(checked)))
