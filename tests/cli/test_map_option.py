"""``aftershock forecast --map``."""

from pathlib import Path

import pytest
from PIL import Image


def test_the_map_is_written(run):
    status, _, err = run("forecast --catalog ridgecrest.csv --start 1 --windows 7 --map map.png")
    assert (status, err) == (0, "")
    with Image.open("map.png") as image:
        assert image.size == (1080, 900)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--magnitude 6", "--map needs --catalog"),
        ("--catalog ridgecrest.csv --region california", "say nothing of places"),
        ("--catalog days.csv --model italy", "latitude and longitude"),
        ("--catalog ridgecrest.csv --radius 0.1", "0.1 km is too small to map"),
        ("--catalog ridgecrest.csv --start 1 --radius 0.5", "0.5 km is too small to map"),
    ],
)
def test_without_places_nothing_is_written(run, options, cause):
    Path("days.csv").write_text("days,magnitude\n0,6\n0.5,3.4\n")
    status, _, err = run(f"forecast {options} --windows 7 --map map.png --csv table.csv")
    assert status != 0
    assert cause in err
    assert not Path("map.png").exists()
    assert not Path("table.csv").exists()
