"""A sequence so far, the fan of its felt shocks to come, and the chances of strong ones."""

from typing import Any

import numpy as np
from matplotlib import pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter, SymmetricalLogLocator

from ..forecast import side_by_side
from ..regional import DAMAGING, DISCLAIMER, FELT, RegionalForecast
from ..sequence import Sequence
from .style import BLACK, BLUE, GREY, ORANGE, PURPLE, VERMILION

# The most of the past that is shown, in lengths of the forecast.
_PAST = 8
# Where the range reaches this many medians, an even scale would press the median onto the axis.
_LOPSIDED = 5
# The parts of the window at which curves are drawn: closest at first, where they bend most.
_STEPS = np.linspace(0, 1, 21) ** 2
_ABOVE: dict[str, Any] = {"loc": "lower left", "bbox_to_anchor": (0, 1), "borderpad": 0}


def fan(forecast: RegionalForecast, days: float = 7.0, outcome: Sequence | None = None) -> Figure:
    """The number of felt shocks and the chances of strong ones, over the days to come.

    Above them are the recorded shocks, if there is a catalog. The figure names the mainshock, the
    time of issue and the model, so that it can stand alone.

    Parameters
    ----------
    forecast : RegionalForecast
    days : float
        The length of the window after the time of issue.
    outcome : Sequence, optional
        The whole sequence, to add what happened after the time of issue. If it or the forecast's
        catalog has a threshold above M 3, the fan is then for that threshold, so that it counts
        what was recorded.

    Returns
    -------
    Figure

    Examples
    --------
    >>> import aftershocklib as al
    >>> forecast = al.regional_etas("italy").generic(6.1)
    >>> figure = al.plots.fan(forecast, days=1)
    """
    records = [record for record in (forecast.seen, outcome) if record is not None]
    lowest = FELT
    if outcome is not None:
        lowest = max(FELT, *(record.min_magnitude for record in records))
    # Bad input is refused here, before a figure is opened.
    forecast.probability(lowest, days)
    panels: list = [["counts", "chances"]]
    if records:
        panels.insert(0, ["sizes", "sizes"])
    figure, axes = plt.subplot_mosaic(
        panels,
        figsize=(6.8, 7 if records else 4.8),
        height_ratios=[1, 2] if records else None,
        layout="constrained",
    )
    _counts(axes["counts"], forecast, lowest, days)
    _chances(axes["chances"], forecast, days)
    if records:
        _sizes(axes["sizes"], forecast, days)
    if outcome is not None:
        _outcome(axes["sizes"], axes["counts"], forecast, outcome, lowest, days)
    if records:
        axes["sizes"].legend(ncols=4, columnspacing=1, handlelength=1, **_ABOVE)
    window = "day" if days == 1 else f"{days:.3g} days"
    size = f"{'Felt shocks' if lowest == FELT else 'Shocks'} of M {lowest:g} or more"
    _caption(axes["counts"], f"{size}\nin the next {window}", days)
    _caption(axes["chances"], f"Chance of at least one shock\nin the next {window}", days)

    note = ""
    if lowest > FELT:
        note = f"Only M {lowest:g} or more is counted, since the record may miss smaller shocks.\n"
    elif outcome is None and forecast.min_magnitude > FELT:
        note = f"Felt shocks are extrapolated from those of M {forecast.min_magnitude:g} or more.\n"
    figure.suptitle(forecast.heading, x=0.01, ha="left", fontsize=10, parse_math=False)
    figure.supxlabel(note + DISCLAIMER, fontsize=9, color=GREY)
    return figure


def _counts(ax: Axes, forecast: RegionalForecast, lowest: float, days: float) -> None:
    levels = [0.025, 0.25, 0.5, 0.75, 0.975]
    ahead = days * _STEPS
    counts = np.zeros((ahead.size, len(levels)))
    for row, day in enumerate(ahead[1:], start=1):
        counts[row] = [forecast.count_quantile(lowest, day, level) for level in levels]
    low, median, high = forecast.table([days], [lowest]).loc[0, ["low", "median", "high"]]
    ax.plot(ahead, counts[:, 2], color=BLUE, label=f"Likely number: {median:,}", clip_on=False)
    ax.fill_between(ahead, counts[:, 1], counts[:, 3], color="#9ECAE1", label="50% range")
    label = f"95% range: {low:,} to {high:,}"
    ax.fill_between(ahead, counts[:, 0], counts[:, 4], color="#DEEBF7", label=label, zorder=0)
    if high > _LOPSIDED * max(median, 2):
        ax.set_yscale("symlog", linthresh=1, linscale=0.4)
        ax.yaxis.set_major_locator(SymmetricalLogLocator(base=10, linthresh=1, subs=[1, 3]))
        ax.set_ylabel("Running total (uneven scale)")
    else:
        ax.locator_params("y", integer=True)
        ax.set_ylabel("Running total")
    ax.yaxis.set_major_formatter("{x:,.0f}")
    ax.set_ylim(0, max(1.1 * high, 2))


def _chances(ax: Axes, forecast: RegionalForecast, days: float) -> None:
    ahead = days * _STEPS
    curves = np.zeros((ahead.size, 3))
    for row, day in enumerate(ahead[1:], start=1):
        curves[row, :2] = [forecast.probability(size, day) for size in (FELT, DAMAGING)]
        curves[row, 2] = forecast.probability_larger(day)
    kinds = [
        (f"Felt (M {FELT:g} or more)", BLUE, ":"),
        (f"Damaging (M {DAMAGING:g} or more)", ORANGE, "-"),
        (f"Larger than M {forecast.largest_magnitude:.3g}", PURPLE, "--"),
    ]
    table = forecast.table([days], [FELT, DAMAGING])
    chances = side_by_side({"chance": table}).cells["chance"]
    for (name, color, style), curve, chance in zip(kinds, curves.T, chances, strict=True):
        ax.plot(ahead, curve, style, color=color, label=f"{name}: {chance}", clip_on=False)
    # On a shorter axis, a small chance would look like a large one.
    ax.set(ylim=(0, 1), ylabel="Chance by then")
    ax.yaxis.set_major_formatter(PercentFormatter(1))


def _sizes(ax: Axes, forecast: RegionalForecast, days: float) -> None:
    issue, seen = forecast.day, forecast.seen
    # Long after the mainshock, the whole past would leave the window no room.
    left = max(issue - _PAST * days, 0)
    if left == 0:
        ax.plot(0, forecast.mainshock_magnitude, "*", color=BLACK, markersize=11, label="Mainshock")
    if seen is not None:
        label = f"Recorded: {seen.n:,} of M ≥ {seen.min_magnitude:g}"
        ax.plot(seen.aftershock_days, seen.aftershock_magnitudes, ".", color=BLACK, label=label)
    ax.axvspan(issue, issue + days, color="#EEEEEE", zorder=0, label="Days forecast below")
    ax.set_xlim(left - 0.02 * (issue + days - left), issue + days)
    ax.set(xlabel="Days after the mainshock", ylabel="Magnitude")
    ax.update_datalim([(issue, FELT)])
    ax.margins(y=0.12)


def _outcome(
    sizes: Axes,
    counts: Axes,
    forecast: RegionalForecast,
    outcome: Sequence,
    lowest: float,
    days: float,
) -> None:
    issue = forecast.day
    end = np.clip(outcome.end, issue, issue + days)
    whole = outcome.select(min_magnitude=lowest, start=0, end=end)
    later = whole.days > issue
    times, total = whole.days[later], later.sum()
    sizes.plot(times, whole.magnitudes[later], ".", color=VERMILION, label="What followed")
    label = f"What followed: {total:,}"
    if end < issue + days:
        label += f" in {end - issue:.3g} days"
    ahead = np.array([issue, *times, end]) - issue
    counts.step(ahead, [*range(total + 1), total], where="post", color=VERMILION, label=label)
    counts.set_ylim(top=max(counts.get_ylim()[1], 1.1 * total))


def _caption(ax: Axes, title: str, days: float) -> None:
    """The legend stands above the panel, and gives the numbers at the window's end."""
    ax.set(xlim=(0, days), xlabel="Days from the time of issue")
    ax.legend(title=title, title_fontproperties={"weight": "bold"}, alignment="left", **_ABOVE)
