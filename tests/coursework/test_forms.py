"""An answer in the wrong form fails a check that the student sees, which says what is wanted."""

import re

import numpy as np
import pandas as pd
import pytest

import aftershocklib as al
from tools.check_coursework import code_cells

WEEKS = [1, 2, 3, 4]
RESULT = al.b_value([4.5, 4.6, 4.8, 5.1], 4.5)
# The week, the task, and an answer that is a share.
SHARES = [
    (1, "look", "first_day_share"),
    (2, "reproduce", "significance"),
    (4, "simple", "simple_chance"),
    (4, "issue", "chance_6"),
    (4, "issue", "chance_larger"),
    (4, "issue", "prior_chance_6"),
    (4, "outcome", "class_chance"),
    (4, "cascade", "direct_share"),
    (4, "verdict", "simple_coverage"),
    (4, "verdict", "informed_coverage"),
]


def wrong_forms(right):
    """What a student might store in place of a right answer."""
    yield from [None, RESULT, "0.5"]
    if isinstance(right, bool | np.bool_):
        yield from [0.5, np.array([right, right])]
    elif isinstance(right, int | float | np.number):
        yield from [np.nan, np.array([right]), (right, right), pd.Series([right, right])]
    elif isinstance(right, pd.DataFrame):
        yield from [right.to_dict("records"), right.to_numpy(), al.show(right)]
        for column in right:
            yield right.drop(columns=column)
            yield right.astype({column: str})
            yield right.assign(**{column: [RESULT] * len(right)})
    elif isinstance(right, dict):
        yield list(right.values())
        for key, value in right.items():
            yield {other: right[other] for other in right if other != key}
            yield from (right | {key: wrong} for wrong in wrong_forms(value))
    elif isinstance(right, list | tuple | np.ndarray | pd.Series):
        first, *rest = right
        yield from [first, [RESULT, *rest], pd.DataFrame(right), iter(right)]
    elif callable(right):
        yield 0.5
        for spoil in (lambda _: None, lambda _: RESULT, str, lambda value: np.array([value])):
            yield lambda *arguments, spoil=spoil: spoil(right(*arguments))
    else:
        yield 0.5


@pytest.mark.parametrize("week", WEEKS)
def test_every_answer_in_a_wrong_form_is_told_what_is_wanted(solved, week):
    work = solved(week)
    for task in work.tasks:
        names, answers = work.after[task], work.answers(task)
        assert answers, task
        for name, right in answers.items():
            attempts = [names | {name: wrong} for wrong in wrong_forms(right)]
            attempts.append({other: names[other] for other in names if other != name})
            for attempt in attempts:
                error = work.check(task, attempt)
                case = task, name, attempt.get(name), error
                assert type(error) is AssertionError, case
                assert re.match(rf"{name}\b.* should be \w", str(error)), case


@pytest.mark.parametrize(("week", "task", "name"), SHARES)
def test_a_percentage_for_a_share_is_told(solved, week, task, name):
    work = solved(week)
    error = work.check(task, work.after[task] | {name: 100 * work.after[task][name]})
    assert name in str(error)
    assert "a fraction, not a percentage" in str(error)


@pytest.mark.parametrize("column", ["simple_inside", "informed_inside"])
def test_a_column_of_percentages_is_told(solved, column):
    work = solved(4)
    scores = work.after["trial"]["scores"].copy()
    scores[column] *= 100
    error = work.check("trial", work.after["trial"] | {"scores": scores})
    assert f"scores[{column!r}] should be a column of fractions" in str(error)


def test_a_result_in_place_of_its_number_is_shown(solved):
    work = solved(1)
    names = work.changed("choices", "positive.b", "positive")
    message = str(work.check("choices", names))
    assert message.startswith("choices['b_positive'] should be a column of numbers, but it is")
    assert str(names["choices"]["b_positive"][0])[:12] in message


@pytest.mark.parametrize("week", WEEKS)
def test_nothing_uses_an_answer_before_its_form_is_checked(solved, week):
    work = solved(week)
    for task in work.tasks:
        assert work.cells[task].endswith("### END SOLUTION"), task


def test_every_week_checks_forms_alike():
    assert len({code_cells(week)["forms"] for week in WEEKS}) == 1
