"""`picture.png`: the trees or their maps, with a scale, beside their curves."""

import zlib
from dataclasses import replace
from typing import Any, BinaryIO

import numpy as np
from PIL import Image

from treegrowth.core.geometry import Geometry
from treegrowth.results.maps import kept_geometry
from treegrowth.results.results import Results
from treegrowth.results.water import water_years
from treegrowth.viewer.curves.census import draw_census
from treegrowth.viewer.curves.growth import draw_growth
from treegrowth.viewer.curves.water import draw_water
from treegrowth.viewer.perspective.copies import bases_m
from treegrowth.viewer.plans.maps import maps_of
from treegrowth.viewer.stills.camera import Camera
from treegrowth.viewer.stills.pictures import Shot, pictures_of
from treegrowth.viewer.stills.sketching import sketched
from treegrowth.viewer.stills.still import subject_points_m

_MARGIN, _TALL_ENOUGH = 0.07, 0.88  # the second is a subject's height over its width
_SQUARE_ON_DEG, _ELEVATIONS_DEG = 97.0, range(13, 62, 6)
_MOST_POINTS = 50_000  # by which the view is chosen
_WIDEST_WITH_DEAD_M = 60  # across a wider stand, dead branches are too fine to see
_MOST_DEAD_BRANCHES = 20_000
_CURVES_PX = 460
_CROWNS_PX = (900, 1000)
_SMALL_MAP_PX = (420, 500)


def write_overview(results: Results, file: BinaryIO, threads: int = 1) -> None:
    """Draw the last year beside the curves of all years, as a PNG."""
    kept = kept_geometry(results)
    columns = _from_above(results) if kept.maps else _from_the_side(results, threads)
    sheet = Image.new("RGB", (sum(c[0].width for c in columns), columns[0][0].height), "white")
    left = 0
    for column in columns:
        for row, picture in enumerate(column):
            sheet.paste(picture, (left, row * picture.height))
        left += column[0].width
    sheet.save(file, "png", compress_level=1, compress_type=zlib.Z_RLE)


def _from_the_side(results: Results, threads: int) -> list[list[Image.Image]]:
    geometry = sketched(results.geometry())
    if len(geometry.trees) and np.ptp(bases_m(geometry), axis=0).max() < _WIDEST_WITH_DEAD_M:
        geometry = results._with_dead(geometry, _MOST_DEAD_BRANCHES)
    shot = replace(_filling(geometry, results.scene), threads=threads)
    (trees,) = pictures_of([geometry], results.scene, shot)
    columns = [[trees], [draw_growth(results, size_px := (_CURVES_PX, trees.height))]]
    water = water_years(results._stored)
    return columns if water is None else [*columns, [draw_water(results, water, size_px)]]


def _filling(geometry: Geometry, scene: Any) -> Shot:
    """A wide, low stand is seen from higher up and nearly square on, until it fills the frame."""
    shot = Shot(margin=_MARGIN)
    if len(geometry.trees) == 1:
        return shot
    points_m = subject_points_m(geometry, scene)
    points_m = points_m[:: len(points_m) // _MOST_POINTS + 1]

    def tallness(from_deg: float, elevation_deg: float) -> float:
        seen = Camera.framing(points_m, from_deg, elevation_deg, (1, 1)).project(points_m)
        return float(np.ptp(seen[:, 1]) / max(np.ptp(seen[:, 0]), 1e-9))

    if tallness(shot.from_deg, shot.elevation_deg) >= _TALL_ENOUGH:
        return shot
    high_enough = (deg for deg in _ELEVATIONS_DEG if tallness(_SQUARE_ON_DEG, deg) >= _TALL_ENOUGH)
    elevation_deg = next(high_enough, _ELEVATIONS_DEG[-1])
    return replace(shot, from_deg=_SQUARE_ON_DEG, elevation_deg=elevation_deg)


def _from_above(results: Results) -> list[list[Image.Image]]:
    """The crowns over the first map, the first two maps alone, and the population's curves."""
    kept, scene = kept_geometry(results), results.scene
    names = list(kept.maps)[:2]
    crowns = list(maps_of([kept], scene, names[0], True, _CROWNS_PX))
    alone = [next(maps_of([kept], scene, n, False, _SMALL_MAP_PX, titled=False)) for n in names]
    return [crowns, alone, [draw_census(results, (_CURVES_PX, _CROWNS_PX[1]))]]
