"""Where the trees of a table stand: by x and y, by degrees, or by azimuth and distance."""

import math
import warnings
from typing import Literal, NamedTuple

import numpy as np

from treegrowth.core.errors import InputError
from treegrowth.io.read.quantities import Floats, are_degrees
from treegrowth.io.read.tables import Table

Kind = Literal["metres", "degrees", "polar"]

_COLUMNS: dict[Kind, tuple[str, str]] = {
    "metres": ("x_m", "y_m"),
    "polar": ("azimuth_deg", "distance_m"),
    "degrees": ("longitude_deg", "latitude_deg"),
}
_EQUATOR_RADIUS_M, _ECCENTRICITY_SQUARED = 6_378_137, 6.69438e-3  # WGS 84


class Positions(NamedTuple):
    """A point for each row: east and north in metres, from a centre if `polar`; or in degrees."""

    kind: Kind
    points: Floats


def has_positions(table: Table) -> bool:
    return any(all(map(table.has, pair)) for pair in _COLUMNS.values())


def positions_in(table: Table) -> Positions:
    """The positions of all rows, from the first pair of columns that gives them."""
    kinds = [kind for kind, pair in _COLUMNS.items() if all(map(table.has, pair))]
    kinds = kinds or [kind for kind, pair in _COLUMNS.items() if any(map(table.has, pair))]
    kind = kinds[0] if kinds else "metres"
    if kinds[:2] == ["metres", "polar"] and len(set(table.texts("x_m"))) == 1:
        kind = "polar"  # x and y are those of the plot's centre
    first, second = _COLUMNS[kind]
    points = np.empty((0, 2))
    if kind == "metres":
        points = np.column_stack([table.as_written(first), table.as_written(second)])
    if are_degrees(*points.T):
        kind, order = "degrees", -1 if np.nanmax(np.abs(points[:, 1])) > 90 else 1
        points, meant = points[:, ::order], " and ".join(("longitude", "latitude")[::order])
        problem = f"its x and y are degrees, and were read as {meant}; name the columns so"
        warnings.warn(f"{table.file}: {problem}", stacklevel=2)
    else:
        points = np.column_stack([table.numbers(first), table.numbers(second)])
    lacking = np.isnan(points).any(axis=1) | ((points[:, 1] < 0) & (kind == "polar"))
    if not len(points) or lacking.any():
        line = table.lines[lacking.argmax()] if len(points) else None
        problem = f"needs {first} and {second} for every tree, in a row each"
        raise InputError(problem, table.file, line)
    if kind == "polar":
        bearing, distance_m = np.radians(points[:, :1]), points[:, 1:]
        points = distance_m * np.hstack([np.sin(bearing), np.cos(bearing)])
    return Positions(kind, points)


def metres_per_degree(latitude_deg: float) -> tuple[float, float]:
    """To the east and to the north."""
    latitude = math.radians(latitude_deg)
    flattening = 1 - _ECCENTRICITY_SQUARED * math.sin(latitude) ** 2
    across_m = math.radians(_EQUATOR_RADIUS_M) / math.sqrt(flattening)
    return across_m * math.cos(latitude), across_m * (1 - _ECCENTRICITY_SQUARED) / flattening


def projected_m(points_deg: Floats, centre_deg: tuple[float, float]) -> Floats:
    """Metres east and north of a centre, on the plane that touches the earth there."""
    apart_deg = (points_deg - centre_deg + 180) % 360 - 180
    return np.asarray(apart_deg * metres_per_degree(centre_deg[1]))
