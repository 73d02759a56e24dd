"""Each study, on scenes that are small enough to be quick."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.spatial import KDTree

import treegrowth as tg
from treegrowth.analysis.estimates import mean_of
from treegrowth.analysis.regression import standardised_major_axis
from treegrowth.scene.parts.planting import place
from treegrowth.studies.design import design_study
from treegrowth.studies.experiment import Grown, Treatment
from treegrowth.studies.optima import describe, find_optimum
from treegrowth.studies.study import study

THICKET = {"plot.width_m": 3, "plot.depth_m": 3, "planting.0.grid.spacing_m": 0.5}


def quick(name, scene="classic", **arguments):
    return study(name, scene, **{"workers": 1, "replicates": 3, "years": 15} | arguments)


def results(done):
    return done.summary["results"]


@pytest.mark.parametrize(
    ("side", "column", "sign"), [("south", "com_y_m", -1), ("east", "com_x_m", 1)]
)
def test_the_lean_is_measured_toward_the_light(side, column, sign):
    done = quick("phototropism", light_from=side, replicates=20, years=45)
    shifts_m = sign * done.runs.query("treatment != 'even light'")[column]
    shift = results(done)["one_sided"]["shift_m"]
    assert (shift["mean"], shift["p"]) == pytest.approx(
        (shifts_m.mean(), stats.ttest_1samp(shifts_m, 0).pvalue)
    )
    assert shift["low"] > 0


def test_the_default_species_shows_both_tropisms():
    lean = results(study("phototropism"))["difference_m"]
    drop = results(study("anemotropism", replicates=80))["30 m/s"]["change"]["com_z_m"]
    assert lean["mean"] > 0 > drop["mean"]
    assert max(lean["p"], drop["p"]) < 0.001


def test_a_west_wind_is_measured_to_the_east_and_the_dead_are_counted():
    done = quick("anemotropism", speeds_m_s=[200, 5], overrides={"wind.from_deg": 270}, years=30)
    calm, gale = results(done).values()
    assert calm["downwind_m"]["mean"] == pytest.approx(done.runs["com_x_m"][:3].mean())
    assert (calm["trees_alive"], gale["trees_died"], gale["height_m"]["mean"]) == (3, 3, None)
    assert gale["survival_p"] == pytest.approx(0.1)  # Fisher's 2 in 20
    assert "3 of 6 trees died" in done.answer
    assert "leave out 3 runs" in done.answer


def test_a_row_is_the_run_that_its_seed_grows():
    overrides = THICKET | {"events": [{"year": 20, "thin": {"fraction": 0.25}}]}
    done = quick(
        "sweep", "classic-plantation", vary={"wind.speed_m_s": [25]}, overrides=overrides, years=40
    )
    row = done.runs.iloc[2]
    overrides |= done.summary["treatments"][row["treatment"]]
    run = tg.grow("classic-plantation", years=40, seed=int(row["seed"]), overrides=overrides)
    living, causes = run.trees.query("year == 40"), run.removals["cause"].value_counts()
    assert row["height_m"] == pytest.approx(living["height_m"].mean())
    assert row["carbon_t_ha"] == run.stand["carbon_t_ha"].iloc[-1]
    assert row[["trees_alive", "trees_died", "trees_cut"]].tolist() == [
        len(living),
        causes["starved"],
        causes["thinned"],
    ]


def test_a_sweep_crosses_scene_and_species_keys(tmp_path):
    vary = {"species.classic.roots.share": [0.2, 0.6], "light.sky": [{"north": 1}, {"down": 1}]}
    done = quick("sweep", vary=vary, outputs=["root_mass_kg"], out=tmp_path)
    roots_kg = done.runs.groupby(list(vary))["root_mass_kg"].mean()
    assert len(roots_kg) == 4
    means = [mean["mean"] for mean in results(done)["root_mass_kg"].values()]
    assert sorted(means) == pytest.approx(sorted(roots_kg))
    assert roots_kg[0.2].sum() != roots_kg[0.6].sum()


@pytest.mark.parametrize(("method", "index"), [("morris", "mu_star"), ("sobol", "ST")])
def test_a_key_that_changes_nothing_scores_zero(method, index, tmp_path):
    vary = {"timber_diameter_m": [0.1, 0.2], "years": [3, 15]}
    done = quick(
        "sensitivity",
        vary=vary,
        method=method,
        samples=8,
        replicates=1,
        years=None,
        outputs=["height_m"],
        out=tmp_path,
    )
    keys = results(done)["height_m"]["keys"]
    assert list(keys) == ["years", "timber_diameter_m"]
    assert keys["years"][index] > 0.5
    assert keys["timber_diameter_m"][index] == 0


def test_sobol_indices_of_a_known_function_leave_out_samples_with_gaps():
    vary = {"wind.speed_m_s": [0, 1], "timber_diameter_m": [0, 1]}
    design = design_study(
        "sensitivity", "classic", options={"vary": vary, "method": "sobol", "samples": 64}
    )
    runs = pd.DataFrame({"treatment": each.name, **each.levels} for each in design.treatments)
    runs["height_m"] = runs["wind.speed_m_s"] + 2 * runs["timber_diameter_m"]
    runs.loc[5, "height_m"] = np.nan
    found = design.experiment.conclude(Grown(design.scene, runs, runs[:0], runs[:0]))
    height = found.figures["height_m"]
    assert [height["keys"][key]["ST"] for key in vary] == pytest.approx([0.2, 0.8], abs=0.05)
    assert (height["samples"], height["samples_left_out"]) == (63, 1)
    assert any("1 sample left out" in line for line in found.answer)


@pytest.mark.parametrize("species", [["broadleaf"], ["oak", "oak", "pine"]])
def test_each_plot_holds_its_pattern_with_no_seam(species):
    scene = {"planting": [{"species": name, "at_m": [[i, 1]]} for i, name in enumerate(species)]}
    options = {
        "spacings_m": [1.3, 4.7],
        "patterns": ["square", "hexagonal", "rectangular"],
        "trees": 50,
    }
    for treatment in design_study("spacing", scene, replicates=1, options=options).treatments:
        grown = tg.load_scene(scene, treatment.overrides)
        planted = place(grown.planting, grown.plot, (), 0)
        points, sides_m = np.concatenate(planted), (grown.plot.width_m, grown.plot.depth_m)
        distances_m, _ = KDTree(points, boxsize=sides_m).query(points, 7)
        spacing_m, pattern = treatment.levels.values()
        area_m2 = spacing_m**2 * (math.sqrt(3) / 2 if pattern == "hexagonal" else 1)
        assert len(points) >= 50
        assert grown.plot.area_m2 / len(points) == pytest.approx(area_m2)
        assert np.ptp(distances_m, axis=0).max() < 1e-9
        assert len(planted[0]) / len(points) == pytest.approx(
            species.count(species[0]) / len(species), abs=0.02
        )


def test_the_best_rotation_counts_what_was_cut(tmp_path):
    overrides = {"timber_diameter_m": 0.011, "events": [{"year": 12, "thin": {"fraction": 1}}]}
    done = quick(
        "spacing",
        spacings_m=[2, 4],
        patterns=["random"],
        trees=4,
        overrides=overrides,
        out=tmp_path,
    )
    stand = pd.read_csv(tmp_path / "stand.csv").query("treatment == '2 m random'")
    cut_m3_ha = stand.query("year == 12")["cut_timber_m3_ha"].mean()
    optima = results(done)["optima"]
    assert optima["timber_m3_ha"]["value"]["mean"] == pytest.approx(cut_m3_ha)
    assert optima["timber_m3_ha_yr"]["value"]["mean"] == pytest.approx(cut_m3_ha / 12)
    assert optima["timber_m3_ha_yr"]["rotation_yr"] == 12
    assert "carbon: none at any spacing" in done.answer
    assert "lies at the edge" in done.answer


@pytest.mark.parametrize(
    ("heights", "tied_m", "caution"),
    [
        ([0, 9, 10, 0], (2, 3), None),
        ([0, 0, 9, 10], (3, 4), "lies at the edge"),
        ([9, 10, 0, 0], (1, 2), "edge of those tried is not significantly worse"),
    ],
)
def test_an_optimum_names_its_ties_and_the_edge(heights, tied_m, caution):
    treatments = [
        Treatment(f"{m} m", {}, 3, {"spacing_m": m, "pattern": "square"}) for m in (1, 2, 3, 4)
    ]
    means = {f"{m} m": mean_of([y - 1, y, y + 1]) for m, y in enumerate(heights, start=1)}
    optimum = find_optimum(treatments, means, {}, 60)
    _, *cautions = describe({"carbon": ("t/ha", optimum)})
    assert optimum.tied_spacings_m == tied_m
    assert [caution in line for line in cautions] == [True] * bool(caution)


def test_allometry_of_a_saved_run_beside_a_users_table(tmp_path):
    run = tg.grow("classic-plantation", overrides=THICKET, out=tmp_path / "run", picture=False)
    (tmp_path / "mine.csv").write_text("DBH (cm);Height (m)\n1;9\n4;2\n9;3\n16;4\n;5\n")
    done = study(
        "allometry", tmp_path / "run", table=tmp_path / "mine.csv", workers=1, out=tmp_path / "out"
    )
    trees = run.trees.query("dbh_m >= 0.02")
    plain = standardised_major_axis(trees["dbh_m"], trees["height_m"])
    ours, users = results(done)["height on diameter"].values()
    assert (ours["n"], ours["slope"]) == pytest.approx((plain.n, plain.slope))
    assert ours["slope_high"] is None  # the trees of one run are not independent
    assert (users["n"], users["rows_empty"], users["slope"]) == pytest.approx((3, 1, 0.5))

    gains = run.trees.assign(kg=run.trees["stem_mass_kg"] + run.trees["leaf_mass_kg"])
    gains = gains.assign(gain=gains.groupby("tree")["kg"].diff()).query(
        "gain > 0 and dbh_m >= 0.02"
    )
    growth = standardised_major_axis(gains["kg"], gains["gain"])
    assert results(done)["growth on mass"]["classic"]["slope"] == pytest.approx(growth.slope)
    assert results(done)["self-thinning"]["stand"]["slope"] < 0


def test_allometry_does_without_the_columns_that_a_model_lacks():
    design = design_study("allometry", "classic")
    trees = pd.DataFrame(
        {"replicate": 0, "tree": range(4), "year": 1, "dbh_m": [0.1, 0.2, 0.3, 0.4]}
    )
    trees["height_m"] = 30 * trees["dbh_m"] ** 0.7
    found = design.experiment.conclude(Grown(design.scene, trees[:0], trees[:0], trees)).figures
    assert found.pop("height on diameter")["trees"].slope == pytest.approx(0.7)
    assert not any(found.values())


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("phototropism", {}),
        ("anemotropism", {}),
        ("allometry", {}),
        ("spacing", {"spacings_m": [4, 8], "trees": 1}),
        ("paper", {}),
        ("sweep", {"vary": {"wind.speed_m_s": [1, 2]}}),
        (
            "sensitivity",
            {"vary": {"wind.speed_m_s": [1, 2], "wind.from_deg": [0, 9]}, "samples": 2},
        ),
    ],
)
def test_one_replicate_in_which_every_tree_dies_still_gives_a_report(name, options, tmp_path):
    done = quick(
        name, replicates=1, years=5, overrides={"light.annual_mj_m2": 0}, out=tmp_path, **options
    )
    assert done.runs["trees_alive"].sum() == 0
    assert "died" in (tmp_path / "report.html").read_text()
    assert "nan" not in done.answer.lower()
    assert "NaN" not in (tmp_path / "summary.json").read_text()


def test_species_replaces_what_the_scene_plants():
    overrides = {"species.pine.roots.share": 0.123}
    scene = design_study("phototropism", species="pine", overrides=overrides).scene
    assert {name: each.roots.share for name, each in scene.species.items()} == {"pine": 0.123}


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("spaceing", {}, "did you mean 'spacing'"),
        ("spacing", {"spacings": [1, 2]}, "did you mean 'spacings_m'"),
        ("spacing", {"spacings_m": [2, 2.0]}, "two or more"),
        ("spacing", {"spacings_m": [0.001, 2]}, "wider spacing"),
        ("spacing", {"scene": "wall"}, "obstacles"),
        ("spacing", {"overrides": {"planting.0.grid.spacing_m": 3}}, "set by the study"),
        ("anemotropism", {"overrides": {"wind.speed_m_s": 3}}, "set by the study"),
        ("anemotropism", {"speeds_m_s": [20, -1]}, "speeds_m_s.1"),
        ("phototropism", {"replicates": 0}, "at least 1"),
        ("phototropism", {"replicates": 10**9}, "the limit is"),
        ("phototropism", {"years": 0}, "at least 1"),
        ("phototropism", {"workers": 0}, "workers"),
        ("allometry", {"table": "absent.csv"}, "cannot be read"),
        ("sweep", {}, "needs a key"),
        ("sweep", {"vary": {"wind.sped_m_s": [1]}}, "did you mean 'speed_m_s'"),
        ("sweep", {"vary": {"wind.speed_m_s": [1, 900]}}, "treatment wind.speed_m_s=900"),
        ("sweep", {"vary": {"seed": [1, 2]}}, "between replicates"),
        ("sweep", {"vary": {"years": [1]}, "outputs": ["hieght_m"]}, "did you mean 'height_m'"),
        ("sweep", {"vary": {"years": [0, 1]}}, "at least 1"),
        ("sensitivity", {"vary": {"years": [1, 2], "voxel_m": [2, 1]}}, "LOW,HIGH"),
        ("sensitivity", {"vary": {"years": [1, 2], "wind.speed_m_s": [1, 900]}}, "200"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(name, arguments, message, tmp_path):
    with pytest.raises(tg.InputError, match=message):
        study(name, out=tmp_path / "out", **arguments)
    assert not (tmp_path / "out").exists()
