import numpy as np
import pandas as pd
import pytest

import treegrowth as tg
from tests.forestry.stands import MARKET, SPECIES, grown, in_year, scene

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

AGE_YR = 35


@pytest.fixture(scope="module")
def truth():
    return grown(years=AGE_YR + 6)


@pytest.fixture
def measured(truth):
    return in_year(truth.trees, AGE_YR).reset_index(drop=True)


def from_table(tmp_path, table, years=6, planting=None, **keys):
    table.to_csv(tmp_path / "plot.csv", index=False)
    entry = {"species": SPECIES, "inventory": str(tmp_path / "plot.csv")} | (planting or {})
    return scene(years, planting=[entry], **keys)


def test_trees_are_built_to_their_sizes_and_grow_on_with_no_jolt(tmp_path, truth, measured):
    table = measured[["x_m", "y_m", "dbh_m", "height_m", "age_yr"]]
    with pytest.warns(UserWarning, match="set the site index.*wraps around"):
        run = tg.grow(from_table(tmp_path, table))
    built = in_year(run.trees, 0)
    assert built["tree"].tolist() == list(range(len(table)))
    assert built["age_yr"].eq(AGE_YR).all()
    np.testing.assert_allclose(built["dbh_m"], table["dbh_m"], rtol=0.02)
    np.testing.assert_allclose(built["height_m"], table["height_m"], rtol=0.05)
    assert run.scene.site.index.age_yr == AGE_YR
    growth, expected = (each.stand["total_volume_m3_ha"].diff().iloc[-6:] for each in (run, truth))
    np.testing.assert_allclose(growth, expected, rtol=0.25)
    assert run.rings(0)["year"].min() == 0


@pytest.mark.parametrize("ages", [{}, {"age_yr": [110] * 3 + [6] * 13}])
def test_seedlings_under_a_few_seed_trees_set_neither_the_site_nor_the_ages(ages):
    trees = {"species": "pine", "at_m": [[5 + 10 * i, 5 + 10 * j] for i, j in np.ndindex(4, 4)]}
    trees |= {"dbh_m": [0.5, 0.48, 0.45] + [0.02] * 13, "height_m": [28, 27, 26] + [2.2] * 13}
    plot = {"width_m": 40, "depth_m": 40}
    filled = tg.Simulation({"plot": plot, "planting": [trees | ages]}).result().scene
    assert min(filled.planting[0].age_yr[:3]) > 50
    if ages:
        assert (filled.site.index.top_height_m, filled.site.index.age_yr) == (27, 110)


def test_dbh_alone_is_enough_and_the_run_says_what_it_filled_in(tmp_path, truth, measured):
    with pytest.warns(UserWarning, match="no positions"):
        run = tg.grow(from_table(tmp_path, measured[["dbh_m"]], years=1))
    built = in_year(run.trees, 0)
    np.testing.assert_allclose(built["dbh_m"], measured["dbh_m"], rtol=0.02)
    top_m = truth.stand["top_height_m"][AGE_YR - 1]
    assert run.stand["top_height_m"][0] == pytest.approx(top_m, rel=0.1)
    assert [("heights" in note, "ages" in note) for note in run.scene.filled_in[:2]] == [
        (True, False),
        (False, True),
    ]


def test_measured_crown_bases_and_some_heights_are_used(tmp_path, measured):
    table = measured[["x_m", "y_m", "dbh_m", "height_m"]].assign(
        crown_base_m=0.6 * measured["height_m"]
    )
    table.loc[::3, "height_m"] = np.nan
    built = in_year(tg.grow(from_table(tmp_path, table, years=0)).trees, 0)
    assert np.median(abs(built["crown_base_m"] - table["crown_base_m"])) < 0.5
    assert np.median(abs(built["height_m"] / measured["height_m"] - 1)[::3]) < 0.08


def test_an_inventory_resumes_exactly_and_pays_for_no_planting(tmp_path, measured):
    events = [{"year": 0, "thin": {"fraction": 0.3}}]
    source = from_table(
        tmp_path, measured[["x_m", "y_m", "dbh_m", "height_m"]], market=MARKET, events=events
    )
    whole = tg.grow(source)
    tg.grow(source, years=2, out=tmp_path / "run", picture=False)
    resumed = tg.resume(tmp_path / "run", years=6, picture=False)
    pd.testing.assert_frame_equal(resumed.stand, whole.stand, check_exact=True)
    assert tg.grow(tmp_path / "run" / "scene.yaml").trees.equals(whole.trees)
    assert whole.stand["cut_stems_ha"][0] > 0
    assert whole.stand["npv_ha"][0] > 0
    assert len(whole.stability(0)) == len(in_year(whole.trees, 0))


def test_a_regime_plans_the_rest_of_a_standing_crops_rotation(tmp_path, measured):
    source = from_table(tmp_path, measured[["x_m", "y_m", "dbh_m", "height_m"]], 12, market=MARKET)
    options = {"thinnings": 1, "thinning_years": [0], "thinning_shares": [0.3], "replicates": 1}
    study = tg.study("regime", source, workers=1, **options)
    assert "present value" in study.answer
    assert "Plant" not in study.answer
    assert len(study.summary["results"]["finalists"]) == 2


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"dbh_cm": [30, 40], "height_m": [20, 115]}, "115 m, and 'spruce' cannot pass"),
        ({"dbh_cm": [30, 40], "height_m": [30, 32], "age_yr": [6, 6]}, "at 6 years"),
        ({"dbh_cm": [30, 40], "height_m": [20, 22], "crown_base_m": [8, 25]}, "crown base"),
        ({"dbh_cm": [30, None], "age_yr": [50, 50]}, "neither a dbh nor a height"),
        ({"dbh_cm": [80, 90] * 50}, "give `plot` the size"),
    ],
)
def test_an_impossible_tree_is_refused_before_any_work(tmp_path, columns, words):
    with pytest.raises(tg.InputError, match=words):
        tg.load_scene(from_table(tmp_path, pd.DataFrame(columns)))


def test_vida_starts_a_tree_where_a_grown_one_would_be(tmp_path):
    calm = {"allowRandomDeath": False, "allowSlowGrowthDeath": False, "maxSeedsPerPlant": 0}
    vida = {"model": "vida", "world": calm}
    lone = tg.grow(vida | {"years": 45, "planting": [{"at_m": [[50, 50]]}]}).trees.set_index("year")
    lone.loc[[40], ["x_m", "y_m", "dbh_m"]].to_csv(tmp_path / "plot.csv", index=False)
    run = tg.grow(vida | {"years": 5, "planting": [{"inventory": str(tmp_path / "plot.csv")}]})
    assert run.trees["year"].tolist() == list(range(6))
    sizes = ["dbh_m", "height_m", "crown_width_m"]
    np.testing.assert_allclose(run.trees[sizes], lone.loc[40:, sizes], rtol=0.002)


def test_a_scanned_tree_gets_leaves_and_grows_on(tmp_path):
    source = {"years": 25, "planting": [{"species": SPECIES, "at_m": [[10, 10]]}]}
    original = tg.grow(source)
    original.export(tmp_path / "tree.qsm.csv")
    source["planting"][0]["scan"] = str(tmp_path / "tree.qsm.csv")
    run = tg.grow(source, years=4, out=tmp_path / "run", picture=False)
    was, trees = original.trees.iloc[-1], run.trees
    sizes = ["height_m", "dbh_m", "stem_mass_kg"]
    np.testing.assert_allclose(
        trees.loc[0, sizes].astype(float), was[sizes].astype(float), rtol=0.05
    )
    unscanned_m2 = tg.resume(original, years=29).trees["leaf_area_m2"].to_numpy()[-5:]
    assert (trees["leaf_area_m2"] / unscanned_m2).between(0.5, 2).all()
    assert (trees["dbh_m"].diff()[1:] > 0).all()
    assert run.stability(0)["sway_hz"][0] == pytest.approx(
        original.stability()["sway_hz"][0], rel=0.2
    )
    (tmp_path / "tree.qsm.csv").unlink()
    assert tg.resume(tmp_path / "run", years=5, picture=False).year == 5


def test_a_tree_that_cannot_be_built_as_measured_is_reported():
    sizes = {"dbh_m": [0.2, 0.0183, 0.19], "height_m": [18, 17.9, 17], "age_yr": 40}
    planting = {"species": "spruce", "at_m": [[1, 1], [3, 3], [5, 1]]} | sizes
    with pytest.warns(UserWarning, match=r"1 tree could not be built.*tree 1, of 1.83 cm and 17.9"):
        tg.grow({"years": 1, "plot": {"width_m": 6, "depth_m": 5}, "planting": [planting]})
