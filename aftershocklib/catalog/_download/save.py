"""Saving HORUS, or a query of an FDSN event service, as a file."""

import gzip
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from urllib.parse import parse_qsl

from tqdm import tqdm

from ...errors import AftershockError, warn
from ...internal.files import whole_or_nothing
from .._cells.headers import candidates, is_enough
from .._reading.delimited import find_layout
from .._reading.unpack import unpack
from .fdsn import Collector
from .http import get
from .selection import Query, Selection

HORUS_URL = "https://horus.bo.ingv.it/DataFolder/HORUS_Ita_Catalog.zip"
SERVICES = {
    "usgs": "https://earthquake.usgs.gov?eventtype=earthquake",
    "ingv": "https://webservices.ingv.it",
    "geonet": "https://service.geonet.org.nz",
}


def download_horus(
    path: str | Path,
    *,
    url: str = HORUS_URL,
    force: bool = False,
    timeout: float = 60.0,
    retries: int = 4,
    progress: bool = True,
) -> Path:
    """Save the current HORUS catalog of Italy as text, packed if ``path`` ends in .gz or .zip."""
    with _output(path, force) as write:
        reply = get(url, timeout, retries, progress)
        if reply.status != 200:
            raise AftershockError(f"{url} answered {reply}")
        try:
            text = unpack(reply.body)
            _, header = find_layout(text, {})
            if not is_enough(candidates(header.names, {})):
                raise AftershockError("not a catalog: it has no header with a time and a magnitude")
        except AftershockError as error:
            raise AftershockError(f"what {url} sent was not saved: {error}") from None
        write(text)
    return Path(path)


def download_fdsn(
    service: str,
    path: str | Path,
    *,
    start: str | date,
    end: str | date | None = None,
    min_magnitude: float | None = None,
    circle: Sequence[float] | None = None,
    box: Sequence[float] | None = None,
    force: bool = False,
    timeout: float = 60.0,
    retries: int = 4,
    progress: bool = True,
) -> Path:
    """Save the events of ``service`` ("usgs", "ingv", "geonet" or a URL) as FDSN text.

    ``start`` and ``end`` (default: now) are inclusive, and UTC unless they say otherwise.
    ``circle`` is (latitude, longitude, radius in km), and ``box`` is (south, north, west, east).
    """
    url, query = _endpoint(service)
    selection = Selection(min_magnitude, circle, box)
    # INGV refuses fractions of a second, so the window grows to whole ones.
    first = _moment("start", start).replace(microsecond=0)
    last = _moment("end", datetime.now(UTC) if end is None else end)
    last += timedelta(microseconds=-last.microsecond % 10**6)
    if last <= first:
        raise AftershockError(f"end ({last}) must be after start ({first})")
    windows = [(region, first, last) for region in selection.queries()]
    days = len(windows) * (last - first) / timedelta(days=1)
    layout = "{l_bar}{bar}| {elapsed}{postfix}"
    with (
        _output(path, force) as write,
        tqdm(total=days, bar_format=layout, disable=not progress) as bar,
    ):
        lines, notes = Collector(url, timeout, retries, windows, selection, bar).collect(query)
        write("".join(f"{line}\n" for line in lines).encode())
    for note in notes:
        warn(f"{Path(path).name}: {note}", stacklevel=2)
    return Path(path)


def _endpoint(service: str) -> tuple[str, Query]:
    """The address to ask, and the parameters that came with it."""
    url, _, extras = SERVICES.get(str(service).lower(), str(service)).partition("?")
    if "://" not in url:
        raise AftershockError(f"no service {service!r}; give {', '.join(SERVICES)} or a URL")
    url = url.rstrip("/")
    if not url.endswith("/query"):
        url = url.partition("/fdsnws")[0] + "/fdsnws/event/1/query"
    return url, {**dict(parse_qsl(extras)), "format": "text"}


def _moment(name: str, value: str | date) -> datetime:
    try:
        moment = datetime.fromisoformat(str(value))
        return moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment
    except (ValueError, OverflowError):
        raise AftershockError(
            f"{name} must be a time such as 2019-07-06 or 2019-07-06T03:19:53, not {value!r}"
        ) from None


@contextmanager
def _output(path: str | Path, force: bool) -> Iterator[Callable[[bytes], None]]:
    """Check the destination before any request, and yield the function that fills it."""
    suffix = Path(path).suffix.lower()

    def write(text: bytes) -> None:
        if suffix == ".zip":
            with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
                archive.writestr("catalog.txt", text)
        else:
            draft.write_bytes(gzip.compress(text, 6) if suffix == ".gz" else text)

    with whole_or_nothing(path, force) as draft:
        draft.touch()
        yield write
