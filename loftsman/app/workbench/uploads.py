"""Taking in a file from the browser: a table, a study file, a portrait or a rule base."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal, TypeAlias

from loftsman.app.workbench.brief_file import brief_of_file
from loftsman.app.workbench.preview import preview
from loftsman.app.workbench.workspace import Workspace, safe_name
from loftsman.errors import InputError
from loftsman.knowledge.fuzzy import read_rule_base
from loftsman.knowledge.portrait import read_experience
from loftsman.studies.study_file import read_study_file

Kind: TypeAlias = Literal["table", "study", "portrait", "rules"]


def uploaded(workspace: Workspace, kind: Kind, name: str, content: bytes) -> dict[str, Any]:
    """Tables and portraits are kept. The others come back as what the page would have typed."""
    if kind == "table":
        kept = workspace.keep_upload(name, content)
        return {"name": kept, "preview": preview(workspace, kept, ())}
    with _as_file(workspace, name, content) as path:
        if kind == "study":
            brief = brief_of_file(read_study_file(path), path.name, workspace.existing)
            return {"brief": brief.model_dump(exclude_defaults=True)}
        if kind == "rules":
            rules = read_rule_base(path)
            return {"name": path.stem, "text": rules.text, "syntax": rules.syntax}
        if path.suffix not in (".toml", ".json"):
            raise InputError(f"{path.name}: is not a portrait. Upload a .toml or .json file.")
        read_experience(path)
        return {"name": workspace.keep(Path(), path.stem, ".toml", content)}


@contextmanager
def _as_file(workspace: Workspace, name: str, content: bytes) -> Iterator[Path]:
    given = Path(name.replace("\\", "/"))
    suffix = safe_name(given.suffix.lower(), "txt")
    with tempfile.TemporaryDirectory(dir=workspace.root, prefix=".") as folder:
        path = Path(folder, f"{safe_name(given.stem, 'file')}.{suffix}")
        path.write_bytes(content)
        try:
            yield path
        except InputError as error:
            raise InputError(str(error).replace(str(path), path.name)) from None
