"""The regional ETAS model, which both measures α and forecasts."""

from ..internal.doubt import Doubt
from ._doubts import about_duplicates, about_extrapolation
from ._fit import fit_region
from ._forecast import RegionalForecast
from ._model import RegionalModel
from ._record import Record
from ._storage import load_model
from ._wording import DAMAGING, DISCLAIMER, FELT, issued, moment, plain_words

__all__ = [
    "DAMAGING",
    "DISCLAIMER",
    "FELT",
    "Doubt",
    "Record",
    "RegionalForecast",
    "RegionalModel",
    "about_duplicates",
    "about_extrapolation",
    "fit_region",
    "issued",
    "load_model",
    "moment",
    "plain_words",
]
