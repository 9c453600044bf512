"""The date and the clock reading that one cell holds."""

import math
import re
import unicodedata

from .numbers import month_number
from .zones import ABBREVIATIONS

# ``offset`` is in minutes east of UTC, and NaN unless stated. ``readings`` counts how many of hour,
# minute and second were written. ``named_zone`` marks a zone such as PST.
CLOCK_FIELDS = ["hour", "minute", "second", "offset", "readings", "named_zone"]
STAMP_FIELDS = ["year", "month", "day", "either_order", *CLOCK_FIELDS]

HALF_DATE = re.compile(
    r"(?:\d{4}"  # 1205, 1205-03, 1205-03-00, 1205/--/--
    r"(?:[-/. ]\d\d?(?:[-/. ](?:0{1,2}(?!\d)|[-?x_]{1,2}))?|(?:[-/. ](?:0{1,2}|[-?x_]{1,2})){1,2})?"
    r"|\d{4}[-/. ]0{1,2}[-/. ]\d\d?|\d{4}(?:0\d|1[0-2])00"
    r"|(?:(?:0{1,2}|[-?x_]{1,2})[-/. ])?(?:\d\d?|[a-z]{3,9}|[-?x_]{1,2})[-/ ]\d{4}"  # March 1205
    r"|0{1,2}\.\d\d?\.\d{4})?"
    r"[-/]{0,2}(?:(?:^|[t ])[-\d?]*:[-\d?:.]*z?)? ?",
    re.IGNORECASE,
)
_DATE = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
    r"(?:(\d{4})(\d\d)(\d\d)"
    r"|(\d{1,4}|[a-z]{3,10})[-/., ]+(\d\d?|[a-z]{3,10})[-/., ]+(\d{1,4})(?!\d))"
)
_CLOCK = re.compile(
    r"(?:[-t_,: ]*(?:(\d\d?)[:h] ?(\d\d?)(?:[:m] ?(\d\d?(?:[.,]\d*)?)s?|[:m])?"
    r"|(\d\d?) (\d\d?)(?: (\d\d?(?:[.,]\d*)?))?|(\d\d)(\d\d) (\d\d?(?:[.,]\d*)?)"
    r"|(\d\d)\.?(\d\d)\.?(\d\d(?:[.,]\d+)?)) ?(?:([ap])\.? ?m\.?)?)?"
    rf" ?\(?(?:(z|utc?|gmt)|({ABBREVIATIONS}))? ?(?:([-+])(0?\d|1[0-4])(?::?([0-5]\d))?)?\)?"
)
# Chinese, Japanese and Korean follow each number with its unit.
_UNIT_SIGNS = str.maketrans("年月日년월일時时시分분秒초", "-- -- :::::  ")


def read_stamp(text: str) -> list[float] | None:
    """The STAMP_FIELDS of a date with or without a clock reading. A two-digit year is -1."""
    text = _plain(text)
    if not (date := _DATE.match(text)):
        return None
    fields = [field for field in date.groups() if field]
    either = False
    if len(fields[0]) == 4 and fields[0].isdigit():
        year, month, day = fields
    elif fields[0].isalpha():
        month, day, year = fields
    else:
        day, month, year = fields
        either = month.isdigit()
    number = int(month) if month.isdigit() else month_number(month)
    clock = _read_plain_clock(text[date.end() :])
    if clock is None or math.isinf(number) or not day.isdigit():
        return None
    return [int(year) if len(year) > 2 else -1, number, int(day), either, *clock]


def read_clock(text: str) -> list[float] | None:
    """The CLOCK_FIELDS of a time of day."""
    return _read_plain_clock(_plain(text))


def kind_of(text: str) -> str:
    """Whether a cell is a "date", a "clock" reading, a "stamp" of both, or none of these."""
    if stamp := read_stamp(text):
        return "stamp" if stamp[STAMP_FIELDS.index("readings")] else "date"
    clock = read_clock(text)
    return "clock" if clock and clock[CLOCK_FIELDS.index("readings")] else ""


def _plain(text: str) -> str:
    text = text[:100].lower().removeprefix("'")
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text.translate(_UNIT_SIGNS))
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(text.replace(" de ", " ").split())


def _read_plain_clock(text: str) -> list[float] | None:
    if not (match := _CLOCK.fullmatch(text)):
        return None
    *reading, half, utc, named, sign, hours, minutes = match.groups()
    fields = [float(field.replace(",", ".")) for field in reading if field]
    hour, minute, second = [*fields, 0, 0, 0][:3]
    if (half and hour > 12) or (sign and not fields):
        return None
    if half:
        hour = hour % 12 + 12 * (half == "p")
    offset = (60 * int(hours or 0) + int(minutes or 0)) * (-1 if sign == "-" else 1)
    return [hour, minute, second, offset if utc or sign else math.nan, len(fields), bool(named)]
