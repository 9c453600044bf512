import tomllib

import numpy as np
import pytest

import aftershocklib as al
from aftershocklib.internal.resources import DATA
from aftershocklib.paper.statuses import number_status


@pytest.fixture(scope="module")
def audit():
    return al.paper.audit()


def test_every_difference_has_its_own_reason(audit):
    open_cells = audit.status.isin(["differs", "not recomputable"])
    assert (open_cells == (audit.note != "")).all()
    # The last note fits every result, and says that it was not examined. Each other one is used.
    notes = tomllib.loads((DATA / "paper/notes.toml").read_text("utf-8"))["notes"]
    assert set(audit.note[open_cells]) == {note["text"] for note in notes[:-1]}


def test_every_printed_result_is_there_once(audit):
    sizes = {1: 40 * 9, 2: 15 * 8 + 5 * 2, 3: 6 * 13, 4: 44 * 9, 5: 17 * 9, 6: 18 * 3, 7: 21, 8: 65}
    assert audit.table.value_counts().drop("text").to_dict() == sizes
    assert not audit.duplicated(["table", "row", "column"]).any()


@pytest.mark.parametrize(
    ("table", "row", "column", "status"),
    [
        (1, "a, b*Mm, Italy", "slope", "match"),
        (2, "Boot mean, Italy", "slope", "rounding"),
        (2, "Boot mean, Italy+New Zealand", "t", "differs"),
        (3, "Italy", "a_std", "differs"),
        (4, "a0, p, Italy+New Zealand+California", "correlation", "differs"),
        (6, "Cumulative", "lr_mean", "differs"),
        (7, "weighted average", "a", "not recomputable"),
        ("text", "§5, weighted average", "alpha", "differs"),
    ],
)
def test_known_cells(audit, table, row, column, status):
    assert audit.set_index(["table", "row", "column"]).status[table, row, column] == status


@pytest.mark.parametrize(
    ("text", "value", "status"),
    [
        ("0.25", 0.2549, "match"),
        ("0.25", 0.28, "rounding"),
        ("0.25", 0.29, "differs"),
        ("-13.0%", -13.04, "match"),
        ("<0.05", 0.001, "match"),
        ("<0.05", 0.2, "differs"),
        (">0.05", 0.04, "rounding"),
        ("34", 33, "differs"),
        ("0.25", np.nan, "not recomputable"),
    ],
)
def test_status_when_reruns_spread_by_a_hundredth(text, value, status):
    assert number_status(text, value + np.array([0, -0.01, 0.01])) == status


def test_the_note_on_table_8s_weights():
    fits = al.paper.printed(8)
    assert np.average(fits.alpha, weights=fits.alpha_std**-4) == pytest.approx(0.62, abs=0.01)
    assert np.average(fits.b_etas, weights=fits.b_std**-4) == pytest.approx(0.89, abs=0.01)


def test_compare_marks_only_the_differences():
    assert "<strong>-223.8 [-240.4]</strong>" in al.paper.compare(6)._repr_html_()
    assert "<strong>0.125 [0.146]</strong>" in al.paper.compare(3)._repr_html_()
    assert "<strong>" not in al.paper.compare(5, y="p")._repr_html_()
