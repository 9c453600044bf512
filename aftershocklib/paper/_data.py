"""The paper's appendix and tables, as printed."""

from functools import cache

import pandas as pd

from ..errors import AftershockError
from ..internal.checks import one_of
from ..internal.resources import DATA
from ..magnitudes import MOMENT_CONSTANT, MW_PER_ML, mw_to_ml

FOLDER = DATA / "paper"
REGIONS = ("Italy", "New Zealand", "California")
ALL_REGIONS = "+".join(REGIONS)
_CONVERTED = "New Zealand (Ml)"
_ALIASES = {"Joint": ALL_REGIONS, "Joint (Ml)": f"Italy+{_CONVERTED}+California"}


def printed(number: int, as_text: bool = False) -> pd.DataFrame:
    """One of the paper's tables, as published.

    Parameters
    ----------
    number : int
        From 1 to 8.
    as_text : bool
        Whether to keep every cell's digits exactly as printed.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> import aftershocklib as al
    >>> al.show(al.paper.printed(7)[["average", "b", "alpha"]], digits=3)
               average     b alpha
    arithmetic average 0.994 0.646
      weighted average 0.963 0.626
                median 0.955 0.621
    """
    one_of("table", number, range(1, 9))
    path = FOLDER / f"table{int(number)}.csv"
    if as_text:
        return pd.read_csv(path, dtype=str, keep_default_na=False)
    table = pd.read_csv(path)
    return table.fillna({"correlation": ""}) if "correlation" in table else table


def sequences(dataset: str = ALL_REGIONS, moment_constant: float = MOMENT_CONSTANT) -> pd.DataFrame:
    """The rows of Appendix A in one of the paper's data sets.

    Parameters
    ----------
    dataset : str
        As the tables name it. Join regions with ``+``, write ``New Zealand (Ml)`` for its
        magnitudes and b-values converted by eq. (15), and end with ``M>=6.0`` to keep strong
        mainshocks only.
    moment_constant : float
        The constant in log10 M0 = 1.5 Mw + constant, with M0 in dyne cm.

    Returns
    -------
    DataFrame
        A table of sequences, with their ``region``. ``c`` is in days.

    Examples
    --------
    >>> import aftershocklib as al
    >>> len(al.paper.sequences("Italy+New Zealand"))
    47
    """
    return select(_appendix(), dataset, moment_constant)


@cache
def _appendix() -> pd.DataFrame:
    files = {name: f"appendix_{name.lower().replace(' ', '_')}.csv" for name in REGIONS}
    parts = [pd.read_csv(FOLDER / file).assign(region=name) for name, file in files.items()]
    return pd.concat(parts, ignore_index=True)


def calibration_sequences() -> pd.DataFrame:
    """The Italian sequences of 1981 to 1996, B17 to A30, whose averages are Table 7.

    Returns
    -------
    DataFrame
        With the columns of :func:`sequences`.

    Examples
    --------
    >>> import aftershocklib as al
    >>> print(al.paper.calibration_sequences()["p"].mean().round(2))
    0.99
    """
    return sequences("Italy").set_index("sequence").loc["B17":"A30"].reset_index()


def select(table: pd.DataFrame, dataset: str, moment_constant: float) -> pd.DataFrame:
    """The rows of ``table`` that belong to one of the paper's data sets."""
    names, limited, limit = dataset.partition(" M>=")
    regions = [name.strip() for name in _ALIASES.get(names, names).split("+")]
    for name in regions:
        one_of("data set", name, [*REGIONS, _CONVERTED])
    rows = table[table["region"].isin([name.removesuffix(" (Ml)") for name in regions])].copy()
    if _CONVERTED in regions:
        in_mw = rows["region"] == "New Zealand"
        for column in ("mainshock_magnitude", "min_magnitude"):
            rows[column] = rows[column].mask(in_mw, mw_to_ml(rows[column], moment_constant))
        # b·(Mm − Mmin) is the same on both scales, and so therefore is a.
        rows["b"] = rows["b"].mask(in_mw, rows["b"] * MW_PER_ML)
    if limited:
        if not limit.replace(".", "", 1).strip().isdecimal():
            raise AftershockError(f"the data set {dataset!r} must end with a magnitude")
        rows = rows[rows["mainshock_magnitude"] >= float(limit)]
    return rows.reset_index(drop=True)
