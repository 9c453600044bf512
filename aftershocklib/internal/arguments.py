"""How a message names an argument: as in Python or, while the command runs, as its flag."""

import re
import shlex
from collections.abc import Mapping
from contextvars import ContextVar

IN_COMMAND = ContextVar("in_command", default=False)


def argument(name: str, value: object = None) -> str:
    """What the user should type to give an argument this value or, without one, its name."""
    if not IN_COMMAND.get():
        return name if value is None else f"{name}={value!r}"
    if isinstance(value, Mapping):
        # A flag for each entry: columns={"depth": None} is --column depth=none.
        entries = (f"{key}={'none' if item is None else item}" for key, item in value.items())
        return " ".join(argument(name.removesuffix("s"), entry) for entry in entries)
    flag = ("--no-" if value is False else "--") + name.replace("_", "-")
    return flag if isinstance(value, bool | None) else f"{flag} {_quoted(str(value))}"


def _quoted(word: str) -> str:
    """A word as one argument, in the double quotes that Windows takes too if they are safe."""
    if re.fullmatch(r"[\w=/:+.-]+", word):
        return word
    return shlex.quote(word) if re.search(r'["$`\\!]', word) else f'"{word}"'
