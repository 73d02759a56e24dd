"""One tree under the kernels and under the plain rules, segment for segment."""

from functools import partial

import numpy as np
import pytest

import treegrowth as tg
from tests.branch import plain_buds, plain_dominance, plain_flow
from tests.branch.models import OAK_0_1_0, scene_of

WHORLED = {"buds_per_node": 5, "fork_chance": 0, "lateral_vigour": 0.2, "resting_deg": 104}


def assert_same_tree(ours, plain):
    row_of = {None: -1} | {segment: row for row, segment in enumerate(plain.segments)}
    assert ours["parent"].tolist() == [row_of[s.parent] for s in plain.segments]
    ends_m = ours.filter(regex="^end_") - [*ours.iloc[0][["start_x_m", "start_y_m"]], 0]
    np.testing.assert_allclose(ends_m, [s.end for s in plain.segments], atol=1e-4)
    np.testing.assert_allclose(ours["leaf_area_m2"], [s.leaf_m2 for s in plain.segments], 1e-6)
    np.testing.assert_allclose(ours["diameter_m"], [s.diameter_m for s in plain.segments], 1e-4)
    np.testing.assert_allclose(ours["stress_pa"], [s.stress_pa for s in plain.segments], 2e-3)


def light_in(stand, offset_m):
    column, row, layer = np.floor(np.maximum(offset_m + np.array([10, 10, 0]), 0) / 0.5)
    voxel = int((layer * 40 + row) * 40 + column)
    return stand.light[voxel] if voxel < len(stand.light) else 1


@pytest.mark.parametrize(
    ("name", "changes", "wind"),
    [
        ("oak", {"shedding": {"least_return": 0.6}}, {}),
        ("spruce", {"shedding": {"self_pruning_per_m": 0.5}}, {"speed_m_s": 30, "from_deg": 250}),
        ("pine", {"branching": {"shoot_m_yr": 3, "control_m": 2}}, {"from_deg": 20}),
        ("birch", {"shedding": {"self_pruning_per_m": 1, "least_return": 0.5}}, {}),
    ],
)
def test_todays_rules(name, changes, wind):
    simulation = tg.Simulation(scene_of(species={"extend": name} | changes, wind=wind, seed=3))
    stand, scene = simulation._model.stand, simulation.scene
    plain = plain_flow.Tree(scene.species["own"], 3, scene.wind)
    while len(plain.segments) < 400:
        sensed = (stand.forest.packed()[field].tolist() for field in ("light", "exposure"))
        plain.step(*sensed, partial(light_in, stand), stand.rows["crown_base_m"][0])
        simulation.step()
        assert_same_tree(simulation.result().segments, plain)
    assert simulation.result().stand["shed_kg"].sum() > 0


def both_of_0_2_0(branching, wind, **parts):
    """Gives the run and the plain tree after each year."""
    simulation = tg.Simulation(
        scene_of(species={"branching": branching} | parts, wind=wind, seed=3)
    )
    stand, scene = simulation._model.stand, simulation.scene
    plain, light_at = (
        plain_dominance.Tree(scene.species["own"], 3, scene.wind),
        partial(light_in, stand),
    )
    while len(plain.segments) < 600:
        segments = stand.forest.packed()
        plain.step(segments["light"].tolist(), segments["exposure"].tolist(), light_at)
        simulation.step()
        yield simulation.result(), plain


@pytest.mark.parametrize(
    ("branching", "wind"),
    [
        ({}, {}),
        ({"buds_per_node": 2, "fork_chance": 0.2, "plasticity": 3, "seedling_m": 1.2}, {}),
        ({"rivalry_per_m": 0.2}, {"speed_m_s": 32, "from_deg": 250}),
        (WHORLED | {"bud_break_per_yr": 0.5}, {"from_deg": 20}),
    ],
)
def test_the_rules_of_0_2_0(branching, wind):
    for run, plain in both_of_0_2_0(branching, wind):
        assert_same_tree(run.segments, plain)
    assert run.stand["shed_kg"].sum() > 0


def test_a_tree_that_is_too_leafy_for_its_stem_buckles_in_the_same_year():
    for run, plain in both_of_0_2_0(WHORLED, {"from_deg": 20}, wood={"stiffness_pa": 3e8}):
        if plain.buckling_share >= 1:
            break
        assert_same_tree(run.segments, plain)
    assert run.removals[["year", "cause"]].to_numpy().tolist() == [[plain.year, "buckled"]]


@pytest.mark.parametrize(("branching", "wind_m_s"), [({}, 20), (WHORLED, 5), ({}, 35)])
def test_the_rules_of_0_1_0(branching, wind_m_s):
    species = {"extend": OAK_0_1_0, "mechanics": {"shelter_per_lai": 0}, "branching": branching}
    changes = {"species": {"own": species}, "planting.0.species": "own", "seed": 3}
    changes["wind"] = {"speed_m_s": wind_m_s, "from_deg": 270}
    simulation = tg.Simulation(tg.load_scene("open-grown", changes))
    plain = plain_buds.Tree(simulation.scene.species["own"], seed=3, wind_m_s=wind_m_s)
    while len(plain.segments) < 600:
        plain.step(simulation.result().segments["light"])
        simulation.step()
        assert_same_tree(simulation.result().segments, plain)
    assert simulation.result().stand["shed_kg"].sum() > 0
