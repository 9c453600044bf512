"""The examples in the docstrings run, and whatever the book teaches has one."""

import ast
import doctest
import importlib
import inspect
import json
import pkgutil
import re

import pytest
from matplotlib import pyplot as plt

import aftershocklib as al
from aftershocklib.internal.resources import BOOK

MODULES = [
    "aftershocklib",
    *(one.name for one in pkgutil.walk_packages(al.__path__, "aftershocklib.")),
]
EXAMPLES = [
    example
    for module in MODULES
    for example in doctest.DocTestFinder().find(importlib.import_module(module))
    if example.examples
]
CLASSES = [name for name in al.__all__ if inspect.isclass(getattr(al, name))]
FOLDED = {"hide-input", "hide-cell", "remove-input", "remove-cell"}


def visible_code(path):
    cells = json.loads(path.read_text("utf-8"))["cells"]
    return "\n".join(
        "".join(cell["source"])
        for cell in cells
        if cell["cell_type"] == "code" and not FOLDED & set(cell["metadata"].get("tags", []))
    )


def library_calls(code):
    """The full name of all that the code calls in the library.

    The type of a variable is unknown here, so a method counts for each class that has its name.
    """
    nodes = list(ast.walk(ast.parse(code)))
    meanings = {"al": "aftershocklib"}
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and node.module.startswith("aftershocklib"):
            meanings |= {one.asname or one.name: f"{node.module}.{one.name}" for one in node.names}
    for call in (node.func for node in nodes if isinstance(node, ast.Call)):
        written = ast.unparse(call)
        first = written.partition(".")[0]
        if first in meanings and re.fullmatch(r"[\w.]+", written):
            yield meanings[first] + written.removeprefix(first)
        elif isinstance(call, ast.Attribute):
            for name in CLASSES:
                if inspect.isfunction(getattr(getattr(al, name), call.attr, None)):
                    yield f"aftershocklib.{name}.{call.attr}"


def taught():
    """What the chapters call in plain sight, and what the API reference opens with."""
    opening = (BOOK / "docs/api.md").read_text("utf-8").split("\n## ")[1]
    names = set(re.findall(r"auto\w+:: (\S+)", opening))
    for chapter in (BOOK / "notebooks").glob("*.ipynb"):
        names |= set(library_calls(visible_code(chapter)))
    return sorted(names)


def documented_arguments(docstring):
    """The names in the section Parameters, which ends at the next underlined heading."""
    section = docstring.partition("Parameters\n----------\n")[2]
    section = re.split(r"\n[\w ]+\n-{3,}\n", section)[0]
    entries = [line.partition(":")[0] for line in section.splitlines() if line[:1].strip()]
    return set(re.findall(r"\w+", " ".join(entries)))


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_an_example_runs(example, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # A reader who copies the example has none of its module's names.
    example.globs = {}
    report = []
    with plt.rc_context():
        result = doctest.DocTestRunner(verbose=False).run(example, out=report.append)
    plt.close("all")
    assert result.failed == 0, "".join(report)


@pytest.mark.parametrize("name", taught())
def test_what_is_taught_has_its_arguments_and_an_example(name):
    function = pkgutil.resolve_name(name)
    docstring = inspect.getdoc(function)
    arguments = {one for one in inspect.signature(function).parameters if one[0] != "_"}
    assert documented_arguments(docstring) == arguments - {"self", "cls"}
    assert ">>> import aftershocklib as al" in docstring.partition("Examples\n--------\n")[2]


def test_functions_methods_and_imported_names_are_all_noticed():
    code = """
from aftershocklib.rates import amplitude as K
al.fit_omori(al.datasets.ridgecrest().head()).goodness_of_fit()
print(K(6, 3, a=0, b=1), al.b_value)
"""
    found = {name.removeprefix("aftershocklib.") for name in library_calls(code)}
    methods = {"OmoriFit.goodness_of_fit", "EtasFit.goodness_of_fit"}
    assert found == {"fit_omori", "datasets.ridgecrest", "rates.amplitude", *methods}
