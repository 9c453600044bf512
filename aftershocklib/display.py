"""Notebook output that reads well in HTML and hides no number from nbval."""

import html
import re
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import repeat
from typing import Any, TextIO

import numpy as np
import pandas as pd

from .internal.results import printable

#: HTML classes that keep MathJax from reading a user's text as TeX.
NOT_TEX = "tex2jax_ignore mathjax_ignore"
_WORD = re.compile(r"[^\W\d]{2}")


@dataclass(frozen=True, repr=False, eq=False)
class Table:
    """Formatted cells, shown whole both as text and as HTML. ``marked`` cells are bold."""

    cells: pd.DataFrame
    marked: pd.DataFrame | None = None
    index: bool = True

    def __repr__(self) -> str:
        if self.cells.empty:
            return "(no rows)"
        # Spelling signs out before the layout keeps the columns straight.
        cells = self.cells.map(_printable_label)
        cells = cells.rename(index=_printable_label, columns=_printable_label)
        with pd.option_context("display.max_colwidth", None):
            return printable(cells.to_string(index=self.index, index_names=True))

    def _repr_html_(self) -> str:
        labels = self.cells.index.to_frame(index=False) if self.index else pd.DataFrame()
        names = [name or "" for name in self.cells.index.names] if self.index else []
        columns = [*labels.astype(str).to_numpy().T, *self.cells.to_numpy().T]
        sides = ["left" if any(map(_WORD.search, column)) else "right" for column in columns]
        marked = np.zeros((len(self.cells), len(columns)), bool)
        if self.marked is not None:
            marked[:, len(names) :] = self.marked

        def row(tag: str, texts: Iterable[Any], bold: Iterable[bool]) -> str:
            cells = map(partial(_html_cell, tag), texts, sides, bold)
            return f"<tr>{''.join(cells)}</tr>\n"

        head = row("th", [*names, *self.cells.columns], repeat(False))
        body = "".join(map(partial(row, "td"), zip(*columns, strict=True), marked))
        classes = f"dataframe {NOT_TEX}"
        return f'<table class="{classes}">\n<thead>{head}</thead>\n<tbody>{body}</tbody></table>'


def _printable_label(label: Any) -> Any:
    return printable(label) if isinstance(label, str) else label


def _html_cell(tag: str, value: Any, side: str, bold: bool) -> str:
    text = html.escape(str(value))
    # Only prose, headings and a printed value in brackets may break onto another line.
    wraps = len(text) > 22 or "[" in text or tag == "th"
    style = f"text-align: {side}{'' if wraps else '; white-space: nowrap'}"
    return f'<{tag} style="{style}">{f"<strong>{text}</strong>" if bold else text}</{tag}>'


def format_cell(value: Any, digits: int) -> str:
    """A float with fixed decimals and no negative zero, a gap as nothing, the rest as text."""
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return ""
    return f"{value:z.{digits}f}" if pd.api.types.is_float(value) else str(value)


def show(table: pd.DataFrame | pd.Series, digits: int | Mapping[Any, int] = 2) -> Table:
    """A table for a notebook, with every row and column, and rounded numbers.

    Parameters
    ----------
    table : DataFrame or Series
        An unnamed index of row numbers is left out.
    digits : int or dict
        The decimals of every float, or of some columns by name. The others then get two.

    Returns
    -------
    Table
        It shows itself as the last line of a cell, and can be printed.

    Examples
    --------
    >>> import aftershocklib as al
    >>> averages = al.paper.printed(7)[["average", "p", "c"]]
    >>> al.show(averages, digits={"c": 3})
               average    p     c
    arithmetic average 0.99 0.116
      weighted average 0.93 0.029
                median 0.93 0.089
    """
    if isinstance(table, pd.Series):
        table = table.to_frame("value" if table.name is None else table.name)
    cells = table.astype(object)
    for position, column in enumerate(table.columns):
        decimals = digits.get(column, 2) if isinstance(digits, Mapping) else digits
        cells.iloc[:, position] = [format_cell(v, decimals) for v in cells.iloc[:, position]]
    row_numbers = table.index.name is None and pd.api.types.is_integer_dtype(table.index)
    return Table(cells, index=not row_numbers)


def print_warnings(prefix: str = "Warning:", file: TextIO | None = None) -> None:
    """Show each warning from now on as one plain line, without its place in the code."""

    said: set[str] = set()

    def print_warning(message: Warning | str, *_: Any, **__: Any) -> None:
        # One forecast table makes several calls, each of which would say this.
        if not str(message).endswith("is an extrapolation") or str(message) not in said:
            print(printable(f"{prefix} {message}", file), file=file)
        said.add(str(message))

    warnings.showwarning = print_warning
