"""Download the HORUS catalog of Italy, or events from an FDSN service."""

import argparse

from ..catalog import download_fdsn, download_horus
from ..errors import AftershockError
from ..internal.arguments import argument
from ._options import number

_SELECTION = ("start", "end", "min_magnitude", "circle", "box")
_OPTIONS = ("url", "force", "timeout", "retries", "progress")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("source", help="horus, usgs, ingv, geonet, or the URL of an FDSN event service")
    add("output", help="the file to write; packed if its name ends in .gz or .zip")
    add("--force", action="store_true", help="replace the file if it exists")
    add("--url", help="another address for HORUS")
    add("--timeout", type=float, default=60, help="seconds of silence to wait (default: 60)")
    add("--retries", type=int, default=4, help="further attempts at a request (default: 4)")
    add("--quiet", dest="progress", action="store_false", help="show no progress bar")
    add = parser.add_argument_group("selection, for an FDSN service").add_argument
    add("--start", metavar="TIME", help="such as 2019-07-06 or 2019-07-06T03:19:53 (UTC); required")
    add("--end", metavar="TIME", help="a date means its first instant (default: now)")
    add("--min-magnitude", type=number, metavar="M", help="the smallest magnitude (default: all)")
    add("--circle", type=float, nargs=3, metavar=("LAT", "LON", "KM"), help="centre and radius")
    add("--box", type=float, nargs=4, metavar=("SOUTH", "NORTH", "WEST", "EAST"), help="in degrees")


def run(arguments: argparse.Namespace) -> None:
    given = {name: value for name, value in vars(arguments).items() if value is not None}
    selection = {name: given[name] for name in _SELECTION if name in given}
    options = {name: given[name] for name in _OPTIONS if name in given}
    if arguments.source.lower() == "horus":
        if selection:
            flag = argument(next(iter(selection)))
            raise AftershockError(f"HORUS comes whole; {flag} is for FDSN services")
        path = download_horus(arguments.output, **options)
    elif "url" in options:
        raise AftershockError("--url is for HORUS; give an FDSN service's URL in place of its name")
    elif "start" not in selection:
        raise AftershockError("an FDSN query needs --start, such as --start 2019-07-06")
    else:
        path = download_fdsn(arguments.source, arguments.output, **selection, **options)
    print(f"Saved {path} ({path.stat().st_size:,} bytes)")
