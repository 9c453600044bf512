"""The regional model: what sequences have in common, and how much they differ."""

import warnings
from dataclasses import asdict, dataclass, field
from datetime import datetime
from pathlib import Path

import numpy as np
import pandas as pd

from ..clustering import aftershock_radius
from ..completeness import Completeness
from ..errors import AftershockError, AftershockWarning
from ..internal.checks import Floats, finite, non_negative, one_of, positive, whole
from ..internal.results import Readable
from ..magnitudes import infer_bin_width
from ..sequence import Sequence
from . import _storage
from ._felt import given_count
from ._forecast import RegionalForecast
from ._history import History
from ._likelihood import Likelihood
from ._observation import day_of_issue, observe, safe_threshold
from ._outlook import Outlook
from ._parameters import FLOOR, NAMES, OTHER, Draws
from ._places import Places
from ._posterior import sample

_RUNS = 4000


@dataclass(frozen=True, kw_only=True)
class RegionalModel(Readable):
    """A region's sequences as ETAS cascades, each with parameters of its own.

    In its first day, a mainshock of magnitude M directly triggers
    10^(``a_main`` + ``alpha`` (M − ``min_magnitude``)) shocks above the threshold, and any other
    shock 10^(``a_other`` + ``cascade_alpha`` (M − ``min_magnitude``)). With ``one_law`` these are
    the same law: the slopes are equal, and the first is its median where the second is its mean.
    Every shock adds ``floor`` more, whatever its size. The background is 10^``log_background``
    times the rate of the year before.

    ``a_main``, ``a_other``, ``p``, ``log_c``, ``b``, ``log_background`` and the logarithm of
    ``floor`` are the means of normal distributions, and ``spreads`` has their standard deviations
    between sequences. ``b`` is not lowered by missed shocks. ``recorded_b`` is, and so it is the
    one that says how many large shocks go with the small ones that a network records. Forecasts
    of large shocks use it.

    ``mean_alpha`` and ``median_alpha`` are the slopes of the mean and of the median mainshock,
    when their scatter is let change with magnitude. Forecasts do not use them.

    ``background_density`` is a typical number of shocks per day and km², and ``line_covariance``
    holds the variance of ``a_main``, its covariance with ``alpha``, and the variance of ``alpha``.
    ``places`` sizes the kernels of a forecast's map. Without it, a usual network's are taken.
    """

    a_main: float
    alpha: float
    a_other: float
    cascade_alpha: float
    b: float
    recorded_b: float
    p: float
    log_c: float
    log_background: float
    spreads: dict[str, float]
    min_magnitude: float
    max_magnitude: float
    bin_width: float
    completeness: Completeness
    background_density: float
    line_covariance: tuple[float, float, float]
    intervals: dict[str, tuple[float, float]] = field(repr=False)
    mainshocks: int
    mainshock_range: tuple[float, float]
    name: str = ""
    floor: float = 0.0
    one_law: bool = False
    mean_alpha: float | None = None
    median_alpha: float | None = None
    places: Places | None = None

    def __post_init__(self) -> None:
        checks = dict.fromkeys([*NAMES[:FLOOR], "a_main", "alpha", "cascade_alpha"], finite)
        checks |= {"min_magnitude": finite, "floor": non_negative}
        checks |= dict.fromkeys(["b", "recorded_b", "p"], positive)
        checks |= dict.fromkeys(["max_magnitude", "background_density"], positive)
        for name, check in (checks | {"bin_width": non_negative}).items():
            if isinstance(getattr(self, name), str) or check(name, getattr(self, name)).ndim:
                raise AftershockError(f"{name} must be one number")
        needed = [name for name in NAMES if name != "log_floor"]
        if not set(NAMES if self.floor else needed) <= set(self.spreads) <= set(NAMES):
            raise AftershockError(
                f"spreads must have exactly the keys {', '.join(needed)}, "
                "and log_floor if there is a floor"
            )
        positive("spreads", list(self.spreads.values()))
        if not isinstance(self.one_law, bool):
            raise AftershockError("one_law must be true or false")
        for name, size in (("line_covariance", 3), ("mainshock_range", 2)):
            if finite(name, getattr(self, name)).shape != (size,):
                raise AftershockError(f"{name} must be {size} numbers")
        level, both, slope = self.line_covariance
        if min(level, slope) < 0 or both**2 > level * slope:
            raise AftershockError("line_covariance is not a covariance")

    def interval(self, name: str) -> tuple[float, float]:
        """The 95% interval of ``"alpha"``, ``"cascade_alpha"``, ``"floor"`` or another mean.

        ``"alpha_ratio"``, ``"cascade_ratio"`` and ``"mean_ratio"`` are ``alpha``, ``cascade_alpha``
        and ``mean_alpha`` over b, and ``"alpha_gap"`` is ``alpha`` less ``cascade_alpha``.
        """
        one_of("parameter", name, self.intervals)
        return self.intervals[name]

    def forecast(
        self,
        catalog: pd.DataFrame | Sequence,
        mainshock: str | datetime | None = None,
        day: float | None = None,
        min_magnitude: float | None = None,
        radius: float | None = None,
        seed: int = 0,
        *,
        completeness: Completeness | None = None,
        runs: int = _RUNS,
    ) -> RegionalForecast:
        """The forecast issued ``day`` days after a mainshock (default: at the catalog's last row).

        The mainshock and ``radius`` are as for :func:`extract_sequence`. Later rows are ignored.
        The catalog is taken to be recorded up to ``day``, so silence is evidence, and earlier rows
        give the foreshocks and the background.

        It must be complete from ``min_magnitude``, apart from the blindness of ``completeness``
        (default: the model's, or a local network's if the threshold is M 4 or lower). By default
        a threshold is chosen that the rows so far support.
        """
        history, time, radius, elsewhere = observe(catalog, mainshock, day, radius)
        if min_magnitude is None:
            min_magnitude = safe_threshold(history, elsewhere, self.min_magnitude)
        min_magnitude = float(finite("min_magnitude", min_magnitude))
        if not -3 <= min_magnitude <= history.mainshock_magnitude + 3:
            raise AftershockError(
                f"a threshold of M {min_magnitude:g} does not suit an "
                f"M {history.mainshock_magnitude:.3g} mainshock: give another min_magnitude"
            )
        history = history.above(min_magnitude)
        # A handful of magnitudes can fall on tenths by chance.
        known = history.magnitudes.size >= 5
        bin_width = infer_bin_width(history.magnitudes, 0.9) if known else self.bin_width
        outlook = Outlook(self, history, min_magnitude, radius)
        blindness = completeness or outlook.model.completeness
        likelihood = Likelihood(history, history.leaders, min_magnitude, blindness)
        (given_cascade_alpha,) = likelihood.given(
            [self.cascade_alpha], outlook.model.b, self.floor > 0
        )
        rng = np.random.default_rng(seed)
        self._check_size(history.largest)
        runs = whole("runs", runs, least=100)
        values = sample(given_cascade_alpha, outlook.prior(), runs, rng, likelihood.steps.size)
        after = slice(history.main, None)
        seen = Sequence(
            history.days[after],
            history.magnitudes[after],
            min_magnitude,
            end=history.end,
            simulated=getattr(catalog, "simulated", False) is True,
        )
        return RegionalForecast(
            model_name=self.name,
            mainshock_magnitude=history.mainshock_magnitude,
            mainshock_time=time,
            day=history.end,
            radius=radius,
            min_magnitude=min_magnitude,
            largest_magnitude=history.largest,
            seen=seen,
            parameters=_as_table(values),
            _bin_width=bin_width,
            _futures=outlook.futures(values, bin_width, history.end, rng),
            _outlook=outlook,
            _catalog=catalog,
            _completeness=blindness,
        )

    def generic(
        self,
        mainshock_magnitude: float,
        day: float = 0.0,
        seed: int = 0,
        *,
        runs: int = _RUNS,
        felt: int | None = None,
    ) -> RegionalForecast:
        """The forecast without a catalog, issued ``day`` days after the mainshock.

        ``felt`` is the number of aftershocks of M 3 or more that a local network recorded up to
        ``day``, which must be within a year. None of them may be larger than the mainshock.
        Without it, nothing is known of the shocks before ``day``.
        """
        magnitude = float(finite("mainshock_magnitude", mainshock_magnitude))
        day = day_of_issue(day)
        radius = float(aftershock_radius(magnitude))
        history = History(np.zeros(1), np.array([magnitude]), np.full((1, 3), np.nan), 0, 0.0, 0.0)
        rng = np.random.default_rng(seed)
        self._check_size(magnitude)
        # The floor was measured well below the mainshocks, and a weaker one needs as much room.
        weaker = round(max(self.mainshock_range[0] - magnitude, 0), 6)
        outlook = Outlook(self, history, self.min_magnitude - weaker, radius)
        runs = whole("runs", runs, least=100)
        if felt is None or felt == day == 0:
            values = outlook.prior().at(rng.standard_normal((runs, len(NAMES))))
            futures = outlook.futures(values, self.bin_width, day, rng)
        else:
            values, futures = given_count(outlook, felt, day, runs, rng)
        return RegionalForecast(
            model_name=self.name,
            mainshock_magnitude=magnitude,
            mainshock_time=None,
            day=day,
            radius=radius,
            min_magnitude=outlook.min_magnitude,
            largest_magnitude=magnitude,
            seen=None,
            parameters=_as_table(values),
            _bin_width=self.bin_width,
            _futures=futures,
            _outlook=outlook,
        )

    def save(self, path: str | Path) -> None:
        """Write the model as JSON, which :func:`regional_etas` reads."""
        _storage.save(asdict(self), path)

    def __str__(self) -> str:
        def estimate(label: str, name: str) -> str:
            line = f"  {label:<20}{getattr(self, name):6.2f}"
            if name in self.intervals:
                line += " ({:.2f} to {:.2f})".format(*self.intervals[name])
            return line + (f", spread {self.spreads[name]:.2f}" if name in self.spreads else "")

        labels = {"alpha": "α of mainshocks", "cascade_alpha": "α′ of other shocks"}
        if self.one_law:
            labels = {"alpha": "α of every shock"}
        if self.mean_alpha is not None:
            labels |= {"median_alpha": "  median mainshock", "mean_alpha": "  mean mainshock"}
        names = ["b", "floor", "a_main", "a_other", "p", "log_c", "log_background"]
        labels |= {name: name for name in names if self.floor or name != "floor"}
        low, high = self.mainshock_range
        title = (
            f"{self.name or 'Regional model'}: {self.mainshocks} mainshocks of "
            f"M {low:.3g} to {high:.3g}, shocks of M ≥ {self.min_magnitude:g}"
        )
        return "\n".join([title, *(estimate(label, name) for name, label in labels.items())])

    def _check_size(self, magnitude: float) -> None:
        if not 0 < magnitude <= 10:
            raise AftershockError(
                f"a mainshock's magnitude must be from 0 to 10, not {magnitude:g}"
            )
        low, high = self.mainshock_range
        if not low - 0.05 <= magnitude <= high + 0.05:
            warnings.warn(
                f"{self.name or 'the model'} comes from mainshocks of M {low:.1f} to {high:.1f}, "
                f"so M {magnitude:.3g} is an extrapolation",
                AftershockWarning,
                stacklevel=3,
            )


def _as_table(values: Floats) -> pd.DataFrame:
    """The draws by name. ``first_day`` is what the largest shock triggers directly in a day."""
    draws = Draws.of(values)
    columns = {"first_day": 10 ** values[:, -1], "a_other": values[:, OTHER]}
    columns |= {"p": draws.p, "c": draws.c, "b": draws.b, "background": draws.background}
    columns["floor"] = (10 ** values[:, FLOOR]).round(12)
    return pd.DataFrame(columns)


def load_model(path: Path) -> RegionalModel:
    """A model that :meth:`RegionalModel.save` wrote."""
    return _storage.load(path, RegionalModel)
