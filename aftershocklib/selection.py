"""From a catalog to one mainshock's sequence."""

import warnings
from datetime import datetime

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .clustering import aftershock_radius, window_size
from .errors import AftershockError, AftershockWarning
from .internal.arguments import argument
from .internal.checks import positive
from .internal.events import Events
from .internal.geometry import distance_km
from .magnitudes import completeness_magnitude
from .sequence import Sequence


def find_mainshock(catalog: pd.DataFrame, when: str | datetime | None = None) -> pd.Series:
    """The catalog's row for the largest shock: of all, of a date, or at a time.

    ``when`` is an ISO date or time, in UTC unless it has an offset. A time picks the shock within
    a second of it or, failing that, the largest within a minute.
    """
    events = Events.of(catalog)
    return catalog.iloc[events.order[mainshock_event(events, when)]]


def extract_sequence(
    catalog: pd.DataFrame | Sequence,
    mainshock: str | datetime | None = None,
    *,
    min_magnitude: float | None = None,
    start: float = 0.0,
    end: float | None = None,
    radius: float | None = None,
) -> Sequence:
    """The shocks within ``radius`` km of a mainshock, chosen as by :func:`find_mainshock`.

    By default the radius is :func:`aftershock_radius`, the ``end`` is that of the Gardner–Knopoff
    window or of the catalog if that is sooner, and ``min_magnitude`` is the maximum-curvature
    completeness of the shocks up to ``end``. A catalog without epicentres is taken whole. So is a
    :class:`Sequence`, which ``read_catalog`` makes of a table of days and magnitudes.
    """
    if isinstance(catalog, Sequence):
        if mainshock is not None or radius is not None:
            raise AftershockError("a table of days has no dates or places to choose from")
        whole = catalog.select(start=start, end=_end(end, catalog.end, np.inf, start))
    else:
        whole = _around(Events.of(catalog), mainshock, start, end, radius)
    if min_magnitude is None:
        min_magnitude = choose_threshold(whole.magnitudes[1:])
    return whole.select(min_magnitude=min_magnitude, bin_width=None)


def choose_threshold(magnitudes: ArrayLike, few: int = 0) -> float:
    """The one rule for the magnitude from which a file is complete.

    It is the fullest class plus 0.2. Under ``few`` magnitudes have no clear fullest class, and then
    the threshold leaves out the smallest third. Zeros stand for an unknown magnitude.
    """
    magnitudes = np.asarray(magnitudes)
    if not magnitudes.any():
        raise AftershockError(
            "there are no aftershocks to find a completeness magnitude from: "
            f"give {argument('min_magnitude')}"
        )
    known = magnitudes[magnitudes != 0]
    if known.size < few:
        return float(np.floor(10 * np.quantile(known, 1 / 3, method="lower") + 1e-6) / 10)
    return completeness_magnitude(known)


def _around(
    events: Events,
    when: str | datetime | None,
    start: float,
    end: float | None,
    radius: float | None,
) -> Sequence:
    main = mainshock_event(events, when)
    reach = float(aftershock_radius(events.magnitude[main]))
    duration = float(window_size(events.magnitude[main])[1])
    days = events.days_since(main)
    kept = days >= 0
    if events.located[main]:
        reach = reach if radius is None else float(positive("radius", radius))
        if unlocated := int(((days > 0) & ~events.located).sum()):
            message = f"left out {unlocated} later shocks that have no epicentre"
            warnings.warn(message, AftershockWarning, stacklevel=3)
        kept &= distance_km(events.place, events.place[main]) <= reach
    elif radius is not None or events.located.any():
        raise AftershockError("the mainshock has no epicentre to measure a radius from")
    kept[main] = False
    # They may be foreshocks, aftershocks or the mainshock again, and the times cannot tell which.
    if tied := int((kept & (days == 0)).sum()):
        message = f"left out {tied} shocks that have the mainshock's own time"
        warnings.warn(message, AftershockWarning, stacklevel=3)
    kept &= days > 0
    kept[main] = True
    end = _end(end, days[-1], duration, start)
    return Sequence(days[kept], events.magnitude[kept], start=start, end=end)


def _end(asked: float | None, last_row: float, duration: float, start: float) -> float:
    if asked is None:
        return max(min(duration, last_row), start)
    if message := silence(asked, last_row):
        warnings.warn(message, AftershockWarning, stacklevel=3)
    return asked


def silence(end: float, last_row: float) -> str | None:
    """What to say of a file that stops early, which would pass for a sequence that has died."""
    if end <= 1.25 * last_row:
        return None
    return (
        f"the catalog's last row is at day {last_row:.3g}, "
        f"so the time from then to day {end:g} counts as free of shocks"
    )


def mainshock_event(events: Events, when: str | datetime | None) -> int:
    """The position among the events of the shock that :func:`find_mainshock` names."""
    if events.order.size == 0:
        raise AftershockError("the catalog is empty, so it has no mainshock")
    if when is None:
        return int(events.magnitude.argmax())
    text = str(when).strip()
    try:
        moment = pd.to_datetime(datetime.fromisoformat(text), utc=True)
    except ValueError:
        raise AftershockError(
            f"cannot read the mainshock's time {text!r}: write it as 2019-07-06 or 2019-07-06T03:19"
        ) from None
    seconds = (events.time - moment).total_seconds().to_numpy()
    is_date = len(text) <= len("2019-07-06")
    for low, high in [(0, 86_400)] if is_date else [(-1, 1), (-60, 60)]:
        if (inside := (seconds >= low) & (seconds < high)).any():
            return int(np.where(inside, events.magnitude, -np.inf).argmax())
    advice = "Check the time, or add a row with the mainshock's time, epicentre and magnitude"
    if moment < events.time[0]:
        advice += ", and the shocks from then to the catalog's first row"
    raise AftershockError(
        f"the catalog has no shock {'on' if is_date else 'within a minute of'} {text}; "
        f"it runs from {events.time[0]:%Y-%m-%d} to {events.time[-1]:%Y-%m-%d} UTC. {advice}"
    )
