"""Reads the points of a GeoJSON file as the rows of a table."""

import json
import re
from pathlib import Path
from typing import Any

import numpy as np

from treegrowth.core.errors import InputError
from treegrowth.io.read.headings import recognise
from treegrowth.io.read.quantities import are_degrees
from treegrowth.io.read.sheets import Row, require_few_cells
from treegrowth.io.read.text import require_room, tidied

_BYTES_PER_CHARACTER = 30
_POSITIONS = ("x_m", "y_m", "longitude_deg", "latitude_deg")


def is_geojson(text: str, path: Path) -> bool:
    return path.suffix.lower() == ".geojson" or bool(re.match(r'\s*\{\s*"', text[:1000]))


def geojson_table(text: str, path: Path) -> tuple[list[str], list[Row]]:
    """Headings, and a row for each point, whose line is that of its coordinates.

    A `crs` is never followed: the numbers themselves show whether they are degrees.
    """
    require_room(path, len(text) * _BYTES_PER_CHARACTER)
    try:
        data = json.loads(text)
    except (ValueError, RecursionError) as error:
        problem = f"is not valid GeoJSON ({getattr(error, 'msg', 'too deep or long')})"
        raise InputError(
            f"{problem}; export it again", path, getattr(error, "lineno", None)
        ) from None
    features = data.get("features", [data]) if isinstance(data, dict) else data
    if not isinstance(features, list) or not features:
        raise InputError("holds no features; export the trees as points", path)
    lines, line, start = [], 1, 0
    for found in re.finditer(r'"coordinates"\s*:', text):
        line, start = line + text.count("\n", start, found.start()), found.start()
        lines.append(line)
    points = [
        (lines[min(index, len(lines) - 1)], point, feature.get("properties"))
        for index, feature in enumerate(features)
        for point in _points(feature, index, path)
    ]
    given = (key for _, _, own in points if isinstance(own, dict) for key in own)
    keys = list(dict.fromkeys(given))
    require_few_cells(len(keys) + 2, len(points), path)
    keys = [key for key in keys if recognise(key).name not in _POSITIONS]
    x, y = np.array([point for _, point, _ in points], float).T
    axes = _POSITIONS[2:] if are_degrees(x, y, alone=True) else _POSITIONS[:2]
    rows = [
        (line, [*map(repr, point), *(_cell(own, key) for key in keys)])
        for line, point, own in points
    ]
    return [*axes, *map(tidied, keys)], rows


def _points(feature: Any, index: int, path: Path) -> list[list[float]]:
    geometry = feature.get("geometry") if isinstance(feature, dict) else None
    kind, given = (
        map(geometry.get, ("type", "coordinates")) if isinstance(geometry, dict) else (0, 0)
    )
    points = [given] if kind == "Point" else given if kind == "MultiPoint" else None
    if isinstance(points, list) and points and all(map(_is_point, points)):
        return [point[:2] for point in points]
    if points:
        problem = f"its feature {index + 1} lacks two numbers for its coordinates"
        raise InputError(f"{problem}; mend it, or remove it", path)
    problem = f"its feature {index + 1} is not a point"
    raise InputError(f"{problem}; export the stems, or the centres of the crowns, as points", path)


def _is_point(point: Any) -> bool:
    is_pair = isinstance(point, list) and len(point) >= 2
    return is_pair and all(type(each) in (int, float) and abs(each) < 1e12 for each in point[:2])


def _cell(properties: Any, key: str) -> str:
    value = properties.get(key) if isinstance(properties, dict) else None
    return "" if value is None or isinstance(value, dict | list) else tidied(str(value)).strip()
