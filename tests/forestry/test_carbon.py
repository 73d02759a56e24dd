"""Carbon by pool."""

import numpy as np
import pandas as pd
import pytest

import treegrowth as tg
from tests.forestry.stands import MARKET, PER_HA, scene

POOLS = ["dead_wood_carbon_t_ha", "litter_carbon_t_ha", "products_carbon_t_ha"]
HALF_LIVES = [f"{pool}_half_life_yr" for pool in ("dead_wood", "litter", "sawn_wood", "paper")]
T_HA_PER_KG = 0.47 / 1000 * PER_HA
EVENTS = [
    {"year": 15, "prune": {"height_m": 3}},
    {"year": 24, "thin": {"fraction": 0.4, "from": "above"}},
]
STANDING = [{"species": "pine", "age_yr": 25, "stand": {"stems_ha": 1500, "mean_dbh_m": 0.12}}]
SCENES = {
    "planted": scene(30, events=EVENTS, market=MARKET, timber_diameter_m=0.1),
    "coppice": scene(
        14,
        planting=[{"species": "poplar", "grid": {"spacing_m": 3}}],
        events=[{"year": 5, "every_yr": 4, "coppice": {"height_m": 0.2}}],
        timber_diameter_m=0.03,
    ),
    "standing": scene(
        6, planting=STANDING, events=[{"year": year, "thin": {"fraction": 0.3}} for year in (0, 4)]
    ),
}

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize("name", SCENES)
def test_the_pools_and_what_has_decayed_sum_to_the_ledger(name):
    run = tg.grow(SCENES[name] | {"carbon_pools": dict.fromkeys(HALF_LIVES, 8)})
    stand, trees, removals = run.stand.set_index("year"), run.trees, run.removals
    dead = stand[POOLS].sum(axis=1)
    decayed = (dead.shift(fill_value=0) * (1 - 0.5 ** (1 / 8))).cumsum()
    paid_kg = stand[["to_thickening_kg", "to_shoots_kg", "to_leaves_kg"]].sum(axis=1).cumsum()
    roots_kg = trees.groupby("year")["root_mass_kg"].sum()
    roots_kg += (
        removals.groupby("year")["root_mass_kg"].sum().reindex(stand.index).fillna(0).cumsum()
    )
    if name == "standing":
        at_first = pd.concat([trees, removals]).query("year == 0")
        at_first_kg = at_first[["stem_mass_kg", "leaf_mass_kg"]].sum(axis=None)
    else:  # the wood of the seedlings, which no year paid for
        gained_kg = stand.loc[1, ["to_thickening_kg", "to_shoots_kg"]].sum() - stand["shed_kg"][1]
        at_first_kg = trees.query("year == 1")["stem_mass_kg"].sum() - gained_kg
    held = stand["co2_t_ha"] * 12 / 44 + decayed
    paid = T_HA_PER_KG * (at_first_kg + paid_kg + roots_kg)
    # In a year when no litter falls, the trees may carry new leaves that the next one pays for.
    litter = stand["litter_carbon_t_ha"]
    falling = litter > litter.shift(fill_value=0) * 0.5 ** (1 / 8) + 1e-12
    leaves = T_HA_PER_KG * trees.groupby("year")["leaf_mass_kg"].sum()
    assert (held - paid).between(-1e-9, leaves + 1e-9).all()
    assert falling.mean() > 0.7
    assert (stand[POOLS].iloc[-1] > 0.1).all()
    np.testing.assert_allclose(held[falling], paid[falling], rtol=1e-9)


def test_cut_stems_become_products_that_decay_at_their_own_rates():
    run = tg.grow(SCENES["planted"])
    products = run.stand.set_index("year")["products_carbon_t_ha"]
    cut = run.removals.query("cause == 'thinned'")
    t_ha_m3 = T_HA_PER_KG * run.scene.species["spruce"].wood.density_kg_m3
    stems, sawn = t_ha_m3 * cut["stem_volume_m3"].sum(), t_ha_m3 * cut["stem_timber_m3"].sum() / 2
    assert products[23] == 0 < sawn
    assert products[24] == pytest.approx(stems)
    assert products[30] == pytest.approx(sawn * 0.5 ** (6 / 35) + (stems - sawn) / 8)


@pytest.mark.parametrize("name", SCENES)
def test_a_resumed_run_has_the_same_pools(name, tmp_path):
    years = SCENES[name]["years"]
    tg.grow(SCENES[name], years=years - 2, out=tmp_path, picture=False)
    resumed = tg.resume(tmp_path, years=years, picture=False)
    pd.testing.assert_frame_equal(resumed.stand, tg.grow(SCENES[name]).stand, check_exact=True)
