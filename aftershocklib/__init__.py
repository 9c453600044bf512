"""Aftershock statistics and forecasts. Times are in days; α and b are in base 10."""

# ruff: noqa: F401
import importlib
import types

from . import coursework, datasets, paper, rates
from .catalog import download_fdsn, download_horus, read_catalog, read_sequence
from .clustering import aftershock_radius, reasenberg_clusters, window_clusters, window_size
from .display import show
from .errors import AftershockError, AftershockWarning, RunawayError
from .fitting import (
    EtasFit,
    GoodnessOfFit,
    OmoriFit,
    etas_log_likelihood,
    fit_etas,
    fit_omori,
    omori_surface,
)
from .forecast import Completeness, RateModel, etas_forecast, forecast_table, side_by_side
from .internal.exports import exported
from .magnitudes import BValue, b_value, completeness_magnitude, mw_to_ml
from .notebook import setup_notebook
from .presets import parameter_forms, parameter_set, parameter_sets
from .rates import omori_integral
from .regional import RegionalForecast, RegionalModel, fit_region
from .regions import region_of, regional_etas
from .regression import Correlation, bootstrap, correlate, t_test, variable
from .review import (
    AlphaEstimate,
    calibrate,
    class_log_score,
    count_aftershocks,
    estimate_alpha,
    mean_interval,
    score_forecasts,
    simulate_region,
    simulate_studies,
    step_share,
    summarise_scores,
)
from .selection import extract_sequence, find_mainshock
from .sequence import Sequence
from .simulate import simulate_catalog, simulate_etas, simulate_omori
from .study import Study, study_catalog

__all__ = exported(globals(), "coursework", "datasets", "paper", "rates")


def __getattr__(name: str) -> types.ModuleType:
    # matplotlib is slow to load, so ``plots`` waits until it is used.
    if name == "plots":
        return importlib.import_module(f"{__name__}.plots")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
