"""The file of a regional model: its fields as JSON, with the format's name and version."""

import inspect
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from ..completeness import Completeness
from ..errors import AftershockError
from ..internal.files import write_text
from ._places import Places

Model = TypeVar("Model")
_FORMAT = "aftershocklib regional model"
_VERSION = 2


def save(fields: dict[str, Any], path: str | Path) -> None:
    content = {"format": _FORMAT, "version": _VERSION, **fields}
    write_text(json.dumps(content, indent=1), path)


def load(path: Path, build: Callable[..., Model]) -> Model:
    """What ``build`` makes of a file's fields. If it refuses them, the file is damaged."""
    try:
        content = json.loads(path.read_bytes())
    except (ValueError, RecursionError) as error:
        raise AftershockError(f"{path} is not a regional model: it is not JSON ({error})") from None
    if not isinstance(content, dict) or content.pop("format", None) != _FORMAT:
        raise AftershockError(f"{path} is not a regional model: it lacks the format {_FORMAT!r}")
    version = content.pop("version", None)
    if type(version) is not int:
        raise AftershockError(
            f"{path} is a damaged regional model: its version must be a whole number, "
            f"without quotes, and is {version!r}"
        )
    if not 1 <= version <= _VERSION:
        raise AftershockError(
            f"{path} has format version {version}, and this release reads 1 to {_VERSION}: "
            "upgrade aftershocklib"
        )
    # Version 1 lacks only keys whose defaults say what it was: two slopes, no floor, no places.
    keys = inspect.signature(build).parameters
    unknown = [key for key in content if key not in keys]
    missing = [key for key in keys if keys[key].default is keys[key].empty and key not in content]
    for wrong, what in ((unknown, "has the unknown key"), (missing, "lacks the key")):
        if wrong:
            raise AftershockError(f"{path} is a damaged regional model: it {what} {wrong[0]!r}")
    try:
        if set(content["completeness"]) != {"F", "G", "H"}:
            raise AftershockError("completeness must have exactly the keys F, G and H")
        content["completeness"] = Completeness(**content["completeness"])
        if content.get("places") is not None:
            content["places"] = Places(**content["places"])
        content["intervals"] = {
            name: (low, high) for name, (low, high) in content["intervals"].items()
        }
        for name in ("line_covariance", "mainshock_range"):
            content[name] = tuple(content[name])
        return build(**content)
    except (TypeError, ValueError, AttributeError) as error:
        raise AftershockError(f"{path} is a damaged regional model: {error}") from None
