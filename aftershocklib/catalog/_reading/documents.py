"""Tables out of structured files: workbooks and JSON."""

import io
import json
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import pandas as pd

from ...errors import AftershockError
from .._cells.headers import Columns, candidates
from .._cells.numbers import cell_text
from .layout import BY_NAME, find_header, with_any_units
from .rows import from_rows
from .table import HEAD_ROWS, Table, check_rows, from_frame

FIELDS = ["time", "latitude", "longitude", "depth", "magnitude", "event_type"]

_COMMENTS = re.compile(r"(?:\s+|(?:#|//|%).*|/\*(?s:.*?)\*/)*")
_FENCE = re.compile(r"^[ \t]*(?:```|~~~).*", re.MULTILINE)


def unwrap(text: str) -> str:
    """A document without the comments above it, or the Markdown fence around it."""
    if fence := _FENCE.search(text, 0, 2**16):
        start = text[: fence.start()].lstrip()
        if not start.startswith(("{", "[", "<")):
            text = _FENCE.split(text[fence.end() :], maxsplit=1)[0]
    comments = _COMMENTS.match(text)
    return text[comments.end() :] if comments else text


@contextmanager
def parsing(kind: str) -> Iterator[None]:
    """Other people's parsers raise anything on a damaged file, and warn about their own affairs."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except AftershockError:
        raise
    except Exception as error:
        reason = " ".join(str(error).split())[:200]
        raise AftershockError(f"not a readable {kind} ({reason})") from None


def read_workbook(data: bytes, columns: Columns) -> Table:
    import openpyxl

    sheets = []
    with parsing("workbook"):
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        for sheet in book.worksheets:
            check_rows(sheet.max_row or 0)
            sheet.reset_dimensions()  # Some programs record a wrong extent.
            rows = [(n, list(map(cell_text, row))) for n, row in enumerate(sheet.values, 1)]
            fit, _, header = find_header({"": rows[:HEAD_ROWS]}, columns)
            sheets.append((fit, with_any_units(header, rows[:HEAD_ROWS]), sheet.title, rows))
        usable = [sheet for sheet in sheets if sheet[0] >= BY_NAME]
        _, header, title, rows = usable[0] if usable else max(sheets, key=lambda sheet: sheet[0])
    # A workbook does not store the empty cells at the end of a row.
    padded = ((n, cells + [""] * (len(header.names) - len(cells))) for n, cells in rows)
    table = from_rows(padded, header, columns, "row")
    if len(usable) > 1:
        table.notes.append(f"{len(usable)} sheets hold events, and only {title!r} was read")
    return table


def read_json(text: str, columns: Columns) -> Table:
    check_rows(text.count('"properties"') or text.count("{"))
    with parsing("GeoJSON catalog"):
        document = json.loads(text)
        if isinstance(document, dict):
            if document.get("type") != "Feature" and "features" not in document:
                raise ValueError("it has no features")
            document = [_feature(item or {}) for item in document.get("features", [document])]
            _convert_milliseconds(document)
        frame = pd.DataFrame([dict(record or {}) for record in document], dtype=object)
    if not document:
        return from_frame(pd.DataFrame(columns=FIELDS), {})
    # A property says more than a coordinate, whose third axis may point up.
    stated = candidates([str(name) for name in frame if name[:1] != "\0"], columns)
    frame = frame.rename(columns={f"\0{n}": n for n in FIELDS if n not in stated})
    return from_frame(frame.loc[:, [name[:1] != "\0" for name in frame]], columns, "event")


def _feature(feature: dict[str, Any]) -> dict[str, Any]:
    record = dict(feature.get("properties") or {})
    point = (feature.get("geometry") or {}).get("coordinates") or []
    return record | dict(zip(("\0longitude", "\0latitude", "\0depth"), point, strict=False))


def _convert_milliseconds(records: list[dict[str, Any]]) -> None:
    """Read numeric times as ComCat's milliseconds, unless that puts them all in January 1970."""
    numeric = [record for record in records if isinstance(record.get("time"), int | float)]
    # A real January of 1970 in ComCat has been updated since, which shows the unit.
    stamps = [record.get(name) for record in numeric for name in ("time", "updated")]
    if not all(0 < stamp < 2.6e9 for stamp in stamps if isinstance(stamp, int | float)):
        for record in numeric:
            record["time"] = pd.Timestamp(round(record["time"]), unit="ms", tz="UTC")
