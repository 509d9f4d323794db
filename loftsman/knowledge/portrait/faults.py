"""What pydantic finds wrong in a portrait, in the words of its file."""

from collections.abc import Sequence
from typing import Any, get_args

from pydantic import BaseModel

from loftsman.errors import suggestion
from loftsman.knowledge.portrait.contents import Portrait
from loftsman.plain_data import wanted_instead


def fault_message(error: Any) -> str:
    keys = [key for key in error["loc"] if isinstance(key, str)]
    place = ".".join(keys)
    if error["type"] == "extra_forbidden":
        return f"there is no key '{keys[-1]}' here. {suggestion(keys[-1], _keys_at(keys[:-1]))}"
    if error["type"] == "missing":
        return f"'{place}' is missing. Add it, or restore the file from a copy."
    if error["type"] == "value_error":
        return f"in '{place}': {error['msg'].removeprefix('Value error, ')}"
    return wanted_instead(error)


def _keys_at(keys: Sequence[str]) -> list[str]:
    """The keys that a table may have."""
    model: type[BaseModel] = Portrait
    is_name = False
    for key in keys:
        if not is_name and key in model.model_fields:
            annotation = model.model_fields[key].annotation
            is_name, model = str(annotation).startswith("dict"), _model_in(annotation) or model
        else:
            is_name = False
    return list(model.model_fields)


def _model_in(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and not get_args(annotation) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, get_args(annotation))), None)
