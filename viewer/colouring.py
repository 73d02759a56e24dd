"""Colours the cylinders by one of their fields, on a scale that holds for a whole run."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.core.errors import InputError, suggest
from treegrowth.core.geometry import Geometry
from treegrowth.meshes.colours import GAMMA
from treegrowth.scene.common import Scene
from treegrowth.viewer.lettering import round_step

NATURAL = "natural"
_TITLES = {
    "stress": "stress (MPa)",
    "light": "light (share of open sky)",
    "age": "age (yr)",
    "order": "branch order",
    "tree": "tree",
}
FIELDS = (NATURAL, *_TITLES)
WIND = "wind"  # of the voxels, and of no cylinder
_TITLES[WIND] = "everyday wind (m/s)"
_COLUMN_NAMES = {"stress_pa": "stress", "age_yr": "age", "branch_order": "order"}
# Only a model with branches has orders of them, and only the main model works out their stress.
_BRANCHED_FIELDS = {"branch": FIELDS, "organ": tuple(f for f in FIELDS if f != "stress")}
_CROWN_FIELDS = (NATURAL, "light", "age", "tree")
_HIGHEST_ORDER = 5
_TREE_COLOURS = 20


class Legend(NamedTuple):
    """A ramp over `span`, or else a colour for each of `labels`."""

    title: str
    colours: Array  # rows of 8-bit red, green and blue
    span: tuple[float, float] | None = None
    labels: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Colouring:
    """A ramp from zero to `top`, or else a colour for each of `names`."""

    field: str
    palette: Array  # rows of red, green and blue from 0 to 1, as on a screen
    top: float = 0
    names: tuple[str, ...] = ()
    trees: Array | None = None  # the numbers behind `names`
    time_unit: str = "year"

    @property
    def legend(self) -> Legend:
        title = _TITLES[self.field].replace("(yr)", "(d)" if self.time_unit == "day" else "(yr)")
        colours = np.round(255 * self.palette).astype(np.uint8)
        sharing = [self.names[i :: len(colours)] for i in range(len(colours))]
        labels = (", ".join(names[:2]) + ", …" * (len(names) > 2) for names in sharing if names)
        return Legend(title, colours, (0, self.top) if self.top else None, tuple(labels))

    def linear_colours(self, geometry: Geometry) -> Array:
        """A colour for each cylinder."""
        return np.asarray((self.palette**GAMMA)[self.steps(_values(self.field, geometry))])

    def steps(self, values: Array) -> Array:
        """The row of the palette for each value."""
        if self.trees is not None:
            return np.asarray(np.searchsorted(self.trees, values) % len(self.palette))
        steps = values / self.top * len(self.palette) if self.top else values
        return np.asarray(np.clip(steps, 0, len(self.palette) - 1), int)


def fields_of(scene: Scene | None) -> tuple[str, ...]:
    """Those of `FIELDS` that mean something in the scene's model or, with no scene, in any."""
    return _BRANCHED_FIELDS.get(scene.model, _CROWN_FIELDS) if scene else FIELDS


def known_field(name: str, scene: Scene | None = None, others: Sequence[str] = ()) -> str:
    """One of the scene's fields, given by its own name or by its column's, or one of `others`."""
    field, choices = _COLUMN_NAMES.get(name, name), dict.fromkeys([*fields_of(scene), *others])
    if field not in choices:
        fault = "means nothing in this run's model" if field in FIELDS else "is not known"
        raise InputError(f"{name!r} {fault}; {suggest(name, choices)}", key=("color",))
    return field


def colouring_of(field: str, geometries: Iterable[Geometry]) -> Colouring | None:
    """A colouring that suits all these years, or None for the species' own colours."""
    if field == NATURAL:
        return None
    from matplotlib import colormaps

    if field == "tree":
        trees = np.unique(np.concatenate([geometry.trees["tree"] for geometry in geometries]))
        strong_first = np.arange(_TREE_COLOURS).reshape(-1, 2).T.ravel()
        palette = colormaps["tab20"](strong_first)[:, :3]
        return Colouring(field, palette, names=tuple(map(str, trees)), trees=trees)
    if field == "order":
        names = (*map(str, range(_HIGHEST_ORDER)), f"{_HIGHEST_ORDER}+")
        return Colouring(field, colormaps["tab10"]([3, 1, 2, 0, 4, 7])[:, :3], names=names)
    if field == "light":
        return Colouring(field, colormaps["viridis"](np.linspace(0, 1, 256))[:, :3], top=1)
    # The pale end of the ramp would be lost against the white.
    palette = colormaps["plasma"](np.linspace(0, 0.88, 256))[:, :3]
    listed = list(geometries)
    unit = listed[0].time_unit if listed else "year"
    return Colouring(field, palette, top=_top(field, listed), time_unit=unit)


def colouring_of_wind(open_m_s: float) -> Colouring:
    """From a calm to the wind in the open."""
    from matplotlib import colormaps

    palette = colormaps["YlGnBu_r"](np.linspace(0, 1, 256))[:, :3]
    return Colouring(WIND, palette, top=open_m_s or 1)


def shows_leaves(field: str, scene: Scene | None = None) -> bool:
    """Whether leaves are drawn by default. They would hide a field of the branches."""
    return field in (NATURAL, "light", "tree") or fields_of(scene) == _CROWN_FIELDS


def _top(field: str, geometries: Iterable[Geometry]) -> float:
    """A round number above the oldest age, or above all but the highest 2% of stresses."""
    values = np.concatenate([[0], *(_values(field, geometry) for geometry in geometries)])
    highest = float(np.quantile(values, 1 if field == "age" else 0.98, method="higher")) or 1
    step = round_step(highest, 10)
    return step * math.ceil(highest / step)


def _values(field: str, geometry: Geometry) -> Array:
    if field == "tree":
        return geometry.per_cylinder(geometry.trees["tree"])
    if field == "order":
        return geometry.branch_order
    column, per_unit = {"stress": ("stress_pa", 1e6), "age": ("age_yr", 1)}.get(field, (field, 1))
    return np.asarray(geometry.cylinders[column] / per_unit)
