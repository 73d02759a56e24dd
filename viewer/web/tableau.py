"""One run, or several side by side, as the geometry of one picture."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.core.geometry import Geometry
from treegrowth.meshes.leaves import looks_of
from treegrowth.results.results import Results
from treegrowth.scene.parts.look import Look
from treegrowth.viewer.colouring import Colouring, colouring_of, shows_leaves
from treegrowth.viewer.stage import Budget, Stage, paint_stage
from treegrowth.viewer.stills.shapes import obstacle_triangles_m
from treegrowth.viewer.stills.sketching import sketched
from treegrowth.viewer.stills.still import SUN_BESIDE_EYE_DEG, subject_points_m

EYE_FROM_DEG = 170.0  # so that west is on the left, and rows of trees do not hide one another

_SAMPLED_YEARS = 5  # from which the frame and the scales of colour are taken
_GAP = 0.2  # between runs, as a share of the widest
_MARKED = {
    "leaf_colour": "#ffb020",
    "bark_colour": "#e06a10",
    "twig_colour": None,
    "old_bark_colour": None,
}


class Marked(NamedTuple):
    """A tree that is to stand out, and the ids of any segments of it that are to stand out more."""

    run: int
    tree: int
    segment_ids: Sequence[int] = ()


class Tableau:
    """The runs stand from west to east. They must be of one model."""

    def __init__(self, runs: Sequence[Results]) -> None:
        self.runs = runs
        self.years = sorted({year for run in runs for year in run.snapshot_years})
        boxes_m = np.array([_box_m(run) for run in runs])
        widths_m = boxes_m[:, 1, 0] - boxes_m[:, 0, 0]
        steps_m = widths_m + _GAP * widths_m.max()
        self.offsets_m = np.zeros((len(runs), 3))
        self.offsets_m[:, 0] = np.cumsum(steps_m) - steps_m - boxes_m[:, 0, 0]
        self.offsets_m[:, 1] = -boxes_m[:, :, 1].mean(axis=1)
        # By run: the least and the greatest corner of what it ever fills.
        self.boxes_m = boxes_m + self.offsets_m[:, None]
        self.box_m = np.array([self.boxes_m[:, 0].min(axis=0), self.boxes_m[:, 1].max(axis=0)])
        self._colourings: dict[str, Colouring | None] = {}

    def year_of(self, run: int, year: int) -> int:
        """The year in which a run is shown: the last that it kept up to then, or else its first."""
        kept = self.runs[run].snapshot_years
        return max((own for own in kept if own <= year), default=kept[0])

    def geometry_of(self, run: int, year: int) -> Geometry:
        """One run in its own coordinates. A copy, so that what is cached on it is freed with it."""
        return replace(self.runs[run].geometry(self.year_of(run, year)))

    def colouring(self, field: str) -> Colouring | None:
        """On one scale for all the runs and years."""
        if field not in self._colourings:
            sampled = [run.geometry(year) for run in self.runs for year in _sampled_years(run)]
            self._colourings[field] = colouring_of(field, sampled)
        return self._colourings[field]

    def shows_leaves(self, field: str) -> bool:
        return shows_leaves(field, self.runs[0].scene)

    def stage(self, year: int, field: str, budget: Budget, marked: Marked | None = None) -> Stage:
        looks: list[Look] = []
        parts, solids_m, in_red = [], [], []
        for number, (run, offset_m) in enumerate(zip(self.runs, self.offsets_m, strict=True)):
            geometry = run._with_dead(sketched(self.geometry_of(number, year)), budget.dead)
            trees, own_looks = geometry.trees.copy(), looks_of(run.scene)
            if marked and marked.run == number and len(trees) > 1:
                trees["species"][trees["tree"] == marked.tree] += len(own_looks)
                own_looks += [look.model_copy(update=_MARKED) for look in own_looks]
            in_red.append(np.zeros(len(geometry.cylinders), bool))
            if marked and marked.run == number and marked.segment_ids:
                in_red[-1] |= geometry.per_cylinder(trees["tree"] == marked.tree)
                in_red[-1] &= np.isin(geometry.cylinders["segment_id"], marked.segment_ids)
            trees["species"] += len(looks)
            trees["x_m"], trees["y_m"] = trees["x_m"] + offset_m[0], trees["y_m"] + offset_m[1]
            looks += own_looks
            parts.append(replace(geometry, trees=trees))
            solids_m.append(obstacle_triangles_m(run.scene, geometry.year) + offset_m)
        corners_m = np.array(np.meshgrid(*self.box_m.T)).reshape(3, -1).T
        return paint_stage(
            parts[0].followed_by(parts[1:]),
            looks,
            np.concatenate(solids_m),
            self.colouring(field),
            corners_m,
            EYE_FROM_DEG + SUN_BESIDE_EYE_DEG,
            budget,
            np.concatenate(in_red),
        )


def _sampled_years(run: Results) -> list[int]:
    """A few of the kept years, with the last and that of the tallest tree among them."""
    kept, trees = np.array(run.snapshot_years), run.trees
    years = set(kept[np.linspace(len(kept) - 1, 0, _SAMPLED_YEARS, dtype=int)])
    when = trees[run.scene.time_unit]
    if "height_m" in trees and (heights_m := trees["height_m"][when.isin(kept)]).notna().any():
        years.add(when[heights_m.index].iloc[int(heights_m.argmax())])
    return sorted(map(int, years))


def _box_m(run: Results) -> Array:
    geometries = (sketched(replace(run.geometry(year))) for year in _sampled_years(run))
    living = [geometry for geometry in geometries if len(geometry.trees)] or [run.geometry()]
    points_m = np.concatenate([subject_points_m(geometry, run.scene) for geometry in living])
    low_m, high_m = points_m.min(axis=0), points_m.max(axis=0)
    return np.array([low_m, np.maximum(high_m, low_m + 0.05 * (high_m - low_m).max())])
