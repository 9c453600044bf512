"""A description of the names, options and tables of whichever ``aftershocklib`` is imported."""

import argparse
import ast
import dataclasses
import functools
import importlib
import inspect
import pkgutil
import re
from pathlib import Path

import aftershocklib
from aftershocklib import cli

CHECKOUT = Path(aftershocklib.__file__).parents[1]


def promised_names():
    """Each public module, and each path to what the API reference lists."""
    reference = (CHECKOUT / "docs/api.md").read_text("utf-8")
    whole_modules = ["aftershocklib", *re.findall(r"automodule:: (\S+)", reference)]
    listed = re.findall(r"auto(?:class|exception|function):: (\S+)", reference)
    listed += [name for module in whole_modules for name in _public_in(module)]
    callables = [thing for thing in map(pkgutil.resolve_name, listed) if callable(thing)]
    for module in _public_modules():
        yield module
        for name in _public_in(module):
            thing = pkgutil.resolve_name(name)
            if name in listed or (callable(thing) and thing in callables):
                yield name


def _public_modules():
    found = pkgutil.walk_packages(aftershocklib.__path__, "aftershocklib.")
    names = ["aftershocklib", *(module.name for module in found)]
    return [name for name in names if "._" not in name and ".internal" not in name]


def _public_in(module_name):
    module = importlib.import_module(module_name)
    names = getattr(module, "__all__", None) or _defined_in(module)
    return [f"{module_name}.{name}" for name in names if not name.startswith("_")]


def _defined_in(module):
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign):
            names = [part for target in node.targets for part in ast.walk(target)]
            yield from (name.id for name in names if isinstance(name, ast.Name))


def describe(name):
    """An entry for a name and, if it is a class, one for each of its methods and properties."""
    thing = pkgutil.resolve_name(name)
    if inspect.isfunction(thing):
        return {name: {"parameters": _parameters(thing)}}
    if not inspect.isclass(thing):
        return {name: {}}
    if issubclass(thing, BaseException):
        return {name: {"bases": [base.__name__ for base in thing.__mro__]}}
    entries = {name: {"parameters": _parameters(thing)}}
    fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else []
    entries[name]["fields"] = [field.name for field in fields if not field.name.startswith("_")]
    for member in dir(thing):
        if not member.startswith("_") and member not in entries[name]["fields"]:
            entries |= describe(f"{name}.{member}")
    return entries


def _parameters(function):
    """As they would be written, with a star before those that must be named."""
    written = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind == parameter.KEYWORD_ONLY and "*" not in written:
            written.append("*")
        if not parameter.name.startswith("_"):
            written.append(str(parameter.replace(annotation=parameter.empty)))
    return written


@functools.cache
def commands():
    """The parser of each command."""
    actions = cli._parser()._actions
    (chooser,) = (action for action in actions if isinstance(action, argparse._SubParsersAction))
    return chooser.choices


def options(command):
    """Each flag and positional argument of a command's parser, in order."""
    described = {}
    for action in command._actions:
        for flag in action.option_strings or [action.dest]:
            described[flag] = {
                "nargs": action.nargs,
                "default": str(action.default),
                "required": action.required,
                "choices": list(action.choices or []),
            }
    return described


def tables():
    """The columns of each table that ``datasets.derived`` loads."""
    names = sorted(path.stem for path in CHECKOUT.glob("data/derived/*.csv"))
    return {name: list(aftershocklib.datasets.derived(name)) for name in names}
