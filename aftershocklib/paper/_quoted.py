"""The numbers that the paper quotes in its text and captions, recomputed.

``data/paper/quoted.csv`` lists them, each by a row and a column of :func:`quotable`.
"""

import numpy as np
import pandas as pd

from ._data import calibration_sequences
from ._tables import LR_COLUMNS


def quotable(tables: dict[int, pd.DataFrame], table8: pd.DataFrame) -> dict[str, dict]:
    """The rows of the recomputed ``tables``, and what else the text works out from them."""
    lines = pd.concat([tables[1], tables[4], tables[5]])
    rows = {"{y}, {x}, {dataset}".format(**line): line for line in lines.to_dict("records")}
    rows |= tables[3].set_index("dataset").to_dict("index")
    renormalised = lines.query("y in ['a0', 'a2'] and x in ['p', 'c', 'log10(c)']")
    rows["a0 and a2"] = {"significant rows": (renormalised["correlation"] != "").sum()}
    rows["B17 to A30"] = {"n": len(calibration_sequences())}
    rows["negative rows of Table 6"] = dict((tables[6][LR_COLUMNS][:-1] < 0).sum())
    # This fit needs the authors' catalog.
    rows["B17"] = {"p": np.nan, "c": np.nan}

    values = table8[["alpha", "b_etas"]].to_numpy()
    errors = values.std(axis=0, ddof=1) / np.sqrt(len(values) - 1)
    rows["arithmetic average"] = _average(*values.mean(axis=0), *errors)
    weights = table8[["alpha_std", "b_std"]].to_numpy() ** -2
    errors = weights.sum(axis=0) ** -0.5
    rows["weighted average"] = _average(*np.average(values, axis=0, weights=weights), *errors)
    return rows


def _average(alpha: float, b: float, alpha_std: float, b_std: float) -> dict:
    return {"alpha": alpha, "b": b, "alpha_std": alpha_std, "b_std": b_std, "alpha/b": alpha / b}
