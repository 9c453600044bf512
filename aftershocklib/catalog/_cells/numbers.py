"""The number that one cell holds, however it is written."""

import math
import re
from datetime import timedelta

import pandas as pd

MISSING = {"", "-", "--", "---", ".", "?", "–", "—", "na", "n/a", "#n/a", "n.a.", "nd", "n.d."}
MISSING |= {"nan", "null", "none", "unknown", "\\n", "-.-"}
KM_PER_UNIT = {"km": 1, "m": 0.001, "mi": 1.609344, "ft": 0.0003048}

_SIGNS = str.maketrans({",": ".", "−": "-", "–": "-", "_": "!", "\u00a0": " "})
# Thousands, where a different decimal mark follows and so leaves no doubt.
_GROUPED = re.compile(r"-?\d{1,3}([,.\s'])\d{3}(?!\1)[.,]\d+")
_GROUPED_YEAR = re.compile(r"[12]([,.\s'])\d{3}")
_DECIMAL = r"[-+]?(?:\d+\.?\d*|\.\d+)"
_SCALE = r"[(\[]?m[a-z]{0,3}[)\]]?"
_WITH_UNIT = {
    "depth": re.compile(rf"({_DECIMAL}) ?(?:{'|'.join(KM_PER_UNIT)})\.?"),
    "magnitude": re.compile(rf"(?:{_SCALE} ?[=:]? ?)?({_DECIMAL})(?: ?{_SCALE})?"),
    "days": re.compile(rf"({_DECIMAL}) ?d(?:ays?)?"),
    "second": re.compile(rf"({_DECIMAL}) ?s"),
}
# O is left out, since it means west in Spanish and east in German.
_HEMISPHERES = {
    "latitude": {"n": 1, "north": 1, "s": -1, "south": -1},
    "longitude": {"e": 1, "east": 1, "w": -1, "west": -1},
}
_ANGLE_MARKS = re.compile(r"deg|[°º˚′″’”'\":度分秒]|(?<=\d)-(?=\d)")
_ANGLE = re.compile(r"([-+]?)(\d+\.?\d*|\d+ \d\d?\.?\d*|\d+ \d\d? \d\d?\.?\d*)")

# How the months begin in English, Italian, Spanish, Portuguese, French, German, Dutch, Turkish
# and Indonesian.
_MONTHS = (
    *("jan gen ene oca", "feb fev sub", "mar mrz maa mrt", "apr abr avr nis"),
    *("may mag mai mei", "jun giu juin haz", "jul lug juil tem", "aug ago aou agu"),
    *("sep set eyl", "oct ott okt out eki", "nov kas", "dec dic dez des ara"),
)
_MONTH_NUMBERS = {start: n for n, starts in enumerate(_MONTHS, 1) for start in starts.split()}


def cell_text(value: object) -> str:
    """A cell of a workbook or a DataFrame as it would stand in a text file."""
    if isinstance(value, str):
        return value.strip()
    if value is None or (pd.api.types.is_scalar(value) and pd.isna(value)):
        return ""
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return str(value)


def number(text: str, name: str = "") -> float:
    """The value of a cell of the column ``name``: NaN if it is empty, infinity if unreadable."""
    text = text.lower()
    if text in MISSING:
        return math.nan
    if grouped := _GROUPED.fullmatch(text) or (name == "year" and _GROUPED_YEAR.fullmatch(text)):
        text = text.replace(grouped[1], "")
    # A leading apostrophe is how a spreadsheet keeps a number as text.
    text = text.removeprefix("'").translate(_SIGNS)
    try:
        return float(text)
    except ValueError:
        pass
    if name in _HEMISPHERES:
        return _angle(text, _HEMISPHERES[name])
    if name in _WITH_UNIT and (match := _WITH_UNIT[name].fullmatch(text)):
        return float(match[1])
    return month_number(text) if name == "month" else math.inf


def month_number(word: str) -> float:
    return _MONTH_NUMBERS.get(word[:3]) or _MONTH_NUMBERS.get(word[:4], math.inf)


def is_word(text: str) -> bool:
    """Whether a cell is filled, and has no digit."""
    return text.lower() not in MISSING and not any(map(str.isdigit, text))


def _angle(text: str, hemispheres: dict[str, int]) -> float:
    """Degrees from forms such as 37.5N, S 37.5, 37°30.0′N, 37N30.0 and -37 30 15."""
    text = _ANGLE_MARKS.sub(" ", text)
    words = re.findall("[a-z]+", text)
    match = _ANGLE.fullmatch(" ".join(re.sub("[a-z]+", " ", text).split()))
    if not match or len(words) + bool(match[1]) > 1 or not set(words) <= hemispheres.keys():
        return math.inf
    degrees, minutes, seconds = [*map(float, match[2].split()), 0, 0][:3]
    if max(minutes, seconds) > 60:
        return math.inf
    sign = hemispheres[words[0]] if words else int(match[1] + "1")
    return sign * (degrees + minutes / 60 + seconds / 3600)
