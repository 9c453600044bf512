"""Methods for testing the paper's claim: direct estimates of α, simulated studies, and scores."""

# ruff: noqa: F401
from ..internal.exports import exported
from ._alpha import AlphaEstimate, calibrate, estimate_alpha
from ._counting import count_aftershocks
from ._regions import simulate_region
from ._scoring import class_log_score, mean_interval, score_forecasts, step_share, summarise_scores
from ._worlds import simulate_studies

__all__ = exported(globals())
