"""The hidden tests against right and wrong answers, without a kernel."""

import numpy as np
import pandas as pd
import pytest

# The week, the task, a part of its solution, and what a student writes in its place.
RIGHT = [
    (1, "look", "np.median(days)", "np.sort(days)[days.size // 2]"),
    (1, "b-value", "1 / (np.log(10) * (kept.mean() - lower_edge))",
     "10 * np.log10(1 + 0.1 / (kept.mean() - threshold))"),
    (1, "b-value", "b_all / np.sqrt(sequence.n)",
     "2.3 * b_all**2 * sequence.aftershock_magnitudes.std(ddof=1) / sequence.n**0.5"),
    (1, "omori", 'method="Nelder-Mead"', 'method="BFGS"'),
    (1, "choices", "pd.DataFrame(rows)", "pd.DataFrame(rows[::-1]).round(2)"),
    (1, "final", "threshold = 4.7", "threshold = 4.5"),
    (2, "audit", "table.copy()", "table.assign(a=recomputed)"),
    (2, "audit", "list(table.index[is_slip])", "table.index[is_slip].array"),
    (2, "shake", "seed=1", "seed=99"),
    (2, "total", "line.slope_interval()", "a0_slope + 1.96 * line.slope_se * np.array([-1, 1])"),
    (3, "world", "rng.normal(scale=scatter, size=len(survey.mainshocks))",
     "scatter * stats.norm.ppf(rng.random(len(survey.mainshocks)))"),
    (3, "bias", "seed=2", "seed=99"),
    (4, "simple", "1 - np.exp(-simple_mean / 10)", "stats.poisson.sf(0, simple_mean / 10)"),
    (4, "cascade", "etas.K * integral / month.n",
     "10 ** (etas.a1 + etas.alpha * case.magnitude - etas.b * 4.5) * integral / month.n"),
    (4, "trial", "float(al.step_share(below, at_most))", "al.step_share(below, at_most)"),
    (4, "verdict", 'al.mean_interval(scores["informed"] - scores["simple"])',
     'pd.Series(al.mean_interval(scores["informed"] - scores["simple"]), ["mean", "low", "high"])'),
]  # fmt: skip
WRONG = [
    (1, "look", "np.median(days)", "np.mean(days)"),
    (1, "b-value", "kept.mean() - lower_edge", "kept.mean() - threshold"),
    (1, "b-value", "b_all / np.sqrt(sequence.n)", "b_all / sequence.n"),
    (1, "omori", "log_times.sum() - n", "log_times.sum()"),
    (1, "omori", "p_hat = best.x[0]", "p_hat = best.x[0] + 0.03"),
    (1, "choices", 'method="positive"', 'method="classic"'),
    (1, "final", 'final.interval("p")', 'final.p + 1.96 * final.stderr["p"] * np.array([-1, 1])'),
    (2, "reproduce", "2 * stats.t.sf", "stats.t.sf"),
    (2, "reproduce", "len(table) - 2", "len(table)"),
    (2, "audit", "list(table.index[is_slip])", "list(table.index[is_slip])[:1]"),
    (2, "shake", "[2.5, 97.5]", "[5, 95]"),
    (2, "total", "end=1096", "end=100"),
    (2, "validate", 'np.sqrt(np.mean((later["a"] - predicted) ** 2))',
     'np.mean(abs(later["a"] - predicted))'),
    (3, "reported", 'np.log10(survey.table["n"])', 'np.log(survey.table["n"])'),
    (3, "world", ", size=len(survey.mainshocks)", ""),
    (3, "world", "+ luck", "+ luck / np.log(10)"),
    (3, "bias", "scatter=survey.scatter", "scatter=survey.scatter**2"),
    (3, "cause", '"min_shocks": 5', '"min_shocks": 1'),
    (3, "correct", 'np.interp(reported, band["median"], true_alphas)', "reported + 0.2"),
    (4, "simple", "n + 0.5", "n"),
    (4, "issue", "model.generic(case.magnitude, day=case.day)", "model.generic(case.magnitude)"),
    (4, "issue", "probability_larger(days=7)", "probability_larger(days=30)"),
    (4, "outcome", "start=case.day, end=case.day + 7", "start=0, end=7"),
    (4, "cascade", "al.fit_etas(month)", "al.fit_etas(month, background=True)"),
    (4, "cascade", "al.fit_etas(month)", "al.fit_etas(month, alpha=1)"),
    (4, "cascade", "omori.aic - etas.aic", "2 * (etas.loglik - omori.loglik)"),
    (4, "cascade", "omori_integral(start=0.1", "omori_integral(start=0"),
    (4, "cascade", ", horizon=30", ""),
    (4, "trial", "[count - 1, count]", "[count, count + 1]"),
    (4, "verdict", 'scores["prior"])', 'scores["prior"], level=0.8)'),
]  # fmt: skip


@pytest.mark.parametrize(("week", "task", "old", "new"), RIGHT)
def test_another_right_method_passes(solved, week, task, old, new):
    work = solved(week)
    assert work.mark(task, work.changed(task, old, new)) is None


@pytest.mark.parametrize(("week", "task", "old", "new"), WRONG)
def test_a_typical_slip_fails(solved, week, task, old, new):
    work = solved(week)
    assert type(work.mark(task, work.changed(task, old, new))) is AssertionError


@pytest.mark.parametrize("week", [1, 2, 3, 4])
def test_work_on_anothers_data_passes_the_checks_and_no_hidden_test(solved, week):
    work = solved(week)
    for task in work.tasks:
        assert work.check(task, work.after[task]) is None, task
        assert type(work.mark(task, work.after[task] | {"STUDENT": "bo"})) is AssertionError, task


@pytest.mark.parametrize("week", [1, 2, 3, 4])
def test_anothers_numbers_pasted_into_ones_own_work_earn_nothing(solved, week):
    theirs, own = solved(week), solved(week, "Zoë Li")
    kinds = int, float, np.generic, tuple, dict, pd.DataFrame, pd.Series
    pasted = {}
    for task in own.tasks:
        answers = theirs.answers(task).items()
        pasted |= {name: value for name, value in answers if isinstance(value, kinds)}
        assert type(own.mark(task, own.after[task] | pasted)) is AssertionError, task
