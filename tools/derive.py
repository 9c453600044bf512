"""Recompute data/derived: python -m tools.derive CATALOGS [FOLDER] [--only PART ...]

CATALOGS is a folder with the four catalogs. Given the HORUS file, only its own part is done.
The part ``sealed`` also reads the folder of that name beside CATALOGS.
"""

import argparse
import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import Path

import pandas as pd

import aftershocklib as al
from aftershocklib.display import print_warnings
from aftershocklib.internal.files import write_csv
from tools import (
    derive_alpha,
    derive_calculator,
    derive_defence,
    derive_dimension,
    derive_doubts,
    derive_italy,
    derive_places,
    derive_sealed,
    derive_studies,
    derive_trial,
    derive_triggering,
    derive_users,
    derive_worlds,
)
from tools.regions import REGIONS

#: In the order in which they run: later parts need the models of ``alpha`` and ``trial``.
PARTS = (
    "italy",
    "studies",
    "alpha",
    "calculator",
    "trial",
    "users",
    "places",
    "doubts",
    "defence",
    "triggering",
    "dimension",
    "worlds",
    "sealed",
)
# The trial has many rows, and a simulation knows no more digits than these.
_FEWER_DIGITS = dict.fromkeys(
    ["trial", "trial_users", "trial_places", "sealed_trial", "sealed_places", "estimators"], "%.4g"
)


def derive(source: Path, folder: Path, only: Sequence[str] = PARTS) -> None:
    if not source.exists():
        raise al.AftershockError(f"there is no {source}")
    files: dict[str, Path] = {}

    @cache
    def catalog(name: str) -> pd.DataFrame:
        files[name] = source if source.is_file() else REGIONS[name].path(source)
        return REGIONS[name].read(files[name])

    def catalogs(names: Sequence[str] = tuple(REGIONS)) -> dict[str, pd.DataFrame]:
        return {name: catalog(name) for name in names}

    def models(kind: str = "model") -> dict[str, al.RegionalModel]:
        return {name: al.regional_etas(folder / f"{kind}_{name}.json") for name in REGIONS}

    def sealed_files() -> dict[str, Path]:
        found = derive_sealed.files_in(source.parent / "sealed")
        files.update({f"sealed {name}": path for name, path in found.items()})
        return found

    jobs: dict[str, Callable[[], Mapping]] = {
        "italy": lambda: derive_italy.tables(catalog("italy")),
        "studies": lambda: derive_studies.tables(catalogs(["california", "new-zealand"])),
        "alpha": lambda: derive_alpha.tables(catalogs()),
        "calculator": lambda: derive_calculator.tables(models()),
        "trial": lambda: derive_trial.tables(catalogs()),
        "users": lambda: derive_users.tables(catalogs(), models("trial_model")),
        "places": lambda: derive_places.tables(catalogs(), models("trial_model")),
        "doubts": lambda: derive_doubts.tables(catalogs()),
        "defence": lambda: derive_defence.tables(catalogs(), models()),
        "triggering": lambda: derive_triggering.tables(catalogs(), models()),
        "dimension": lambda: derive_dimension.tables(catalogs()),
        "worlds": derive_worlds.tables,
        "sealed": lambda: derive_sealed.tables(catalogs(["world", "california"]), sealed_files()),
    }
    folder.mkdir(parents=True, exist_ok=True)
    for part in ["italy"] if source.is_file() else sorted(only, key=PARTS.index):
        print(part, flush=True)
        for name, result in jobs[part]().items():
            if isinstance(result, al.RegionalModel):
                result.save(folder / f"{name}.json")
            else:
                write_csv(result, folder / f"{name}.csv", _FEWER_DIGITS.get(name, "%.5g"))
    _record(files, folder / "settings.json")


def _record(files: dict[str, Path], path: Path) -> None:
    """The checksums of the catalogs, beside those that other parts have recorded."""
    inputs = json.loads(path.read_text("utf-8")).get("inputs", {}) if path.exists() else {}
    for name, file in files.items():
        inputs[name] = {"file": file.name, "sha256": hashlib.sha256(file.read_bytes()).hexdigest()}
    record = {"inputs": dict(sorted(inputs.items())), **derive_italy.SETTINGS}
    path.write_text(json.dumps(record, indent=1) + "\n", encoding="utf-8")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, metavar="CATALOGS")
    parser.add_argument("folder", type=Path, nargs="?", default=Path("data/derived"))
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    print_warnings()
    try:
        derive(**vars(parser.parse_args()))
    except (al.AftershockError, OSError) as error:
        parser.exit(1, f"{error}\n")
