"""The field of wind, with leaves and walls that are placed by hand."""

import numpy as np
import pytest

from treegrowth.environment.wind.field import WindField
from treegrowth.scene.parts.obstacles import Obstacle
from treegrowth.scene.parts.plot import Plot

EAST, EVERY_WAY, SHELTER = (1.0, 0.0), (0.0, 0.0), 0.3
TALL_M, LAI = 12, 4


def speeds(forest=slice(0), downwind=EAST, obstacles=(), wrap=True, gap=slice(0)):
    """By height, north and east, in cells of 1 m, over a strip of even leaves."""
    field = WindField(Plot(width_m=200, depth_m=4, wrap=wrap), 0.5, obstacles)
    leaf_m2 = np.zeros((2 * TALL_M, 8, 400), np.float32)
    leaf_m2[..., forest] = LAI * 0.5**2 / len(leaf_m2)
    leaf_m2[..., gap] = 0
    field.take_leaves(leaf_m2.reshape(len(leaf_m2), -1))
    return field.speeds(downwind, SHELTER).reshape(-1, 4, 200)


@pytest.mark.parametrize("wrap", [True, False])
@pytest.mark.parametrize("downwind", [EAST, EVERY_WAY, (-0.6, 0.8)])
def test_nothing_slows_the_wind_over_a_field(downwind, wrap):
    np.testing.assert_allclose(speeds(downwind=downwind, wrap=wrap), 1, rtol=1e-6)


@pytest.mark.parametrize("downwind", [EAST, EVERY_WAY, (-0.6, 0.8)])
def test_an_even_canopy_has_cioncos_profile(downwind):
    lai_above = LAI * np.maximum(1 - (np.arange(TALL_M + 1) + 0.5) / TALL_M, 0)
    found = speeds(slice(None), downwind)
    expected = np.broadcast_to(np.exp(-SHELTER * lai_above)[:, None, None], found.shape)
    np.testing.assert_allclose(found, expected, rtol=0.005)


def test_the_wind_is_strong_at_the_windward_edge_and_dies_away_inside():
    inside = speeds(slice(None))[3, 0, 0]
    low = speeds(slice(200, None))[3, 0]
    assert low[100] > 0.95
    assert (np.diff(low[100:]) < 1e-6).all()
    assert low[110] > 1.5 * inside
    assert low[199] == pytest.approx(inside, rel=0.005)
    assert low[0] < 1.1 * inside < low[20] < low[90]  # in the lee


def test_a_gap_is_the_windier_the_wider_it_is():
    middles = [speeds(slice(None), gap=slice(200 - n, 200 + n))[3, 0, 100] for n in (0, 4, 20, 60)]
    assert (np.diff(middles) > 0.02).all()


@pytest.mark.parametrize("thickness_m", [0.02, 3])
def test_a_wall_shelters_its_lee_up_to_its_top(thickness_m):
    wall = Obstacle(box={"min_m": [100.6 - thickness_m, 0, 0], "max_m": [100.6, 4, 8]})
    found = speeds(obstacles=[wall])[:, 0]
    assert found[:6, 101].max() == 0
    assert found[7, 101] < 0.5
    np.testing.assert_allclose(found[9:], 1, rtol=1e-6)
    np.testing.assert_allclose(found[:, :96], 1, rtol=1e-6)
    assert 0 < found[1, 112] < found[1, 130] < found[1, 170] == pytest.approx(1)


def test_a_wind_from_the_other_side_gives_the_mirror_image():
    west, east = (speeds(slice(150, 250), (way, 0.0)) for way in (1.0, -1.0))
    np.testing.assert_allclose(west, east[..., ::-1], atol=0.02)
