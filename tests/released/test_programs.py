"""Programs and command lines that were written for a release still run."""

import os
import shutil
import subprocess
import sys

import pytest

from aftershocklib.internal.resources import BOOK
from tests.released.session import RELEASES, furnish, lines_of, run, service

LINES = [line for release in RELEASES for line in lines_of(release / "commands.txt")]
PROGRAMS = [path for release in RELEASES for path in sorted(release.glob("programs/*.py"))]


@pytest.fixture(scope="module")
def catalogs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("catalogs")
    furnish(folder)
    return folder


@pytest.fixture
def home(catalogs, tmp_path):
    """A user's folder, with its own copy of the catalogs."""
    return shutil.copytree(catalogs, tmp_path / "home")


@pytest.mark.parametrize("line", LINES)
def test_a_command_line_runs(line, home, monkeypatch):
    monkeypatch.chdir(home)
    with service() as address:
        run(line.format(service=address))


@pytest.mark.parametrize("program", PROGRAMS, ids=lambda path: f"{path.parts[-3]}-{path.stem}")
def test_a_program_runs(program, home):
    folder = home / "notebooks"
    folder.mkdir()
    environment = os.environ | {"PYTHONPATH": str(BOOK), "PYTHONUTF8": "1"}
    done = subprocess.run(
        [sys.executable, program], cwd=folder, env=environment, capture_output=True
    )
    assert done.returncode == 0, done.stderr.decode()
