"""Studies of Vida's populations."""

import numpy as np
import pytest

import treegrowth as tg
from tests.vida.scenes import scene
from treegrowth.studies.study import study

CROWD = scene({"hex": {"count": 200}}, plot={"width_m": 10, "depth_m": 10}, years=40, trees_every=7)
ONCE = {"replicates": 1, "workers": 1}


def test_a_sweep_counts_the_dead_of_years_that_were_not_kept():
    vary = {"world.lightIntensity": [0.1, 1]}
    runs = study("sweep", CROWD, vary=vary, outputs=["died_shade"], **ONCE).runs
    assert (runs["trees_alive"] + runs["trees_died"]).tolist() == [200, 200]
    assert (runs["wood_t_ha"] > 0).tolist() == [False, True]


def test_the_spacing_study_runs():
    runs = study("spacing", CROWD, spacings_m=[1, 10], patterns=["square"], trees=16, **ONCE).runs
    assert runs["wood_t_ha"].is_monotonic_decreasing
    assert runs["dbh_m"].is_monotonic_increasing


@pytest.mark.parametrize("name", ["phototropism", "anemotropism", "paper"])
def test_a_study_of_branches_refuses_vida(name):
    with pytest.raises(tg.InputError, match="branch"):
        study(name, CROWD, **ONCE)


def test_allometry_sets_vida_beside_the_branch_model():
    small = {"plot.width_m": 10, "plot.depth_m": 10}
    done = study("allometry", vida="vida-angiosperm", years=70, overrides=small, **ONCE)
    results = done.summary["results"]
    for relation in ("growth on mass", "size distribution"):
        assert set(results[relation]) == {"broadleaf", "Vida"}
    assert set(results["self-thinning"]) == {"as planted", "Vida"}
    assert results["stem mass on diameter"]["Vida"]["slope"] == pytest.approx(1 / 0.38252183)


def test_the_size_distribution_of_a_known_power_law(tmp_path):
    dbh_m = 1 / np.linspace(1, 10, 5000)[1:]  # whose density falls as the square
    (tmp_path / "t.csv").write_text("dbh_m,height_m\n" + "".join(f"{d},{30 * d}\n" for d in dbh_m))
    results = study("allometry", CROWD, table=tmp_path / "t.csv", **ONCE).summary["results"]
    assert results["size distribution"]["your table"]["slope"] == pytest.approx(-2, abs=0.01)


def test_sensitivity_takes_species_keys():
    vary = {"species.fir.photoConstant": [1, 2], "species.fir.densitySeed": [300, 900]}
    runs = study("sensitivity", CROWD, vary=vary, samples=3, **ONCE).runs
    assert runs["stem_mass_kg"].corr(runs["species.fir.photoConstant"]) > 0.8
