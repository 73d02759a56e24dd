"""Any valid scene runs with finite values and a closed ledger, with bounds checks on."""

import os
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import treegrowth as tg
from tests.branch.test_forest import SEGMENT, forest_of
from tests.waiting import PATIENCE_S
from treegrowth.core.rng import uniform
from treegrowth.environment.light.occupancy import sort_by_layer

SKIES = [
    "overcast",
    {"down": 1},
    {"north": 0.5, "east": 0.5},
    {"latitude_deg": -80, "diffuse_fraction": 0},
    [{"from_deg": 33, "elevation_deg": 3, "share": 1}],
]
EVENTS = [
    {"thin": {"fraction": 1}},
    {"thin": {"fraction": 0.5, "from": "random"}},
    {"prune": {"height_m": 3}},
    {"storm": {"speed_m_s": 120}},
    {"fell": [0]},
]
BOLD = {
    "branching": {"shoot_m_yr": 10, "buds_per_node": 8, "reach_m": 9},
    "segment": {"length_m": 0.26},
    "reserve": {"seed_kg": 50},
}


@st.composite
def scenes(draw):
    def pick(*values):
        return draw(st.sampled_from(values))

    classic = draw(st.booleans())
    plot = {"width_m": pick(0.05, 0.7, 4.3), "depth_m": pick(0.3, 3), "wrap": draw(st.booleans())}
    names = ["classic"] if classic else ["oak", "spruce", "bold"]
    corner = [plot["width_m"], plot["depth_m"]]
    slab = {"min_m": [-1, -1, pick(0.2, 2)], "max_m": [plot["width_m"] / 2, 9, 2.5]}
    return {
        "years": pick(0, 3, 14),
        "seed": pick(0, 2**63 - 1),
        "plot": plot | pick({}, {"height_m": 0.31 if classic else 2}, {"height_m": 3}),
        "segment_scale": 1 if classic else pick(1, 1, 0.5, 3),
        "voxel_m": pick(0.08, 0.03) if classic else pick(0.2, 0.5, 50),
        "light": {
            "annual_mj_m2": pick(0, 4000, 1e5),
            "attenuation": "occupancy" if classic else "leaf_area",
            "sky": pick(*SKIES),
        },
        "wind": {"speed_m_s": pick(0, 20, 200)} | pick({}, {"from_deg": 10}),
        "planting": [
            {"species": pick(*names), "at_m": [[0, 0], corner]},
            {"species": pick(*names), "random": {"count": pick(1, 30)}, "year": pick(0, 2)},
        ],
        "obstacles": pick([], [{"box": slab}]),
        "events": [{"year": pick(0, 2, 9)} | pick(*EVENTS) for _ in range(pick(0, 2))],
        "species": {} if classic else {"bold": {"extend": "broadleaf"} | BOLD},
    }


@pytest.mark.skipif(not os.environ.get("NUMBA_BOUNDSCHECK"), reason="run by the next test")
@settings(max_examples=150)
@given(scenes())
def test_any_scene(scene):
    with pytest.raises(IndexError):
        sort_by_layer(np.array([99], np.uint32), 1, *np.zeros((3, 3), np.uint32))
    forest = forest_of([np.zeros(3, SEGMENT)])
    forest.trees["count"] = 17
    with pytest.raises(IndexError):
        forest.packed()
    run = tg.resume(tg.grow(scene, years=scene["years"] // 2), years=scene["years"])
    assert len(run.stand) == scene["years"]
    assert np.isfinite(run.trees.drop(columns=["species", "dbh_m"])).all(axis=None)
    is_released = any(one.is_released for one in run.scene.species.values())
    empty = ["top_height_m", "mean_dbh_m", *["gpp_t_ha"] * is_released]
    assert np.isfinite(run.stand.drop(columns=empty)).all(axis=None)
    assert np.isfinite(run.segments).all(axis=None)
    assert run.segments["light"].between(0, 1.0001).all()
    spent_kg = run.stand.filter(regex="^to_").sum(axis=1)
    np.testing.assert_allclose(spent_kg, run.stand["income_kg"], rtol=1e-9, atol=1e-9)


def test_any_scene_with_bounds_checks():
    line = [sys.executable, "-m", "pytest", "-q", f"{__file__}::test_any_scene"]
    environment = os.environ | {"NUMBA_BOUNDSCHECK": "1"}
    outcome = subprocess.run(
        line, env=environment, capture_output=True, text=True, timeout=PATIENCE_S
    )
    assert "1 passed" in outcome.stdout, outcome.stdout[-4000:]


def test_draws_are_uniform_and_unrelated():
    draws = np.array([[uniform(np.uint64(key), i) for i in range(2000)] for key in range(4)])
    assert np.histogram(draws, 10, (0, 1))[0].min() > 700
    assert np.abs(np.corrcoef(draws) - np.eye(4)).max() < 0.1
