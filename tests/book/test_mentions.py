"""A mention of one of the paper's equations links to the place where it is taught."""

import re
import subprocess
import sys
from urllib.parse import urljoin

import pytest
from bs4 import BeautifulSoup

from aftershocklib.internal.resources import BOOK

CONFIG = f"""
import sys
sys.path.insert(0, {str(BOOK / "_ext")!r})
extensions = ["myst_parser", "mentions"]
myst_enable_extensions = ["amsmath", "dollarmath"]
html_theme = "basic"
"""
# Chapter 11 repeats an equation that Chapter 2 teaches.
TAGS = {"02_first": [3, 4], "03_second": [13], "11_later": [4]}
THREE = "notebooks/02_first.html#paper-eq-3"
FOUR = "notebooks/02_first.html#paper-eq-4"
THIRTEEN = "notebooks/03_second.html#paper-eq-13"
LINKED = {
    "By eq. (13), it falls.": {"eq. (13)": THIRTEEN},
    "Eq. (4) and eq. (3) agree.": {"Eq. (4)": FOUR, "eq. (3)": THREE},
    "Use eqs. (3) and (4).": {"eqs. (3)": THREE, "(4)": FOUR},
    "Use eqs. (3), (4), or (13).": {"eqs. (3)": THREE, "(4)": FOUR, "(13)": THIRTEEN},
    "Equations (3) to (13) hold.": {"Equations (3)": THREE, "(13)": THIRTEEN},
    "The mean (eq. 13) grows.": {"eq. 13": THIRTEEN},
    "Both (eqs. 3–4) grow.": {"eqs. 3": THREE, "4": FOUR},
    "Fit eq. (13) to 4 sequences, and eq. 3 to 13.": {"eq. (13)": THIRTEEN, "eq. 3": THREE},
    "A line ends in eq.\n(13) here.": {"eq.\n(13)": THIRTEEN},
}
LEFT_ALONE = [
    "## A heading with eq. (9)",
    "Code such as `eq. (9)`.",
    "```python\n# eq. (9)\n```",
    r"A formula $\text{eq. (9)}$.",
    "A link to [*eq. (9)*](notebooks/11_later.md).",
    "There are no equations 9 to 11, and the freq. (9) is eq. 9.1 of another book.",
]


def build(folder, paragraphs):
    """Build a small book whose first page has these paragraphs, as strictly as the real one."""
    (folder / "notebooks").mkdir()
    (folder / "conf.py").write_text(CONFIG, "utf-8")
    for name, numbers in TAGS.items():
        formulas = [rf"\begin{{equation*}}x \tag{{{n}}}\end{{equation*}}" for n in numbers]
        (folder / f"notebooks/{name}.md").write_text("\n\n".join([f"# {name}", *formulas]))
    contents = "```{toctree}\n:glob:\n:hidden:\nnotebooks/*\n```"
    (folder / "index.md").write_text("\n\n".join(["# Start", contents, *paragraphs]), "utf-8")
    command = [sys.executable, "-m", "sphinx", "-W", "-q", folder, folder / "html"]
    return subprocess.run(command, capture_output=True, text=True)


def read(path):
    return BeautifulSoup(path.read_text("utf-8"), "html.parser")


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mentions")
    table = "| Where |\n|---|\n| In a table, **eq. (3)** |"
    done = build(folder, [*LINKED, table, *LEFT_ALONE])
    assert done.returncode == 0, done.stderr
    return read(folder / "html/index.html").select_one("div.body")


@pytest.mark.parametrize("sentence", LINKED)
def test_each_number_is_linked_and_the_words_are_kept(sample, sentence):
    (paragraph,) = [p for p in sample.select("p") if p.text == sentence]
    assert {link.text: link["href"] for link in paragraph.select("a")} == LINKED[sentence]


def test_a_mention_inside_other_markup_is_linked(sample):
    assert sample.select_one("td strong a")["href"] == THREE


def test_code_headings_formulas_and_links_are_left_alone(sample):
    section = sample.select_one("h2").parent
    assert section.text.count("eq. (9)") == 6
    links = [link["href"] for link in section.select("a:not(.headerlink)")]
    assert links == ["notebooks/11_later.html"]


def test_an_equation_without_an_anchor_fails_the_build(tmp_path):
    done = build(tmp_path, ["See eqs. (3) and (9)."])
    assert done.returncode != 0
    assert "index.md" in done.stderr
    assert r"eq. (9) is mentioned, but no chapter has \tag{9}" in done.stderr


def test_every_mention_in_the_book_leads_where_the_map_does(html):
    paper_map = html / "docs/paper_map.html"
    taught = {
        row.td.text: urljoin(paper_map.as_uri(), row.a["href"])
        for row in read(paper_map).select("section#equations tbody tr")
    }
    linked = set()
    for path in [html / "index.html", *html.glob("[dn]*/*.html")]:
        article = read(path).article
        if article is None:  # an old address, which only redirects
            continue
        for link in article.select("a.book-equation"):
            number = re.search(r"\d+", link.text)[0]
            assert urljoin(path.as_uri(), link["href"]) == taught[number], path.name
            linked.add(path.parent.name)
        for other in article.select("a, pre, code, .cell, h1, h2, h3, h4, .admonition-title"):
            other.extract()
        assert re.findall(r"\b[Ee]qs?\.\s*\(?\d+", article.text) == [], path.name
    assert linked >= {"notebooks", "docs"}
