"""Sphinx extension: "eq. (13)" in prose becomes a link to that equation.

So do "Eq. 13", "equation (13)" and lists such as "eqs. (2) to (4)". A plain "equation 13" stays
text, for a number that is not the paper's. The targets are the labels of ``anchors.py``.
"""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.util import logging
from sphinx.util.nodes import make_refnode

_LABEL = re.compile(r"\d\d-eq-(\d+)")
_BRACKETED = r"\(\d+\)"
_BARE = r"\d+(?!\.?\d)"
_JOIN = r"(?:,?\s+(?:and|or|to)\s+|,\s+|[–-])"
_MENTION = re.compile(
    rf"\b(?:eqs?\.|equations?)\s*{_BRACKETED}(?:{_JOIN}{_BRACKETED})*"
    rf"|\beqs\.\s*{_BARE}(?:{_JOIN}{_BARE})*"
    rf"|\beq\.\s*{_BARE}",
    re.IGNORECASE,
)
# The first number of a mention takes the word before it into its link.
_LINK = re.compile(r"(?:^\D+|\()?(\d+)\)?")
_NOT_PROSE = (
    nodes.FixedTextElement,
    nodes.Titular,
    nodes.literal,
    nodes.math,
    nodes.reference,
    addnodes.desc_signature,
)


def _targets(app: Any) -> dict[str, tuple[str, str]]:
    """The page and anchor of each equation, in the first chapter that shows it."""
    targets: dict[str, tuple[str, str]] = {}
    for label, target in sorted(app.env.get_domain("std").anonlabels.items()):
        if equation := _LABEL.fullmatch(label):
            targets.setdefault(equation[1], target)
    return targets


def _prose(element: nodes.Element) -> Iterator[nodes.Element]:
    yield element
    for child in element.children:
        if isinstance(child, nodes.Element) and not isinstance(child, _NOT_PROSE):
            yield from _prose(child)


def _split(text: str) -> Iterator[tuple[str, str | None]]:
    """The text in pieces, each with the number of the equation that it names, if any."""
    done = 0
    for mention in _MENTION.finditer(text):
        for link in _LINK.finditer(mention[0]):
            yield text[done : mention.start() + link.start()], None
            yield link[0], link[1]
            done = mention.start() + link.end()
    yield text[done:], None


def _link_mentions(app: Any, doctree: nodes.document, page: str) -> None:
    targets = _targets(app)

    def as_node(words: str, number: str | None) -> nodes.Node:
        if number is None:
            return nodes.Text(words)
        if number not in targets:
            problem = f"eq. ({number}) is mentioned, but no chapter has \\tag{{{number}}}"
            logging.getLogger(__name__).warning(problem, location=page)
            return nodes.Text(words)
        link = make_refnode(app.builder, page, *targets[number], nodes.Text(words))
        link["classes"].append("book-equation")
        return link

    for element in list(_prose(doctree)):
        children: list[nodes.Node] = []
        # Each line of the source is a node of its own, and a mention may span two.
        for is_text, run in groupby(element.children, lambda node: isinstance(node, nodes.Text)):
            if is_text:
                children += [as_node(*piece) for piece in _split("".join(map(str, run)))]
            else:
                children += run
        element[:] = children


def setup(app: Any) -> dict[str, bool]:
    app.setup_extension("anchors")
    # Only now are the labels of every chapter known.
    app.connect("doctree-resolved", _link_mentions)
    return {"parallel_read_safe": True}
