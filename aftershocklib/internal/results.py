"""How results show themselves."""

import codecs
import sys
import unicodedata
from typing import Any, TextIO

_SPELLINGS = {
    "≥": ">=",
    "≤": "<=",
    "±": "+/-",
    "−": "-",
    "–": "-",
    "—": "-",
    "×": "x",
    "·": "*",
    "²": "^2",
    "′": "'",
    "’": "'",
    "→": "->",
    "≈": "~",
    "∞": "inf",
    "°": " deg",
    "§": "section ",
    "λ": "lambda",
}


class Readable:
    """A result whose ``str`` is a rounded summary.

    A notebook shows that in place of the full repr, and ``print`` works in any encoding.
    """

    def __init_subclass__(cls) -> None:
        summarise = cls.__str__
        setattr(cls, "__str__", lambda result: printable(summarise(result)))  # noqa: B010
        # IPython prefers a class's own __repr__, which every dataclass has, to an inherited hook.
        setattr(cls, "_repr_pretty_", Readable._repr_pretty_)  # noqa: B010

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


def printable(text: str, file: TextIO | None = None) -> str:
    """``text``, with what ``file`` (default: standard output) cannot encode spelled in ASCII."""
    encoding = getattr(file or sys.stdout, "encoding", None) or "utf-8"
    return text.encode(encoding, errors=__name__).decode(encoding)


def _spell(error: Any) -> tuple[str, int]:
    """The spelling of a sign that an encoder lacks, and the position at which to go on."""
    sign = error.object[error.start]
    name = unicodedata.name(sign, "")
    if name.startswith("GREEK"):
        spelling = name.split()[-1].lower()
    else:
        spelling = unicodedata.normalize("NFKD", sign).encode("ascii", "ignore").decode()
    return _SPELLINGS.get(sign, spelling or "?"), error.start + 1


codecs.register_error(__name__, _spell)
