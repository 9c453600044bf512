"""Sphinx extension: keep the addresses of pages that have moved."""

from pathlib import Path
from typing import Any

_MOVED = {
    "notebooks/13_forecast_your_own": "notebooks/17_forecast_your_own",
    "notebooks/15_the_verdict": "notebooks/16_the_verdict",
    "notebooks/16_forecast_your_own": "notebooks/17_forecast_your_own",
}
# The script keeps the address's fragment, and the rest serves a browser without scripts.
_PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<title>This page has moved</title>
<link rel="canonical" href="{target}">
<script>location.replace("{target}" + location.search + location.hash);</script>
<noscript><meta http-equiv="refresh" content="0; url={target}"></noscript>
<p>This page has <a href="{target}">moved</a>.</p>
</html>
"""


def _write(app: Any, error: Exception | None) -> None:
    if error is None and app.builder.format == "html":
        for old, new in _MOVED.items():
            page = _PAGE.format(target=app.builder.get_relative_uri(old, new))
            path = Path(app.outdir, f"{old}.html")
            path.parent.mkdir(exist_ok=True)
            path.write_text(page, encoding="utf-8")


def setup(app: Any) -> dict[str, bool]:
    app.connect("build-finished", _write)
    return {"parallel_read_safe": True}
