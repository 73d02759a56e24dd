"""A quick guard on the default species. `make validation` is the full check."""

import functools

import numpy as np
import pytest

from treegrowth.calibration.misses import size_table
from treegrowth.calibration.targets import shipped_targets
from treegrowth.calibration.trials import (
    grow_species,
    grow_stand,
    pool_trees,
    size_figures,
    tropism_figures,
)


@pytest.mark.parametrize("name", ["broadleaf", "conifer"])
def test_the_sizes_of_released_species_lie_within_the_range_that_they_were_fitted_to(name):
    """The validation's `size` checks do the same for today's, and list their misses."""
    species, targets = f"{name}@0.2.0", shipped_targets(name)
    trees = pool_trees([grow_stand(species, spacing_m, 20, 100, 0) for spacing_m in (2, 3, 5)])
    cells = size_table(targets, size_figures(trees, targets)).query("trees >= 30")
    assert cells["simulated"].between(cells["p5"], cells["p95"]).all(), cells


@functools.cache
def at_about_75_years(species):
    survey = min(shipped_targets(species).plots[0].surveys, key=lambda s: abs(s.age_yr - 75))
    return grow_stand(species, 2, 20, survey.age_yr, 0).stand.iloc[-1], survey.measures


@pytest.mark.parametrize("species", ["oak", "beech", "pine", "spruce", "douglas-fir"])
def test_a_stand_follows_its_yield_table(species):
    stand, table = at_about_75_years(species)
    assert stand["top_height_m"] == pytest.approx(table["top_height_m"], rel=0.07)
    assert stand["total_volume_m3_ha"] == pytest.approx(table["total_volume_m3_ha"], rel=0.15)


TOO_DENSE = pytest.mark.xfail(strict=True, reason="it keeps too many stems")


@pytest.mark.parametrize(
    "species",
    [
        "oak",
        "beech",
        "pine",
        "spruce",
        pytest.param("douglas-fir", marks=TOO_DENSE),
    ],
)
def test_a_stand_thins_itself(species):
    assert at_about_75_years(species)[0]["stems_ha"] < 1500


@pytest.mark.parametrize("species", ["pine", "spruce"])
def test_top_height_hardly_depends_on_spacing_but_dbh_does(species):
    close, wide = (grow_stand(species, m, 24, 40, 0).stand.iloc[-1] for m in (1.5, 4))
    assert wide["top_height_m"] == pytest.approx(close["top_height_m"], rel=0.08)
    assert wide["mean_dbh_m"] > 1.3 * close["mean_dbh_m"]


@pytest.mark.parametrize("species", ["broadleaf", "conifer"])
def test_both_tropisms(species):
    trials = [tropism_figures(species, seed) for seed in range(4)]
    lean, lowering, slimming = (
        np.mean([each[name] for each in trials]) for name in ("lean", "lowering", "slimming")
    )
    assert lean > 0.005
    assert max(lowering, slimming) < 0.96


def test_a_conifer_holds_one_straight_leader_and_old_needles():
    segments = grow_species("conifer", "open-grown", 40, 0).segments
    stem, branches = segments.query("branch_order == 0"), segments.query("branch_order > 0")
    assert np.hypot(stem["end_x_m"] - 20, stem["end_y_m"] - 20).quantile(0.9) < 0.15
    assert branches["diameter_m"].max() < 0.4 * stem["diameter_m"].max()
    assert segments.query("leaf_area_m2 > 0")["age_yr"].median() > 2
