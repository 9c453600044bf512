"""Sphinx extension: small repairs to the built pages."""

import json
import re
from typing import Any

from docutils import nodes

_LABEL = re.compile(r"(Figure|Table) (R\.)?\d")
_CITATION = r"\[[^][]+\]\(\.\./references\.bib#(\w+)\)"
_ENUMERATOR = re.compile(r"(\{exercise\}.*\n):enumerator:.*\n")
_FOLD = re.compile(r"\A<details>\s*<summary>.*?</summary>(.*)</details>\s*\Z", re.DOTALL)


def _cite(app: Any, page: str, source: list[str]) -> None:
    """Turn links to ``../references.bib#key`` into citations, which JupyterLab cannot show."""

    def in_brackets(group: re.Match) -> str:
        return f"{{cite:p}}`{','.join(re.findall(_CITATION, group[0]))}`"

    text = re.sub(rf"\({_CITATION}(; {_CITATION})*\)", in_brackets, source[0])
    source[0] = re.sub(_CITATION, r"{cite:t}`\1`", text)


def _drop_jupyterlab_aids(app: Any, page: str, source: list[str]) -> None:
    """Take out the numbers and folds of ``tools/refresh.py``: sphinx-exercise makes its own."""
    if not str(app.env.doc2path(page)).endswith(".ipynb"):
        return
    notebook = json.loads(source[0])
    for cell in notebook["cells"]:
        if cell["cell_type"] == "markdown":
            text = _ENUMERATOR.sub(r"\1", "".join(cell["source"]))
            is_solution = "solution" in cell["metadata"].get("tags", [])
            cell["source"] = _FOLD.sub(r"\1", text) if is_solution else text
    source[0] = json.dumps(notebook)


def _mark_captions(app: Any, doctree: nodes.document) -> None:
    """Style paragraphs that open with **Figure 3.** or **Table 3.** as captions.

    Captions are plain Markdown so that JupyterLab shows them too, and so that they can carry the
    paper's numbers.
    """
    for label in doctree.findall(nodes.strong):
        if _LABEL.match(label.astext()) and label.parent.astext().startswith(label.astext()):
            label.parent["classes"].append("book-caption")


def _drop_thebe(app: Any, page: str, template: str, context: dict, doctree: Any) -> None:
    """Jupyter Book declares its unused remote kernel twice, which is an error in the browser."""
    scripts = context["script_files"]
    scripts[:] = [s for s in scripts if "thebe" not in f"{s.filename}{s.attributes}".lower()]


def setup(app: Any) -> dict[str, bool]:
    app.connect("source-read", _cite)
    app.connect("source-read", _drop_jupyterlab_aids)
    app.connect("doctree-read", _mark_captions)
    app.connect("html-page-context", _drop_thebe, priority=900)
    return {"parallel_read_safe": True}
