"""A region's model applied to one sequence: its prior, and the laws of its futures."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..clustering import aftershock_radius, rupture_magnitude
from ..internal.checks import Floats
from ..magnitudes import at_or_above
from ._futures import STAGES, Futures, Shocks
from ._laws import Productivity, Sizes
from ._likelihood import Likelihood
from ._parameters import BACKGROUND, FLOOR, MAIN, NAMES, OTHER, Draws, mean_over_median
from ._posterior import Normal, sample
from ._record import Record

if TYPE_CHECKING:
    from ._model import RegionalModel

#: No simulated shock is larger than the region's largest, or the sequence's, by more than this.
HEADROOM = 0.5
# The sequence's own b holds up to the size that this many of its shocks reach.
_OWN_B_SHOCKS = 20
# A background above the lasting one may be a swarm. It halves in this many days, at the soonest.
_SWARM_DAYS = 30.0


@dataclass(frozen=True)
class Outlook:
    """A model that was carried to the threshold of a record, which holds the shocks that count."""

    model: "RegionalModel"
    record: Record

    def draws_from_prior(self, size: int, rng: np.random.Generator) -> Floats:
        """For a record of the mainshock alone."""
        return self._prior().at(rng.standard_normal((size, len(NAMES))))

    def draws_from_posterior(self, size: int, rng: np.random.Generator) -> Floats:
        model, record = self.model, self.record
        likelihood = Likelihood(record, record.leaders, model.min_magnitude, model.completeness)
        (given_cascade_alpha,) = likelihood.given([model.cascade_alpha], model.b, model.floor > 0)
        return sample(given_cascade_alpha, self._prior(), size, rng, likelihood.steps.size)

    def futures(self, values: Floats, day: float, rng: np.random.Generator) -> Futures:
        """One for each row of parameters, as issued on ``day``."""
        model, record = self.model, self.record
        draws = Draws.of(values)
        sizes = self._sizes(draws.b)
        # A rupture that is longer than the radius has more aftershocks, but not in the circle.
        filling = max(rupture_magnitude(self._reach), record.largest) - model.min_magnitude
        as_mainshock = model.a_main + mean_over_median(self._own_scatter) - model.a_other

        def growth(excess: Floats) -> Floats:
            # A rounded magnitude is half a class below a simulated one, on average.
            rounded = np.minimum(excess - model.bin_width / 2, filling)
            # Of two slopes the higher counts, so that there is no jump at any size.
            power = np.maximum(model.cascade_alpha * rounded, as_mainshock + model.alpha * rounded)
            return np.exp(np.log(10) * power)

        unseen = day - record.end
        productivity = Productivity(draws, sizes, growth, self._own_scatter, unseen + STAGES[-1])
        sources = self._sources(draws, self._lasting_background(len(values), rng), day)
        return Futures(draws, sizes, productivity, sources, unseen, rng)

    def _prior(self) -> Normal:
        """Of the sequence's parameters, with a column of a_main for each of its leaders."""
        model, record = self.model, self.record
        excess = record.magnitudes[record.leaders] - model.min_magnitude
        shared = [*(getattr(model, name) for name in NAMES[:FLOOR]), np.log10(model.floor or 1e-30)]
        mean = np.append(shared, model.a_main + model.alpha * excess)
        mean[BACKGROUND] += np.log10(record.background(self._typical_rate))
        # The line of a_main against magnitude is itself uncertain, most of all at its ends.
        level, both, slope = model.line_covariance
        variance = self._own_scatter**2 + level + 2 * both * excess + slope * excess**2
        # Without a floor, its spread makes no difference.
        shared_spreads = [model.spreads.get(name, 0.1) for name in NAMES[:MAIN]]
        axes = np.diag(np.append(shared_spreads, np.sqrt(variance)))
        axes[MAIN:, OTHER] = model.one_law * model.spreads["a_other"]
        return Normal(mean, axes)

    def _sources(self, draws: Draws, lasting: Floats, day: float) -> Shocks:
        """What triggers the first generation after ``day``: the record, and the background."""
        model, record = self.model, self.record
        growth = 10 ** (model.cascade_alpha * (record.magnitudes - model.min_magnitude))
        days = record.days - day
        others = np.setdiff1d(np.arange(record.first_recent, days.size), record.leaders)
        # Shocks within a factor of 1.4 in age merge. Their mean age gives the rate to about 1%.
        _, group = np.unique(np.floor(3 * np.log(1e-5 - days[others])), return_inverse=True)
        weights = growth[others] + np.median(draws.floor / draws.other)
        merged_days = np.bincount(group, weights * days[others]) / np.bincount(group, weights)
        of_law = np.outer(draws.other, np.bincount(group, growth[others]))
        of_floor = np.outer(draws.floor, np.bincount(group))
        # A mainshock below the threshold is no sign of activity above it.
        counted = at_or_above(record.magnitudes[record.leaders], model.min_magnitude)
        of_leaders = draws.main + np.outer(draws.floor, counted)
        age = max(record.end, _SWARM_DAYS)
        passing = age * np.maximum(draws.background - lasting, 0)
        strengths = np.column_stack([of_law + of_floor, of_leaders, passing, lasting])
        starts = np.concatenate([merged_days, days[record.leaders], [record.end - day - age, -day]])
        p = np.tile(draws.p[:, None], starts.size)
        # The passing background decays as 1/t, and the lasting one not at all.
        p[:, -2:] = 1, 0
        run = np.repeat(np.arange(draws.p.size), starts.size)
        return Shocks.uncounted(run, np.tile(starts, draws.p.size), strengths.ravel(), p.ravel())

    def _lasting_background(self, runs: int, rng: np.random.Generator) -> Floats:
        """By run, the least shocks per day. A fit to a first month finds too few for a year.

        It is half the rate of the year before, drawn towards the region's typical rate, and very
        uncertain, because another cluster may begin. The forecast trial chose these numbers.
        """
        record, typical = self.record, self._typical_rate
        usual = record.background(typical) ** 0.7 * typical**0.3
        # Since the mainshock there cannot have been much more background than there were shocks.
        most = (record.days.size - record.main + 2) / max(record.end, 1e-9)
        return np.minimum(usual * 10 ** rng.normal(-0.3, 0.6, runs), most)

    def _sizes(self, own_b: Floats) -> Sizes:
        model, record, lowest = self.model, self.record, self.model.min_magnitude
        most = max(model.max_magnitude, record.largest + HEADROOM, lowest + HEADROOM)
        ranked = np.sort(record.magnitudes[record.main :])
        well_sampled = ranked[-_OWN_B_SHOCKS] if ranked.size >= _OWN_B_SHOCKS else -np.inf
        knee = max(well_sampled, lowest)
        return Sizes(own_b, model.recorded_b, knee - lowest, most - lowest)

    @property
    def _reach(self) -> float:
        return self.record.radius or float(aftershock_radius(self.record.mainshock_magnitude))

    @property
    def _own_scatter(self) -> float:
        """Of a shock's productivity, apart from what it shares with its sequence."""
        shared = self.model.one_law * self.model.spreads["a_other"]
        return max(self.model.spreads["a_main"] ** 2 - shared**2, 1e-8) ** 0.5

    @property
    def _typical_rate(self) -> float:
        """The shocks per day within the radius, in a typical quiet year of the region."""
        return self.model.background_density * np.pi * self._reach**2
