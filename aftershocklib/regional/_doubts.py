"""What is doubtful about a forecast, in plain words, and what to do."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..clustering import aftershock_radius
from ..completeness import Completeness
from ..internal.doubt import Doubt
from ..selection import find_mainshock, silence
from ..sequence import Sequence
from ._record import Record

if TYPE_CHECKING:
    from ._forecast import RegionalForecast
    from ._model import RegionalModel

# The customary limit of shallow earthquakes, in km. No bundled model saw a deeper one.
_SHALLOW = 70


def about_catalog(
    forecast: "RegionalForecast", catalog: pd.DataFrame | Sequence, completeness: Completeness
) -> Iterator[Doubt]:
    record = Record.of(catalog, forecast.mainshock_time, forecast.day, forecast.radius)
    yield from record.doubts()
    yield from _about_radius(record, forecast.largest_magnitude)
    if isinstance(catalog, Sequence):
        yield from _about_silence(forecast.day, catalog.end)
    else:
        last_row = pd.to_datetime(catalog["time"].max(), utc=True) - forecast.mainshock_time
        yield from _about_silence(forecast.day, last_row / pd.Timedelta(days=1))
        yield from _about_depth(find_mainshock(catalog, forecast.mainshock_time))
    assert forecast.seen is not None
    yield from _about_threshold(forecast.seen, completeness)


def about_extrapolation(model: "RegionalModel", threshold: float, asked: float) -> Iterator[Doubt]:
    """Of counts from magnitude ``asked``, in a forecast that knows those from ``threshold``."""
    known_from = min(model.min_magnitude, threshold)
    if asked < known_from - 0.5:
        text = (
            f"Counts of shocks below M {known_from:g} are extrapolated. A catalog that is complete "
            "for smaller shocks would measure them."
        )
        yield Doubt("extrapolated counts", text)


def about_surroundings(model: "RegionalModel", magnitude: float) -> Iterator[Doubt]:
    """Of a forecast without a catalog. Its background outweighs a weak mainshock's aftershocks."""
    if magnitude < model.mainshock_range[0] - 1:
        text = (
            "Without a catalog, the model assumes the busy surroundings of much stronger "
            "mainshocks. In a quieter area the chances for a month or a year are several times "
            "too high. A catalog with the year before would measure the surroundings."
        )
        yield Doubt("assumed background", text)


def _about_radius(record: Record, largest: float) -> Iterator[Doubt]:
    usual = float(aftershock_radius(record.magnitudes[record.main]))
    needed = float(aftershock_radius(largest))
    # Any other radius is the user's own choice.
    if record.radius == usual and needed > 1.1 * usual:
        text = (
            f"The M {largest:.3g} shock has aftershocks out to {needed:.0f} km, and this forecast "
            f"covers {usual:.0f} km. Name that shock as the mainshock."
        )
        row = np.flatnonzero(record.within() & (record.magnitudes == largest))[-1]
        yield Doubt("outgrown radius", text, record.naming(row))


def _about_silence(day: float, last_row: float) -> Iterator[Doubt]:
    if found := silence(day, last_row):
        text = f"{found.capitalize()}. If the file merely stops there, bring it up to date."
        yield Doubt("silence", text, (f"--start {last_row:.3g}",))


def _about_depth(mainshock: pd.Series) -> Iterator[Doubt]:
    depth = mainshock.reindex(["depth"]).astype(float).item()
    if depth > _SHALLOW:
        text = (
            f"The mainshock is {depth:.0f} km deep, and no bundled model saw any below {_SHALLOW} "
            "km. Deep shocks tend to have fewer aftershocks, so take the forecast as too high, "
            "unless your model was calibrated on such shocks."
        )
        yield Doubt("deep mainshock", text)


def _about_threshold(seen: Sequence, completeness: Completeness) -> Iterator[Doubt]:
    """Shocks that were cut from the file would pass for shocks that did not occur."""
    if seen.n < 30:
        return
    blind_below = float(completeness.threshold(seen.mainshock_magnitude, seen.end))
    smallest = seen.magnitudes.min()
    if smallest > max(seen.min_magnitude, blind_below) + 0.25:
        text = (
            f"The threshold is M {seen.min_magnitude:g}, but the smallest aftershock has "
            f"M {smallest:g}. If smaller ones are missing, raise the threshold."
        )
        yield Doubt("low threshold", text, (f"--min-magnitude {smallest:g}",))
