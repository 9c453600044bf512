"""Tables 1 to 7, recomputed."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, partial

import numpy as np
import pandas as pd
from scipy import special

from .. import rates
from ..errors import AftershockError
from ..internal.checks import finite, has_columns, one_of
from ..magnitudes import MOMENT_CONSTANT
from ..rates import ALPHA_RATIO, HORIZON
from ..regression import bootstrap, correlate, variable
from . import _data
from ._data import REGIONS, printed

LR_COLUMNS = ["lr_mean", "lr_weighted", "lr_median"]
# The layout of a table is fixed, so its file is read once.
layout = cache(partial(printed, as_text=True))


@dataclass(frozen=True)
class Inputs:
    """All that the recomputed tables depend on."""

    alpha_ratio: float = ALPHA_RATIO
    horizon: float = HORIZON
    moment_constant: float = MOMENT_CONSTANT
    seed: int = 0
    sequences: pd.DataFrame = field(default_factory=_data.sequences)
    table6: pd.DataFrame = field(default_factory=partial(printed, 6))
    #: None takes the averages from ``sequences``.
    table7: pd.DataFrame | None = field(default_factory=partial(printed, 7))
    table8: pd.DataFrame = field(default_factory=partial(printed, 8))

    @property
    def is_papers(self) -> bool:
        """Whether the sequences can be split into the paper's data sets."""
        return "region" in self.sequences and set(self.sequences["region"]) == set(REGIONS)

    def datasets(self, number: int) -> dict[str, pd.DataFrame]:
        if self.is_papers:
            names = layout(number)["dataset"].unique()
            return {n: _data.select(self.sequences, n, self.moment_constant) for n in names}
        if "region" not in self.sequences:
            return {"All": self.sequences}
        regions = dict(list(self.sequences.groupby("region", sort=False, dropna=False)))
        return regions if len(regions) == 1 else {"All": self.sequences, **regions}


def table(
    number: int,
    alpha_ratio: float = ALPHA_RATIO,
    horizon: float = HORIZON,
    sequences: pd.DataFrame | None = None,
    *,
    moment_constant: float = MOMENT_CONSTANT,
    seed: int = 0,
) -> pd.DataFrame:
    """One of the paper's tables, recomputed.

    Table 6 starts from the printed Table 7, rescaled to ``alpha_ratio``, or from the averages of
    ``sequences`` if given. The weighted averages need errors that the paper does not print, so
    they are NaN when recomputed.

    Parameters
    ----------
    number : int
        From 1 to 7.
    alpha_ratio : float
        α/b. The default is the paper's.
    horizon : float
        The T of eq. (16), in days. The default is three years.
    sequences : DataFrame, optional
        A table to use in place of Appendix A. If its ``region`` column has the paper's three
        regions, the data sets are the paper's. Otherwise they are its own, if any, and ``All``.
    moment_constant : float
        The constant in log10 M0 = 1.5 Mw + constant, with M0 in dyne cm.
    seed : int
        That of Table 2's bootstrap.

    Returns
    -------
    DataFrame
        Unrounded, with the rows and columns of :func:`printed`.

    Examples
    --------
    >>> import aftershocklib as al
    >>> means = al.paper.table(3, alpha_ratio=0.8).set_index("dataset")
    >>> print(means.loc["Italy", "a1"].round(2))
    -0.85
    """
    if number == 8:
        raise AftershockError("Table 8 needs the authors' catalog; printed(8) gives its values")
    one_of("table", number, BUILDERS)
    finite("alpha_ratio", alpha_ratio)
    inputs = Inputs(alpha_ratio, horizon, moment_constant, seed)
    if sequences is not None:
        if len(sequences) < 3:
            raise AftershockError(f"the tables need at least 3 sequences, not {len(sequences)}")
        inputs = replace(inputs, sequences=sequences, table7=None)
    return BUILDERS[number](inputs)


def _correlations(number: int, inputs: Inputs) -> pd.DataFrame:
    # The audit repeats this many times, and arrays are much quicker to read than a DataFrame.
    datasets = {
        name: {column: values.to_numpy() for column, values in rows.items()}
        for name, rows in inputs.datasets(number).items()
    }
    keys = layout(number)[["y", "x", "dataset"]].to_numpy().tolist()
    if not inputs.is_papers:
        pairs = dict.fromkeys((y, x) for y, x, _ in keys)
        # A fixed c, as in California, has no correlations.
        keys = [
            (y, x, name)
            for y, x in pairs
            for name, rows in datasets.items()
            if np.ptp(variable(rows, x)) > 0
        ]
    records = []
    for y, x, name in keys:
        line = correlate(datasets[name], y, x, inputs.alpha_ratio, inputs.horizon)
        records.append({**vars(line), "dataset": name, "correlation": line.correlation})
    return pd.DataFrame(records, columns=layout(number).columns)


def _bootstrap(inputs: Inputs) -> pd.DataFrame:
    records = []
    for name, rows in inputs.datasets(2).items():
        line = correlate(rows, "a", "b*Mm")
        draws = bootstrap(rows, "a", "b*Mm", seed=inputs.seed)
        lines = draws[["slope", "intercept"]].to_numpy()
        low, middle, high = np.quantile(lines, [0.16, 0.5, 0.84], axis=0)
        methods = {
            "Lin reg": (vars(line), (line.slope_se, line.intercept_se)),
            "Boot mean": (draws.mean().to_dict(), lines.std(axis=0, ddof=1)),
            "Boot median": (draws.median().to_dict(), middle - low),
            "Boot median, second line": ({}, high - middle),
        }
        for method, (values, (slope, intercept)) in methods.items():
            record = {**values, "slope_uncertainty": slope, "intercept_uncertainty": intercept}
            if values:
                record |= {"df": line.df, "significance": 2 * special.stdtr(line.df, -values["t"])}
            records.append({**record, "method": method, "dataset": name})
    return pd.DataFrame(records, columns=layout(2).columns)


def _averages_of_productivity(inputs: Inputs) -> pd.DataFrame:
    records = []
    for dataset, rows in inputs.datasets(3).items():
        if len(rows) < 2:
            raise AftershockError(f"{dataset} needs at least 2 sequences, not {len(rows)}")
        record: dict = {"dataset": dataset, "n": len(rows)}
        for name in ("a", "a0", "a1", "a2"):
            values = variable(rows, name, inputs.alpha_ratio, inputs.horizon)
            record[name] = values.mean()
            # The paper's "std" is a standard error, and has n − 1 under the root.
            record[f"{name}_std"] = values.std(ddof=1) / np.sqrt(len(rows) - 1)
        for old, new in (("a", "a0"), ("a", "a1"), ("a1", "a2"), ("a", "a2")):
            ratio = record[f"{new}_std"] / record[f"{old}_std"]
            record[f"{old}_to_{new}_std_change"] = 100 * (ratio - 1)
        records.append(record)
    return pd.DataFrame(records, columns=layout(3).columns)


def _likelihood_ratios(inputs: Inputs) -> pd.DataFrame:
    if inputs.table7 is None:
        averages = _average_parameters(inputs)
    else:
        # Eq. (14) is linear in 1 − α/b, so the printed averages carry over to any ratio.
        old = inputs.table7
        share = (1 - inputs.alpha_ratio) / (1 - ALPHA_RATIO)
        averages = old.assign(
            a1=old["a"] + share * (old["a1"] - old["a"]),
            alpha=old["b"] + share * (old["alpha"] - old["b"]),
        )
    observed = inputs.table6[["n", "mainshock_magnitude", "min_magnitude", "start", "end"]][:-1]
    result = inputs.table6.copy()
    parameters = averages[["a", "a1", "alpha", "b", "p", "c"]]
    for column, (_, model) in zip(LR_COLUMNS, parameters.iterrows(), strict=True):
        result[column] = np.nan
        if model.notna().all():
            ratios = rates.log_likelihood_ratio(*observed.to_numpy().T, **model)
            result[column] = [*ratios, ratios.sum()]
    return result


def _average_parameters(inputs: Inputs) -> pd.DataFrame:
    rows = inputs.sequences
    if inputs.is_papers:
        has_columns("the table of sequences", rows.columns, ["sequence"])
        rows = rows[rows["sequence"].isin(_data.calibration_sequences()["sequence"])]
    names = {"p": "p", "log10_c": "log10(c)", "b": "b", "a": "a", "a1": "a1"}
    values = pd.DataFrame({key: variable(rows, n, inputs.alpha_ratio) for key, n in names.items()})
    result = pd.DataFrame([values.mean(), values.mean() * np.nan, values.median()])
    return result.assign(
        average=layout(7)["average"],
        c=10 ** result["log10_c"],
        alpha=inputs.alpha_ratio * result["b"],
    )[layout(7).columns]


BUILDERS: dict[int, Callable[[Inputs], pd.DataFrame]] = {
    1: partial(_correlations, 1),
    2: _bootstrap,
    3: _averages_of_productivity,
    4: partial(_correlations, 4),
    5: partial(_correlations, 5),
    6: _likelihood_ratios,
    7: _average_parameters,
}
