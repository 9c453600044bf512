import os
import subprocess
import sys

import nbformat

from aftershocklib.internal.resources import BOOK

CONFTEST = """
import pytest

@pytest.fixture(scope="session")
def html():
    open("built", "x").close()
"""


def test_two_workers_build_once_and_keep_a_notebooks_cells_together(tmp_path):
    (tmp_path / "conftest.py").write_text(CONFTEST)
    for name in "abcd":
        (tmp_path / f"test_{name}.py").write_text("def test_page(html): pass")
    sources = ["import os; count = 0", *(f"assert count == {n}; count += 1" for n in range(8))]
    sources.append("assert os.environ['OPENBLAS_NUM_THREADS'] == '1'")
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "chapter.ipynb")

    settings = ["-c", BOOK / "pyproject.toml", "--rootdir", tmp_path, "-o", f"pythonpath='{BOOK}'"]
    command = [sys.executable, "-m", "pytest", "-n", "2", "--nbval", "--nbval-current-env"]
    environment = {name: value for name, value in os.environ.items() if "THREADS" not in name}
    done = subprocess.run(
        [*command, *settings, "."], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert " 14 passed in " in done.stdout
