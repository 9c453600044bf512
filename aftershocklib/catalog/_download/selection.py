"""Which events of an FDSN service are wanted.

Services differ on what a radius is, on whether a bound is inclusive, and on rounding. So we ask for
a little more, in the plainest terms, and select among the values that come back.
"""

import math
from collections.abc import Sequence

import numpy as np

from ...errors import AftershockError
from ...internal.checks import Floats, box_edges, finite, positive
from ...internal.geometry import KM_PER_DEGREE, distance_km, unit_vectors

Query = dict[str, str | float]

# More than any service's rounding.
_SPARE_DEGREES = 0.06
_SPARE_MAGNITUDE = 0.1
# As text, since a number this small would be sent with an exponent.
_JUST_WEST = "-0.000000001"


class Selection:
    def __init__(
        self,
        min_magnitude: float | None,
        circle: Sequence[float] | None,
        box: Sequence[float] | None,
    ):
        if circle is not None and box is not None:
            raise AftershockError("give a circle or a box, not both")
        self._lowest = None if min_magnitude is None else finite("min_magnitude", min_magnitude)
        self._circle = None if circle is None else _check_circle(circle)
        self._box = None if box is None else _check_box(box)

    def queries(self) -> list[Query]:
        """The parameters of the requests that together cover the selection."""
        size: Query = {}
        if self._lowest is not None:
            size["minmagnitude"] = round(float(self._lowest) - _SPARE_MAGNITUDE, 6)
        box = self._box or (self._circle and _box_around(*self._circle))
        return [size | area for area in _areas(*box)] if box else [size]

    def keeps(self, latitude: Floats, longitude: Floats, magnitude: Floats) -> np.ndarray:
        """Which events are wanted. Where a place is NaN, the service's own choice stands."""
        outside = np.zeros(len(magnitude), dtype=bool)
        if self._circle:
            *centre, radius = self._circle
            outside |= (
                distance_km(unit_vectors(latitude, longitude), unit_vectors(*centre)) > radius
            )
        if self._box:
            south, north, west, width = self._box
            outside |= (latitude < south) | (latitude > north)
            outside |= np.round(longitude - west, 9) % 360 > width + 1e-9
        return ~outside if self._lowest is None else ~outside & (magnitude >= self._lowest)


def _check_circle(circle: Sequence[float]) -> tuple[float, float, float]:
    values = finite("circle", circle)
    if values.shape != (3,) or abs(values[0]) > 90 or abs(values[1]) > 360:
        raise AftershockError(f"circle must be latitude, longitude and km, not {circle}")
    return float(values[0]), float(values[1]), float(positive("the radius", values[2]))


def _check_box(box: Sequence[float]) -> tuple[float, float, float, float]:
    """South, north, west, and the width eastwards in degrees."""
    south, north, west, east = box_edges(box)
    return south, north, west, 360 if east - west >= 360 else (east - west) % 360


def _box_around(latitude: float, longitude: float, km: float) -> tuple[float, float, float, float]:
    reach = km / KM_PER_DEGREE
    if abs(latitude) + reach >= 90:  # It holds a pole.
        return latitude - reach, latitude + reach, 0, 360
    sine = math.sin(math.radians(reach)) / math.cos(math.radians(latitude))
    half_width = math.degrees(math.asin(min(sine, 1)))
    return latitude - reach, latitude + reach, longitude - half_width, 2 * half_width


def _areas(south: float, north: float, west: float, width: float) -> list[Query]:
    band: Query = {
        "minlatitude": round(max(south - _SPARE_DEGREES, -90), 6),
        "maxlatitude": round(min(north + _SPARE_DEGREES, 90), 6),
    }
    if width > 180:
        return [band]
    west = round(math.remainder(west - _SPARE_DEGREES, 360), 6)
    east = round(west + width + 2 * _SPARE_DEGREES, 6)
    # Some services count longitudes from -180 to 180, and GeoNet from 0 to 360. They agree on a
    # box that lies in one hemisphere, unless a western one ends at exactly 0.
    areas = []
    for edge in range(-180, 540, 180):
        if west < edge + 180 and east >= edge:
            shift = 360 if edge >= 180 else 0
            low = round(max(west, edge) - shift, 6)
            high = round(min(east, edge + 180) - shift, 6)
            bound = _JUST_WEST if low < 0 and high == 0 else high
            areas.append(band | {"minlongitude": low, "maxlongitude": bound})
    return areas
