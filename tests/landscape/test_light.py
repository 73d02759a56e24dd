import numpy as np
import pytest

from tests.landscape.plain import traced_light
from treegrowth.core.threads import Threads
from treegrowth.environment.light.sky import Beams, beams_of, uniform_beams
from treegrowth.models.landscape.canopy import CROWN, exposure
from treegrowth.models.landscape.population import Grid
from treegrowth.models.landscape.understory import understory_light
from treegrowth.scene.parts.weather import FiveBeams, SunPath

PLOT = Grid(64, 64, 1.0, 1.0)
ONE_TREE = np.array([(32, 32, 0.2, 5, 10, 15, 0.8, 0)], CROWN)
SKIES = {
    "uniform": uniform_beams(),
    "five beams": beams_of(FiveBeams(down=0.4, north=0.1, south=0.2, east=0.05, west=0.25)),
    "overcast": beams_of("overcast"),
    "sun": beams_of(SunPath(latitude_deg=36)),
    "low": Beams(np.array([-100.0, 180, 360]), np.full(3, 2.0), np.full(3, 1 / 3)),
}


def test_the_solar_grid():
    beams = uniform_beams()
    assert beams.elevation_deg[::8].tolist() == [11.25, 33.75, 56.25, 78.75]
    assert beams.from_deg[:8].tolist() == [22.5 + 45 * k for k in range(8)]
    assert 8 * beams.share[::8] == pytest.approx([0.146447, 0.353553, 0.353553, 0.146447], rel=1e-5)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("second_top_m", "areas_m2"), [(14, [80, 22]), (15, [80, 22]), (16, [50, 52])]
)
def test_the_higher_crown_takes_the_cell_and_of_equals_the_first(second_top_m, areas_m2, order):
    crowns = np.array([(20, 20, 0, 5, 9, 15, 1, 0), (24, 20, 0, 4, 9, second_top_m, 1, 1)], CROWN)
    exposed_m2, height_m = exposure(crowns[::order].copy(), PLOT, 2)
    assert exposed_m2.tolist() == areas_m2
    assert (height_m[20, 16], height_m[20, 27], height_m[20, 28]) == (15, second_top_m, 0)


def test_the_light_round_one_tree():
    light = understory_light(ONE_TREE, PLOT, uniform_beams(), Threads(1))
    assert light[32, [32, 35, 42]] == pytest.approx([0.882843, 0.841421, 0.929289], abs=1e-5)
    assert light[32, 52] == 1


@pytest.mark.parametrize("sky", SKIES)
def test_shadows_give_what_traced_rays_do(sky):
    grid, generator, crowns = Grid(23, 37, 1.1, 0.8), np.random.default_rng(1), np.zeros(30, CROWN)
    spans = {"x_m": 40.7, "y_m": 18.4, "trunk_radius_m": 0.7, "radius_m": 5, "base_m": 15}
    for name, most in (spans | {"top_m": 6, "opacity": 1}).items():
        crowns[name] = generator.uniform(0, most, len(crowns))
    crowns["top_m"] += crowns["base_m"]
    crowns["opacity"][:2] = 0, 1
    light = understory_light(crowns, grid, SKIES[sky], Threads(1))
    np.testing.assert_allclose(light, traced_light(crowns, grid, SKIES[sky]), atol=1e-6)


@pytest.mark.parametrize(("latitude_deg", "shaded_side"), [(45, 1), (-45, -1)])
def test_the_shade_lies_toward_the_pole(latitude_deg, shaded_side):
    beams = beams_of(SunPath(latitude_deg=latitude_deg, diffuse_fraction=0.2))
    shade = 1 - understory_light(ONE_TREE, PLOT, beams, Threads(1))[::shaded_side]
    assert shade[32:].sum() > 3 * shade[:32].sum()
