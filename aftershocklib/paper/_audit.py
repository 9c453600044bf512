"""Every printed result beside its recomputation."""

import tomllib
from collections.abc import Iterator
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import cache

import numpy as np
import pandas as pd

from ..display import Table
from ..internal.checks import one_of
from ._data import FOLDER
from ._quoted import quotable
from ._tables import BUILDERS, Inputs, layout
from .statuses import STATUSES, like_printed, number_status, verdict_status

# The columns that name a row, and the first column that holds a result.
_ROW_NAMES = {
    **dict.fromkeys((1, 4, 5), (["y", "x", "dataset"], "slope")),
    2: (["method", "dataset"], "slope"),
    3: (["dataset"], "n"),
    6: (["sequence"], "lr_mean"),
    7: (["average"], "p"),
    8: (["sequence", "date_ddmmyyyy"], "p_omori"),
}
_RERUNS = 40


def audit() -> pd.DataFrame:
    """A row per printed result of Tables 1 to 8 and of the text (``table`` is ``"text"``).

    ``status`` is ``match`` if the recomputed value rounds to the printed digits. It is
    ``rounding`` if the gap is within three standard deviations of 40 reruns, each with another
    bootstrap seed and with the printed inputs moved at random within their last digit. Otherwise
    it is ``differs`` or ``not recomputable``, and ``note`` gives the reason.

    Returns
    -------
    DataFrame
        ``table``, ``row`` and ``column`` name a result, and ``printed``, ``recomputed``,
        ``status`` and ``note`` describe it.

    Examples
    --------
    >>> import aftershocklib as al
    >>> results = al.paper.audit()
    >>> print(*results.loc[0, ["row", "column", "printed", "status"]], sep=" | ")
    a, b, Italy+New Zealand+California | slope | -2.387 | match
    """
    results = []
    for number in range(1, 9):
        results += [(number, *result) for _, *result in _table_results(number)]
    results += [("text", *result) for result in _text_results()]
    columns = ["table", "row", "column", "printed", "recomputed", "status"]
    return pd.DataFrame(results, columns=columns).assign(note=_notes)


def compare(number: int, y: str | None = None, x: str | None = None) -> Table:
    """A recomputed table, for reading. A cell that differs is bold, with the print in brackets.

    Parameters
    ----------
    number : int
        From 1 to 7.
    y, x : str, optional
        The variables whose rows to keep, in Tables 1, 4 and 5.

    Returns
    -------
    Table
        It shows itself as the last line of a cell, and can be printed.

    Examples
    --------
    >>> import aftershocklib as al
    >>> comparison = al.paper.compare(6)
    >>> print(comparison.cells["LR mean"].iloc[-1])
    -223.8 [-240.4]
    """
    one_of("table", number, BUILDERS)
    cells = layout(number).copy()
    marked = pd.DataFrame(False, cells.index, cells.columns)
    for index, _, column, printed, value, status in _table_results(number):
        text = like_printed(column, value, printed)
        if status in STATUSES[2:]:
            text = f"{text} [{printed}]".strip()
            marked.at[index, column] = status == "differs"
        cells.at[index, column] = text
    for column, wanted in (("y", y), ("x", x)):
        if wanted is not None:
            one_of(f"{column} of Table {number}", wanted, dict.fromkeys(cells.get(column, [])))
            cells = cells[cells[column] == wanted].drop(columns=column)
    # The sign of r and the significance say the same as the last column, in less room.
    cells = cells.drop(columns=["correlation", "lat_deg_min", "lon_deg_min"], errors="ignore")
    marked = marked.loc[cells.index, cells.columns]
    cells = cells.rename(columns=_heading)
    if number == 3:
        # Fourteen columns do not fit a page.
        return Table(cells.set_index("dataset").rename_axis(None).T, marked.iloc[:, 1:].T)
    return Table(cells, marked, index=False)


def _heading(column: str) -> str:
    short = {"mainshock_magnitude": "Mm", "min_magnitude": "Mmin", "significance": "s.l."}
    short |= {"df": "d.f.", "date_ddmmyy": "date", "start": "S", "end": "T", "alpha": "α"}
    for long, sign in (("_se", " ±"), ("_uncertainty", " ±"), ("_std_change", ""), ("_to_", "→")):
        column = column.replace(long, sign)
    return short.get(column, column).replace("lr_", "LR ").replace("_", " ")


@cache
def _runs() -> list[Inputs]:
    """The paper's inputs, and then the reruns' versions of them."""
    exact, rng = Inputs(), np.random.default_rng(0)
    assert exact.table7 is not None

    def jitter(table: pd.DataFrame, columns: list[str], step: float) -> pd.DataFrame:
        moved = table[columns] + step * rng.uniform(-0.5, 0.5, (len(table), len(columns)))
        return table.assign(**moved)

    runs = [exact]
    for seed in range(1, _RERUNS + 1):
        # Magnitudes and counts entered the authors' fits as printed, and California's c was fixed.
        sequences = jitter(exact.sequences, ["p", "c", "b", "a"], 0.01)
        sequences["c"] = sequences["c"].mask(sequences["region"] == "California", 0.05)
        changes: dict = {
            "table6": jitter(jitter(exact.table6, ["start"], 0.01), ["end"], 0.1),
            "table7": jitter(exact.table7, ["p", "c", "b", "a", "a1", "alpha"], 0.001),
            "table8": jitter(exact.table8, ["b_etas", "b_std", "alpha", "alpha_std"], 0.01),
        }
        runs.append(replace(exact, sequences=sequences, seed=seed, **changes))
    return runs


@cache
def _tables(number: int) -> list[pd.DataFrame]:
    return [BUILDERS.get(number, _table8)(inputs) for inputs in _runs()]


def _table8(inputs: Inputs) -> pd.DataFrame:
    """What other pages of the paper say of Table 8: Appendix A's fits, and Aki's error of b."""
    fits = inputs.table8
    appendix = inputs.sequences.set_index("sequence")[["p", "c", "a", "b"]].add_suffix("_omori")
    known = fits[["sequence"]].join(appendix, on="sequence")
    return known.assign(b_std=fits["b_etas"] / np.sqrt(fits["n"])).reindex(columns=fits.columns)


def _table_results(number: int) -> Iterator[tuple[int, str, str, str, float | str, str]]:
    """Each printed result: its row's number and name, column, digits, recomputation and status."""
    table, (naming, first_result) = layout(number), _ROW_NAMES[number]
    runs = {column: np.array([run[column] for run in _tables(number)]) for column in table}
    for index, row in table.iterrows():
        name = ", ".join(filter(None, row[naming]))
        # A printed bootstrap is a sample too, so the gap has twice a rerun's variance.
        widening = np.sqrt(2) if name.startswith("Boot") else 1
        for column, text in row[first_result:].items():
            values = runs[column][:, index]
            if column == "correlation":
                status = verdict_status(text, values[0], runs["significance"][:, index])
            elif text:
                status = number_status(text, values, widening)
            else:
                continue
            yield index, name, column, text, values.tolist()[0], status


def _text_results() -> Iterator[tuple[str, str, str, float, str]]:
    """The same for each number that the text quotes, without a row's number."""
    runs = [
        quotable({number: _tables(number)[run] for number in BUILDERS}, inputs.table8)
        for run, inputs in enumerate(_runs())
    ]
    for place, row, column, text in pd.read_csv(FOLDER / "quoted.csv", dtype=str).to_numpy():
        values = np.array([run[row][column] for run in runs])
        yield f"{place}, {row}", column, text, float(values[0]), number_status(text, values)


def _notes(results: pd.DataFrame) -> list[str]:
    """Why each result differs or cannot be recomputed. One that agrees needs no note."""
    notes = tomllib.loads((FOLDER / "notes.toml").read_text("utf-8"))["notes"]
    texts = {pattern: note["text"] for note in notes for pattern in note["cells"]}

    def explain(table: int | str, row: str, column: str) -> str:
        cell = f"{table} | {row} | {column}"
        return next(text for pattern, text in texts.items() if fnmatchcase(cell, pattern))

    cells = results[["table", "row", "column", "status"]].to_numpy()
    return [explain(*cell) if status in STATUSES[2:] else "" for *cell, status in cells]
