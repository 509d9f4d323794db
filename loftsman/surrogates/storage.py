"""A surrogate's file: JSON with a format number and a checksum."""

import hashlib
import json
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from loftsman.errors import InputError
from loftsman.files import write_text
from loftsman.formats import check_format, check_replaceable
from loftsman.surrogates.surrogate import Surrogate
from loftsman.tables.decoding import read_bytes

FORMAT = 1
_KIND, _MOST_BYTES = "loftsman surrogate", 200_000_000
_REMEDY = "Make it with: loftsman surrogate fit TABLE --target COL --out FILE"


def _checksum(body: dict[str, Any]) -> str:
    """A changed digit would otherwise give plausible wrong predictions. Layout and order do not count."""
    return hashlib.sha256(json.dumps(body, sort_keys=True).encode()).hexdigest()


def write_surrogate(surrogate: Surrogate, path: str | Path) -> None:
    check_replaceable(path, FORMAT)
    body = surrogate.model_dump(mode="json")
    whole = {"kind": _KIND, "format": FORMAT, "checksum": _checksum(body), **body}
    lines = (f" {json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in whole.items())
    write_text(Path(path), "{\n" + ",\n".join(lines) + "\n}\n")


def read_surrogate(path: str | Path) -> Surrogate:
    data = read_bytes(path, _MOST_BYTES)
    try:
        body = json.loads(data)
    except (ValueError, RecursionError):
        if _KIND.encode() in data[:200]:
            raise _damaged(path, "it is cut short or is no longer JSON") from None
        body = None
    if not isinstance(body, dict) or body.pop("kind", None) != _KIND:
        raise InputError(f"{path}: is not a surrogate's file. {_REMEDY}")
    check_format(body, FORMAT, str(path))
    version = body.pop("format", None)
    if not isinstance(version, int) or version < 1:
        raise _damaged(path, "it has no format number")
    if body.pop("checksum", None) != _checksum(body):
        raise _damaged(path, "it has changed since it was written")
    try:
        surrogate = Surrogate.model_validate(body)
        surrogate.predict({each.name: each.choices[:1] or each.low for each in surrogate.inputs})
    except ValidationError as error:
        first = error.errors()[0]
        raise _damaged(path, f"{'.'.join(map(str, first['loc']))}: {first['msg']}") from None
    except (ValueError, IndexError):
        raise _damaged(path, "its arrays do not fit together") from None
    return surrogate


def _damaged(path: str | Path, why: str) -> InputError:
    return InputError(f"{path}: is damaged ({why}). Restore it from a copy, or fit the surrogate again.")
