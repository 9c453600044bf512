"""The shipped models give numbers that can be believed, and that rounding cannot move."""

import dataclasses
import os
import subprocess
import sys
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import aftershocklib as al
from aftershocklib.internal.events import Events
from aftershocklib.mainshocks import every_mainshock, neighbours

pytestmark = pytest.mark.filterwarnings("ignore:.*is an extrapolation")
CASES = Path(__file__).parents[1] / "cases"


def assert_believable(forecast):
    table = forecast.table()
    assert (table["high"] <= 100 * np.maximum(table["median"], 10)).all()
    # Of 1,402 mainshocks in the world, none had more than 4 larger shocks in a year.
    assert table.query("above_mainshock")["high"].max() <= 5


@pytest.mark.parametrize(
    ("region", "magnitude"),
    [("italy", 6.1), ("italy", 6.6), ("california", 7.3), ("new-zealand", 7.8), ("world", 9.1)],
)
def test_a_strong_mainshock_has_no_absurd_top(region, magnitude):
    assert_believable(al.regional_etas(region).generic(magnitude))


def test_ridgecrest_and_a_slow_decay_have_none():
    assert_believable(al.regional_etas("california").forecast(al.datasets.ridgecrest(), day=1))
    slow = al.read_catalog(CASES / "slow_decay_runaway.csv")
    tracemalloc.start()
    assert_believable(al.regional_etas("world").forecast(slow))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 0.5e9


@settings(max_examples=5)
@given(st.integers(0, 10**6), st.floats(0.4, 1.2), st.floats(0.5, 3))
def test_a_sequence_that_never_decays_cannot_run_away(seed, b, growth):
    rng = np.random.default_rng(seed)
    days = np.sort(10 * rng.random(500) ** (1 / growth))
    sizes = np.minimum(3 + rng.exponential(0.434 / b, 500), 6.4)
    sequence = al.Sequence([0, *days], [6.5, *sizes])
    forecast = al.regional_etas("italy").forecast(sequence, min_magnitude=3, runs=500)
    assert forecast.count_quantile(3, 365, 0.975) < 100 * forecast.count_quantile(3, 365)


def test_a_swarm_below_the_models_threshold_is_used():
    swarm = al.read_catalog(CASES / "swarm_below_fallback_threshold.csv")
    model = al.regional_etas("world")
    chosen, told = model.forecast(swarm), model.forecast(swarm, min_magnitude=4.3)
    assert chosen.seen.n >= 8
    assert chosen.probability(5, 7) == pytest.approx(told.probability(5, 7), abs=0.1)
    assert chosen.probability(5, 7) > 0.4


def test_nearby_thresholds_give_nearly_one_answer():
    model, ridgecrest = al.regional_etas("california"), al.datasets.ridgecrest()
    forecasts = [model.forecast(ridgecrest, day=1, min_magnitude=m) for m in (3, 3.2, 3.4, None)]
    medians = [forecast.count_quantile(3, 7) for forecast in forecasts]
    assert max(medians) < 1.3 * min(medians)
    assert np.ptp([forecast.probability(5, 7) for forecast in forecasts]) < 0.1


@pytest.fixture(scope="module")
def recent_mainshocks():
    world = al.datasets.world().query("depth <= 70")
    events = Events.of(world[world["time"].dt.year >= 2012])
    mainshocks = every_mainshock(events, 4.5)
    years = events.time[mainshocks].year
    return events, mainshocks[(years >= 2014) & (years <= 2018)]


@pytest.mark.parametrize("magnitude", [4.5, 5, 5.5, 6])
def test_the_worlds_model_serves_a_weak_mainshock(recent_mainshocks, magnitude):
    events, mainshocks = recent_mainshocks
    outdone = []
    for main in mainshocks[np.abs(events.magnitude[mainshocks] - magnitude) < 0.15][:1000]:
        rows = neighbours(events, main, 30, float(al.aftershock_radius(magnitude)))
        outdone.append((events.magnitude[rows[rows > main]] > events.magnitude[main]).any())
    forecast = al.regional_etas("world").generic(magnitude)
    # The forecast itself claims a factor of two.
    assert 1 / 2 < forecast.probability_larger(30) / np.mean(outdone) < 2
    local = al.regional_etas("california").generic(magnitude)
    assert 1 / 3 < forecast.expected_count(3, 7) / local.expected_count(3, 7) < 3


@pytest.mark.parametrize("day", [0, 1 / 24, 1])
def test_a_nudge_of_the_parameters_changes_no_digit_of_a_table(day):
    model, ridgecrest = al.regional_etas("california"), al.datasets.ridgecrest()
    names = ("a_main", "a_other", "alpha", "cascade_alpha", "b", "p", "log_c", "floor")

    def table(nudge):
        nudged = dataclasses.replace(model, **{n: getattr(model, n) + nudge for n in names})
        return nudged.forecast(ridgecrest, day=day).table()

    exact = table(0)
    assert exact.equals(table(1e-9))
    assert not exact.equals(table(0.01))


def test_vector_instructions_change_no_digit_of_a_table():
    program = (
        "import aftershocklib as al;"
        "print(al.regional_etas('california').forecast(al.datasets.ridgecrest(), day=1)"
        ".table().to_csv())"
    )
    found = np.show_config("dicts")["SIMD Extensions"].get("found", [])
    tables = [
        subprocess.check_output(
            [sys.executable, "-c", program], env=os.environ | {"NPY_DISABLE_CPU_FEATURES": off}
        )
        for off in ("", " ".join(found))
    ]
    assert tables[0] == tables[1]
