"""Each assignment is solved once, without a kernel, and the tests start from its variables."""

import symtable
from functools import cache

import pytest

from tools.check_coursework import code_cells, run

HIDDEN = "### BEGIN HIDDEN TESTS"


class Solved:
    """One student's model answers. ``before`` and ``after`` hold the variables at each task."""

    def __init__(self, week, student):
        self.student = student
        self.cells = code_cells(week)
        self.tasks = [name for name in self.cells if f"{name}-test" in self.cells]
        self.before, self.after = {}, {}
        names = {}
        for name, source in self.cells.items():
            if not name.endswith("-test"):
                self.before[name] = names
                self.after[name] = names = self._solve(name, source)

    def changed(self, task, old, new):
        """The variables after a task, if a part of its solution is replaced."""
        assert self.cells[task].count(old) == 1
        return self._solve(task, self.cells[task].replace(old, new))

    def answers(self, task):
        """The variables that a task sets, and that its checks or its hidden tests read."""
        solution = symtable.symtable(self.cells[task], task, "exec")
        tests = symtable.symtable(self.cells[f"{task}-test"], task, "exec")
        names = _set_in(solution) & _read_in(tests) - _set_in(tests)
        return {name: self.after[task][name] for name in sorted(names)}

    def check(self, task, names):
        """The error of the checks that a student sees, or None."""
        return self._error(self.cells[f"{task}-test"].partition(HIDDEN)[0], names)

    def mark(self, task, names):
        """The error of the checks and the hidden tests, or None."""
        return self._error(self.cells[f"{task}-test"], names)

    def _solve(self, name, source):
        names, errors = run({name: source}, self.student, self.before[name])
        assert errors == {}
        return names

    def _error(self, source, names):
        # check_form looks among the variables of the run that defined it.
        _, errors = run({"forms": self.cells["forms"], "test": source}, self.student, names)
        return errors.get("test")


def _set_in(scope):
    return {symbol.get_name() for symbol in scope.get_symbols() if symbol.is_assigned()}


def _read_in(scope):
    symbols = scope.get_symbols()
    names = {one.get_name() for one in symbols if one.is_global() and one.is_referenced()}
    return names.union(*map(_read_in, scope.get_children()))


@pytest.fixture(scope="session")
def solved():
    return cache(lambda week, student="ada": Solved(week, student))
