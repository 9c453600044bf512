"""Detect, select and fit every sequence of a catalog."""

import argparse
import math
from pathlib import Path

import pandas as pd

from ..internal.files import check_writable, write_csv
from ..magnitudes import at_or_above
from ..study import Study, study_catalog
from . import _input, _options
from ._options import number

_OPTIONS = ("min_mainshock", "min_shocks", "significance", "min_magnitude", "start", "jobs")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("catalog", type=Path)
    note = "; rejected mainshocks go to sequences_rejected.csv beside it"
    _options.add_output_options(parser, "sequences.csv", note)
    add("--method", choices=("window", "reasenberg"), default="window", help="default: window")
    add("--min-mainshock", type=number, default=4.3, metavar="M", help="default: 4.3")
    add("--min-shocks", type=int, default=20, metavar="N", help="default: 20")
    add("--significance", type=number, default=0.01, help="of the fit's tests (default: 0.01)")
    add("--min-magnitude", type=number, metavar="M", help="default: each one's completeness")
    add("--start", type=number, default=0.01, metavar="DAY", help="default: 0.01")
    add("--jobs", type=int, default=-1, metavar="N", help="processes (default: all cores)")
    _options.add_reading_options(parser)


def run(arguments: argparse.Namespace) -> None:
    accepted = arguments.output
    check_writable(accepted, arguments.force)
    rejected = accepted.with_stem(f"{accepted.stem}_rejected")
    check_writable(rejected, arguments.force)
    options = {name: getattr(arguments, name) for name in _OPTIONS}
    catalog = _input.load(arguments, accepted, rejected)
    study = study_catalog(catalog, arguments.method, progress=True, **options)
    write_csv(study.sequences, accepted)
    write_csv(study.rejected, rejected)
    print(study)
    if study.sequences.empty:
        assert isinstance(catalog, pd.DataFrame)
        for line in _excluding_limits(study, catalog, arguments):
            print(line)
    print(f"Wrote {accepted.name} and {rejected.name}")


def _excluding_limits(
    study: Study, catalog: pd.DataFrame, arguments: argparse.Namespace
) -> list[str]:
    """The options that left no sequence."""
    if len(study.rejected):
        richest = study.rejected["n"].max()
        if richest >= arguments.min_shocks:
            return []
        limits = f"--min-shocks {arguments.min_shocks}"
        if arguments.min_magnitude is not None:
            limits += f" with --min-magnitude {arguments.min_magnitude:g}"
        return [f"{limits} excluded every mainshock: the richest has {richest} aftershocks."]
    if arguments.max_depth is not None:
        at_any_depth = _input.load(argparse.Namespace(**vars(arguments) | {"max_depth": None}))
        assert isinstance(at_any_depth, pd.DataFrame)
        strong = at_any_depth[at_or_above(at_any_depth["magnitude"], arguments.min_mainshock)]
        if len(strong):
            depth = math.ceil(strong["depth"].min())
            limit = f"--max-depth {arguments.max_depth:g}"
            return [f"{limit} excluded every mainshock.", f"Try: --max-depth {depth}"]
        if catalog.empty:
            return [f"--max-depth {arguments.max_depth:g} excluded every shock."]
    if catalog.empty:
        return []
    lower = math.floor(10 * catalog["magnitude"].max() + 1e-6) / 10
    limit = f"--min-mainshock {arguments.min_mainshock:g}"
    return [f"{limit} excluded every mainshock.", f"Try: --min-mainshock {lower:g}"]
