"""Edges, ceilings, obstacles and the wind's direction."""

import numpy as np
import pytest
import trimesh

import treegrowth as tg
from tests.scenes import CROWDED_CLASSIC

CORNER_TREE = {
    "plot": {"width_m": 12, "depth_m": 12},
    "planting": [{"at_m": [[1, 1]]}],
    "years": 40,
}


def points_along(segments):
    starts, ends = (segments.filter(regex=f"^{end}_._m").to_numpy() for end in ("start", "end"))
    return np.concatenate([starts + share * (ends - starts) for share in np.linspace(0, 1, 9)])


def test_branches_cross_the_edge_of_a_wrapped_plot_alone():
    assert tg.grow(CORNER_TREE).segments["end_x_m"].min() < -1
    bounded = tg.grow(CORNER_TREE, overrides={"plot.wrap": False}).segments
    assert -0.05 < bounded[["end_x_m", "end_y_m"]].min(axis=None) < 0.3  # it may sag over


def test_nothing_grows_through_the_ceiling_or_the_ground():
    heights_m = tg.grow(CORNER_TREE, overrides={"plot.height_m": 4}).segments["end_z_m"]
    assert 0 <= heights_m.min() < 3.8 < heights_m.max() <= 4


def test_no_two_segments_end_in_one_voxel():
    ends_m = tg.grow(CROWDED_CLASSIC).segments.filter(regex="^end_").to_numpy()
    voxels = np.floor(ends_m / 0.08) % (50, 40, 1000)
    assert len(np.unique(voxels, axis=0)) == len(voxels) > 1000


@pytest.mark.parametrize("as_mesh", [False, True])
def test_a_thin_wall_stops_branches_and_the_crown_grows_away(as_mesh, tmp_path):
    low_m, high_m = [0, 11.01, 0], [20, 11.02, 20]
    wall = {"box": {"min_m": low_m, "max_m": high_m}}
    if as_mesh:
        trimesh.creation.box(bounds=[low_m, high_m]).export(tmp_path / "wall.obj")
        wall = {"mesh": tmp_path / "wall.obj"}
    run = tg.grow({"planting": [{"at_m": [[10, 10]]}], "obstacles": [wall]}, years=60)
    assert 10.5 < points_along(run.segments)[:, 1].max() < 11.01
    unwalled = tg.grow(run.scene, overrides={"obstacles": []})
    assert run.trees["com_y_m"].iloc[-1] < min(0, unwalled.trees["com_y_m"].iloc[-1]) - 0.1


def test_a_tree_under_a_closed_roof_dies():
    roof = {"box": {"min_m": [0, 0, 3], "max_m": [12, 12, 3.1]}}
    run = tg.grow(CORNER_TREE | {"obstacles": [roof]}, years=12)
    assert run.stand["ground_light"].max() == 0
    assert run.removals["cause"].tolist() == ["starved"]


def test_the_canopy_shelters_the_stems():
    def stem_stress_pa(shelter):
        overrides = {"plot.width_m": 8, "species.broadleaf.mechanics.shelter_per_lai": shelter}
        segments = tg.grow("plantation", years=25, overrides=overrides).segments
        return segments.query("parent == -1")["stress_pa"].median()

    assert stem_stress_pa(0.5) < 0.8 * stem_stress_pa(0)


def test_a_site_that_suits_changes_nothing_and_a_dry_one_stunts():
    plain = tg.grow("open-grown", years=45).trees
    moist, dry = (
        tg.grow("dry-site", years=45, overrides={"site.moisture": moisture}).trees
        for moisture in (0.5, 0.25)
    )
    assert moist.equals(plain)
    assert dry["height_m"].iloc[-1] < 0.85 * plain["height_m"].iloc[-1]
    assert dry["stem_mass_kg"].iloc[-1] < 0.5 * plain["stem_mass_kg"].iloc[-1]


def test_income_is_scaled_by_the_fitness_where_each_tree_stands():
    gradient = {"gradient": {"toward_deg": 90, "start": 0.1, "end": 0.3}}
    first_income_kg = [
        tg.grow(
            "dry-site",
            years=1,
            overrides={"site.moisture": gradient, "planting.0.at_m": [[x_m, 20]]},
        ).stand["income_kg"][0]
        for x_m in (10.25, 30.75)
    ]
    assert first_income_kg[1] / first_income_kg[0] == pytest.approx(3, rel=1e-5)
