"""Maximum-likelihood fits of the Omori and ETAS models to one sequence."""

# ruff: noqa: F401
from ..internal.exports import exported
from ._detection import Detection, estimate_detection
from ._etas import EtasFit, etas_log_likelihood, fit_etas
from ._goodness import GoodnessOfFit
from ._likelihood import ALPHA_BOUNDS, P_BOUNDS
from ._omori import OmoriFit, fit_omori, omori_surface
from ._plausible import PLAUSIBLE, implausible

__all__ = exported(globals())
