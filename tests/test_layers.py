"""The two rules of docs/maintaining.md on what may import what."""

import ast
import graphlib
import re
from importlib.util import resolve_name

import pytest

from aftershocklib.internal.resources import BOOK

SOURCES = {
    ".".join(path.relative_to(BOOK).with_suffix("").parts): path.read_text("utf-8")
    for folder in ("aftershocklib", "tools", "benchmarks", "_ext")
    for path in (BOOK / folder).rglob("*.py")
}


def layers():
    """The row of each part of the library, from the table in the docs."""
    page = (BOOK / "docs/maintaining.md").read_text("utf-8")
    table = page[page.index("| Layer |") :].partition("\n\n")[0]
    rows = table.splitlines()[2:]
    return {name: rank for rank, row in enumerate(rows) for name in re.findall(r"`(\w+)`", row)}


def names_used(module, source):
    """The full name of all that a module imports, and of all that it reaches from there by dots."""
    package = module.rpartition(".")[0]
    nodes = list(ast.walk(ast.parse(source)))
    used, meanings = set(), {}
    for node in nodes:
        if isinstance(node, ast.Import):
            for alias in node.names:
                used.add(alias.name)
                first = alias.name.partition(".")[0]
                meanings[alias.asname or first] = alias.name if alias.asname else first
        elif isinstance(node, ast.ImportFrom):
            origin = resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names:
                used.add(f"{origin}.{alias.name}")
                meanings[alias.asname or alias.name] = f"{origin}.{alias.name}"
    for node in nodes:
        if isinstance(node, ast.Attribute):
            first, _, rest = ast.unparse(node).partition(".")
            if first in meanings and re.fullmatch(r"[\w.]+", rest):
                used.add(f"{meanings[first]}.{rest}")
    return used


def trespasses(module, source):
    """The names with a leading underscore that a module uses, and that are not its package's."""
    package = module.rpartition(".")[0]
    found = set()
    for name in names_used(module, source):
        for private in re.finditer(r"\._(?!_)", name):
            # A package includes its folders.
            if not f"{package}.".startswith(name[: private.start() + 1]):
                found.add(name)
    return found


def test_imports_run_one_way():
    uses = {}
    for module, source in SOURCES.items():
        package, part, *_ = module.split(".")
        if package == "aftershocklib" and part != "__init__":
            names = [name.split(".") for name in names_used(module, source)]
            others = {name[1] for name in names if name[0] == "aftershocklib"} - {part}
            uses[part] = uses.get(part, set()) | others
    layer = layers()
    assert set(uses) == set(layer)
    assert [(a, b) for a in uses for b in uses[a] if layer[b] > layer[a]] == []
    # This raises an error if there is a cycle within a row.
    graphlib.TopologicalSorter(uses).prepare()


def test_private_names_stay_in_their_package():
    found = {module: trespasses(module, source) for module, source in SOURCES.items()}
    assert {module: names for module, names in found.items() if names} == {}


@pytest.mark.parametrize(
    ("module", "source"),
    [
        ("aftershocklib.cli._fit", "from ..paper._audit import audit"),
        ("aftershocklib.cli._fit", "from ..paper import _audit"),
        ("aftershocklib.cli._fit", "from ._options import _column"),
        ("aftershocklib.cli._fit", "from ..catalog._reading.table import Table"),
        ("aftershocklib.catalog._times.utc", "from .._reading.values import _NINES"),
        ("aftershocklib.study", "from .fitting._fit import Fit"),
        ("tools.derive", "import aftershocklib.forecast._model"),
        ("_ext.calculator", "import aftershocklib as al; al.forecast._model.RateModel"),
    ],
)
def test_a_trespass_is_noticed(module, source):
    assert trespasses(module, source)
