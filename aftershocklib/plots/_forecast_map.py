"""Where a forecast expects the epicentres of the coming days."""

import numpy as np
import pandas as pd
from matplotlib import pyplot as plt
from matplotlib.figure import Figure

from ..internal.geometry import KM_PER_DEGREE, degrees, offsets_km, unit_vectors
from ..regional import DISCLAIMER, RegionalForecast
from ._map import epicentres
from .style import BLACK, BLUE, GREY, VERMILION

_SHADES = {
    "9 in 10 should fall in\nthe two shades together": "#FBD9A5",
    "half should fall in\nthe darker shade": "#F0A04B",
}
_GRID = 300
_NOTE = (
    "\nThis map shows epicentres, the points above where shocks start. It does not show shaking,\n"
    "which reaches much further. It says where shocks may come, not how many.\n"
)


def forecast_map(
    forecast: RegionalForecast, days: float = 7.0, outcome: pd.DataFrame | None = None
) -> Figure:
    """A map of the shocks so far, and of the areas that should hold those to come.

    Parameters
    ----------
    forecast : RegionalForecast
        A forecast from a catalog with epicentres.
    days : float
        The length of the window after the time of issue, in days.
    outcome : DataFrame, optional
        The shocks that did come in the window, as rows of a catalog, to draw on top.

    Returns
    -------
    Figure
        Its first axes are the map, in degrees of longitude and latitude.

    Examples
    --------
    >>> import aftershocklib as al
    >>> forecast = al.regional_etas("california").forecast(al.datasets.ridgecrest(), day=1)
    >>> al.plots.forecast_map(forecast).get_suptitle().splitlines()[0]
    'Where aftershocks should fall in the next 7 days'
    """
    mixture = forecast.mixture(days)
    edges = mixture.edges([0.9, 0.5])
    sample = mixture.sample()
    covered = sample[mixture.density(sample) >= edges[0]]
    if outcome is not None:
        came = unit_vectors(outcome["latitude"], outcome["longitude"])
        covered = np.append(covered, offsets_km(came, mixture.epicentre))
    # A far speck of the area must not shrink all the rest.
    half_width = 1.35 * np.nanquantile(np.maximum(abs(covered.real), abs(covered.imag)), 0.99)
    centre = np.array(degrees(mixture.epicentre)).tolist()
    box = _box(centre, half_width)
    figure, axes = plt.subplot_mosaic(
        [["map", "region"], ["map", "key"]],
        figsize=(7.2, 6),
        width_ratios=[2.3, 1],
        height_ratios=[1, 1.6],
        layout="constrained",
    )
    ax, shocks = axes["map"], forecast.epicentres
    so_far = f"aftershocks so far,\nM {forecast.min_magnitude:g} or more"
    dots = [
        (shocks[shocks["days"] < 0], "0.6", "shocks of the year before"),
        (shocks[shocks["days"] > 0], BLACK, so_far),
        (outcome, BLUE, "what then came"),
    ]
    epicentres(shocks[:0], box, ax)
    for rows, colour, label in dots:
        if rows is not None and len(rows):
            # The more dots there are, the smaller, so that the areas show through.
            smallest = min(9, 100 / len(rows) ** 0.5)
            areas = smallest * 2 ** (rows["magnitude"] - forecast.min_magnitude)
            epicentres(rows, ax=ax, color=colour, s=areas, label=label)
    star: dict = {"marker": "*", "color": "white", "edgecolor": BLACK, "alpha": 1, "zorder": 3}
    epicentres(shocks[shocks["is_mainshock"]], ax=ax, s=200, label="mainshock", **star)

    north = np.linspace(box[0], box[1], _GRID)
    east = np.linspace(box[2], box[3], _GRID)
    density = forecast.density(north[:, None], east, days)
    for edge, (label, colour) in zip(edges, _SHADES.items(), strict=True):
        ax.contourf(east, north, density, [edge, np.inf], colors=colour, alpha=0.75, zorder=0.5)
        ax.contour(east, north, density, [edge], colors=VERMILION, linewidths=0.6)
        ax.fill([], [], color=colour, label=label)
    if not density.all():
        ax.contour(east, north, density > 0, [0.5], colors=GREY, linewidths=0.8, linestyles="--")
        limit = f"limit of the forecast, {forecast.radius:,.0f} km"
        ax.plot([], [], "--", color=GREY, lw=0.8, label=limit)
    axes["key"].legend(*ax.get_legend_handles_labels(), loc="upper left", borderaxespad=0)
    axes["key"].set_axis_off()

    wider = _box(centre, max(3 * half_width, 1500))
    epicentres(shocks[shocks["is_mainshock"]], wider, axes["region"], s=90, **star)
    axes["region"].set(xticks=[], yticks=[])
    window = "day" if days == 1 else f"{days:.3g} days"
    title = f"Where aftershocks should fall in the next {window}\n{forecast.heading}"
    figure.suptitle(title, x=0.01, ha="left", fontsize=10, parse_math=False)
    figure.supxlabel(_NOTE + DISCLAIMER, x=0.01, ha="left", fontsize=9)
    return figure


def _box(centre: list[float], half_width: float) -> list[float]:
    """South, north, west and east of a square in km. Near a pole it takes every longitude."""
    latitude, longitude = centre
    tall = half_width / KM_PER_DEGREE
    wide = 180 if abs(latitude) + tall >= 90 else tall / np.cos(np.radians(latitude))
    west = (longitude - wide + 180) % 360 - 180
    return [max(latitude - tall, -90), min(latitude + tall, 90), west, west + 2 * wide]
