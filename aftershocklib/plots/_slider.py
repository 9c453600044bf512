"""A figure that the reader moves, made of frames that are drawn beforehand."""

import base64
import io
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from html import escape
from typing import Any

from matplotlib import pyplot as plt
from matplotlib.figure import Figure
from PIL import Image

from ..display import NOT_TEX
from ..errors import AftershockError
from ..internal.results import printable

# JupyterLab strips these handlers from a notebook that is not trusted. The control then stays
# disabled, and the list of all the frames stays in its place. The picture may load before the
# rest of the slider has been parsed.
_ENABLE = """
const root = this.parentNode;
function enable() {
  root.querySelector('details').hidden = true;
  root.querySelector('input').disabled = false;
}
if (document.readyState === 'loading') document.addEventListener('DOMContentLoaded', enable);
else enable();
"""
_MOVE = """
const root = this.closest('.aftershock-slider');
const frame = root.querySelectorAll('details img')[this.value];
const picture = root.querySelector('img');
picture.src = frame.src;
picture.alt = frame.alt;
root.querySelector('output').textContent = frame.dataset.reading;
this.setAttribute('aria-valuetext', frame.dataset.reading);
"""


@dataclass(frozen=True, repr=False)
class _Slider:
    label: str
    alt: str
    readings: list[str]
    pictures: list[str]
    start: int

    def __repr__(self) -> str:
        return printable("\n  ".join([f"Slider: {self.label}", *self.readings]))

    def _repr_html_(self) -> str:
        label = escape(self.label)
        reading = escape(self.readings[self.start])
        frames = "".join(
            f"<p>{label}: {escape(text)}</p>{self._image(position)}"
            for position, text in enumerate(self.readings)
        )
        still = self._image(self.start, f'onload="{_ENABLE}"')
        return f"""<div class="aftershock-slider {NOT_TEX}" style="max-width: 40em">
{still}
<input type="range" disabled min="0" max="{len(self.readings) - 1}" value="{self.start}"
aria-label="{label}" aria-valuetext="{reading}" autocomplete="off"
style="display: block; width: 100%; height: 2.5em; margin: 0" data-lm-suppress-shortcuts="true"
oninput="{_MOVE}">
<p style="margin: 0"><strong>{label}:</strong> <output aria-live="off">{reading}</output></p>
<details><summary style="cursor: pointer">To move the slider, trust the notebook or run this cell.
Or <u>show all of its pictures</u>.</summary>{frames}</details>
</div>"""

    def _image(self, position: int, handler: str = "") -> str:
        reading = escape(self.readings[position])
        return (
            f'<img alt="{escape(self.alt)} {escape(self.label)}: {reading}" '
            f'data-reading="{reading}" style="max-width: 100%" {handler} '
            f'src="data:image/png;base64,{self.pictures[position]}">'
        )


def slider(
    draw: Callable[[Any], object],
    values: Iterable[Any],
    *,
    label: str,
    alt: str,
    start: Any = None,
) -> _Slider:
    """A figure with a slider, which needs no kernel and no network.

    Parameters
    ----------
    draw : function
        It is called with each of ``values``. It must open one pyplot figure, with the same axis
        limits each time, and not show it. If it returns text, that is shown beside the value.
    values : list
        The positions of the slider, at least two.
    label : str
        The name of the slider, with its unit.
    alt : str
        A description of the figure, for those who cannot see it.
    start : optional
        The value that is shown first. By default it is the first.

    Returns
    -------
    object
        It shows itself as the last line of a cell.

    Examples
    --------
    >>> import aftershocklib as al
    >>> import matplotlib.pyplot as plt
    >>> def draw(p):
    ...     figure, ax = plt.subplots()
    ...     ax.loglog([1, 100], [1, 100**-p])
    ...     ax.set_ylim(0.001, 1)
    >>> al.plots.slider(draw, [0.8, 1.2], label="p", alt="A steeper decay.")
    Slider: p
      0.8
      1.2
    """
    values = list(values)
    names = [_name(value) for value in values]
    if len(values) < 2:
        raise AftershockError(f"a slider needs at least 2 values, not {len(values)}")
    if start is not None and _name(start) not in names:
        raise AftershockError(f"start must be one of {', '.join(names)}, not {_name(start)}")
    readings, pictures = [], []
    for value, name in zip(values, names, strict=True):
        remark, picture = _frame(draw, value)
        readings.append(f"{name} ({remark})" if isinstance(remark, str) else name)
        pictures.append(picture)
    first = 0 if start is None else names.index(_name(start))
    return _Slider(label, alt, readings, pictures, first)


def _name(value: Any) -> str:
    return f"{value:zg}" if isinstance(value, float) else str(value)


def _frame(draw: Callable[[Any], object], value: Any) -> tuple[object, str]:
    """What ``draw`` returns, and the figure that it opens."""
    others = set(plt.get_fignums())
    try:
        remark = draw(value)
        opened = set(plt.get_fignums()) - others
        if len(opened) != 1:
            raise AftershockError(
                f"draw({_name(value)}) left {len(opened)} new figures open: "
                "it must open one, as with plt.subplots(), and not call plt.show()"
            )
        return remark, _small_png(plt.figure(opened.pop()))
    finally:
        for number in set(plt.get_fignums()) - others:
            plt.close(number)


def _small_png(figure: Figure) -> str:
    """The figure in base 64. A palette makes it a third of the size."""
    full, small = io.BytesIO(), io.BytesIO()
    figure.savefig(full, format="png", facecolor="white", pil_kwargs={"compress_level": 0})
    picture = Image.open(full).convert("RGB")
    picture.quantize(64, method=Image.Quantize.MAXCOVERAGE).save(small, "png", optimize=True)
    return base64.b64encode(small.getvalue()).decode()
