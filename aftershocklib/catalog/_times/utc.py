"""From the time that a table shows to UTC."""

import re
from collections.abc import Iterator
from datetime import UTC, tzinfo

import numpy as np
import pandas as pd

from ...errors import AftershockError
from .._cells.guess import time_kind
from .._cells.headers import meaning, simplify, zone_of
from .._cells.zones import LOCAL, abbreviation, ask_for_zone
from .._reading.table import Table
from .._reading.values import texts
from .shown import shown_times, time_columns


def times(table: Table, dayfirst: bool | None, given: tzinfo | None) -> pd.Series:
    """The time of every row that has a whole date, in UTC to the microsecond."""
    names = time_columns(table)
    _check_date_and_clock_agree(table, names)
    shown = shown_times(table, dayfirst)
    open_rows = ~shown["in_utc"].to_numpy(bool)
    stating = [table.header(name) for name in names if zone_of(table.header(name))]
    stated = zone_of(stating[0]) if stating else None
    if isinstance(stated, tzinfo) and shown["named_zone"].any():
        stated = None  # A cell that ends in IST says more than a header that says GMT.
    state_their_own = isinstance(stated, tzinfo) or not open_rows.any()
    if state_their_own and given not in (None, UTC, stated) and len(shown):
        table.notes.append(f"the zone {given} is not applied, since the times state their own")
    zone = stated if isinstance(stated, tzinfo) else given
    cells = table.cells["time" if "time" in names else names[0]]
    if zone is None and open_rows.any():
        if stated == LOCAL:
            raise AftershockError(f"the column {stating[-1]!r} is in local time; {ask_for_zone()}")
        table.refuse(
            open_rows & shown["named_zone"], cells, f"is not a time in UTC; {ask_for_zone()}"
        )
        for sign in _signs_of_local_time(table, names):
            table.notes.append(f"{sign}; if they are local, {ask_for_zone()}")
    result = shown["time"]
    marks = pd.Series(abbreviation(stating[-1]) if stated == LOCAL else "", result.index)
    marks.update(texts(cells[shown["named_zone"]]).map(abbreviation))
    if zone is not None and (zone != UTC or marks.any()):
        result = result - _offsets(table, result.to_numpy(), zone, marks.to_numpy(str), open_rows)
    return result.dt.tz_localize(UTC)


def _offsets(
    table: Table, clock_times: np.ndarray, zone: tzinfo, marks: np.ndarray, open_rows: np.ndarray
) -> np.ndarray:
    """The offsets of the open rows from UTC. ``marks`` has their abbreviations, such as "pst"."""
    moments = clock_times.astype("M8[us]").tolist()
    # Before a change of the clocks and after it. They differ in the hour that it repeats or skips.
    sides = [[moment.replace(tzinfo=zone, fold=fold) for moment in moments] for fold in (0, 1)]
    offsets, after = (np.array([at.utcoffset() for at in side], "m8[us]") for side in sides)
    repeated, skipped = open_rows & (offsets > after), open_rows & (offsets < after)
    if (marked := open_rows & (marks != "")).any():
        early, late = (np.array([str(at.tzname()).lower() for at in side]) for side in sides)
        settled = (early != late) & ((marks == early) | (marks == late))
        offsets = np.where(settled & (marks == late), after, offsets)
        repeated, skipped = repeated & ~settled, skipped & ~settled
        # An offset without a name, such as -03, should at least have one mark throughout.
        usual = pd.Series(marks).where(marked).groupby(offsets).transform("first")
        expected = np.where(np.char.isalpha(early), early, usual)
        if (wrong := marked & ~settled & (marks != expected)).any():
            table.note(
                wrong,
                f"took {{}} marked {marks[wrong][0].upper()} as {early[wrong][0].upper()}, "
                f"which the clocks of {zone} showed then",
                f"; if the mark is right, write its offset in its place, or {ask_for_zone()}",
            )
    table.note(repeated, "took {} in the hour that summer time repeats as its first pass")
    table.note(skipped, "took {} in the hour that summer time skips as winter time")
    return np.where(open_rows, offsets, np.timedelta64(0, "us"))


def _check_date_and_clock_agree(table: Table, names: list[str]) -> None:
    """Refuse a date that may belong to another zone than its time of day, and so be a day out."""
    if "time" not in names or len(names) == 1:
        return
    heading = table.heading
    date = table.header("date" if "date" in names else "day")
    clock = table.header("time")
    other = heading.used.get("other_clock")
    if zone_of(date) and zone_of(clock) and zone_of(date) != zone_of(clock):
        advice = "" if other is None else f"; pass {heading.advice({'time': other})}"
        raise AftershockError(f"the columns {date!r} and {clock!r} are in different zones{advice}")
    if other is None or zone_of(date):
        return
    hours = [
        pd.to_numeric(texts(table.cells[name]).str.extract(r"^(\d\d?)")[0])
        for name in ("time", "other_clock")
    ]
    # The two clocks differ by about the same in every row, unless midnight lies between them.
    ahead = hours[1] - hours[0]
    if ahead.abs().max() >= 12 or ahead.max() - ahead.min() >= 12:
        raise AftershockError(
            f"the column {date!r} could be the date of {clock!r} or of {heading.names[other]!r}; "
            f"pass {heading.advice({'time': heading.used['time']})} "
            f"or {heading.advice({'time': other})}, whichever it belongs to"
        )


def _signs_of_local_time(table: Table, names: list[str]) -> Iterator[str]:
    heading = table.heading
    for header in map(table.header, {"time", "hour"}.intersection(names)):
        # A remark that we do not understand, as in Time (Chile), may name a zone.
        remark = re.search(r"[(\[（](.+)", header)
        if remark and not meaning(header)[0] and not meaning(f"time {remark[1]}")[0]:
            yield f"the times of {header!r} count as UTC"
    for header in heading.names:
        if simplify(header) in ("timezone", "utcoffset"):
            yield f"the column {header!r} is not read, and times without an offset count as UTC"
    for i, cells in heading.unread().items():
        header = heading.names[i]
        if zone_of(header) == UTC and time_kind(cells) in ("clock", "stamp"):
            yield f"the times count as UTC, though it is the unread column {header!r} that says so"
