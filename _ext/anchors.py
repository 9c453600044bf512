"""Sphinx extension: a label for each of the paper's equations, tables and figures.

An equation is known by its ``\\tag``, and a table or figure by a caption that opens with
"**Table 4** of the paper". In Chapter 4 their labels are ``04-eq-16`` and ``04-table-4``, and
further parts of that table are ``04-table-4-2`` and so on. A link to a folded one opens it.
"""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from docutils import nodes

_CHAPTER = re.compile(r"notebooks/(\d\d)_")
_TAG = re.compile(r"\\tag\{(\d+)\}")
_CAPTION = re.compile(r"(Figure|Table) (\d+) of\sthe\spaper")


def _items(doctree: nodes.document) -> Iterator[tuple[str, nodes.Element]]:
    for equation in doctree.findall(nodes.math_block):
        for number in _TAG.findall(equation.astext()):
            yield f"eq-{number}", equation
    for paragraph in doctree.findall(nodes.paragraph):
        caption = _CAPTION.match(paragraph.astext())
        if caption and isinstance(paragraph.next_node(nodes.Element), nodes.strong):
            # A caption follows the cell that it describes.
            yield f"{caption[1].lower()}-{caption[2]}", paragraph.previous_sibling() or paragraph


def _label(app: Any, doctree: nodes.document) -> None:
    chapter = _CHAPTER.match(app.env.docname)
    if not chapter:
        return
    labels, seen = app.env.get_domain("std"), Counter[str]()
    for item, node in list(_items(doctree)):
        seen[item] += 1
        name = item if seen[item] == 1 else f"{item}-{seen[item]}"
        anchor = f"paper-{name}"
        node["ids"].append(anchor)
        labels.note_hyperlink_target(f"{chapter[1]}-{name}", app.env.docname, anchor)


def setup(app: Any) -> dict[str, bool]:
    app.connect("doctree-read", _label)
    app.add_js_file("unfold.js", loading_method="defer")
    return {"parallel_read_safe": True}
