import pytest

import treegrowth as tg

STAND = {
    "years": 25,
    "plot": {"width_m": 10, "depth_m": 10},
    "planting": [{"species": "pine", "grid": {"spacing_m": 2}}],
}


@pytest.fixture(scope="module")
def untouched():
    return tg.grow(STAND)


def after(event):
    return tg.grow(STAND | {"events": [{"year": 25} | event]})


def last(run):
    return run.trees.query("year == 25").set_index("tree")


@pytest.mark.parametrize(("side", "pick"), [("below", "nsmallest"), ("above", "nlargest")])
def test_thinning_cuts_by_dbh_and_records_it(untouched, side, pick):
    before = last(untouched)
    expected = getattr(before, pick)(round(0.4 * len(before)), "dbh_m")
    run = after({"thin": {"fraction": 0.4, "from": side}})
    assert set(run.removals.query("cause == 'thinned'")["tree"]) == set(expected.index)
    assert set(last(run).index) == set(before.index) - set(expected.index)
    stand, unthinned = run.stand.iloc[-1], untouched.stand.iloc[-1]
    assert stand["cut_stems_ha"] == 100 * len(expected)
    assert stand["cut_volume_m3_ha"] == pytest.approx(100 * expected["stem_volume_m3"].sum())
    assert stand["cut_kg"] == pytest.approx(expected["stem_mass_kg"].sum())
    assert stand["total_volume_m3_ha"] == pytest.approx(unthinned["total_volume_m3_ha"])
    assert stand["ground_light"] > unthinned["ground_light"]


def test_felling_named_trees(untouched):
    numbers = last(untouched).index[:2].tolist()
    assert after({"fell": numbers}).removals.query("cause == 'felled'")["tree"].tolist() == numbers


def test_pruning_clears_the_bole_and_leaves_the_stem(untouched):
    height_m = last(untouched)["crown_base_m"].median() + 1
    run = after({"prune": {"height_m": height_m}})
    branches = run.segments.query("branch_order == 1")
    on_stem = run.segments.query("branch_order == 0").set_index(["tree", "segment"]).index
    from_stem = branches[branches.set_index(["tree", "parent"]).index.isin(on_stem)]
    assert height_m <= from_stem["start_z_m"].min() < height_m + 0.5
    assert last(run)["stem_volume_m3"].equals(last(untouched)["stem_volume_m3"])
    lost_kg = last(untouched)["branch_mass_kg"].sum() - last(run)["branch_mass_kg"].sum()
    assert run.stand["cut_kg"].iloc[-1] == pytest.approx(lost_kg)


def test_a_storm_breaks_what_it_stresses_past_the_strength(untouched):
    wood = untouched.scene.species["pine"].wood
    wood_kg = []
    for speed_m_s in (10, 35, 70):
        run = after({"storm": {"speed_m_s": speed_m_s, "from_deg": 250}})
        stiff = run.segments[run.segments["diameter_m"] >= wood.pliant_m]
        assert (stiff["stress_pa"] <= wood.strength_pa).all()
        wood_kg.append(last(run)["stem_mass_kg"].sum())
    assert last(untouched)["stem_mass_kg"].sum() == wood_kg[0] > wood_kg[1] > wood_kg[2]
    assert "storm" in run.removals["cause"].tolist()


def test_a_tree_planted_later_is_younger_and_suffers_in_the_shade():
    late = {"species": "birch", "at_m": [[4, 4]], "year": 35}
    run = tg.grow(STAND | {"years": 55, "planting": [late, *STAND["planting"]]})
    birch = run.trees.query("species == 'birch'")
    assert (birch["year"].min(), birch["age_yr"].min()) == (35, 0)
    in_the_open = tg.grow(STAND | {"years": 55, "planting": [late]}).trees
    assert birch["height_m"].max() < in_the_open["height_m"].max() / 2
