"""A model carried from the threshold of its calibration to that of a user's file."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..completeness import Completeness
from ._laws import USUAL_B, carried_down

if TYPE_CHECKING:
    from ._model import RegionalModel

#: Only a local network is complete from this magnitude.
LOCAL_NETWORK = 4.0
# The spread of b and the floor that the local catalogs of Italy, California and New Zealand show.
_B_SPREAD = 0.1
_FLOOR = 0.14


def at_threshold(model: "RegionalModel", min_magnitude: float) -> "RegionalModel":
    """The same law, for the shocks of ``min_magnitude`` or more."""
    lowering = model.min_magnitude - min_magnitude
    if lowering == 0:
        return model
    recorded_b = float(carried_down(model.recorded_b, USUAL_B, lowering))
    rise = (recorded_b - model.alpha) * lowering
    spreads = model.spreads | {"b": float(carried_down(model.spreads["b"], _B_SPREAD, lowering))}
    # How many small shocks go with the large ones differs between sequences.
    for name in ("a_main", "a_other") if model.one_law else ("a_main",):
        spreads[name] = float(np.hypot(spreads[name], _B_SPREAD * lowering))
    level, both, slope = model.line_covariance
    is_local = min_magnitude <= LOCAL_NETWORK < model.min_magnitude
    return replace(
        model,
        min_magnitude=min_magnitude,
        a_main=model.a_main + rise,
        # Two slopes have no floor, and their a_other stands in for it at every threshold.
        a_other=model.a_other + model.one_law * rise,
        b=float(carried_down(model.b, USUAL_B, lowering)),
        recorded_b=recorded_b,
        floor=model.floor and float(carried_down(model.floor, _FLOOR, lowering)),
        spreads=spreads,
        line_covariance=(
            level - 2 * both * lowering + slope * lowering**2 + 1e-12,
            both - slope * lowering,
            slope,
        ),
        background_density=model.background_density * 10 ** (recorded_b * lowering),
        completeness=Completeness() if is_local else model.completeness,
        places=None if is_local else model.places,
    )
