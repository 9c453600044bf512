"""The region's parameters, from draws of every sequence's own.

Reweighting the draws gives each sequence's marginal likelihood at any vector of the region's
parameters near the one for which they were drawn.
"""

from dataclasses import dataclass

import numpy as np

from ..internal.checks import Floats
from ._parameters import MAIN, OTHER, mean_over_median
from ._ties import ALPHA, CASCADE_ALPHA, LOG_SPREADS, MEANS, PRIOR, PRIOR_WIDTH, TILT, Ties

_NUDGE = 1e-4


@dataclass(frozen=True)
class Population:
    """The arrays have a row per sequence and, where they need it, a column per draw.

    ``log_weights`` is the log-likelihood less the draws' log density, at the α′ of ``centre``.
    ``slopes`` and ``bends`` are its derivatives by α′, when a_other gives way by ``pivots`` so
    that the amount of triggering stays the same. ``excess`` is Mm − Mmin.
    """

    ties: Ties
    centre: Floats
    values: Floats
    log_weights: Floats
    slopes: Floats
    bends: Floats
    pivots: Floats
    excess: Floats

    def scores(self, region: Floats) -> Floats:
        """The derivatives of each sequence's log marginal likelihood by the region's vector."""
        region = self.ties.applied(region)
        shift = region[CASCADE_ALPHA] - self.centre[CASCADE_ALPHA]
        spreads = np.tile(np.exp(region[LOG_SPREADS]), (self.excess.size, 1))
        beyond_middle = self.excess - self.excess.mean()
        usual_lift = mean_over_median(spreads[:, MAIN])
        spreads[:, MAIN] *= np.exp(region[TILT] * beyond_middle)
        lift = mean_over_median(spreads[:, MAIN])
        means = np.tile(region[MEANS], (self.excess.size, 1))
        # However the scatter tilts, α stays the slope of the mean.
        means[:, MAIN] += region[ALPHA] * self.excess + usual_lift - lift
        means[:, OTHER] += shift * self.pivots
        z = self.values - means[:, None]
        z[..., MAIN] -= self.ties.one_law * z[..., OTHER]
        z /= spreads[:, None]
        squares = z * z
        log_terms = self.log_weights + shift * (self.slopes + shift * self.bends / 2)
        log_terms -= squares @ np.full(z.shape[-1], 0.5)
        weights = np.exp(log_terms - log_terms.max(axis=1, keepdims=True))
        weights /= weights.sum(axis=1, keepdims=True)

        by_means = (weights[:, None] @ z)[:, 0] / spreads
        by_main = by_means[:, MAIN]
        by_means[:, OTHER] -= self.ties.one_law * by_main
        by_alpha = by_main * self.excess
        by_cascade_alpha = np.vecdot(weights, self.slopes + shift * self.bends)
        by_cascade_alpha += by_means[:, OTHER] * self.pivots
        by_spreads = (weights[:, None] @ squares)[:, 0] - 1
        by_tilt = (by_spreads[:, MAIN] - 2 * lift * by_main) * beyond_middle
        by_spreads[:, MAIN] += 2 * (usual_lift - lift) * by_main
        scores = np.column_stack([by_means, by_alpha, by_cascade_alpha, by_tilt, by_spreads])
        return scores @ self.ties.derivatives(region)

    def newton(self, region: Floats, times_drawn: Floats | None = None) -> tuple[Floats, Floats]:
        """Newton's step towards the most probable vector, and the slope that it climbs.

        ``times_drawn`` says how often each sequence counts. It may have several rows.
        """
        free = self.ties.free
        times_drawn = np.ones(self.excess.size) if times_drawn is None else times_drawn
        # In units of the prior's width, in which its own curvature is 1.
        widths = PRIOR_WIDTH[free]
        nearby = [region, *(region + _NUDGE * np.diag(PRIOR_WIDTH)[free])]
        scores, *nudged = (self.scores(vector)[:, free] * widths for vector in nearby)
        curvatures = (scores[..., None] - np.stack(nudged, axis=-1)) / _NUDGE
        sizes, directions = np.linalg.eigh(np.tensordot(times_drawn, curvatures, 1))
        # The noise of the draws can cancel a slight curvature. The scatter of the scores
        # estimates the same number, and cannot cancel.
        centred = scores - scores.mean(axis=0)
        scatter = np.tensordot(times_drawn, centred[:, None] * centred[..., None], 1)
        least = (directions * (scatter @ directions)).sum(axis=-2)
        slope = times_drawn @ scores - (region - PRIOR)[free] / widths
        pulls = (directions * slope[..., None]).sum(axis=-2)
        along = pulls / (np.maximum(np.abs(sizes), least) + 1)
        step = np.vecdot(directions, along[..., None, :])
        places = np.eye(region.size)[free]
        return (step * widths) @ places, (slope / widths) @ places

    def estimates(self, region: Floats, resamples: int, seed: int) -> Floats:
        """The most probable vector, and then those of a bootstrap of the mainshocks.

        Each is one of Newton's steps from ``region``. Every resampling has a curvature of its own,
        so a sequence that dominates the catalog does not pull twice as far when drawn twice.
        """
        size = self.excess.size
        times_drawn = np.random.default_rng(seed).multinomial(size, [1 / size] * size, resamples)
        steps, _ = self.newton(region, np.vstack([np.ones(size), times_drawn]))
        return self.ties.applied(region + steps)
