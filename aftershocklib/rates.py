"""The paper's closed formulas for rates, counts and productivities.

Equation numbers are those of Gasperini & Lolli (2006). Arguments broadcast.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from .errors import AftershockError
from .internal.checks import Floats, finite, non_negative, numbers, positive, window
from .internal.kernel import omori_area

#: The paper's α/b, eq. (14).
ALPHA_RATIO = 0.65
#: The paper's T in eqs. (16) and (17): three years, in days.
HORIZON = 1096.0


def omori_integral(start: ArrayLike, end: ArrayLike, p: ArrayLike, c: ArrayLike) -> Floats:
    """Eq. (5): the integral of (t + c)^−p over a window, accurate near p = 1.

    Parameters
    ----------
    start, end : float or array
        The window, in days after the mainshock. ``end`` may be infinite.
    p : float or array
        The decay exponent.
    c : float or array
        The time shift, in days.

    Returns
    -------
    float or array
        The expected count if K is 1. It is infinite for p ≤ 1 and an infinite ``end``.

    Examples
    --------
    The share of a year's aftershocks that come in the first day:

    >>> import aftershocklib as al
    >>> day = al.omori_integral(0, 1, p=1.1, c=0.05)
    >>> year = al.omori_integral(0, 365, p=1.1, c=0.05)
    >>> print(f"{day / year:.0%}")
    45%
    """
    start, end = window(start, end)
    p, c = finite("p", p), positive("c", c)
    with np.errstate(invalid="ignore", divide="ignore"):
        to_infinity = np.where(p > 1, (start + c) ** (1 - p) / (p - 1), np.inf)
        return np.where(np.isinf(end), to_infinity, omori_area(start, end, p, c))[()]


def amplitude(
    mainshock_magnitude: ArrayLike,
    min_magnitude: ArrayLike,
    *,
    a: ArrayLike,
    b: ArrayLike,
    alpha: ArrayLike | None = None,
) -> Floats:
    """K of eq. (2): the numerator of eq. (1) or, given ``alpha``, of eq. (13) with a1 as ``a``.

    Parameters
    ----------
    mainshock_magnitude : float or array
        Mm, the magnitude of the mainshock.
    min_magnitude : float or array
        Mmin, the smallest magnitude that counts.
    a : float or array
        The productivity, in base 10: the a of eq. (1) or, given ``alpha``, the a1 of eq. (13).
    b : float or array
        The b-value.
    alpha : float or array, optional
        α, the growth with the mainshock's magnitude, in base 10. By default it is ``b``.

    Returns
    -------
    float or array
        K, the shocks per day when t + c is one day.

    Examples
    --------
    >>> import aftershocklib as al
    >>> print(al.rates.amplitude(6, 3, a=-2, b=1).round(1))
    10.0
    """
    b = positive("b", b)
    growth = b if alpha is None else finite("alpha", alpha)
    return 10 ** (
        finite("a", a)
        + growth * finite("mainshock_magnitude", mainshock_magnitude)
        - b * finite("min_magnitude", min_magnitude)
    )


def rate(
    days: ArrayLike,
    mainshock_magnitude: ArrayLike,
    min_magnitude: ArrayLike,
    *,
    a: ArrayLike,
    b: ArrayLike,
    p: ArrayLike,
    c: ArrayLike,
    alpha: ArrayLike | None = None,
    horizon: float | None = None,
) -> Floats:
    """Aftershocks per day at or above ``min_magnitude``, by any of the four rate equations.

    ========  =====  =========  ===========
    Equation  ``a``  ``alpha``  ``horizon``
    ========  =====  =========  ===========
    (1)       a      None       None
    (8)       a0     None       inf, or T
    (13)      a1     α          None
    (17)      a2     α          T
    ========  =====  =========  ===========

    Parameters
    ----------
    days : float or array
        The time after the mainshock, in days.
    mainshock_magnitude : float or array
        Mm, the magnitude of the mainshock.
    min_magnitude : float or array
        Mmin, the smallest magnitude that counts.
    a, alpha, horizon : float
        The productivity, its growth with the mainshock, and T in days, as in the table.
    b, p, c : float or array
        The b-value, the decay exponent, and the time shift in days.

    Returns
    -------
    float or array
        Shocks per day.

    Examples
    --------
    >>> import aftershocklib as al
    >>> rates = al.rates.rate([1, 10], 6, 3, a=-2, b=1, p=1.1, c=0.05)
    >>> print(rates.round(2))
    [9.48 0.79]
    """
    decay = (non_negative("days", days) + positive("c", c)) ** -finite("p", p)
    if horizon is not None:
        decay = decay / _normalisation(horizon, p, c)
    return amplitude(mainshock_magnitude, min_magnitude, a=a, b=b, alpha=alpha) * decay


def total_count(
    n: ArrayLike, start: ArrayLike, end: ArrayLike, p: ArrayLike, c: ArrayLike
) -> Floats:
    """Eq. (6): the count over all time, given the count in a window.

    Parameters
    ----------
    n : int or array
        The number of shocks in the window.
    start, end : float or array
        The window, in days after the mainshock.
    p, c : float or array
        The decay exponent, and the time shift in days.

    Returns
    -------
    float or array
        The number of shocks from day 0 on. It is infinite for p ≤ 1.

    Examples
    --------
    >>> import aftershocklib as al
    >>> total = al.rates.total_count(100, start=0, end=7, p=1.2, c=0.05)
    >>> print(round(total))
    159
    """
    return positive("n", n) * omori_integral(0, np.inf, p, c) / _observed_integral(start, end, p, c)


def productivity_a(
    n: ArrayLike,
    mainshock_magnitude: ArrayLike,
    min_magnitude: ArrayLike,
    start: ArrayLike,
    end: ArrayLike,
    *,
    b: ArrayLike,
    p: ArrayLike,
    c: ArrayLike,
) -> Floats:
    """Eq. (4): the a at which eq. (1) expects ``n`` shocks from ``start`` to ``end``.

    Parameters
    ----------
    n : int or array
        The number of shocks in the window.
    mainshock_magnitude : float or array
        Mm, the magnitude of the mainshock.
    min_magnitude : float or array
        Mmin, the smallest magnitude that counts.
    start, end : float or array
        The window, in days after the mainshock.
    b, p, c : float or array
        The b-value, the decay exponent, and the time shift in days.

    Returns
    -------
    float or array
        a, a logarithm to base 10.

    Examples
    --------
    >>> import aftershocklib as al
    >>> a = al.rates.productivity_a(100, 6, 3, 0, 7, b=1, p=1.1, c=0.05)
    >>> print(f"{a:.2f}")
    -1.72
    """
    scale = amplitude(mainshock_magnitude, min_magnitude, a=0, b=b)
    return np.log10(positive("n", n) / (scale * _observed_integral(start, end, p, c)))


def productivity_a0(a: ArrayLike, p: ArrayLike, c: ArrayLike, horizon: float = HORIZON) -> Floats:
    """Eqs. (7) and (16): a with the normalisation of the decay up to ``horizon`` taken out.

    Parameters
    ----------
    a : float or array
        The productivity of eq. (1), in base 10.
    p, c : float or array
        The decay exponent, and the time shift in days.
    horizon : float
        The T of eq. (16), in days. The default is three years.

    Returns
    -------
    float or array
        a0, a logarithm to base 10.

    Examples
    --------
    >>> import aftershocklib as al
    >>> a0 = al.rates.productivity_a0(a=-1.8, p=1.1, c=0.05)
    >>> print(f"{a0:.2f}")
    -0.87
    """
    return finite("a", a) + np.log10(_normalisation(horizon, p, c))


def productivity_a1(
    a: ArrayLike, b: ArrayLike, mainshock_magnitude: ArrayLike, alpha_ratio: float = ALPHA_RATIO
) -> Floats:
    """Eq. (14): the a1 that gives a sequence the same rate when α = ``alpha_ratio`` × b.

    Parameters
    ----------
    a : float or array
        The productivity of eq. (1), in base 10.
    b : float or array
        The b-value.
    mainshock_magnitude : float or array
        Mm, the magnitude of the mainshock.
    alpha_ratio : float
        α/b. The default is the paper's.

    Returns
    -------
    float or array
        a1, a logarithm to base 10.

    Examples
    --------
    >>> import aftershocklib as al
    >>> a1 = al.rates.productivity_a1(a=-1.8, b=1, mainshock_magnitude=6)
    >>> print(f"{a1:.2f}")
    0.30
    """
    share = (1 - finite("alpha_ratio", alpha_ratio)) * positive("b", b)
    return finite("a", a) + share * finite("mainshock_magnitude", mainshock_magnitude)


def productivity_a2(
    a: ArrayLike,
    b: ArrayLike,
    mainshock_magnitude: ArrayLike,
    p: ArrayLike,
    c: ArrayLike,
    alpha_ratio: float = ALPHA_RATIO,
    horizon: float = HORIZON,
) -> Floats:
    """Eqs. (14) and (16) together: a1 with the normalisation of the decay taken out.

    Parameters
    ----------
    a : float or array
        The productivity of eq. (1), in base 10.
    b : float or array
        The b-value.
    mainshock_magnitude : float or array
        Mm, the magnitude of the mainshock.
    p, c : float or array
        The decay exponent, and the time shift in days.
    alpha_ratio : float
        α/b. The default is the paper's.
    horizon : float
        The T of eq. (16), in days. The default is three years.

    Returns
    -------
    float or array
        a2, a logarithm to base 10.

    Examples
    --------
    >>> import aftershocklib as al
    >>> a2 = al.rates.productivity_a2(-1.8, 1, 6, p=1.1, c=0.05)
    >>> print(f"{a2:.2f}")
    1.23
    """
    return productivity_a0(productivity_a1(a, b, mainshock_magnitude, alpha_ratio), p, c, horizon)


def log_likelihood(
    days: ArrayLike,
    mainshock_magnitude: float,
    min_magnitude: float,
    start: float,
    end: float,
    *,
    a: float,
    b: float,
    p: float,
    c: float,
    alpha: float | None = None,
) -> float:
    """Eq. (18) or, given ``alpha``, eq. (19): how well a rate accounts for the times of shocks.

    Parameters
    ----------
    days : array
        The shocks' times, in days after the mainshock. Those outside the window are left out.
    mainshock_magnitude : float
        Mm, the magnitude of the mainshock.
    min_magnitude : float
        Mmin, the smallest magnitude that counts.
    start, end : float
        The window, in days after the mainshock.
    a : float
        The productivity, in base 10: the a of eq. (1) or, given ``alpha``, the a1 of eq. (13).
    b, p, c : float
        The b-value, the decay exponent, and the time shift in days.
    alpha : float, optional
        α, the growth with the mainshock's magnitude, in base 10. By default it is ``b``.

    Returns
    -------
    float
        A natural logarithm. Higher is better.

    Examples
    --------
    Four shocks in a week suit the lower of these two productivities:

    >>> import aftershocklib as al
    >>> days = [0.1, 0.3, 1.2, 5.0]
    >>> for a in (-2, -1):
    ...     score = al.rates.log_likelihood(days, 5, 3, 0, 7, a=a, b=1, p=1.1, c=0.05)
    ...     print(f"a = {a}: {score:.1f}")
    a = -2: -4.1
    a = -1: -42.2
    """
    days = finite("days", days)
    inside = days[(days > 0) & (days >= start) & (days <= end)]
    K = amplitude(mainshock_magnitude, min_magnitude, a=a, b=b, alpha=alpha)
    expected = K * omori_integral(start, end, p, c)
    return float(inside.size * np.log(K) - p * np.log(inside + c).sum() - expected)


def log_likelihood_ratio(
    n: ArrayLike,
    mainshock_magnitude: ArrayLike,
    min_magnitude: ArrayLike,
    start: ArrayLike,
    end: ArrayLike,
    *,
    a: ArrayLike,
    a1: ArrayLike,
    alpha: ArrayLike,
    b: ArrayLike,
    p: ArrayLike,
    c: ArrayLike,
) -> Floats:
    """Eq. (20): eq. (18) minus eq. (19). The times cancel, so it needs only the count.

    Parameters
    ----------
    n : int or array
        The number of shocks in the window.
    mainshock_magnitude : float or array
        Mm, the magnitude of the mainshock.
    min_magnitude : float or array
        Mmin, the smallest magnitude that counts.
    start, end : float or array
        The window, in days after the mainshock.
    a : float or array
        The productivity of the original formula, eq. (1), in base 10.
    a1, alpha : float or array
        The productivity of the modified formula, eq. (13), and its growth with the mainshock.
    b, p, c : float or array
        The b-value, the decay exponent, and the time shift in days.

    Returns
    -------
    float or array
        A natural logarithm. Negative values favour the modified formula.

    Examples
    --------
    After M 6, 30 shocks favour the modified formula, and 90 the original:

    >>> import aftershocklib as al
    >>> model = {"a": -1.8, "a1": -0.2, "alpha": 0.65, "b": 1, "p": 1, "c": 0.1}
    >>> ratios = al.rates.log_likelihood_ratio([30, 90], 6, 3, 0, 30, **model)
    >>> print(ratios.round(1))
    [-27.3  41.8]
    """
    original = amplitude(mainshock_magnitude, min_magnitude, a=a, b=b)
    modified = amplitude(mainshock_magnitude, min_magnitude, a=a1, b=b, alpha=alpha)
    integral = omori_integral(start, end, p, c)
    return non_negative("n", n) * np.log(original / modified) - (original - modified) * integral


def branching_ratio(
    min_magnitude: float,
    max_magnitude: float,
    horizon: float,
    *,
    a1: float,
    alpha: float,
    b: float,
    p: float,
    c: float,
) -> float:
    """The mean number of direct aftershocks per shock in eq. (21).

    Parameters
    ----------
    min_magnitude, max_magnitude : float
        The range of the shocks' magnitudes. The upper end may be infinite.
    horizon : float
        The days for which each shock triggers. It may be infinite.
    a1, alpha : float
        The productivity, and its growth with the triggering shock's magnitude, in base 10.
    b, p, c : float
        The b-value, the decay exponent, and the time shift in days.

    Returns
    -------
    float
        From 1 up, a cascade need never end.

    Examples
    --------
    >>> import aftershocklib as al
    >>> model = {"a1": -1.0, "alpha": 0.8, "b": 1, "p": 1.1, "c": 0.02}
    >>> ratio = al.rates.branching_ratio(3, 7, horizon=365, **model)
    >>> print(f"{ratio:.2f}")
    0.98
    """
    span = np.log(10) * (numbers("max_magnitude", max_magnitude) - min_magnitude)
    if span <= 0:
        raise AftershockError(f"max_magnitude must be above the threshold {min_magnitude:g}")
    if np.isinf(span):
        mean_strength = b / (b - alpha) if alpha < b else np.inf
    else:
        mean_strength = exprel((alpha - b) * span) / exprel(-b * span)
    K = amplitude(min_magnitude, min_magnitude, a=a1, b=b, alpha=alpha)
    return float(K * mean_strength * omori_integral(0, horizon, p, c))


def _observed_integral(start: ArrayLike, end: ArrayLike, p: ArrayLike, c: ArrayLike) -> Floats:
    start, end = window(start, end)
    positive("the window's length", end - start)
    return omori_integral(start, end, p, c)


def _normalisation(horizon: float, p: ArrayLike, c: ArrayLike) -> Floats:
    if horizon != np.inf:
        positive("horizon", horizon)
    integral = omori_integral(0, horizon, p, c)
    if np.isinf(integral).any():
        raise AftershockError("the total count diverges for p ≤ 1: give a finite horizon")
    return integral
