import math

import numpy as np
import pytest

from treegrowth.core.threads import Threads
from treegrowth.environment.light.canopy import make_canopy
from treegrowth.environment.light.grid import make_grid
from treegrowth.scene.parts.obstacles import Obstacle
from treegrowth.scene.parts.plot import Plot
from treegrowth.scene.parts.weather import Light

COLUMNS, ROWS, EDGE_M = 14, 9, 0.5
SIZE = COLUMNS * ROWS
SKIES = [{"down": 0.6, "north": 0.3, "west": 0.1}, "overcast", {"latitude_deg": 60}]


def beam(from_deg, elevation_deg):
    return [{"from_deg": from_deg, "elevation_deg": elevation_deg, "share": 1}]


def canopy_of(sky, wrap=True, obstacles=(), **light):
    grid = make_grid(Plot(width_m=COLUMNS * EDGE_M, depth_m=ROWS * EDGE_M, wrap=wrap), EDGE_M)
    return make_canopy(Light(sky=sky, **light), grid, obstacles, Threads(1))


def light_at(canopy, cells, area_m2=0.0):
    """`cells` are rows of column, row and layer."""
    voxels = (np.array(cells) @ (1, COLUMNS, SIZE)).astype(np.uint32)
    return canopy.illuminate(voxels, np.full(len(voxels), area_m2, np.float32))


def slab(layers):
    return [(x, y, z) for z in layers for y in range(ROWS) for x in range(COLUMNS)]


@pytest.mark.parametrize("elevation_deg", [90, 45, 20])
def test_a_uniform_slab_follows_beer_and_lambert(elevation_deg):
    canopy = canopy_of(beam(70, elevation_deg), clump_m=0)
    lit = light_at(canopy, slab(range(3, 11)), area_m2=0.1)
    depth = 0.5 * (0.1 / EDGE_M**2) / math.sin(math.radians(elevation_deg))  # of one layer
    assert lit.ground == pytest.approx(math.exp(-8 * depth), rel=1e-4)
    mean_in_layer = np.exp(-depth * np.arange(7, -1, -1)) * (1 - math.exp(-depth)) / depth
    np.testing.assert_allclose(lit.points, np.repeat(mean_in_layer, SIZE), rtol=1e-4)


def test_each_occupied_layer_passes_a_fifth():
    lit = light_at(canopy_of(SKIES[0], attenuation="occupancy"), slab([2, 3, 7]))
    np.testing.assert_allclose(lit.points, np.repeat([0.04, 0.2, 1], SIZE), rtol=1e-5)
    assert lit.ground == pytest.approx(0.008)


@pytest.fixture
def scattered():
    cells = np.array(slab(range(70)))
    return cells[np.random.default_rng(0).random(len(cells)) < 0.03]


@pytest.mark.parametrize("sky", SKIES)
@pytest.mark.parametrize("clump_m", [0, 0.35, 0.8])
def test_leaves_and_ground_share_all_the_light(sky, clump_m, scattered):
    canopy = canopy_of(sky, clump_m=clump_m)
    lit = light_at(canopy, scattered, area_m2=0.3)
    absorbed = 0.3 * lit.points.sum(dtype=float) * canopy.interception / (SIZE * EDGE_M**2)
    assert 0.05 < lit.ground < 0.95
    assert absorbed + lit.ground == pytest.approx(1, abs=1e-5)


def test_occupied_voxels_and_ground_share_all_the_light(scattered):
    lit = light_at(canopy_of(SKIES[0], attenuation="occupancy"), scattered)
    assert 0.8 * lit.points.sum(dtype=float) / SIZE + lit.ground == pytest.approx(1, abs=1e-5)


@pytest.mark.parametrize("attenuation", ["occupancy", "leaf_area"])
@pytest.mark.parametrize(
    ("from_deg", "step"), [(0, (0, -1)), (90, (-1, 0)), (180, (0, 1)), (270, (1, 0))]
)
@pytest.mark.parametrize("wrap", [True, False])
def test_a_shadow_falls_away_from_the_source_and_wraps(attenuation, from_deg, step, wrap):
    canopy = canopy_of(beam(from_deg, 45), wrap, attenuation=attenuation, clump_m=0)
    for fall in (3, 100):
        floor = slab([0])
        lit = light_at(canopy, [*floor, (6, 4, fall)], area_m2=0.2).points[:-1]
        shaded = [floor[i][:2] for i in np.flatnonzero(lit < 0.9 * lit.max())]
        expected = ((6 + fall * step[0]) % COLUMNS, (4 + fall * step[1]) % ROWS)
        assert shaded == ([expected] if wrap or fall == 3 else [])


@pytest.mark.parametrize("elevation_deg", [45, 8])
def test_no_beam_skips_a_thin_wall(elevation_deg):
    wall = Obstacle(box={"min_m": (1, 0, 0), "max_m": (1.01, 4.5, 9)})
    canopy = canopy_of(beam(270, elevation_deg), wrap=False, obstacles=[wall], clump_m=0)
    before, behind = light_at(canopy, [(0, 4, 1), (9, 4, 1)]).points
    assert (before, behind) == pytest.approx((1, 0), abs=1e-6)
