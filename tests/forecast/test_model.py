import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

import aftershocklib as al

SHAPE = {"b": 1.0, "p": 1.05, "c": 0.05}
MODEL = al.RateModel(a=-2, **SHAPE, a_sigma=0.6)


@given(
    st.floats(4, 8.5),
    st.floats(2, 7),
    st.floats(0, 30),
    st.floats(0, 365),
    st.sampled_from([None, 0.65]),
)
def test_without_scatter_it_is_poisson(mainshock, lowest, start, length, alpha):
    model, case = al.RateModel(-1.5, 1, 1, 0.1, alpha), (mainshock, lowest, start, start + length)
    mean = 10 ** (-1.5 + (alpha or 1) * mainshock - lowest) * np.log1p(
        (case[3] - start) / (start + 0.1)
    )
    assert model.expected_count(*case) == pytest.approx(mean)
    assert model.probability(*case) == pytest.approx(stats.poisson.sf(0, mean))
    assert model.count_range(*case) == stats.poisson.interval(0.95, mean)


@given(st.floats(4, 7), st.floats(0.05, 1), st.integers(0, 300))
def test_scatter_agrees_with_quadrature(mainshock, sigma, count):
    model, case = al.RateModel(-2, 1, 1, 0.1, a_sigma=sigma), (mainshock, 3, 0, 9.9)
    typical = 10 ** (mainshock - 5) * np.log(100)
    z = np.linspace(-9, 9, 40_001)
    cdf = integrate.simpson(
        stats.norm.pdf(z) * stats.poisson.cdf(count, typical * 10 ** (sigma * z)), x=z
    )
    assert model.count_cdf(*case, count) == pytest.approx(cdf, abs=1e-8)
    mean = typical * np.exp((sigma * np.log(10)) ** 2 / 2)
    assert model.expected_count(*case) == pytest.approx(mean, rel=1e-5)
    assert model.rate(mainshock, 3, 0.9) == pytest.approx(mean / np.log(100), rel=1e-5)


def test_arguments_broadcast():
    mainshocks, ends = np.array([[5.0], [6.5]]), np.array([1, 7, 30])
    low, high = MODEL.count_range(mainshocks, 3, 0, ends)
    assert (low[1, 2], high[1, 2]) == MODEL.count_range(6.5, 3, 0, 30)
    assert MODEL.probability_larger(mainshocks, 0, ends)[1, 1] == pytest.approx(
        MODEL.probability(6.5, 6.5, 0, 7)
    )


@pytest.mark.parametrize("kind", ["generic", "bayesian"])
def test_usgs_nepal(reference_data, kind):
    expected = json.loads((reference_data / "reference/usgs_forecast.json").read_text())[
        "nepal_2015"
    ][kind]
    model = nepal(kind)
    assert (model.a, model.scatter(7.8)) == pytest.approx(
        (expected["a_mean"], expected["a_sd"]), abs=0.002
    )
    for row in expected["rows"]:
        case = 7.8, row["magnitude"], row["t0_days"], row["t1_days"]
        assert model.probability(*case) == pytest.approx(row["probability"], rel=0.02)
        for level, count in zip([0.025, 0.5, 0.975], row.get("lo_median_hi", []), strict=False):
            assert model.count_quantile(*case, level) == pytest.approx(count, rel=0.03, abs=1)


def nepal(kind):
    """Only the number above the threshold enters, so 30 made-up shocks stand for the real ones."""
    model = al.parameter_set("ANSR-DEEPCON")
    sequence = al.Sequence([0, 1e-4, *np.linspace(0.5, 6, 30)], [7.8, 5, *[5] * 30], 4.6, end=7)
    return model if kind == "generic" else model.update(sequence, al.Completeness(0.5, 0.25, 1))


def test_usgs_nepal_posterior_without_the_reference_file():
    assert (nepal("bayesian").a, nepal("bayesian").a_sigma) == pytest.approx(
        (-2.389, 0.0783), abs=1e-3
    )


@pytest.mark.parametrize("stage", ["before", "after", "after, incomplete"])
def test_ranges_cover_and_transforms_are_uniform(stage):
    rng, covered, mass, transforms = np.random.default_rng(7), [], [], []
    blind = al.Completeness(G=3) if "incomplete" in stage else None
    for _ in range(600):
        sequence = al.simulate_omori(6, 3.5, 30, a=rng.normal(-2, 0.6), **SHAPE, seed=rng)
        model, seen = MODEL, sequence.select(end=1)
        if blind:
            recorded = np.append(True, seen.magnitudes[1:] >= blind.threshold(6, seen.days[1:]))
            seen = al.Sequence(seen.days[recorded], seen.magnitudes[recorded], 3.5, end=1)
        if stage != "before":
            model = MODEL.update(seen, blind)
        n, (low, high) = sequence.select(start=1).n, model.count_range(6, 3.5, 1, 30)
        below, up_to, under_low, up_to_high = model.count_cdf(
            6, 3.5, 1, 30, [n - 1, n, low - 1, high]
        )
        covered.append(low <= n <= high)
        mass.append(up_to_high - under_low)
        transforms.append(rng.uniform(below, up_to))
    assert min(mass) >= 0.95
    assert np.mean(covered) >= 0.95
    assert stats.kstest(transforms, "uniform").pvalue > 0.01


@pytest.mark.parametrize("count", [0, 3, 20_000])
def test_the_posterior_agrees_with_brute_force(count):
    a = np.linspace(-7, 3, 400_001)
    first, later = (10 ** (a + 3) * al.omori_integral(*w, 1.05, 0.05) for w in [(0, 1), (1, 7)])
    log_density = stats.norm.logpdf(a, -2, 0.6) + stats.poisson.logpmf(count, first)
    weights = np.exp(log_density - log_density.max())
    posterior = MODEL.update_with_count(6, 3, 0, 1, count)
    assert posterior.a == pytest.approx(np.average(a, weights=weights))
    chance = np.average(-np.expm1(-later / 1e4), weights=weights)
    assert posterior.probability(6, 7, 1, 7) == pytest.approx(chance)


def test_two_updates_equal_one_and_an_overlap_is_reported():
    sequence = al.simulate_omori(6, 3, 5, a=-1.5, **SHAPE)
    first = MODEL.update(sequence.select(end=1))
    both, once = first.update(sequence.select(start=1)), MODEL.update(sequence)
    assert (both.a, both.a_sigma) == pytest.approx((once.a, once.a_sigma))
    with pytest.warns(al.AftershockWarning, match="counts twice"):
        first.update(sequence)


def test_a_model_without_scatter_cannot_learn():
    with pytest.warns(al.AftershockWarning, match="learns nothing"):
        assert al.RateModel(-2, **SHAPE).update(al.Sequence([0], [6], 3, end=1)).a == -2


def test_every_shock_blinds_the_network():
    sequence = al.Sequence([0, 0.001, 0.001, 10, 10.001, 11], [7, 4.7, 4.8, 6, 3.7, 3], 3)
    assert al.Completeness().thin(sequence).magnitudes.tolist() == [7, 4.8, 6, 3]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: MODEL.probability(6, 3, 7, 1), "before its start"),
        (lambda: MODEL.probability(np.nan, 3, 0, 1), "mainshock_magnitude"),
        (lambda: MODEL.count_range(6, 3, 0, 1, level=95), "between 0 and 1"),
        (lambda: MODEL.count_range(61, 3, 0, 1), "check the magnitudes"),
        (lambda: al.RateModel(-2, 1, 1, 0.1).probability(6, 3, 0, np.inf), "diverges"),
        (lambda: al.RateModel(-2, 1, 1, 0.1, a_sigma=-1), "a_sigma"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(al.AftershockError, match=cause):
        call()


def test_none_is_an_open_end_as_in_a_stored_forecast():
    stored = al.RateModel(-2, 1, 1.1, 0.05, mainshock_range=[6, None], a_range=[None, None])
    assert stored == al.RateModel(-2, 1, 1.1, 0.05, mainshock_range=(6, np.inf))
    with pytest.warns(al.AftershockWarning, match="M 6 and above"):
        stored.probability(5, 3, 0, 1)
