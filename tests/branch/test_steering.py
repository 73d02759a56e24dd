"""The key that steers shoots toward the light."""

import pytest

import treegrowth as tg
from tests.branch.models import last_trees, scene_of
from treegrowth.scene.species_files import shipped_species


def crown_offset_m(per_m, side):
    species = {"direction": {"toward_light_per_m": per_m}}
    keys = {"plot": {"width_m": 42, "depth_m": 42}, "light": {"sky": {"down": 0.4, side: 0.6}}}
    run = tg.grow(scene_of({"grid": {"spacing_m": 14}}, species, years=15, **keys))
    return last_trees(run)[["crown_x_m", "crown_y_m"]].mean().to_numpy()


@pytest.mark.parametrize(("side", "way"), [("north", [0, 1]), ("west", [-1, 0])])
def test_crowns_move_toward_the_light_by_the_key(side, way):
    away_m, none_m, some_m, more_m = (crown_offset_m(k, side) @ way for k in (-0.3, 0, 1, 4))
    assert away_m < none_m < some_m - 0.2 < more_m - 0.4


@pytest.mark.parametrize("name", shipped_species("branch"))
def test_no_shipped_species_steers(name):
    assert getattr(tg.load_species(name).direction, "toward_light_per_m", 0) == 0
