"""Forecasts by simulating a fitted ETAS model."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from ..branching import Process
from ..errors import AftershockError, RunawayError, warn
from ..fitting import ALPHA_BOUNDS, P_BOUNDS, EtasFit
from ..internal.arguments import IN_COMMAND
from ..internal.checks import Floats, whole
from ..magnitudes import at_or_above
from ..sequence import Sequence
from ._tables import MAGNITUDES, WINDOWS, layout

# Well inside the 2.5% tail of a range, and about the sampling error of a chance from 1,000 runs.
_TOLERATED_SHARE = 0.01


def etas_forecast(
    fit: EtasFit,
    windows: Iterable[float] = WINDOWS,
    magnitudes: Iterable[float] | None = None,
    *,
    max_magnitude: float | None = None,
    runs: int = 1000,
    parameter_errors: bool = True,
    max_shocks: int = 50_000,
    seed: int = 0,
) -> pd.DataFrame:
    """The table of :func:`forecast_table`, by simulating a fit on from the end of its sequence.

    A window runs away if the fit's branching ratio over its length is 1 or more, or if more than
    1% of the runs pass ``max_shocks`` in it. Fewer such runs count as exceeding every number. That
    raises a chance by 0.01 at most, and leaves only the mean, ``expected``, unknown.

    Parameters
    ----------
    fit : EtasFit
    windows : list of float
        The lengths of the windows, in days.
    magnitudes : list of float, optional
        The thresholds. By default, the customary ones at or above the fit's own.
    max_magnitude : float, optional
        The largest that is simulated. By default, one unit above the largest shock so far.
    runs : int
        The number of simulated futures.
    parameter_errors : bool
        Whether each run draws its parameters from the fit's normal approximation.
    max_shocks : int
        The most shocks that a run may add from one window's end to the next.
    seed : int
        The same seed gives the same result.

    Returns
    -------
    DataFrame
        The numbers of a window that runs away are NaN, with a warning, and the last column,
        ``withheld``, gives the reason. For other windows it is empty.

    Examples
    --------
    >>> import aftershocklib as al
    >>> model = {"a1": -1.2, "alpha": 0.8, "b": 1, "p": 1.1, "c": 0.02}
    >>> sequence = al.simulate_etas(7, 2.5, end=30, **model, max_magnitude=7)
    >>> fit = al.fit_etas(sequence)
    >>> table = al.etas_forecast(fit, [7], [4], runs=200, parameter_errors=False)
    >>> al.show(table[["window", "min_magnitude", "probability"]], digits=1)
    window min_magnitude probability
      week           4.0         0.7
      week           7.0         0.0
    """
    sequence = fit.sequence
    lowest, main = sequence.min_magnitude, sequence.mainshock_magnitude
    if magnitudes is None:
        magnitudes = [magnitude for magnitude in MAGNITUDES if at_or_above(magnitude, lowest)]
    table = layout(main, sequence.end, windows, magnitudes)
    if not at_or_above(table["min_magnitude"], lowest).all():
        raise AftershockError(f"the fit says nothing of shocks below its threshold, M {lowest:g}")
    if max_magnitude is None:
        max_magnitude = sequence.magnitudes.max() + 1
    best = Process(
        a1=fit.a1,
        alpha=fit.alpha,
        b=fit.b,
        p=fit.p,
        c=fit.c,
        background=fit.background,
        min_magnitude=lowest,
        max_magnitude=max_magnitude,
        bin_width=sequence.bin_width,
        max_shocks=max_shocks,
    )
    rng = np.random.default_rng(seed)
    runs = whole("runs", runs)
    processes = _perturbed(best, fit, rng, runs) if parameter_errors else [best] * runs
    counts, reasons = _simulate(best, processes, sequence, table, rng)
    low, median, high = np.quantile(counts, [0.025, 0.5, 0.975], axis=0, method="inverted_cdf")
    mean = counts.mean(axis=0)
    numbers = {
        "probability": (counts > 0).mean(axis=0),
        "expected": np.where(np.isinf(mean), np.nan, mean),
        "low": low,
        "median": median,
        "high": high,
    }
    table = table.assign(**numbers, withheld=[reasons.get(end, "") for end in table["end"]])
    table.loc[table["withheld"] != "", list(numbers)] = np.nan
    _warn_of_gaps(table, max_shocks)
    return table


def _simulate(
    best: Process,
    processes: list[Process],
    past: Sequence,
    table: pd.DataFrame,
    rng: np.random.Generator,
) -> tuple[Floats, dict[float, str]]:
    """Each run's count for each row of the table, and by its end, why a window is withheld."""
    ends, thresholds = table[["end", "min_magnitude"]].to_numpy().T
    runaways: dict[float, list[Process]] = {end: [] for end in np.unique(ends)}
    reasons = {
        end: "the fit is supercritical: on average a shock triggers one or more others"
        for end in runaways
        if best.branching_ratio(end - past.end) >= 1
    }
    counts = np.zeros((len(processes), len(table)))
    for count, process in zip(counts, processes, strict=True):
        still_open = [end for end in runaways if end not in reasons]
        futures = _futures(process, past, still_open, rng)
        for end in still_open:
            cells = ends == end
            if end in futures:
                count[cells] = at_or_above(futures[end], thresholds[cells, None]).sum(axis=1)
                continue
            count[cells & (thresholds < best.max_magnitude)] = np.inf
            runaways[end].append(process)
            if len(runaways[end]) > _TOLERATED_SHARE * len(processes):
                reasons[end] = _diagnose(runaways[end], end - past.end)
    return counts, reasons


def _diagnose(runaways: list[Process], days: float) -> str:
    """Why these runs passed the limit, although the best fit is subcritical."""
    symptom = f"over {_TOLERATED_SHARE:.0%} of the runs pass {runaways[0].max_shocks:,} shocks"
    if np.mean([process.branching_ratio(days) >= 1 for process in runaways]) >= 0.5:
        return f"{symptom}, because the fit is too uncertain to rule out an endless cascade"
    return f"{symptom}, which is the most that is simulated"


def _warn_of_gaps(table: pd.DataFrame, max_shocks: int) -> None:
    few_runaways = f"up to {_TOLERATED_SHARE:.0%} of the runs pass {max_shocks:,} shocks"
    for reason, rows in table[table["expected"].isna()].groupby("withheld", sort=False):
        windows = ", ".join(rows["window"].unique())
        gap = f"is withheld: {reason}" if reason else f"has no mean count: {few_runaways}"
        warn(f"the ETAS forecast for the next {windows} {gap}")


def _futures(
    process: Process, past: Sequence, ends: list[float], rng: np.random.Generator
) -> dict[float, Floats]:
    """The magnitudes simulated up to each end that the run reaches before it runs away.

    Going window by window keeps a late runaway from spoiling the forecast of the first days.
    """
    shocks, futures = np.array([past.days, past.magnitudes]), {}
    with suppress(RunawayError):
        for start, end in pairwise([past.end, *ends]):
            shocks = process.cascade(rng, shocks, start, end)
            futures[end] = shocks[1, past.days.size :]
    return futures


def _perturbed(best: Process, fit: EtasFit, rng: np.random.Generator, runs: int) -> list[Process]:
    """Draws that are normal in ln K, ln c and the rest. A parameter on a bound stays there."""
    names = ["K", "c", "p", "alpha", "background"]
    if np.isnan(fit.stderr["K"]):
        advice = "" if IN_COMMAND.get() else "; pass parameter_errors=False"
        raise AftershockError(f"the fit has no standard errors{advice}")
    scale = np.array([fit.K, fit.c, 1, 1, 1])
    covariance = fit.covariance.reindex(index=names, columns=names).fillna(0).to_numpy()
    shifts = rng.multivariate_normal(np.zeros(5), covariance / np.outer(scale, scale), runs)
    slopes = fit.b * np.exp(rng.normal(0, fit.stderr["b"] / fit.b, runs))
    main = fit.sequence.mainshock_magnitude
    processes = []
    for row, b in zip(shifts, slopes, strict=True):
        shift = dict(zip(names, row, strict=True))
        alpha = np.clip(fit.alpha + shift["alpha"], *ALPHA_BOUNDS)
        log_K = np.log10(fit.K) + shift["K"] / np.log(10)
        process = replace(
            best,
            a1=log_K - alpha * main + b * best.min_magnitude,
            alpha=alpha,
            b=b,
            p=np.clip(fit.p + shift["p"], *P_BOUNDS),
            c=fit.c * np.exp(np.clip(shift["c"], -20, 20)),
            background=max(fit.background + shift["background"], 0),
        )
        processes.append(process)
    return processes
