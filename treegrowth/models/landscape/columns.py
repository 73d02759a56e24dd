"""The columns and the maps that the landscape model adds."""

from treegrowth.core.columns import Column, Tables

LANDSCAPE_TREE_COLUMNS = {
    "stage": Column("", "`seedling`, `sapling` or `adult`"),
    "diameter_growth_m": Column("m", "This year's change of dbh"),
    "seeds_made": Column("", "The seeds that it made this year"),
    "exposed_area_m2": Column("m2", "The part of its crown's disc that no higher crown covers"),
    "understory_light": Column("", "The light on the ground in its cell"),
}

LANDSCAPE_STAND_COLUMNS = {
    "canopy_cover": Column("", "Share of the cells that lie under a crown"),
    "seedlings_ha": Column("1/ha", "Living seedlings"),
    "saplings_ha": Column("1/ha", "Living saplings"),
    "adults_ha": Column("1/ha", "Living adults"),
    "seed_rain_m2": Column("1/m2", "Seeds that landed on the plot this year"),
    "seed_bank_m2": Column("1/m2", "Dormant seeds"),
    "yearlings_m2": Column("1/m2", "Seeds that germinated this year"),
    "died_seedlings": Column("", "Seedlings that died this year"),
    "died_saplings": Column("", "Saplings that died this year"),
    "died_adults": Column("", "Adults that died this year"),
}

LANDSCAPE_MAPS = {
    "light": Column("", "The light on the ground, as a share of that in the open"),
    "seed_rain": Column("1/m2", "Seeds that landed this year; `seed_rain.NAME` is one species'"),
    "canopy_height_m": Column("m", "The top of the highest crown"),
    "seed_bank": Column("1/m2", "Dormant seeds"),
    "yearlings": Column("1/m2", "Seeds that germinated this year"),
    "fitness": Column("", "With a `site`, as `fitness.NAME`: the factor on a species' growth"),
}

TABLES: Tables = {
    "A landscape's trees.csv": (
        "`year`, `tree`, `species`, `x_m`, `y_m`, `age_yr`, `height_m`, `dbh_m`, `crown_base_m`, "
        "`crown_width_m`, and these. In `removals.csv`, `cause` replaces the last two.",
        LANDSCAPE_TREE_COLUMNS,
    ),
    "A landscape's stand.csv": (
        "`year`, `stems_ha`, `top_height_m`, `mean_dbh_m`, `basal_area_m2_ha`, `ground_light`, "
        "`cut_stems_ha`, and these. A column such as `adults_ha.NAME` is one species' part.",
        LANDSCAPE_STAND_COLUMNS,
    ),
    "A landscape's maps": ("A value for each cell, in each kept year.", LANDSCAPE_MAPS),
}
