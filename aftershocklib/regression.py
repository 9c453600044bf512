"""Correlations between the fitted parameters of many sequences.

A table of sequences has a row per sequence and the columns of the paper's Appendix A:
``mainshock_magnitude``, ``min_magnitude``, ``p``, ``c``, ``b`` and ``a``.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from . import rates
from .errors import AftershockError
from .internal.checks import Floats, finite, fraction, has_columns, numbers, one_of, positive, whole
from .internal.results import Readable
from .rates import ALPHA_RATIO, HORIZON

#: A correlation counts as significant below this level, as in the paper.
SIGNIFICANCE_LEVEL = 0.05


@dataclass(frozen=True)
class Correlation(Readable):
    """The least-squares line of ``y`` on ``x`` and the two-sided t test of eq. (12)."""

    y: str
    x: str
    slope: float
    slope_se: float
    intercept: float
    intercept_se: float
    r: float
    t: float
    df: int
    significance: float

    @property
    def correlation(self) -> str:
        """``"positive"`` or ``"negative"`` if significant at 5%, and otherwise empty."""
        if self.significance >= SIGNIFICANCE_LEVEL:
            return ""
        return "positive" if self.r > 0 else "negative"

    def slope_interval(self, level: float = 0.95) -> tuple[float, float]:
        """The confidence interval of the slope.

        Parameters
        ----------
        level : float
            The confidence, between 0 and 1.

        Returns
        -------
        low, high : float

        Examples
        --------
        >>> import aftershocklib as al
        >>> line = al.correlate(al.paper.sequences(), "a", "b*Mm")
        >>> low, high = line.slope_interval()
        >>> print(f"{low:.2f} to {high:.2f}")
        -0.39 to -0.21
        """
        half = float(special.stdtrit(self.df, (1 + fraction("level", level)) / 2)) * self.slope_se
        return self.slope - half, self.slope + half

    def __str__(self) -> str:
        level = "< 0.001" if self.significance < 0.001 else f"= {self.significance:.3f}"
        return (
            f"{self.y} on {self.x}: slope {self.slope:z.3f} ± {self.slope_se:.3f}, "
            f"intercept {self.intercept:z.3f} ± {self.intercept_se:.3f}\n"
            f"r = {self.r:z.2f}, t = {self.t:.2f} on {self.df} d.f., s.l. {level}"
        )


def variable(
    table: pd.DataFrame, name: str, alpha_ratio: float = ALPHA_RATIO, horizon: float = HORIZON
) -> Floats:
    """A column of a table of sequences, or a quantity that the paper derives from its columns.

    Parameters
    ----------
    table : DataFrame
        A row per sequence, with the columns of the paper's Appendix A.
    name : str
        A column, or ``a0``, ``a1``, ``a2``, ``Mm``, ``Mmin``, ``b*Mm``, ``b*Mmin``, ``alpha*Mm``
        or ``log10(c)``.
    alpha_ratio : float
        α/b. The default is the paper's.
    horizon : float
        The T of eq. (16), in days. The default is three years.

    Returns
    -------
    array
        A value for each sequence.

    Examples
    --------
    >>> import aftershocklib as al
    >>> italy = al.paper.sequences("Italy")
    >>> print(al.variable(italy, "a1").mean().round(2))
    -0.12
    """

    def column(label: str) -> Floats:
        has_columns("the table of sequences", table, [label])
        return finite(f"column {label}", table[label])

    def a1() -> Floats:
        return rates.productivity_a1(column("a"), column("b"), derived["Mm"](), alpha_ratio)

    derived = {
        "Mm": lambda: column("mainshock_magnitude"),
        "Mmin": lambda: column("min_magnitude"),
        "b*Mm": lambda: column("b") * column("mainshock_magnitude"),
        "b*Mmin": lambda: column("b") * column("min_magnitude"),
        "alpha*Mm": lambda: alpha_ratio * column("b") * column("mainshock_magnitude"),
        "log10(c)": lambda: np.log10(positive("column c", column("c"))),
        "a0": lambda: rates.productivity_a0(column("a"), column("p"), column("c"), horizon),
        "a1": a1,
        "a2": lambda: rates.productivity_a0(a1(), column("p"), column("c"), horizon),
    }
    if name in table:
        return column(name)
    one_of("variable", name, [*derived, *table])
    return derived[name]()


def t_test(r: ArrayLike, n: int) -> tuple[Floats, Floats]:
    """Eq. (12): whether a correlation is more than chance would give.

    Parameters
    ----------
    r : float or array
        The correlation coefficient.
    n : int
        The number of pairs.

    Returns
    -------
    t, significance : float or array
        The statistic, without its sign, and its two-sided significance level.

    Examples
    --------
    >>> import aftershocklib as al
    >>> t, significance = al.t_test(r=-0.45, n=30)
    >>> print(f"t = {t:.2f}, significance {significance:.3f}")
    t = 2.67, significance 0.013
    """
    r = numbers("r", r)
    df = whole("n", n, least=3) - 2
    if (np.abs(r) > 1).any():
        raise AftershockError("r must lie between -1 and 1")
    t = _t(r, n)
    return t, 2 * special.stdtr(df, -t)


def correlate(
    table: pd.DataFrame,
    y: str,
    x: str,
    alpha_ratio: float = ALPHA_RATIO,
    horizon: float = HORIZON,
) -> Correlation:
    """Regress ``y`` on ``x``, as in a row of the paper's Table 1, 4 or 5.

    Parameters
    ----------
    table : DataFrame
        A row per sequence, with the columns of the paper's Appendix A.
    y, x : str
        Two names that :func:`~aftershocklib.variable` knows.
    alpha_ratio : float
        α/b. The default is the paper's.
    horizon : float
        The T of eq. (16), in days. The default is three years.

    Returns
    -------
    Correlation

    Examples
    --------
    >>> import aftershocklib as al
    >>> print(al.correlate(al.paper.sequences(), "a", "b*Mm"))
    a on b*Mm: slope -0.301 ± 0.046, intercept -0.222 ± 0.251
    r = -0.53, t = 6.47 on 109 d.f., s.l. < 0.001
    """
    from statsmodels.regression.linear_model import OLS

    ys, xs = _pair(table, y, x, alpha_ratio, horizon)
    fit = OLS(ys, np.column_stack([np.ones_like(xs), xs]), hasconst=True).fit()
    intercept, slope = fit.params.tolist()
    intercept_se, slope_se = fit.bse.tolist()
    r = float(np.clip(slope * xs.std() / ys.std(), -1, 1))
    t, significance = map(float, t_test(r, xs.size))
    return Correlation(
        y, x, slope, slope_se, intercept, intercept_se, r, t, xs.size - 2, significance
    )


def bootstrap(
    table: pd.DataFrame,
    y: str,
    x: str,
    samples: int = 5000,
    seed: int = 0,
    alpha_ratio: float = ALPHA_RATIO,
    horizon: float = HORIZON,
) -> pd.DataFrame:
    """Regress ``y`` on ``x`` in resamplings of the sequences, as in the paper's Table 2.

    Parameters
    ----------
    table : DataFrame
        A row per sequence, with the columns of the paper's Appendix A.
    y, x : str
        Two names that :func:`~aftershocklib.variable` knows.
    samples : int
        The number of resamplings.
    seed : int
        The same seed gives the same result.
    alpha_ratio : float
        α/b. The default is the paper's.
    horizon : float
        The T of eq. (16), in days. The default is three years.

    Returns
    -------
    DataFrame
        The ``slope``, ``intercept``, ``r`` and ``t`` of each resampling. One in which ``x`` or
        ``y`` is constant has no line and is left out.

    Examples
    --------
    >>> import aftershocklib as al
    >>> slopes = al.bootstrap(al.paper.sequences(), "a", "b*Mm")["slope"]
    >>> print(f"{slopes.mean():.2f} ± {slopes.std():.2f}")
    -0.30 ± 0.05
    """
    ys, xs = _pair(table, y, x, alpha_ratio, horizon)
    picks = np.random.default_rng(seed).integers(xs.size, size=(whole("samples", samples), xs.size))
    # Centring first keeps the sums of squares from cancelling.
    u, v = xs - xs.mean(), ys - ys.mean()
    us, vs = u[picks], v[picks]
    u_mean, v_mean = us.mean(axis=1), vs.mean(axis=1)
    uu = np.vecdot(us, us) / u.size - u_mean**2
    vv = np.vecdot(vs, vs) / u.size - v_mean**2
    uv = np.vecdot(us, vs) / u.size - u_mean * v_mean
    varies = (uu > 1e-12 * u.var()) & (vv > 1e-12 * v.var())
    slope = uv[varies] / uu[varies]
    r = np.clip(uv[varies] / np.sqrt(uu[varies] * vv[varies]), -1, 1)
    intercept = ys.mean() + v_mean[varies] - slope * (xs.mean() + u_mean[varies])
    return pd.DataFrame({"slope": slope, "intercept": intercept, "r": r, "t": _t(r, u.size)})


def _t(r: Floats, n: int) -> Floats:
    with np.errstate(divide="ignore"):
        return np.sqrt(r**2 * (n - 2) / (1 - r**2))


def _pair(
    table: pd.DataFrame, y: str, x: str, alpha_ratio: float, horizon: float
) -> tuple[Floats, Floats]:
    ys, xs = (variable(table, name, alpha_ratio, horizon) for name in (y, x))
    if xs.size < 3:
        raise AftershockError(f"a regression needs at least 3 sequences, not {xs.size}")
    for name, values in ((y, ys), (x, xs)):
        if np.ptp(values) == 0:
            raise AftershockError(
                f"{name} is the same for every sequence, so it has no correlation"
            )
    return ys, xs
