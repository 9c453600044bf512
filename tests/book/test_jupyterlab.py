"""The chapters as a student meets them in JupyterLab, served on loopback."""

import os
import re
import secrets
import shutil
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import pytest

from aftershocklib.internal.resources import BOOK
from tools.refresh import refresh

CHAPTERS = sorted((BOOK / "notebooks").glob("[0-9]*.ipynb"))
SLIDER = """
def draw(value):
    plt.subplots(figsize=(3, 1))[1].bar(0, value)

al.plots.slider(draw, [1, 2, 3], label="Height", alt="A bar.", start=2)
"""
SOLUTION = """
print("printed", 6 * 7)
plt.subplots(figsize=(3, 1))
plt.show()
al.show(pd.DataFrame({"tabled": [6 * 8]}))
"""
ANSWERS = ["printed 42", "tabled", "Six sevens"]


def write_chapter(path):
    code, text = nbformat.v4.new_code_cell, nbformat.v4.new_markdown_cell
    solution = {"metadata": {"tags": ["solution"]}}
    imports = "import matplotlib.pyplot as plt\nimport pandas as pd\nimport aftershocklib as al\n"
    cells = [
        code("%matplotlib inline\n" + imports + "al.setup_notebook()\nal.setup_notebook()"),
        code(SLIDER),
        text("````{exercise} Check: a product\n:label: ex-07-1\n\nMultiply.\n````"),
        text("```{solution-start} ex-07-1\n:class: dropdown\n```", **solution),
        code("# Code\n" + SOLUTION, **solution),
        text("Six sevens are $x^2$.", **solution),
        text("```{solution-end}\n```", **solution),
        code("import os\nf'kernel of {os.environ.get(\"RUN_BY\")}'"),
    ]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), path)
    refresh(path)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """A sample chapter, and the folder, address and token of a JupyterLab of our own."""
    pytest.importorskip("jupyterlab_myst")
    home, folder = tmp_path_factory.mktemp("jupyter"), tmp_path_factory.mktemp("notebooks")
    write_chapter(home / "07_sample.ipynb")
    places = {f"JUPYTER_{name}_DIR": str(home / name) for name in ("CONFIG", "DATA", "RUNTIME")}
    token, log = secrets.token_hex(), home / "log"
    options = [
        *("--no-browser", "--allow-root", "--ip=127.0.0.1", f"--IdentityProvider.token={token}"),
        *("--LabApp.news_url=None", "--LabApp.extension_manager=readonly"),
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    with log.open("w") as output:
        process = subprocess.Popen(
            [sys.executable, "-m", "jupyterlab", *options, folder],
            env=os.environ | places | {"RUN_BY": "JupyterLab"},
            stdout=output,
            stderr=output,
        )
    try:
        deadline = time.monotonic() + 120
        while not (address := re.search(r"http://127\.0\.0\.1:\d+", log.read_text())):
            assert process.poll() is None, log.read_text()
            assert time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        yield home / "07_sample.ipynb", folder, address[0], token
    finally:
        process.terminate()
        process.wait()


@pytest.fixture
def lab(browser, server, request):
    """A copy of the sample chapter, freshly opened and so not trusted."""
    sample, folder, address, token = server
    name = f"{request.node.name}.ipynb"
    shutil.copy(sample, folder / name)
    page = browser.new_page(viewport={"width": 1200, "height": 2000})
    page.set_default_timeout(60_000)
    page.goto(f"{address}/lab/tree/{name}?reset&token={token}")
    page.get_by_text("Multiply.").locator("visible=true").wait_for()
    page.get_by_text("Python 3 (ipykernel) | Idle").wait_for()
    yield page
    page.close()


def shown(lab):
    return lab.locator(".jp-Notebook").inner_text()


def move_slider(lab):
    picture = lab.locator(".jp-OutputArea img").first
    before = picture.get_attribute("src")
    lab.get_by_role("slider", name="Height").press("ArrowRight")
    assert "Height: 3" in shown(lab)
    assert picture.get_attribute("src") != before


def test_a_stored_chapter_before_and_after_it_is_trusted(lab):
    assert "Exercise 7.1 (Check" in shown(lab)
    assert [answer for answer in ANSWERS if answer in shown(lab)] == []
    pictures = lab.locator(".jp-OutputArea img:visible")
    assert pictures.evaluate("image => image.naturalWidth") > 0
    assert "Height: 2" in shown(lab)
    assert lab.get_by_role("slider").is_disabled()
    lab.get_by_text("show all of its pictures").click()
    assert pictures.count() == 4

    lab.keyboard.press("ControlOrMeta+Shift+C")
    lab.get_by_placeholder("SEARCH", exact=True).fill("Trust Notebook")
    lab.get_by_role("menuitem", name="Trust Notebook").click()
    lab.locator(".jp-Dialog .jp-mod-accept").click()
    move_slider(lab)


def test_run_all_reveals_no_answer(lab):
    lab.get_by_role("menuitem", name="Run", exact=True).click()
    lab.get_by_text("Run All Cells", exact=True).click()
    lab.get_by_text("kernel of JupyterLab").wait_for()
    assert [answer for answer in ANSWERS if answer in shown(lab)] == []
    assert lab.locator(".jp-OutputArea img:visible").count() == 1
    move_slider(lab)

    for fold in ("Show the output", "Show what it means"):
        lab.locator("summary", has_text=fold).click()
    assert [answer for answer in ANSWERS if answer in shown(lab)] == ANSWERS
    assert "$" not in shown(lab)
    assert lab.get_by_alt_text("Figure of the solution").evaluate("i => i.naturalWidth") > 0


def test_myst_never_loads_the_package_for_which_jupyterlab_calls_it_incompatible():
    pytest.importorskip("jupyterlab_myst")
    folder = Path(sys.prefix, "share/jupyter/labextensions/jupyterlab-myst/static")
    scripts = b"".join(path.read_bytes() for path in folder.glob("*.js"))
    assert b"@jupyterlab/notebook" in scripts
    assert b"@jupyter/ydoc" not in scripts


def test_other_runners_get_a_solutions_plain_outputs(server):
    printed, figure, table = nbformat.read(server[0], 4).cells[4].outputs
    assert printed.text == "printed 42\n"
    assert "image/png" in figure.data
    assert table.data["text/plain"].split() == ["tabled", "48"]


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_each_chapter_is_stored_ready_for_jupyterlab(path, tmp_path):
    copy = shutil.copy(path, tmp_path)
    refresh(tmp_path / path.name, execute=False)
    assert nbformat.read(copy, 4) == nbformat.read(path, 4), "run python -m tools.refresh --no-run"


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_exercises_have_the_same_numbers_in_the_html(path, html):
    page = (html / "notebooks" / f"{path.stem}.html").read_text("utf-8")
    sources = "\n".join(cell.source for cell in nbformat.read(path, 4).cells)
    numbers = re.findall(r'"caption-number">Exercise ([\d.]+)', page)
    assert numbers
    assert re.findall(r":enumerator: ([\d.]+)", sources) == numbers
    assert "Show what it means" not in page
