"""Futures of a sequence of which only the number of felt shocks is known.

Many pasts are simulated, and those with about that number go on. They differ in their parameters
and in the times and sizes of their shocks, so all that a count leaves open stays open.
"""

import numpy as np

from ..branching import omori_delays
from ..completeness import Completeness
from ..errors import AftershockError
from ..internal.checks import Floats, whole
from ._futures import STAGES, Futures, Shocks
from ._outlook import Outlook
from ._wording import FELT

_PASTS_PER_RUN = 4
# At least this share of the pasts goes on, however unusual the count.
_NEAREST = 0.03
# Counts are compared by their ratio after adding this, since 0 and 1 differ mostly by chance.
_FEW = 2


def given_count(
    outlook: Outlook, felt: int, day: float, runs: int, rng: np.random.Generator
) -> Futures:
    """The futures, if ``felt`` shocks and no larger one were recorded by ``day``."""
    model, magnitude = outlook.model, outlook.record.largest
    felt = whole("felt", felt, least=0)
    if not 0 < day <= STAGES[-1]:
        raise AftershockError(f"felt needs a day above 0 and within a year, not day {day:g}")
    if felt and magnitude < FELT:
        raise AftershockError(f"a felt shock is larger than M {magnitude:g}: forecast for that one")
    values = outlook.draws_from_prior(_PASTS_PER_RUN * runs, rng)
    pasts = outlook.futures(values, 0.0, rng)
    counts = _recorded(pasts, outlook, day, rng)
    in_time = pasts.shocks.day <= day
    shocks = Shocks(*(column[in_time] for column in pasts.shocks))
    outdone = shocks.run[shocks.excess >= magnitude + model.bin_width - model.min_magnitude]
    possible = np.setdiff1d(np.arange(counts.size), outdone)
    if possible.size == 0:
        raise AftershockError(f"in this model M {magnitude:g} is never the largest by day {day:g}")
    ratios = (felt + _FEW) / (counts + _FEW)
    chosen = possible[_nearest(ratios[possible], runs)]
    futures = outlook.futures(values[chosen], day, rng)
    futures.shocks = _as_sources(shocks, chosen, ratios[chosen], day)
    return futures


def _recorded(pasts: Futures, outlook: Outlook, day: float, rng: np.random.Generator) -> np.ndarray:
    """By run, the felt shocks up to ``day``, less those that the mainshock hides."""
    model, magnitude, draws = outlook.model, outlook.record.largest, pasts.draws
    # Only a local network counts felt shocks, whichever one the model was calibrated on.
    network = model.completeness if model.min_magnitude <= FELT else Completeness()
    blind = min(float(network.recovery(magnitude, FELT)), day)
    levels = np.linspace(0.05, 0.95, 10)[:, None]
    times = omori_delays(levels, np.zeros(1), np.full(1, blind), draws.p, draws.c)
    raised = np.maximum(network.threshold(magnitude, times) - FELT, 0)
    missed = 1 - np.mean(10 ** (-draws.b * raised), axis=0)
    total = pasts.counts(FELT - model.min_magnitude, day)
    early = pasts.counts(FELT - model.min_magnitude, blind)
    return total - rng.binomial(early, missed)


def _nearest(ratios: Floats, size: int) -> np.ndarray:
    """``size`` positions, which repeat the more often the nearer their ratio is to 1."""
    # In this order, the next count chooses nearly the same pasts for the same runs.
    order = np.argsort(ratios, kind="stable")
    distances = np.abs(np.log(ratios[order]))
    reach = np.quantile(distances, _NEAREST) + 0.1
    weights = np.maximum(1 - (distances / reach) ** 2, 0)
    levels = (np.arange(size) + 0.5) / size
    return order[weights.cumsum().searchsorted(levels * weights.sum())]


def _as_sources(shocks: Shocks, chosen: np.ndarray, ratios: Floats, day: float) -> Shocks:
    """The chosen pasts as new runs, each made stronger or weaker by what its count was off."""
    first = shocks.run.searchsorted(chosen)
    sizes = shocks.run.searchsorted(chosen, "right") - first
    run = np.repeat(np.arange(chosen.size), sizes)
    number = np.arange(run.size) - (sizes.cumsum() - sizes)[run]
    rows = first[run] + number
    strength = shocks.strength[rows] * ratios[run]
    return Shocks.uncounted(run, shocks.day[rows] - day, strength, shocks.p[rows])
