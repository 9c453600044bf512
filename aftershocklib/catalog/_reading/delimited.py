"""Splitting text into rows, whatever separates the cells."""

import csv
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from ...errors import AftershockError
from .._cells.headers import Columns
from . import spaces
from .layout import BY_NAME, BY_SHAPE, Header, Row, find_header, with_any_units
from .rows import from_rows
from .table import HEAD_ROWS, Table, check_rows
from .text import as_text, encoding_advice

_SEPARATORS = "\t|;, "


def read_delimited(data: bytes, columns: Columns) -> Table:
    check_rows(max(data.count(b"\n"), data.count(b"\r")) - 1)
    separator, header = find_layout(data, columns)
    # FDSN text never quotes, so a quotation mark in a place name is only that.
    quoted = separator != "|" or '"' in "".join(_head(data)[: header.line])
    rows = _split(as_text(data), separator, quoted, len(header.names))
    if separator == " " and header.names:
        rows = spaces.align(rows, header, columns)
    ends_a_line = data.rstrip(b"\0").endswith((b"\n", b"\r"))
    cut = 0 if ends_a_line else sum(1 for _ in as_text(data))
    return from_rows(rows, header, columns, "line", cut)


def find_layout(data: bytes, columns: Columns) -> tuple[str, Header]:
    """The separator that gives the likeliest header, and that header."""
    lines = _head(data)
    heads = {separator: _split_each(lines, separator) for separator in _SEPARATORS}
    fit, separator, header = find_header(heads, columns)
    if fit < BY_NAME:
        _refuse_other_files(lines, has_events=fit > BY_SHAPE)
        if advice := encoding_advice(data, header.line, header.names, columns):
            raise AftershockError(advice)
    if separator == " ":
        return separator, spaces.regroup(header, lines, heads[" "], columns)
    return separator, with_any_units(header, heads[separator])


def _refuse_other_files(lines: list[str], has_events: bool) -> None:
    if any("\0" in line for line in lines):
        raise AftershockError("not a catalog: it is binary data; save it as CSV or .xlsx")
    start = "".join(lines).lstrip().lower()
    if start.startswith("<") and not (has_events and start.startswith("<pre")):
        raise AftershockError("not a catalog: it is a web page, or XML other than QuakeML")


def _head(data: bytes) -> list[str]:
    return as_text(data).read(2**18).split("\n")[:HEAD_ROWS]


def _split_each(lines: list[str], separator: str) -> list[Row]:
    """Line by line, so that a quotation mark in a title cannot swallow the header."""
    rows = []
    for number, line in enumerate(lines, 1):
        with suppress(AftershockError):
            rows += [(number, cells) for _, cells in _split([line], separator, True, 0)]
    return rows


def _split(lines: Iterable[str], separator: str, quoted: bool, width: int) -> Iterator[Row]:
    if separator == " ":
        # A comment sign before a header, and a unit in brackets after one, are not columns.
        lines = (re.sub(r"(?<=^[#%])\s+|\s(?=[(\[])", "", " ".join(x.split())) for x in lines)
    reader = csv.reader(
        lines,
        delimiter=separator,
        skipinitialspace=True,
        quoting=csv.QUOTE_MINIMAL if quoted else csv.QUOTE_NONE,
    )
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line and max(c.count(separator) for c in cells) >= width - 1:
                raise csv.Error("it swallows the rows below")
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise AftershockError(f"line {line}: a cell or a quotation never ends ({error})") from None
