import operator
import re

import nbformat
import pytest

import aftershocklib as al
from aftershocklib.cli import main
from aftershocklib.internal.resources import BOOK

CHAPTERS = sorted((BOOK / "notebooks").glob("[0-9]*.ipynb"))


def chapter(number):
    (path,) = (path for path in CHAPTERS if path.name.startswith(f"{number:02}_"))
    return path


def prose(path):
    return "\n".join(
        cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "markdown"
    )


def outputs(path):
    stored = [output for cell in nbformat.read(path, 4).cells for output in cell.get("outputs", [])]
    return "\n".join(output.get("text") or output["data"]["text/plain"] for output in stored)


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_chapter_shape(path):
    assert "{admonition} Aims" in prose(path)
    assert re.findall(r"\{exercise\} (\w+):", prose(path))[:3] == ["Check", "Apply", "Explore"]
    assert not re.search(r"\.\.\.|Styler| at 0x|\.py:", outputs(path)), "nbval cannot compare this"
    inside = False
    for cell in nbformat.read(path, 4).cells:
        inside |= "{solution-start}" in cell.source
        assert ("solution" in cell.metadata.get("tags", [])) == inside
        inside &= "{solution-end}" not in cell.source


def test_the_table_of_claims_is_what_chapter_16_computes():
    stated, computed = prose(chapter(16)), outputs(chapter(16))
    both = r"^(?:Italy|California|New Zealand|World) +(\w+): \S+ \(.*?\) +(\w+): "
    assert re.findall(both, computed, re.MULTILINE) == [("holds", "fails")] * 4
    assert "rises | **Yes**, in all four" in stated
    assert "0.65 *b* | **No**, in all four" in stated
    gains = computed.partition("the modified formula gains")[2].splitlines()[1:5]
    verdicts = [re.search(r"(\w+):", line)[1] for line in gains]
    assert set(verdicts) <= {"fails", "undecided"}
    assert "forecasts better | **Not shown** in any of the four" in stated


@pytest.mark.parametrize("page", ["index.md", "README.md", "notebooks/16_the_verdict.ipynb"])
def test_the_headline_is_the_stored_fits(page):
    text = " ".join((BOOK / page).read_text("utf-8").split())
    fits = al.datasets.derived("two_slopes").query("variant == 'as shipped'")
    assert f"{fits['alpha_ratio'].min():.1f} to {fits['alpha_ratio'].max():.1f} times" in text
    if page.endswith(".md"):
        ratios = fits[["alpha_ratio", "alpha_ratio_low", "alpha_ratio_high"]].to_numpy()
        written = {"{:.2f} ({:.2f} to {:.2f})".format(*row) for row in ratios}
        assert set(re.findall(r"[\d.]+ \(\S+ to \S+\)", text)) <= written


def test_the_readmes_coverage_is_the_trials():
    readme = " ".join((BOOK / "README.md").read_text("utf-8").split())
    scored = al.datasets.derived("trial").query("days == 7 and day > 0")
    assert f"For {scored.groupby(['region', 'mainshock']).ngroups} mainshocks" in readme
    for name in ("etas", "updated"):
        covered = al.step_share(scored[f"{name}_below"], scored[f"{name}_at_most"])
        means = scored.assign(covered=covered).groupby("region")["covered"].mean()
        assert f"held {means.min():.0%} to {means.max():.0%}" in readme


def test_the_reference_names_every_public_name_and_only_real_ones():
    reference = (BOOK / "docs/api.md").read_text("utf-8")
    assert [name for name in al.__all__ if not re.search(rf"\.{name}\b", reference)] == []
    for path in (BOOK / "docs").glob("*.md"):
        for name in re.findall(r"\bal\.([a-zA-Z][\w.]*\w)", path.read_text("utf-8")):
            assert callable(operator.attrgetter(name)(al))


def test_a_copy_never_overwrites(tmp_path, capsys):
    (tmp_path / "index.md").write_text("mine")
    assert main(["book", str(tmp_path)]) == 1
    assert "index.md exists" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
