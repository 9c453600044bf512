"""What is doubtful about a forecast, in plain words, and what to do."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy import special

from ..clustering import aftershock_radius
from ..internal.checks import Floats
from ..internal.doubt import Doubt
from ..internal.geometry import EARTH_RADIUS_KM, distance_km
from ..magnitudes import at_or_above
from ..mainshocks import QUIET_DAYS
from ..selection import silence
from ._wording import FELT, moment

if TYPE_CHECKING:
    from ._forecast import RegionalForecast
    from ._model import RegionalModel
    from ._record import Record

# Two agencies seldom differ by more than these about one shock.
_TWIN_SECONDS, _TWIN_MAGNITUDE, _TWIN_KM = 10.0, 0.55, 50.0
# Any merger repeats the largest shocks, and the pairs of these few are quick to count.
_LARGEST = 300
_MONTH = -QUIET_DAYS[1]
# The customary limit of shallow earthquakes, in km. No bundled model saw a deeper one.
_SHALLOW = 70


def about_forecast(
    model: "RegionalModel", record: "Record | None", forecast: "RegionalForecast"
) -> Iterator[Doubt]:
    """Every doubt of a forecast by a calibrated model, from a catalog's record or without one."""
    if record is None:
        yield from _about_surroundings(model, forecast.mainshock_magnitude)
    else:
        yield from record.doubts()
        yield from _about_radius(record, forecast.largest_magnitude)
        yield from _about_silence(record)
        yield from _about_depth(record.depth)
        yield from _about_threshold(forecast)
    yield from about_extrapolation(model, forecast.min_magnitude, asked=FELT)


def about_extrapolation(model: "RegionalModel", threshold: float, asked: float) -> Iterator[Doubt]:
    """Of counts from magnitude ``asked``, in a forecast that knows those from ``threshold``."""
    known_from = min(model.min_magnitude, threshold)
    if asked < known_from - 0.5:
        text = (
            f"Counts of shocks below M {known_from:g} are extrapolated. A catalog that is complete "
            "for smaller shocks would measure them."
        )
        yield Doubt("extrapolated counts", text)


def _about_surroundings(model: "RegionalModel", magnitude: float) -> Iterator[Doubt]:
    """Of a forecast without a catalog. Its background outweighs a weak mainshock's aftershocks."""
    if magnitude < model.mainshock_range[0] - 1:
        text = (
            "Without a catalog, the model assumes the busy surroundings of much stronger "
            "mainshocks. In a quieter area the chances for a month or a year are several times "
            "too high. A catalog with the year before would measure the surroundings."
        )
        yield Doubt("assumed background", text)


def _about_radius(record: "Record", largest: float) -> Iterator[Doubt]:
    usual = float(aftershock_radius(record.mainshock_magnitude))
    needed = float(aftershock_radius(largest))
    # Any other radius is the user's own choice.
    if record.radius == usual and needed > 1.1 * usual:
        text = (
            f"The M {largest:.3g} shock has aftershocks out to {needed:.0f} km, and this forecast "
            f"covers {usual:.0f} km. Name that shock as the mainshock."
        )
        row = np.flatnonzero(record.within() & (record.magnitudes == largest))[-1]
        yield Doubt("outgrown radius", text, _naming(record, row))


def _about_silence(record: "Record") -> Iterator[Doubt]:
    if found := silence(record.end, record.last_row):
        text = f"{found.capitalize()}. If the file merely stops there, bring it up to date."
        yield Doubt("silence", text, (f"--start {record.last_row:.3g}",))


def _about_depth(depth: float) -> Iterator[Doubt]:
    if depth > _SHALLOW:
        text = (
            f"The mainshock is {depth:.0f} km deep, and no bundled model saw any below {_SHALLOW} "
            "km. Deep shocks tend to have fewer aftershocks, so take the forecast as too high, "
            "unless your model was calibrated on such shocks."
        )
        yield Doubt("deep mainshock", text)


def _about_threshold(forecast: "RegionalForecast") -> Iterator[Doubt]:
    """Shocks that were cut from the file would pass for shocks that did not occur."""
    seen, completeness = forecast.seen, forecast.completeness
    if seen is None or seen.n < 30:
        return
    blind_below = float(completeness.threshold(seen.mainshock_magnitude, seen.end))
    smallest = seen.magnitudes.min()
    if smallest > max(seen.min_magnitude, blind_below) + 0.25:
        text = (
            f"The threshold is M {seen.min_magnitude:g}, but the smallest aftershock has "
            f"M {smallest:g}. If smaller ones are missing, raise the threshold."
        )
        yield Doubt("low threshold", text, (f"--min-magnitude {smallest:g}",))


def about_duplicates(record: "Record") -> Iterator[Doubt]:
    """Alike rows that are seconds apart, more often than those a little further apart explain."""
    rows = np.flatnonzero(record.within() & (record.days >= -_MONTH))
    largest = rows[np.argsort(-record.magnitudes[rows], kind="stable")[:_LARGEST]]
    pairs = largest[np.array(np.triu_indices(largest.size, 1))]
    seconds = np.ptp(86_400 * record.days[pairs], axis=0).round(2)
    chords = np.linalg.norm(record.places[pairs[0]] - record.places[pairs[1]], axis=1)
    alike = np.ptp(record.magnitudes[pairs], axis=0) <= _TWIN_MAGNITUDE
    alike &= ~(EARTH_RADIUS_KM * chords > _TWIN_KM)
    # Where times are rounded, chance ties shocks that are up to a whole step apart.
    step = np.gcd.reduce((100 * seconds).round().astype(np.int64)) / 100
    window = max(_TWIN_SECONDS, step)
    twins = int((alike & (seconds < window)).sum())
    # By chance alone, a tenth of these would be twins.
    close = int((alike & (seconds < 10 * window)).sum())
    surplus = twins - (close - twins) / 9
    significant = surplus >= 0.1 * largest.size and special.bdtrc(twins - 1, close, 0.1) < 0.002
    # Over a much longer step than a minute, the decay itself favours the ties.
    if significant and step < 100:
        found = f"Shocks seem to be listed twice: the {largest.size} largest hold {twins} pairs"
    elif (alike & (seconds < _TWIN_SECONDS) & (pairs == record.main).any(axis=0)).any():
        found = "The mainshock seems to be listed twice: there are two rows"
    else:
        return
    text = (
        f"{found} of nearly one time, place and size. Each row counts as a shock, which can "
        "multiply the counts. If the file merges sources, keep one row for each shock."
    )
    yield Doubt("duplicates", text)


def about_newer_shock(record: "Record") -> Iterator[Doubt]:
    """A later shock, of another place or month, that should now have the more aftershocks."""
    if record.origin is None:
        return
    days, magnitudes = record.days, record.magnitudes
    size = record.mainshock_magnitude
    # Omori's law with p = 1 and c = 0.1, over the coming week, and α = 1.
    coming = 10**magnitudes * np.log1p(7 / (record.end - days + 0.1))
    newer = (days > 0) & (coming > coming[record.main]) & (magnitudes >= size - 2)
    newer &= ~record.within() | (days > _MONTH)
    # A mainshock that is not the year's largest was named on purpose, and only its area matters.
    if magnitudes[days >= min(0, record.end - 365)].max() > size:
        newer &= record.within(radii=3) & (magnitudes > size)
    if not newer.any():
        return
    row = int(np.where(newer, magnitudes, -np.inf).argmax())
    where = "counts it as one of its aftershocks" if record.within()[row] else "leaves it out"
    text = (
        f"The file has a newer shock, the M {magnitudes[row]:.3g} of "
        f"{moment(record.origin, days[row])}. This forecast is for the older M {size:.3g}, and "
        f"{where}. If you mean the newer one, name it as the mainshock."
    )
    yield Doubt("newer shock", text, _naming(record, row))


def about_box(record: "Record") -> Iterator[Doubt]:
    """Shocks that crowd up to the file's edge within the circle, where a sequence thins out."""
    # Repeated rows, and rounded epicentres below, would pass for a crowd.
    single = 86_400 * np.diff(record.days, prepend=-np.inf) > _TWIN_SECONDS
    shocks = record.within() & (record.days > 0) & single
    if record.radius is None or shocks.sum() < 15:
        return
    outwards = _outwards(record.places, record.places[record.main])
    edges = np.nanmax(outwards, axis=0)
    sequence = np.unique(outwards[shocks], axis=0)
    margins = edges - sequence
    depths = edges - np.median(sequence, axis=0)
    # Some shock is the outermost in any case, so it is no evidence.
    telling = (margins > 0) & (edges < 0.8 * record.radius)
    at_edge = telling & (margins < depths / 20)
    near_edge = telling & (margins < depths / 5)
    sharp = at_edge.any(axis=1).sum() >= max(6, 0.025 * shocks.sum())
    crowded = near_edge.any(axis=1).sum() >= max(8, 0.1 * shocks.sum())
    # A line of shocks along a rupture ends abruptly by nature, so it needs the sharper sign.
    if not (sharp or (crowded and not _in_line(sequence[:, 0], sequence[:, 2]))):
        return
    reach = int(edges[near_edge.any(axis=0)].min())
    text = (
        f"The file seems cut by a box or a smaller circle: shocks crowd up to its edge, {reach} km "
        f"from the epicentre, and the forecast is for {record.radius:.0f} km. Those beyond count "
        "as not having occurred, so it is too low. Download the whole circle, or forecast a "
        "smaller one."
    )
    yield Doubt("cut by a box", text, (f"--radius {reach}",) if reach else ())


def _in_line(north: Floats, east: Floats) -> bool:
    """Whether the spread along some direction is more than twice that across it."""
    across, along = np.linalg.eigvalsh(np.cov(north, east))
    return bool(along > 4 * across)


def _outwards(places: Floats, centre: Floats) -> Floats:
    """The km from a centre to the north, south, east and west, and in all, in five columns."""
    north = np.arcsin(places[:, 2]) - np.arcsin(centre[2])
    # As complex numbers, longitudes subtract rightly across the 180° meridian.
    turn = (places[:, 0] + 1j * places[:, 1]) * (centre[0] - 1j * centre[1])
    east = np.angle(turn) * np.hypot(centre[0], centre[1])
    sides = EARTH_RADIUS_KM * np.column_stack([north, -north, east, -east])
    return np.column_stack([sides, distance_km(places, centre)])


def about_late_start(record: "Record") -> Iterator[Doubt]:
    """A file that lacks the beginning of its sequence, with or without the mainshock."""
    if _opens_busy(record):
        text = (
            "The file seems to start in the middle of a sequence: it is busy from its first row, "
            f"{-record.start:.2g} days before the M {record.mainshock_magnitude:.3g}. That may "
            "be an aftershock of a larger shock that the file lacks. Download the month before too."
        )
        yield Doubt("starts late", text)
    elif (gap := _first_gap(record)) is not None:
        text = (
            f"The file has no row for {24 * gap:,.1f} hours after the mainshock, and then many. "
            "That time counts as free of shocks, so the forecast is too low. Add the shocks of "
            "those hours."
        )
        yield Doubt("starts late", text)


def _opens_busy(record: "Record") -> bool:
    """Whether the file's first rows are about as frequent as the mainshock's own aftershocks."""
    if record.start < -_MONTH:
        return False
    # Smaller shocks may be the usual background, and a larger mainshock has a wider circle.
    least = max(record.mainshock_magnitude - 3, 2.5)
    sizeable = record.within(radii=2) & at_or_above(record.magnitudes, least)
    days, magnitudes = record.days[sizeable], record.magnitudes[sizeable]
    before = magnitudes[days < 0]
    if before.size < 10:
        return False
    # A foreshock that stands out, and comes early, explains those that follow it.
    second, first = np.sort(before)[-2:]
    if first - second >= 0.5 and before.argmax() <= 0.2 * before.size:
        return False
    # Foreshocks quicken towards the mainshock, and an earlier shock's aftershocks do not.
    if (days < record.start / 2).sum() < 0.4 * before.size:
        return False
    span = min(-record.start, record.end)
    opening = (days < record.start + span).sum()
    return bool(2 * opening >= ((days > 0) & (days <= span)).sum())


def _first_gap(record: "Record") -> float | None:
    """The day of the first row after the mainshock, if a decay would have put many before it."""
    later = record.days > 0
    first = record.days[later].min(initial=np.inf)
    # By Omori's law, about as many come from a third of that time on as up to thrice it.
    burst = later & record.within() & (record.days <= 3 * first)
    # No network is blind for an hour to all that it then records.
    return float(first) if first > 1 / 24 and burst.sum() >= 10 else None


def _naming(record: "Record", row: int) -> tuple[str, ...]:
    """The advice that makes a row the mainshock."""
    if record.origin is None:
        return ()
    time = record.origin + pd.Timedelta(days=record.days[row])
    return (f"--mainshock {time.round('s'):%Y-%m-%dT%H:%M:%S}",)
