"""The text in which an FDSN event service replies."""

from datetime import datetime
from itertools import compress

import numpy as np

from ...errors import AftershockError
from .._cells.headers import candidates, simplify
from .._cells.numbers import number
from .._reading.text import as_text
from .http import Reply
from .selection import Selection

#: The rows of each time and identifier.
Events = dict[tuple[str, str], list[str]]

HEADER = (
    "#EventID|Time|Latitude|Longitude|Depth/km|Author|Catalog|Contributor|ContributorID"
    "|MagType|Magnitude|MagAuthor|EventLocationName"
)


def lines_of(reply: Reply) -> list[str]:
    """The header and the rows of a reply, or nothing if there are no events."""
    if reply.status in (204, 404):
        return []
    if reply.status != 200:
        raise AftershockError(f"the service refused the query: {reply}")
    lines = [line.rstrip("\n") for line in as_text(reply.body) if line.strip()]
    # The ISC and SCEDC end with remarks, such as a count of the events.
    table = [line for line in lines if not line.lstrip().startswith("#") or _is_header(line)]
    is_error = not table and b"error" in reply.body.lower()
    if is_error or (table and not _is_header(table[0])):
        raise AftershockError(f"the service did not answer with FDSN text: {reply}")
    # The specification has 13 columns. NRCan has fewer, and others add some.
    width = min(len(column_names(table[0])), 13) if table else 0
    if broken := [line for line in table if line.count("|") < width - 1]:
        raise AftershockError(
            f"the service's reply has a row cut short or a message: {broken[0][:80]!r}"
        )
    return table


def column_names(header: str) -> list[str]:
    return [simplify(name) for name in header.split("|")]


def _is_header(line: str) -> bool:
    return column_names(line)[:2] == ["eventid", "time"] and line.count("|") > 1


def positions_of(header: str) -> dict[str, int]:
    return {name: found[0] for name, found in candidates(header.split("|"), {}).items()}


def times_of(rows: list[str]) -> list[datetime]:
    """The times in order and in whole seconds, or nothing if they have an unusual form."""
    stamps = [row.split("|")[1].strip()[:19].replace("/", "-") for row in rows]
    try:
        return sorted(datetime.fromisoformat(stamp).replace(tzinfo=None) for stamp in stamps)
    except ValueError:
        return []


def events_of(header: str, rows: list[str], selection: Selection) -> Events:
    """Those of a reply's rows that the selection keeps."""
    positions = positions_of(header)
    width = header.count("|") + 1
    cells = [row.split("|") + [""] * width for row in rows]
    values = []
    for name in ("latitude", "longitude", "magnitude"):
        if name not in positions:
            raise AftershockError(f"the service's reply has no {name}: {header[:200]!r}")
        column = np.array([number(row[positions[name]].strip(), name) for row in cells])
        values.append(np.where(np.isinf(column), np.nan, column))
    events: Events = {}
    for row in compress(rows, selection.keeps(*values)):
        identifier, time, _ = row.split("|", 2)
        events.setdefault((time.strip(), identifier.strip()), []).append(row)
    return events
