"""One look for every figure. Colours are from the colour-blind-safe set of Okabe and Ito."""

from pathlib import Path

from cycler import cycler
from matplotlib import pyplot as plt
from matplotlib.axes import Axes

BLUE, VERMILION, GREEN, PURPLE = "#0072B2", "#D55E00", "#009E73", "#CC79A7"
ORANGE, SKY, GREY, BLACK = "#E69F00", "#56B4E9", "#777777", "#222222"

#: Colour and marker of each region. The paper too uses squares and diamonds for the first two.
REGIONS = {"Italy": (GREEN, "s"), "New Zealand": (PURPLE, "D"), "California": (ORANGE, "o")}
#: Colour and line style of eq. (1), eq. (13), and eq. (13) with a free α.
MODELS = {"original": (BLUE, "-"), "modified": (VERMILION, "--"), "fitted": (GREEN, "-.")}


def use_style() -> None:
    """Make the book's style matplotlib's default."""
    plt.style.use(Path(__file__).with_name("book.mplstyle"))
    plt.rc("axes", prop_cycle=cycler(color=[BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, GREY]))


def axes_or_new(ax: Axes | None) -> Axes:
    """The given axes, or those of a new figure."""
    return plt.subplots()[1] if ax is None else ax
