"""Forecasts of aftershock rates, counts and probabilities."""

# ruff: noqa: F401
from ..completeness import Completeness
from ..internal.exports import exported
from ._etas import etas_forecast
from ._model import RateModel
from ._tables import MAGNITUDES, WINDOWS, forecast_table, layout, side_by_side

__all__ = exported(globals())
