"""OpenAlea's multiscale tree graphs (Godin and Caraglio 1998) that have coordinates.

An entity of the finest scale with coordinates is a cylinder that ends at them. Those of a coarser
one, such as a plant or an axis, are the point at which its first cylinder starts.
"""

import math
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from treegrowth.core.errors import InputError, shown
from treegrowth.io.read.scans.assembly import Listing, require_few
from treegrowth.io.read.scans.cells import number_in

_CODE = re.compile(r"\^?(?:[/<+][<+.]{0,2}[A-Za-z]\d{0,9})++")
_ENTITY = re.compile(r"([/<+])[<+.]*([A-Za-z])(\d*)")
_POSITIONS = (("xx", "yy", "zz"), ("x", "y", "z"))
_DIAMETERS = ("topdia", "topdiameter", "topdiam", "diameter", "diam")
_METRES_IN = {"m": 1.0, "cm": 0.01, "mm": 0.001}
_UNITS = re.compile(r"# *units: *(m|cm|mm)\b[ ,]*(m|cm|mm)\b", re.IGNORECASE)
_OUR_COMMENT = "# treegrowth: metres"
_TALLEST_GUESS_M, _USUAL_SLENDERNESS = 60, 60

Point = tuple[float, ...]


class _Line(NamedTuple):
    number: int
    column: int  # of its code
    follows: int  # the column of the entity that it goes on from
    entities: list[tuple[str, int, str]]  # the relation, scale and index of each
    point: Point | None
    diameter: float
    leaf_area_m2: float


class _Place(NamedTuple):
    """Where the next cylinder of a column grows from."""

    plant: int = -1
    parent: int = -1
    start: Point | None = None
    diameter: float = math.nan
    continues: bool = True


def read_mtg(lines: list[str], path: Path) -> list[Listing]:
    """The plants, in metres."""
    listings = list(_plants(list(_entity_lines(lines, path)), path))
    position_m, diameter_m = (_METRES_IN[unit] for unit in _units(lines, listings, path))
    return [
        replace(
            each,
            start_m=each.start_m * position_m,
            end_m=each.end_m * position_m,
            diameter_m=each.diameter_m * diameter_m,
        )
        for each in listings
    ]


def _entity_lines(lines: list[str], path: Path) -> Iterator[_Line]:
    words = (line.split(None, 1)[0].upper() if line.strip() else "" for line in lines)
    header = next((i for i, word in enumerate(words) if word in ("ENTITY-CODE", "TOPO")), None)
    if header is None:
        raise InputError("is no MTG: it has no line that starts with ENTITY-CODE", path)
    require_few((len(lines) - header) // 2, path)  # an axis may take a line of its own
    classes = (re.match(r"\s*([A-Za-z])\s+(\d{1,3})\s", line) for line in lines[:header])
    scale_of = {found[1]: int(found[2]) for found in classes if found}
    names = [cell.strip().lower() for cell in lines[header].split("\t", 1_000)]
    position = next((axes for axes in _POSITIONS if set(axes) <= set(names)), None)
    diameter = next((name for name in _DIAMETERS if name in names), None)
    if not (position and diameter):
        problem = "has no shape; it needs the features XX, YY, ZZ and TopDia, between tabs"
        raise InputError(problem, path, header + 1)
    places = [names.index(n) if n in names else -1 for n in (*position, diameter, "leaf_area_m2")]
    for number, line in enumerate(lines[header + 1 :], start=header + 2):
        if not (code := line.strip()) or code[0] == "#":
            continue
        cells = line.split("\t", len(names))
        column = next(i for i, cell in enumerate(cells) if cell.strip())
        code = cells[column].strip()
        entities = _ENTITY.findall(code) if len(code) < 1_000 and _CODE.fullmatch(code) else []
        if not entities or any(symbol not in scale_of for _, symbol, _ in entities):
            problem = f"'{shown(code, 80)}' is no code of a declared class, as ^<S2 is; correct it"
            raise InputError(problem, path, number)
        *point, thickness, leaves_m2 = (
            number_in(cells[i], path, number)
            if 0 <= i < len(cells) and cells[i].strip()
            else math.nan
            for i in places
        )
        scaled = [(relation, scale_of[symbol], index) for relation, symbol, index in entities]
        placed = None if all(map(math.isnan, point)) else tuple(point)
        yield _Line(number, column, column - (code[0] != "^"), scaled, placed, thickness, leaves_m2)


def _plants(lines: list[_Line], path: Path) -> Iterator[Listing]:
    finest = max((line.entities[-1][1] for line in lines if line.point), default=0)
    plants: list[tuple[int | None, list[tuple[float, ...]]]] = []
    places: list[_Place] = []  # by column
    for line in lines:
        if line.follows >= len(places):
            problem = "follows no entity in its column or the one before; check its tabs"
            raise InputError(problem, path, line.number)
        place = places[line.follows] if line.follows >= 0 else _Place()
        for relation, scale, index in line.entities:
            if place.plant < 0 or (scale == 1 and finest > 1):
                place = _Place(plant=len(plants))
                plants.append((int(index) if index else None, []))
                require_few(len(plants), path, "trees")
            elif relation == "+":
                place = place._replace(continues=False)
        if not math.isnan(line.diameter):
            place = place._replace(diameter=line.diameter)
        if line.point and scale == finest:
            rows, start = plants[place.plant][1], place.start or line.point
            own = (place.diameter, place.continues, line.leaf_area_m2, line.number)
            rows.append((place.parent, *start, *line.point, *own))
            place = _Place(place.plant, len(rows) - 1, line.point, place.diameter)
        elif line.point and relation != "<":
            place = place._replace(start=line.point)
        places[line.column :] = [place]
    for number, rows in plants:
        if rows:
            table = np.array(rows)
            diameter, continues, leaves_m2, numbers = table[:, 7:].T
            shape = table[:, 0].astype(int), table[:, 1:4], table[:, 4:7], diameter
            yield Listing(*shape, continues > 0, leaves_m2, numbers, number)


def _units(lines: list[str], plants: list[Listing], path: Path) -> tuple[str, str]:
    """Those of positions and of diameters. The format has no place for them but a comment."""
    for line in lines[:100]:
        if declared := _UNITS.match(line.strip()):
            return declared[1].lower(), declared[2].lower()
        if line.startswith(_OUR_COMMENT):
            return "m", "m"
    with np.errstate(all="ignore"):
        height = max((float((p.end_m[:, 2] - p.start_m[0, 2]).max()) for p in plants), default=0)
    thickest = max((float(plant.diameter_m.max()) for plant in plants), default=0)
    if not (0 < height < math.inf and 0 < thickest < math.inf):
        return "mm", "mm"  # it will be refused, for its own fault
    position = next((u for u, m in _METRES_IN.items() if height * m <= _TALLEST_GUESS_M), "mm")
    height_m = height * _METRES_IN[position]
    usual = (
        math.log(height) - math.log(thickest) + math.log(_METRES_IN[position] / _USUAL_SLENDERNESS)
    )
    diameter = min(_METRES_IN, key=lambda unit: abs(math.log(_METRES_IN[unit]) - usual))
    warnings.warn(
        f"{path} names no units, so positions were read in {position} and diameters in {diameter}, "
        f"which makes it {height_m:.3g} m tall; to say which they are, start it with a line such "
        f"as '# units: {position}, {diameter}'",
        stacklevel=2,
    )
    return position, diameter
