"""Writing result files."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import AftershockError
from .arguments import argument


def check_writable(path: Path, force: bool = True) -> None:
    """Refuse a path before the work whose result it is for. Only ``force`` allows a file there."""
    if not path.parent.is_dir():
        raise AftershockError(f"cannot write {path}: there is no folder {path.parent}")
    if path.is_dir():
        raise AftershockError(f"cannot write {path}: it is a folder")
    if path.exists() and not force:
        raise AftershockError(f"{path} exists; to replace it, pass {argument('force', True)}")


@contextmanager
def whole_or_nothing(path: str | Path, force: bool = True) -> Iterator[Path]:
    """Yield a temporary path that replaces ``path`` only if the block succeeds."""
    path = Path(path)
    check_writable(path, force)
    partial = path.with_name(f".{os.getpid()}.partial.{path.name}")
    try:
        yield partial
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_text(text: str, path: str | Path) -> None:
    with whole_or_nothing(path) as partial:
        partial.write_text(text + "\n", encoding="utf-8")


def write_csv(table: pd.DataFrame, path: str | Path, float_format: str | None = None) -> None:
    """Write a table as UTF-8 CSV in which no text can act as a spreadsheet formula."""
    text = [name for name in table if not pd.api.types.is_numeric_dtype(table[name])]
    table = table.assign(**{name: table[name].map(_inert) for name in text})
    with whole_or_nothing(path) as partial:
        table.to_csv(partial, index=False, float_format=float_format, lineterminator="\n")


def _inert(cell: Any) -> Any:
    if not isinstance(cell, str) or not cell.startswith(("=", "+", "-", "@", "\t", "\r")):
        return cell
    try:
        float(cell.removesuffix("%"))
    except ValueError:
        return f"'{cell}"
    return cell
