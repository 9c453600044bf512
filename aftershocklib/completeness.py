"""Completeness that recovers with time."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from .internal.checks import Floats, finite, positive
from .magnitudes import at_or_above
from .sequence import Sequence


@dataclass(frozen=True)
class Completeness:
    """After a shock of magnitude M, a catalog is complete from F·M − G − H·log10(days).

    The defaults are those of Helmstetter et al. (2006) for southern California. For its global
    catalog the USGS uses F = 0.5, G = 0.25 and H = 1.
    """

    F: float = 1.0
    G: float = 4.5
    H: float = 0.75

    def __post_init__(self) -> None:
        finite("F and G", [self.F, self.G])
        positive("H", self.H)

    def threshold(self, magnitude: ArrayLike, days: ArrayLike) -> Floats:
        """The smallest magnitude that is recorded ``days`` after a shock of ``magnitude``."""
        with np.errstate(divide="ignore"):
            return self.F * np.asarray(magnitude) - self.G - self.H * np.log10(days)

    def recovery(self, magnitude: ArrayLike, min_magnitude: float) -> Floats:
        """The days after a shock until the catalog is complete at ``min_magnitude`` again."""
        return 10 ** ((self.F * np.asarray(magnitude) - self.G - min_magnitude) / self.H)

    def recorded(self, days: Floats, magnitudes: Floats, min_magnitude: float) -> np.ndarray:
        """Which of some shocks, in order of time, are recorded if each blinds the network so."""
        recorded = np.ones(days.size, bool)
        stops = np.searchsorted(days, days + self.recovery(magnitudes, min_magnitude))
        for shock in np.flatnonzero(stops > np.arange(days.size) + 1):
            after = slice(shock + 1, stops[shock])
            needed = self.threshold(magnitudes[shock], days[after] - days[shock])
            # However soon it comes, a larger shock is not hidden by a smaller one.
            recorded[after] &= at_or_above(magnitudes[after], np.minimum(needed, magnitudes[shock]))
        return recorded

    def thin(self, sequence: Sequence) -> Sequence:
        """What a network would record of a complete sequence if every shock blinded it so."""
        days, magnitudes = sequence.days, sequence.magnitudes
        recorded = self.recorded(days, magnitudes, sequence.min_magnitude)
        return replace(sequence, days=days[recorded], magnitudes=magnitudes[recorded])
