"""Taking in a file from the browser: a table, a study file, a portrait or a rule base."""

import io
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal, TypeAlias

from loftsman.app.workbench.brief import Brief
from loftsman.app.workbench.brief_file import brief_of_file
from loftsman.app.workbench.forms import parameters_of
from loftsman.app.workbench.preview import preview
from loftsman.app.workbench.workspace import MOST_UPLOAD_BYTES, TABLE_SUFFIXES, UPLOADS, Workspace, safe_name
from loftsman.errors import InputError
from loftsman.knowledge.fuzzy import read_rule_base
from loftsman.knowledge.portrait import read_experience
from loftsman.studies.loading import STUDY_FILE_NAME
from loftsman.studies.study_file import read_study_file

Kind: TypeAlias = Literal["table", "study", "portrait", "rules"]
_MOST_MEMBERS = 100


def uploaded(workspace: Workspace, kind: Kind, name: str, content: bytes) -> dict[str, Any]:
    """Tables and portraits are kept. The others come back as what the page would have typed."""
    if kind == "table":
        kept = workspace.keep_upload(name, content)
        return {"name": kept, "preview": preview(workspace, kept, ())}
    if kind == "study":
        return {"brief": _brief(workspace, name, content).model_dump(exclude_defaults=True)}
    with _as_file(workspace, name, content) as path:
        if kind == "rules":
            rules = read_rule_base(path)
            return {"name": path.stem, "text": rules.text, "syntax": rules.syntax}
        if path.suffix not in (".toml", ".json"):
            raise InputError(f"{path.name}: is not a portrait. Upload a .toml or .json file.")
        read_experience(path)
        return {"name": workspace.keep(Path(), path.stem, ".toml", content)}


def _brief(workspace: Workspace, name: str, content: bytes) -> Brief:
    """From a study file, or from the zip in which one was exported with its tables and portrait."""
    members: dict[str, bytes] = {}
    if name.lower().endswith(".zip"):
        members = _unzipped(name, content)
        name, content = STUDY_FILE_NAME, members[STUDY_FILE_NAME]

    def kept(file: str) -> str:
        stem, suffix = safe_name(Path(file).stem, "file"), Path(file).suffix.lower()
        if file not in members or suffix not in (*TABLE_SUFFIXES, ".toml", ".json"):
            return file
        return workspace.keep(Path("" if suffix == ".toml" else UPLOADS), stem, suffix, members[file])

    with _as_file(workspace, name, content) as path:
        brief = brief_of_file(read_study_file(path), path.name, lambda file: workspace.existing(kept(file)))
    return brief.with_files(parameters_of(brief.study), kept)


def _unzipped(name: str, content: bytes) -> dict[str, bytes]:
    """By their names as the study file gives them. Nothing is written under such a name."""
    way_out = "Upload a zip that the workbench has exported, or the study file alone."
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = archive.infolist()
            if len(members) > _MOST_MEMBERS or sum(one.file_size for one in members) > MOST_UPLOAD_BYTES:
                most = f"{_MOST_MEMBERS} files or {MOST_UPLOAD_BYTES // 10**6} MB"
                raise InputError(f"{name}: holds over {most}, the limit. {way_out}")
            studies = [one.filename for one in members if one.filename.split("/")[-1] == STUDY_FILE_NAME]
            if len(studies) != 1:
                raise InputError(f"{name}: does not hold just one {STUDY_FILE_NAME}. {way_out}")
            folder = studies[0].removesuffix(STUDY_FILE_NAME)
            return {one.filename.removeprefix(folder): _read(archive, one) for one in members}
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError):
        raise InputError(f"{name}: cannot be unpacked. {way_out}") from None


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """No further than the size that it states."""
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile
    with archive.open(member) as packed:
        return packed.read(member.file_size)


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
