"""The regional ETAS model, which both measures α and forecasts."""

# ruff: noqa: F401
from ..internal.doubt import Doubt
from ..internal.exports import exported
from ._doubts import about_duplicates, about_extrapolation
from ._fit import fit_region
from ._forecast import RegionalForecast
from ._model import RegionalModel
from ._record import Record
from ._storage import load_model
from ._wording import DAMAGING, DISCLAIMER, FELT, plain_words

__all__ = exported(globals())
