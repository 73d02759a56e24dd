"""The carbon that has left a run's living trees, by pool, from its ledger and its tables."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from treegrowth.core.compiling import Array, Records
from treegrowth.core.records import adopt
from treegrowth.models.branch.columns import CARBON_COLUMNS
from treegrowth.models.branch.engine.stem_history import coppicings_in
from treegrowth.models.common.stand import CARBON_SHARE, M2_PER_HA
from treegrowth.results.stored import Stored
from treegrowth.scene.parts.pools import CarbonPools

CO2_PER_CARBON = 44 / 12


class Inflows(NamedTuple):
    """Tonnes of carbon a hectare, for each row of `stand`."""

    dead_wood: Array
    litter: Array
    sawn_wood: Array
    paper: Array


def inflows_of(stored: Stored, pools: CarbonPools) -> Inflows:
    """What entered each pool in each year."""
    stand, trees, removals = (stored.tables[name] for name in ("stand", "trees", "removals"))

    def yearly(rows: Records, amounts: Array) -> Array:
        sums = np.bincount(rows["year"], amounts, stored.summary["years"] + 1)
        return np.asarray(sums[stand["year"]])

    causes = np.array(stored.labels["cause"])[removals["cause"]]
    cut = removals[np.isin(causes, ("thinned", "felled"))]
    stem_kg = cut["stem_mass_kg"] - cut["branch_mass_kg"]
    # The first release did not tell the stem's timber from that of the limbs.
    timber_m3 = np.fmin(cut["stem_timber_m3"], cut["timber_volume_m3"])
    timber_share = (timber_m3 / cut["stem_volume_m3"].clip(1e-30)).clip(max=1)
    stems_kg, sawn_kg = yearly(cut, stem_kg), yearly(cut, pools.sawn_share * timber_share * stem_kg)
    coppiced = coppicings_in(stored.state)
    stems_kg = stems_kg + yearly(coppiced, coppiced["stem_kg"])
    sawn_kg = sawn_kg + yearly(coppiced, pools.sawn_share * coppiced["stem_timber_kg"])
    roots_kg = yearly(removals, removals["root_mass_kg"])
    dead_kg = stand["shed_kg"] + stand["cut_kg"] - stems_kg + roots_kg
    leaves_kg = yearly(trees, trees["leaf_mass_kg"])
    at_first_kg = 0.0
    if not stored.scene.first_year:
        at_first_kg = leaves_kg[0] + yearly(removals, removals["leaf_mass_kg"])[0]
    # New leaves may be paid for a year late, so that a seedling carries more than it has bought.
    fallen_kg = (at_first_kg + stand["to_leaves_kg"].cumsum() - leaves_kg).clip(0)
    litter_kg = np.diff(np.maximum.accumulate(fallen_kg), prepend=0)
    if "to_seeds_kg" in stand.dtype.names:
        litter_kg += stand["to_seeds_kg"]
    t_ha_per_kg = CARBON_SHARE / 1000 * M2_PER_HA / stored.scene.plot.area_m2
    return Inflows(*(t_ha_per_kg * kg for kg in (dead_kg, litter_kg, sawn_kg, stems_kg - sawn_kg)))


def remaining(inflows: Array, half_life_yr: float) -> Array:
    """A pool that starts empty, decays by the first order, and is filled at each year's end."""
    kept, stock, stocks = 0.5 ** (1 / half_life_yr), 0.0, []
    for inflow in inflows.tolist():
        stocks.append(stock := kept * stock + inflow)
    return np.array(stocks)


def with_pools(stored: Stored) -> Stored:
    """A run of the branch model, whose `stand` then has the columns of carbon."""
    pools = dict(stored.scene)["carbon_pools"] or CarbonPools()
    inflows, stand = inflows_of(stored, pools), stored.tables["stand"]
    stand = adopt(stand, np.dtype([*stand.dtype.descr, *((name, "f8") for name in CARBON_COLUMNS)]))
    stocks_t_ha = {
        "dead_wood_carbon_t_ha": remaining(inflows.dead_wood, pools.dead_wood_half_life_yr),
        "litter_carbon_t_ha": remaining(inflows.litter, pools.litter_half_life_yr),
        "products_carbon_t_ha": remaining(inflows.sawn_wood, pools.sawn_wood_half_life_yr)
        + remaining(inflows.paper, pools.paper_half_life_yr),
    }
    for name, stocks in stocks_t_ha.items():
        stand[name] = stocks
    stand["co2_t_ha"] = CO2_PER_CARBON * (stand["carbon_t_ha"] + sum(stocks_t_ha.values()))
    return replace(stored, tables={**stored.tables, "stand": stand})
