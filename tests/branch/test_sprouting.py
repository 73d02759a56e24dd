"""Coppice, pollards and dormant buds."""

import numpy as np
import pandas as pd
import pytest

import treegrowth as tg
from tests.branch.test_features_together import assert_ledger_closes
from tests.branch.test_repeatability import assert_same_run

SIDE_M = 9.6
PER_HA = 1e4 / SIDE_M**2
PULP = {"grade": "pulp", "length_m": 1, "least_top_diameter_m": 0.02, "price_m3": 30}
MARKET = {"planting_cost": {"per_tree": 0.5}, "logs": [PULP]}


def stand_of(species, years, *events, **more):
    planting = [{"species": species, "grid": {"spacing_m": 2.4}}]
    plot = {"width_m": SIDE_M, "depth_m": SIDE_M}
    return {"years": years, "plot": plot, "planting": planting, "events": events, **more}


def cut(year, height_m=0.2, **more):
    return {"year": year, "coppice": {"height_m": height_m}, **more}


COPPICE = stand_of("poplar", 17, cut(6, every_yr=6), market=MARKET, snapshot_every=1)


@pytest.fixture(scope="module")
def coppice():
    return tg.grow(COPPICE)


@pytest.mark.parametrize(("species", "years"), [("poplar", 16), ("eucalyptus", 6)])
def test_a_stool_outgrows_a_seedling_on_several_stems_that_then_thin_themselves(species, years):
    trees = tg.grow(stand_of(species, 5 + years, cut(5))).trees
    mean = trees.groupby("year")[["height_m", "stem_mass_kg", "stems"]].mean()
    assert mean.loc[5, "height_m"] == pytest.approx(0.4, abs=1e-3)
    if species == "poplar":  # a eucalypt has no slow youth to be spared, so it gains in wood alone
        assert mean.loc[6, "height_m"] > 1.5 * mean.loc[1, "height_m"]
    assert mean["stem_mass_kg"].diff()[6] > 1.3 * mean.loc[1, "stem_mass_kg"]
    assert mean.loc[4, "stems"] == 1
    assert mean.loc[7, "stems"] > 4
    assert mean["stems"].iloc[-1] < mean.loc[7, "stems"] / 2


def test_species_sprout_freely_weakly_or_not_at_all():
    def after_cut(species):
        run = tg.grow(stand_of(species, 36, cut(28)))
        return run, run.trees.query("year == 36")["stems"].sum() / (run.trees["year"] == 27).sum()

    (_, oak), (_, birch), (_, beech) = map(after_cut, ("oak", "birch", "beech"))
    assert min(oak, birch) > 3 > 2 > beech > 0
    spruce, stems = after_cut("spruce")
    assert stems == 0
    assert set(spruce.removals.query("year == 28")["cause"]) == {"felled"}
    assert spruce.stand.set_index("year").loc[28, "cut_volume_m3_ha"] > 50


def test_only_a_species_that_can_sprout_draws_on_the_starch_of_its_roots():
    def least_change_kg(species):
        below_m = tg.grow(stand_of(species, 25)).trees.query("year == 25")["height_m"].median() - 1
        run = tg.grow(stand_of(species, 28, {"year": 25, "prune": {"height_m": below_m}}))
        return run.trees.query("year >= 25").groupby("tree")["root_mass_kg"].diff().min()

    assert least_change_kg("oak") < 0 <= least_change_kg("spruce")


def test_a_stools_dbh_and_volume_are_those_of_all_its_stems(coppice):
    stool, row = coppice.segments.query("tree == 0"), coppice.trees.query("tree == 0").iloc[-1]
    stool = stool.set_index("segment")
    thickest = stool[1:].groupby("parent")["diameter_m"].idxmax()
    stems = [[first] for first in stool.index[stool["parent"] == 0]]
    for stem in stems:
        while stem[-1] in thickest:
            stem.append(thickest[stem[-1]])
    high = [own for stem in stems if len(own := stool.loc[stem].query("end_z_m >= 1.3"))]
    assert row["stems"] == len(high) > 1
    assert row["dbh_m"] == pytest.approx(np.hypot.reduce([h["diameter_m"].iloc[0] for h in high]))
    diameters_m = stool.loc[[0, *np.concatenate(stems)], "diameter_m"]
    assert row["stem_volume_m3"] == pytest.approx(np.pi / 4 * 0.4 * (diameters_m**2).sum())


def test_each_cut_yields_all_stems_above_the_stump_and_the_logs_in_them(coppice):
    uncut = tg.grow(COPPICE | {"events": [cut(6)]}, years=12)
    stand, before = coppice.stand.set_index("year"), uncut.stand.iloc[-1]
    taken_m3_ha = before["volume_m3_ha"] - stand.loc[12, "volume_m3_ha"]
    assert stand.loc[12, "cut_volume_m3_ha"] == pytest.approx(taken_m3_ha)
    assert stand.loc[12, "total_volume_m3_ha"] == pytest.approx(before["total_volume_m3_ha"])
    assert stand.loc[12, "cut_stems_ha"] == pytest.approx(before["stems_ha"])
    assert stand.index[stand["cut_volume_m3_ha"] > 0].tolist() == [6, 12]
    logs = uncut.logs()
    assert 0.7 < logs["volume_m3"].sum() * PER_HA / taken_m3_ha < 1.05
    assert (logs.query("base_m < 1").groupby("tree").size() > 1).mean() > 0.8
    # Felling the stand in that year would have brought the same.
    assert stand.loc[12, "npv_ha"] == pytest.approx(before["npv_ha"], rel=1e-3)
    assert stand["land_value_ha"].iloc[-1] > stand.loc[5, "land_value_ha"]
    assert coppice.logs(12).empty
    assert coppice.removals.empty


def test_new_stems_have_neither_the_rings_nor_the_knots_of_the_old():
    run = tg.grow(stand_of("poplar", 16, cut(14), market=MARKET))
    rings = run.rings(0).query("height_m == 1.3").set_index("year")["diameter_m"]
    assert rings.index.is_unique
    assert rings[15] < rings[14] / 3
    new_m, old_m = (run.logs(year).query("base_m > 1")["knot_m"] for year in (16, 13))
    assert new_m.median() < old_m.median() / 1.5


def test_the_ledger_of_a_coppice_closes(coppice):
    assert_ledger_closes(coppice)


def test_the_roots_starch_feeds_the_sprouts():
    fed, unfed = (
        tg.grow(
            stand_of("oak", 26, cut(25)), overrides={"species.oak.budget.root_starch_per_yr": share}
        )
        for share in (0.15, 0)
    )
    assert fed.stand.set_index("year").loc[26, "to_roots_kg"] < 0
    assert fed.stand["top_height_m"].iloc[-1] > 1.1 * unfed.stand["top_height_m"].iloc[-1]


@pytest.mark.parametrize("stop", [6, 7, 12])
def test_a_coppice_resumes_bit_for_bit(coppice, stop, tmp_path):
    tg.grow(COPPICE, years=stop, out=tmp_path, picture=False)
    resumed = tg.resume(tmp_path, years=17, picture=False)
    assert_same_run(resumed, coppice)
    pd.testing.assert_frame_equal(resumed.logs(), coppice.logs())


@pytest.mark.parametrize(("species", "first"), [("oak", 20), ("poplar", 5)])
def test_a_pollard_lives_for_decades_on_one_trunk(species, first):
    planting = [{"species": species, "at_m": [[5, 5], [15, 15]]}]
    event = {"year": first, "every_yr": 5, "coppice": {"height_m": 2.5, "trees": [0]}}
    trees = tg.grow({"years": first + 54, "planting": planting, "events": [event]}).trees
    pollard = trees.query("tree == 0").set_index("year").loc[first:]
    assert len(pollard) == 55
    assert pollard["height_m"].iloc[::5].between(2, 2.5).all()
    assert (pollard["height_m"].iloc[4::5] > 3.5).all()
    assert (pollard["stems"] == 1).all()
    assert pollard["dbh_m"].is_monotonic_increasing
    assert trees.query("tree == 1")["height_m"].iloc[-1] > 15


def test_a_tree_that_is_shorter_than_the_cut_is_left_alone():
    pd.testing.assert_frame_equal(
        tg.grow(stand_of("oak", 8, cut(5, 3))).trees, tg.grow(stand_of("oak", 8)).trees
    )


def test_light_on_a_bare_oak_stem_wakes_its_buds_and_they_are_no_part_of_the_crown():
    def grown(species, *events):
        run = tg.grow(stand_of(species, 56, *events, plot={"width_m": 19.2, "depth_m": 19.2}))
        base_m = run.trees.query("year == 56").set_index("tree")["crown_base_m"]
        leafy = run.segments.query("leaf_area_m2 > 0")
        return (leafy["end_z_m"] < leafy["tree"].map(base_m) - 2).sum() / len(base_m)

    freed = {"year": 52, "thin": {"fraction": 0.95}}
    assert grown("oak", freed) > 3 * grown("oak") + 1
    assert grown("pine", freed) == 0


@pytest.mark.parametrize(
    ("scene", "message"),
    [
        (stand_of("oak@0.2.0", 9, cut(5)), "cannot coppice the species 'oak@0.2.0'"),
        (stand_of("oak", 9, cut(5, every_yr=0)), "every_yr"),
        (stand_of("oak", 9, {"year": 1, "every_yr": 2, "fell": [0]}), "cannot repeat a `fell`"),
        (stand_of("oak", 9, cut(None, every_yr=2, top_height_m=3)), "needs a `year` to start"),
        (stand_of("oak", 9, {"year": 1, "coppice": {"height_m": 1, "trees": [16]}}), "0 to 15"),
    ],
)
def test_what_cannot_be_done_is_refused(scene, message):
    with pytest.raises(tg.InputError, match=message):
        tg.grow(scene)
