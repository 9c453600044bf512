"""Scatter plots with regression lines, as in the paper's Figures 1 to 9."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib import pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..regression import correlate, variable
from .style import BLACK, BLUE, GREY, REGIONS, axes_or_new

_LABELS = {
    "a": "Productivity $a$",
    **{f"a{k}": f"Productivity $a_{k}$" for k in range(3)},
    "b": "$b$-value",
    "p": "Decay exponent $p$",
    "c": "Time shift $c$ (days)",
    "log10(c)": r"$\log_{10} c$ ($c$ in days)",
    "Mm": "Mainshock magnitude $M_m$",
    "Mmin": r"Threshold $M_\mathrm{min}$",
    "b*Mm": "$b M_m$",
    "b*Mmin": r"$b M_\mathrm{min}$",
    "alpha*Mm": r"$\alpha M_m$",
}


def regression(table: pd.DataFrame, y: str, x: str, ax: Axes | None = None) -> Axes:
    """The sequences, marked by region, with the line of ``y`` on ``x`` and its 95% band.

    Parameters
    ----------
    table : DataFrame
        A row per sequence, with the columns of the paper's Appendix A.
    y, x : str
        Two names that :func:`~aftershocklib.variable` knows.
    ax : Axes, optional
        Where to draw.

    Returns
    -------
    Axes

    Examples
    --------
    >>> import aftershocklib as al
    >>> ax = al.plots.regression(al.paper.sequences(), "a", "b*Mm")
    """
    ax, line = axes_or_new(ax), correlate(table, y, x)
    for region, rows in _regions(table):
        colour, marker = REGIONS.get(region, (BLUE, "o"))
        ax.plot(
            variable(rows, x), variable(rows, y), marker, color=colour, label=region, alpha=0.85
        )
    xs = variable(table, x)
    grid = np.linspace(xs.min(), xs.max())
    centre = line.intercept + line.slope * grid
    half = (line.slope_interval()[1] - line.slope) * np.hypot(xs.std(), grid - xs.mean())
    ax.fill_between(grid, centre - half, centre + half, color=GREY, alpha=0.2, linewidth=0)
    ax.plot(grid, centre, color=BLACK, linewidth=1.2)
    level = "< 0.01" if line.significance < 0.01 else f"= {line.significance:.3f}"
    title = f"$r$ = {line.r:z.2f}, s.l. {level}".replace("-", "−")
    ax.set(xlabel=_LABELS.get(x, x), ylabel=_LABELS.get(y, y), title=title)
    return ax


def by_region(table: pd.DataFrame, y: str, x: str, share_x: bool = True) -> Figure:
    """A panel of :func:`regression` for each region.

    Parameters
    ----------
    table : DataFrame
        A row per sequence, with the columns of the paper's Appendix A.
    y, x : str
        Two names that :func:`~aftershocklib.variable` knows.
    share_x : bool
        Whether all panels have the same range of ``x``.

    Returns
    -------
    Figure

    Examples
    --------
    >>> import aftershocklib as al
    >>> figure = al.plots.by_region(al.paper.sequences(), "a", "b")
    """
    regions = _regions(table)
    figure, axes = plt.subplots(
        1, len(regions), figsize=(7.2, 3.1), sharex=share_x, sharey=True, squeeze=False
    )
    for ax, (region, rows) in zip(axes[0], regions, strict=True):
        regression(rows, y, x, ax).set_title(f"{region}\n{ax.get_title()}")
        ax.label_outer()
    return figure


def side_by_side(table: pd.DataFrame, ys: Sequence[str], x: str) -> Figure:
    """A panel of :func:`regression` for each of ``ys``, with all the regions together.

    Parameters
    ----------
    table : DataFrame
        A row per sequence, with the columns of the paper's Appendix A.
    ys : list of str
        Names that :func:`~aftershocklib.variable` knows, for the vertical axes.
    x : str
        One for the horizontal axis.

    Returns
    -------
    Figure

    Examples
    --------
    >>> import aftershocklib as al
    >>> figure = al.plots.side_by_side(al.paper.sequences(), ["a", "a1"], "p")
    """
    figure, axes = plt.subplots(1, len(ys), figsize=(7.2, 3.4), squeeze=False)
    for ax, y in zip(axes[0], ys, strict=True):
        regression(table, y, x, ax)
    handles, labels = axes[0, 0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside upper center", ncols=3)
    return figure


def _regions(table: pd.DataFrame) -> list[tuple[str, pd.DataFrame]]:
    return list(table.groupby("region", sort=False)) if "region" in table else [("All", table)]
