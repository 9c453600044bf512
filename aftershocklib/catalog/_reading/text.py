"""From bytes to text: the encoding that a file marks, that the user gives, or that we guess."""

import codecs
import io
import re
from collections.abc import Sequence
from contextlib import suppress

from ...errors import AftershockError
from ...internal.arguments import argument
from .._cells.headers import Columns, candidates, is_enough, named

_MARKS = (
    ("utf-32", (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)),
    ("utf-16", (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)),
    ("utf-8-sig", (codecs.BOM_UTF8,)),
)
# Times and numbers are ASCII in every code page, so a wrong guess cannot change them.
_GUESS = "cp1252"
_CODE_PAGES = (
    "big5",
    "cp932",
    "gb18030",
    "cp949",
    "cp1251",
    "cp1253",
    "cp1256",
    "cp1254",
    "cp1250",
)


def as_text(data: bytes) -> io.TextIOWrapper:
    """A stream of the text, with every kind of line ending as a newline."""
    return io.TextIOWrapper(io.BytesIO(data), _encoding(data), errors="replace")


def check_encoding(encoding: str | None) -> None:
    try:
        "text".encode("utf-8" if encoding is None else encoding)
    except (LookupError, TypeError, ValueError):
        raise AftershockError(
            f"there is no text encoding {encoding!r}; their names are like big5, cp1251 and latin-1"
        ) from None


def to_utf8(data: bytes, encoding: str | None) -> bytes:
    """Text in the user's encoding, as UTF-8. A byte-order mark says more than the user."""
    if encoding is None or any(data.startswith(marks) for _, marks in _MARKS):
        return data
    try:
        return data.decode(encoding).encode("utf-8-sig")
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise AftershockError(f"line {line} is not text in the encoding {encoding!r}") from None


def encoding_advice(data: bytes, line: int, header: Sequence[str], columns: Columns) -> str:
    """What to do if the header on this line cannot be used since our guess has garbled it."""
    if _encoding(data) != _GUESS or "".join(header).isascii():
        return ""
    lost = [wanted for wanted in columns.values() if wanted and not named(header, wanted)]
    # Western words have a few accents. Other scripts turn into whole runs of them.
    is_garbled = re.search(r"[^\x00-\x7f]{3}|([^\x00-\x7f][^\x00-\x2c]?){3}", ",".join(header))
    is_unusable = is_garbled and not is_enough(candidates(header, columns))
    if not (is_unusable or not "".join(map(str, lost)).isascii()):
        return ""
    readings = {}
    for encoding in _CODE_PAGES:
        try:
            text = data.decode(encoding)
        except UnicodeError:
            continue
        words = text[: 2**18].replace("\r\n", "\n").replace("\r", "\n").split("\n")[line - 1]
        start = re.search(r"\w*[^\x00-\x7f].{0,12}", words)
        if start and _has_only_letters(words) and all(str(wanted) in words for wanted in lost):
            readings[encoding] = start[0]
    if not readings:
        return ""
    options = [f"{argument('encoding', name)} for {text!r}" for name, text in readings.items()]
    return f"the header is not UTF-8; pass the code page that reads right: {' or '.join(options)}"


def _has_only_letters(text: str) -> bool:
    """Whether what is not ASCII is words. A wrong code page gives stray symbols too."""
    return all(sign.isascii() or sign.isalpha() or sign in "°º№（）・、，\u3000" for sign in text)


def _encoding(data: bytes) -> str:
    for encoding, marks in _MARKS:
        if data.startswith(marks):
            return encoding
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        if not data.isascii():
            data.decode()
    except UnicodeDecodeError:
        return _declared(data) or _GUESS
    return "utf-8"


def _declared(data: bytes) -> str:
    """The encoding that XML declares, if the bytes bear it out."""
    if declaration := re.match(rb"\s*<\?xml[^>]*encoding=.([\w-]+)", data[:200]):
        with suppress(LookupError, UnicodeError):
            if data.decode(name := declaration[1].decode()).lstrip().startswith("<?xml"):
                return name
    return ""
