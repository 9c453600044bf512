"""The first call of every chapter."""

from ..display import print_warnings
from ._solutions import fold_solutions


def setup_notebook() -> None:
    """Apply the book's figure style, and print each warning as one plain line.

    In JupyterLab, the outputs of cells tagged ``solution`` are then folded.

    Examples
    --------
    >>> import aftershocklib as al
    >>> al.setup_notebook()
    """
    from ..plots.style import use_style

    use_style()
    print_warnings()
    fold_solutions()
