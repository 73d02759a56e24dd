"""Drawn leaves stand in for the model's clumps."""

import numpy as np
import pytest
from PIL import Image, ImageDraw

import treegrowth as tg
from tests.formats.samples import made_of
from treegrowth.meshes.leaves import looks_of, make_blades
from treegrowth.results.voxels import segment_points

PIXEL_M = 0.002


def shadow_m2(corners_m):
    """The ground under at least one blade."""
    pixels = (corners_m[..., :2] - corners_m[..., :2].min(axis=(0, 1))) / PIXEL_M
    image = Image.new("1", tuple(int(edge) + 1 for edge in pixels.max(axis=(0, 1))))
    draw = ImageDraw.Draw(image)
    for outline in pixels.reshape(len(pixels), -1).tolist():
        draw.polygon(outline, fill=1)
    return np.count_nonzero(np.asarray(image)) * PIXEL_M**2


@pytest.mark.parametrize("species", ["birch", "conifer", "pine"])
def test_a_mesh_stops_as_much_of_the_zeniths_light_as_the_model_does(species):
    overrides = {"planting.0.species": species, "light.sky": {"down": 1}}
    run = tg.grow("open-grown", years=20, overrides=overrides)
    canopy, voxels, _, leaf_m2 = segment_points(run.geometry(), run.scene)
    caught_m2 = leaf_m2 @ canopy.illuminate(voxels, leaf_m2.copy()).points * canopy.interception
    blades = make_blades(run.geometry(), looks_of(run.scene), np.inf)
    assert shadow_m2(blades.corners_m()) == pytest.approx(caught_m2, rel=0.1)


def test_a_seedling_keeps_its_leaves_close():
    run = made_of((-1, (0, 0, 0.3), 0.01, 1))
    blades = make_blades(run.geometry(), looks_of(run.scene), np.inf)
    base_m = blades.centre_m - blades.along_m - run.geometry().end_m[0]
    assert np.hypot(base_m[:, 0], base_m[:, 1]).max() < 0.05
