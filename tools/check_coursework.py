"""Run an assignment's solutions and tests on every student's possible data.

python -m tools.check_coursework WEEK [--every N]
"""

import argparse
import contextlib
import io
import sys
import warnings
from collections.abc import Iterable, Iterator
from copy import deepcopy
from itertools import islice, product
from typing import Any
from unittest import mock

import nbformat

import aftershocklib as al
from aftershocklib.coursework import real, simulated
from aftershocklib.internal.resources import BOOK

Cells = dict[str, str]


def code_cells(week: int) -> Cells:
    """The source of each code cell of an assignment, by its id."""
    (path,) = (BOOK / f"coursework/source/week{week}").glob("*.ipynb")
    cells = nbformat.read(path, as_version=4).cells
    return {cell.id: cell.source for cell in cells if cell.cell_type == "code"}


def run(
    cells: Cells, student: str, earlier: dict[str, Any] | None = None
) -> tuple[dict[str, Any], dict[str, Exception]]:
    """Run the cells without their figures. Give their variables, and each failed cell's error.

    They start from a copy of the variables of an ``earlier`` run.
    """
    names = dict(earlier or {})
    errors = {}
    with (
        warnings.catch_warnings(action="ignore", category=al.AftershockWarning),
        contextlib.redirect_stdout(io.StringIO()),
        mock.patch("matplotlib.pyplot.subplots", return_value=(None, mock.Mock())),
        mock.patch("matplotlib.pyplot.show"),
        mock.patch.object(al, "plots"),
        mock.patch.object(al, "setup_notebook"),
    ):
        for name, source in (cells | {"student": f"STUDENT = {student!r}"}).items():
            try:
                exec(source, names)
            except Exception as error:
                errors[name] = error
    return names, errors


def _choices(week: int) -> Iterator[tuple[Cells, str, Any]]:
    """The cells to run, the function of ``al.coursework`` to replace, and what it is to give."""
    cells = code_cells(week)
    if week == 1:
        for main, day in product(real.rich(), real.FIT_DAYS):
            yield cells, "sequence_to_fit", real.case(main, day)
    elif week == 2:
        for world in range(simulated.WORLDS):
            yield cells, "manuscript", simulated.manuscript_of(world)
    elif week == 3:
        for world in range(simulated.WORLDS):
            yield cells, "survey", simulated.survey_of(world)
    else:
        # The sets of twenty are too many to try, so each mainshock is tried in one or two.
        twice = real.strong() * 2
        for first in range(0, len(real.strong()), 20):
            yield cells, "trial", [real.case(main, 1.0) for main in twice[first : first + 20]]
        before_trial = dict(islice(cells.items(), list(cells).index("trial")))
        for main, issue in product(real.rich(), real.ISSUE_DAYS):
            yield before_trial, "sequence_to_forecast", real.case(main, issue)


def _count_unsolved(choices: Iterable[tuple[Cells, str, Any]]) -> int:
    tried = unsolved = 0
    for cells, function, data in choices:
        # A cell may change its data, so each call gets a copy.
        with mock.patch.object(al.coursework, function, lambda _, data=data: deepcopy(data)):
            _, errors = run(cells, student="anyone")
        tried += 1
        if errors:
            unsolved += 1
            print(f"choice {tried}: {data}\n  {errors}", flush=True)
    print(f"{tried} choices tried, {unsolved} failed")
    return unsolved


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("week", type=int, choices=[1, 2, 3, 4])
    parser.add_argument("--every", type=int, default=1, metavar="N", help="try every Nth choice")
    arguments = parser.parse_args()
    sys.exit(_count_unsolved(islice(_choices(arguments.week), 0, None, arguments.every)) > 0)
