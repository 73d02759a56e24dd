"""The tables of the branch model."""

from treegrowth.core.columns import (
    ARCHITECTURE_COLUMNS,
    SEGMENT_COLUMNS,
    STAND_COLUMNS,
    TREE_COLUMNS,
    Column,
    Tables,
)

DEAD_COLUMNS = {
    "dead_branch_mass_kg": Column(
        "kg", "Dry mass of the dead branches on its main stem. No other mass counts them"
    ),
}

DEAD_SEGMENT_COLUMNS = {"died_year": Column("yr", "The year in which its branch died")}

REMOVAL_COLUMNS = {
    "cause": Column(
        "",
        "`starved`, `decayed` (of rot), `failed` (as planting stock), `storm` (broken), "
        "`uprooted`, `buckled`, `thinned`, `felled` or `pruned`",
    ),
}

STABILITY_COLUMNS = {
    "tree": TREE_COLUMNS["tree"],
    "breaking_wind_m_s": Column("m/s", "The least `storm` that would break its stem"),
    "uprooting_wind_m_s": Column("m/s", "The least that would uproot it"),
    "sway_hz": Column("Hz", "The natural frequency of its trunk"),
    "buckling_safety": Column("", "The height at which it would buckle, over its height"),
}

MONEY_COLUMNS = {
    "npv_ha": Column(
        "1/ha", "All costs and income so far, with the stand felled now, discounted to year 0"
    ),
    "land_value_ha": Column("1/ha", "That, repeated for ever"),
}

CARBON_COLUMNS = {
    "dead_wood_carbon_t_ha": Column(
        "t/ha", "Carbon left in the wood and roots that died, or were cut and left, in the run"
    ),
    "litter_carbon_t_ha": Column("t/ha", "Carbon left in the leaves that fell in the run"),
    "products_carbon_t_ha": Column("t/ha", "Carbon still in use from the stems cut in the run"),
    "co2_t_ha": Column("t/ha", "Those three and `carbon_t_ha`, as carbon dioxide"),
}

WATER_COLUMNS = {
    "precip_mm": Column("mm", "Rain and snow"),
    "evapotranspiration_mm": Column("mm", "Water that left the leaves and the ground as vapour"),
    "drainage_mm": Column("mm", "Water that ran off, or sank below the roots"),
    "drought_share": Column("", "Share of the year's photosynthesis that dry soil prevented"),
}

MONTH_COLUMNS = {
    "year": Column("yr", "The year of the run, from 1"),
    "month": Column("", "From 1 for January"),
    "gpp_g_m2": Column("g/m2", "The trees' gross photosynthesis, as carbon"),
    "air_c": Column("C", "Mean temperature"),
    **WATER_COLUMNS,
    "interception_mm": Column("mm", "The part of the evapotranspiration from wet leaves"),
    "transpiration_mm": Column("mm", "The part that passed through the trees"),
    "evaporation_mm": Column("mm", "The part from the ground and its plants"),
    "soil_water_mm": Column("mm", "What roots could take at the month's end, over the whole plot"),
    "snow_mm": Column("mm", "The water that then lay as snow"),
}

LOG_COLUMNS = {
    "tree": TREE_COLUMNS["tree"],
    "grade": Column("", "Its grade in the `market`"),
    "base_m": Column("m", "The height of its lower end"),
    "length_m": Column("m", "Its length"),
    "top_diameter_m": Column("m", "The diameter of its upper end"),
    "volume_m3": Column("m3", "Its volume"),
    "knot_m": Column("m", "Its thickest knot, live or dead, but for pruned ones under clear wood"),
    "value": Column("", "Its price times its volume"),
}

RING_COLUMNS = {
    "year": TREE_COLUMNS["year"],
    "height_m": Column("m", "The height of a section through the main stem"),
    "diameter_m": Column("m", "The diameter of that year's ring there"),
}

STEM_CURVE_COLUMNS = {
    "year": TREE_COLUMNS["year"],
    "segment_id": SEGMENT_COLUMNS["segment_id"],
    "path_m": Column("m", "Length of the main stem, up to the segment's far end"),
    "height_m": Column("m", "The height of that end"),
    "east_m": Column("m", "That end, east of the tree's base"),
    "north_m": Column("m", "The same, north of its base"),
    "lean_deg": Column("deg", "The segment's angle from upright"),
    "lean_to_deg": TREE_COLUMNS["lean_to_deg"],
    "curvature_per_m": Column(
        "1/m", "Its turn from the segment below, in radians; negative if that is toward upright"
    ),
}

TABLES: Tables = {
    "trees.csv": (
        "A row for each living tree in each year. Masses are dry.",
        TREE_COLUMNS | DEAD_COLUMNS,
    ),
    "removals.csv": (
        "A row for each tree that died or was cut: the columns of `trees.csv` as it was last "
        "measured, with `year` the year of its end, and one more.",
        REMOVAL_COLUMNS,
    ),
    "stand.csv": ("A row for each year.", STAND_COLUMNS | CARBON_COLUMNS),
    "stand.csv, with a market": ("Two more columns, in the market's currency.", MONEY_COLUMNS),
    "stand.csv, with weather": ("Four more columns, each of the whole year.", WATER_COLUMNS),
    "months.csv": ("With weather, a row for each month. It is `run.months`.", MONTH_COLUMNS),
    "The log table": ("`run.logs()`: a row for each log of each standing tree.", LOG_COLUMNS),
    "The ring table": ("`run.rings(tree)`: a row for each year and section.", RING_COLUMNS),
    "The stem curve": (
        "`run.stem_curve(tree)`: a row for each segment of the main stem, in each kept year.",
        STEM_CURVE_COLUMNS,
    ),
    "The cylinder table": ("A row for each living segment.", SEGMENT_COLUMNS),
    "The table of dead branches": (
        "`run.dead_branches`: the columns of the cylinder table, and one more. `parent` is -1 "
        "where a branch leaves the stem, `light` is that of the stem there, `segment_id` is -1, "
        "and the leaf area and the stress are 0.",
        DEAD_SEGMENT_COLUMNS,
    ),
    "The stability table": ("`run.stability()`: a row for each living tree.", STABILITY_COLUMNS),
    "The architecture table": (
        "`run.architecture()`: a row for each living tree.",
        ARCHITECTURE_COLUMNS,
    ),
}
