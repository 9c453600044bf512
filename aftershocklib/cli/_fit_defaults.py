"""What ``aftershock fit`` chooses when it is not told: the end, threshold, start and background."""

import math
import warnings

import numpy as np

from ..errors import AftershockWarning
from ..fitting import Detection, fit_etas, fit_omori, implausible
from ..magnitudes import at_or_above
from ..sequence import Sequence

EARLIEST_START = 0.01
#: With fewer shocks than this, b is uncertain by more than a seventh.
FEW_SHOCKS = 50
# ETAS needs as many.
_LEAST_SHOCKS = 10
# These give b to 7%. More are not worth the early hours that a lower threshold would cost.
_ENOUGH_SHOCKS = 200
# Magnitudes that differ by no more than this may well be equal.
_MAGNITUDE_ERROR = 0.2
# Half the 98% point of χ², which is a test at 1% for a rate that cannot be negative.
_LEAST_BACKGROUND_GAIN = 2.7


def _rivals(sequence: Sequence) -> np.ndarray:
    """The rows of the later shocks that are about as large as the mainshock, or larger."""
    least = sequence.mainshock_magnitude - _MAGNITUDE_ERROR
    return 1 + np.flatnonzero(at_or_above(sequence.magnitudes[1:], least))


def end_before(sequence: Sequence, day: float) -> float | None:
    """A round end just before ``day``, or None if that would leave few shocks."""
    if day <= sequence.start:
        return None
    decimals = 3 - math.floor(math.log10(day))
    end = round((math.ceil(day * 10**decimals - 1e-6) - 1) / 10**decimals, decimals)
    enough = (sequence.aftershock_days <= end).sum() >= FEW_SHOCKS
    return end if enough else None


def before_rivals(sequence: Sequence) -> Sequence:
    """The sequence up to the first rival that leaves enough to fit, since it starts another."""
    for row in _rivals(sequence):
        end = end_before(sequence, float(sequence.days[row]))
        if end is not None:
            return sequence.select(end=end)
    return sequence


def complete_parts(sequence: Sequence, detection: Detection) -> list[Sequence]:
    """The sequence at each threshold from its own up, from the day that it is complete there."""
    lowest = max(sequence.min_magnitude, detection.lasting)
    highest = sequence.magnitudes[1:].max(initial=lowest)
    parts = []
    for tenths in range(math.ceil(10 * lowest - 1e-6), math.floor(10 * highest) + 1):
        threshold = tenths / 10
        start = _round_up(max(EARLIEST_START, detection.recovery(threshold)))
        if start < sequence.end:
            parts.append(sequence.select(min_magnitude=threshold, start=start, bin_width=None))
    return [part for part in parts if part.n >= _LEAST_SHOCKS]


def best_part(parts: list[Sequence]) -> Sequence:
    """The part with the earliest start that has enough shocks or, failing that, the richest.

    A higher threshold is complete sooner, and it is the early shocks that measure c.
    """
    rich = [part for part in parts if part.n >= _ENOUGH_SHOCKS]
    if rich:
        return min(rich, key=lambda part: part.start)
    return max(parts, key=lambda part: part.n)


def needs_background(sequence: Sequence) -> bool:
    """Whether a constant rate improves the Omori fit significantly, and leaves it plausible.

    A background can stand in for a late burst of aftershocks, so ETAS must prefer one too.
    """
    if sequence.n < _LEAST_SHOCKS:
        return False
    # These fits are only trials.
    with warnings.catch_warnings(action="ignore", category=AftershockWarning):
        with_background = fit_omori(sequence, background=True)
        gain = with_background.loglik - fit_omori(sequence).loglik
        if gain < _LEAST_BACKGROUND_GAIN or {"p", "c"} & set(implausible(with_background)):
            return False
        return fit_etas(sequence, background=True).aic < fit_etas(sequence).aic


def _round_up(day: float) -> float:
    """To two digits, so that the printed start is the one used."""
    decimals = 1 - math.floor(math.log10(day))
    return round(math.ceil(day * 10**decimals - 1e-6) / 10**decimals, decimals)
