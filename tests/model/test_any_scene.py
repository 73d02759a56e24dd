"""Any valid scene of Vida, the landscape, the habitat or organs runs, with bounds checks on."""

import contextlib
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

import treegrowth as tg
from tests.model.any_scenes import MODELS, scenes
from tests.waiting import PATIENCE_S
from treegrowth.models.landscape.growth import count_neighbours
from treegrowth.models.landscape.population import PLANT
from treegrowth.results.validate_run import require_sound, require_sound_state

CHECKED = pytest.mark.skipif(
    not os.environ.get("NUMBA_BOUNDSCHECK"), reason="run by test_with_bounds_checks"
)
# Those that the reference says are empty for some trees, or with none.
MAY_BE_EMPTY = {"dbh_m", "crown_base_m", "top_height_m", "mean_dbh_m"}
ALSO_EMPTY = {
    "landscape": {"crown_width_m", "diameter_growth_m", "exposed_area_m2"},
    "vida": {"mature_age_yr", "mean_mass_kg"},
}


def as_opened(run):
    """No check on a file may take a true run for a damaged one."""
    require_sound(stored := replace(run._stored, file=Path("run.h5")))
    require_sound_state(stored)
    return run


def grown(scene):
    """To its end or its limit, resumed halfway."""
    simulation = tg.Simulation(scene, threads=1)
    with contextlib.suppress(tg.LimitError):
        simulation.step(scene.years // 2)
        simulation = tg.Simulation.from_run(as_opened(simulation.result()), threads=1)
        simulation.step(scene.years - simulation.year)
    return as_opened(simulation.result())


def assert_finite(run):
    may_be_empty = MAY_BE_EMPTY | ALSO_EMPTY.get(run.scene.model, set())
    geometry, tables = run.geometry(), run._stored.tables
    for rows in (tables["trees"], tables["stand"], geometry.trees, geometry.cylinders):
        for name in rows.dtype.names:
            empty = np.isnan(rows[name]) & (name in may_be_empty)
            assert (np.isfinite(rows[name]) | empty).all(), name
    assert all(np.isfinite(cells).all() for cells in geometry.maps.values())


def assert_balanced(run):
    trees, stand, removals = (run._stored.tables[n] for n in ("trees", "stand", "removals"))
    if run.scene.model == "organ":
        spent_kg = stand["to_leaves_kg"] + stand["to_shoots_kg"]
        np.testing.assert_allclose(spent_kg, stand["income_kg"], rtol=1e-9)
        for number, species in enumerate(run.scene.species.values()):
            own = trees[trees["species"] == number]
            free_kg = species.internode.mass_kg * own["segments"]
            free_kg += species.leaf.mass_kg * own["leaves"]
            weighed_kg = own["organ_mass_kg"] + species.starting_mass_kg
            np.testing.assert_allclose(weighed_kg, own["growth_mass_kg"] + free_kg, rtol=1e-9)
        return
    # Every plant is alive or has been removed, once.
    living = trees["tree"][trees["year"] == run.year].tolist()
    accounted = living + removals["tree"].tolist()
    assert len(set(accounted)) == len(accounted)
    assert set(trees["tree"].tolist()) <= set(accounted)
    counts = np.bincount(trees["year"], minlength=run.year + 1)[1:]
    np.testing.assert_allclose(stand["stems_ha"] * run.scene.plot.area_m2 / 1e4, counts)


@CHECKED
@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("model", MODELS)
@settings(max_examples=30)
@given(data=st.data())
def test_checked_scene(model, data):
    try:
        scene = tg.load_scene(*data.draw(scenes(model)))
    except tg.InputError as error:
        assert error.key[0] in ("species", "cell_m"), error  # noqa: PT017
        reject()
    run = grown(scene)
    assert len(run._stored.tables["stand"]) == run.year
    assert_finite(run)
    assert_balanced(run)


@CHECKED
def test_checked_kernels_do_check():
    with pytest.raises(IndexError):
        count_neighbours(np.ones(1, PLANT), np.zeros((1, 1), np.int32))


def test_with_bounds_checks():
    line = [sys.executable, "-m", "pytest", "-q", __file__, "-k", "test_checked"]
    environment = os.environ | {"NUMBA_BOUNDSCHECK": "1"}
    outcome = subprocess.run(
        line, env=environment, capture_output=True, text=True, timeout=PATIENCE_S
    )
    assert f"{len(MODELS) + 1} passed" in outcome.stdout, outcome.stdout[-4000:]
