import math

import numpy as np
import pytest

import treegrowth as tg
from tests.scenes import CROWDED_CLASSIC, FLUSHING, MIXED
from treegrowth.core.records import adopt


@pytest.fixture(
    scope="module", params=[MIXED, FLUSHING, CROWDED_CLASSIC], ids=["mixed", "flushing", "classic"]
)
def run(request):
    return tg.grow(request.param)


def test_spending_sums_to_income(run):
    assert (run.stand["income_kg"] > 0).all()
    spent_kg = run.stand.filter(regex="^to_.*_kg$").sum(axis=1)
    np.testing.assert_allclose(spent_kg, run.stand["income_kg"], rtol=1e-9)


def test_the_wood_that_stands_is_what_was_paid_for_less_what_was_lost(run):
    stand = run.stand.set_index("year")
    wood_kg = run.trees.groupby("year")["stem_mass_kg"].sum()
    planted_kg = run.trees.query("age_yr == 0").groupby("year")["stem_mass_kg"].sum()
    gained_kg = (
        stand["to_thickening_kg"] + stand["to_shoots_kg"] - stand["shed_kg"] - stand["cut_kg"]
    )
    assert stand["shed_kg"].sum() > 0 < stand["cut_kg"].sum()
    expected = gained_kg.add(planted_kg, fill_value=0)
    np.testing.assert_allclose(wood_kg.diff()[1:], expected[1:], atol=1e-9 * wood_kg.max())


def test_linear_income_is_the_light_that_the_ground_does_not_get():
    changes = {"plot.width_m": 8, "light.sky": "overcast", "species.broadleaf": "broadleaf@0.2.0"}
    run = tg.grow("plantation", years=20, overrides=changes)
    assert run.stand["gpp_t_ha"].isna().all()
    absorbed_mj = 4000 * 8 * 20 * (1 - run.stand["ground_light"].to_numpy()[:-1])
    efficiency_kg_mj = run.scene.species["broadleaf"].photosynthesis.efficiency_kg_mj
    np.testing.assert_allclose(
        run.stand["income_kg"][1:], efficiency_kg_mj * absorbed_mj, rtol=1e-3
    )


def test_net_production_is_what_is_built_from_gross():
    small = {"plot": {"width_m": 6, "depth_m": 6}}
    stand = tg.grow("timber", years=25, overrides=small).stand[1:]
    built_kg = stand.filter(regex="^to_(roots|leaves|thickening|shoots|reserve|seeds)_kg").sum(
        axis=1
    )
    np.testing.assert_allclose(stand["npp_t_ha"], 0.47 * built_kg / 1000 / 0.0036, rtol=1e-9)
    assert (stand["gpp_t_ha"] > 0.47 * stand["income_kg"] / 1000 / 0.0036).all()
    assert 5 < stand["gpp_t_ha"].iloc[-1] < 35  # as over temperate forests


def test_total_volume_is_what_stands_and_what_was_cut_or_died(run):
    lost_m3_ha = (run.stand["total_volume_m3_ha"] - run.stand["volume_m3_ha"]).to_numpy()
    removed_m3_ha = run.removals["stem_volume_m3"].sum() * 1e4 / run.scene.plot.area_m2
    assert (np.diff(lost_m3_ha) > -1e-9).all()
    assert lost_m3_ha[-1] >= removed_m3_ha * (1 - 1e-9) > 0


def test_a_trees_row_agrees_with_its_cylinders(run):
    is_sprout = adopt(run._stored.state["segments"], np.dtype([("is_sprout", "?")]))["is_sprout"]
    for row in run.trees.query("year == @run.year").itertuples():
        species = run.scene.species[row.species]
        own = run.segments[run.segments["tree"] == row.tree]
        volume_m3 = math.pi / 4 * own["diameter_m"] ** 2 * species.segment.length_m
        stem, leafy = own[own["branch_order"] == 0], own[own["leaf_area_m2"] > 0]
        tall, branch_base = own[own["end_z_m"] >= 1.3], {}
        for segment in own[own["branch_order"] > 0].itertuples():
            is_tuft = is_sprout[segment.Index] and segment.leaf_area_m2
            own_m = math.inf if is_tuft else branch_base.get(segment.parent, segment.start_z_m)
            branch_base[segment.segment] = own_m
        expected = {
            "segments": len(own),
            "height_m": own["end_z_m"].max(),
            "stem_mass_kg": volume_m3.sum() * species.wood.density_kg_m3,
            "stem_volume_m3": volume_m3[stem.index].sum(),
            "timber_volume_m3": volume_m3[own["diameter_m"] > 0.15].sum(),
            "dbh_m": next(
                iter(stem.query("end_z_m >= 1.3")["diameter_m"]), tall["diameter_m"].max()
            ),
            "leaf_area_m2": own["leaf_area_m2"].sum(),
            "crown_width_m": (np.ptp(leafy["end_x_m"]) + np.ptp(leafy["end_y_m"])) / 2,
            "crown_base_m": min(branch_base.get(s.segment, s.end_z_m) for s in leafy.itertuples()),
        }
        assert {name: getattr(row, name) for name in expected} == pytest.approx(
            expected, rel=1e-5, abs=1e-9, nan_ok=True
        )
