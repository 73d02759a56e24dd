"""The columns that the habitat model adds."""

from treegrowth.core.columns import SEEDING_COLUMNS, Column, Tables

HABITAT_TREE_COLUMNS = {
    "parent_tree": SEEDING_COLUMNS["parent_tree"],
    "adult": Column("", "1 if it is old enough to bear seeds, and else 0"),
    "energy": Column("", "Its store, up to 1; at 0 it dies"),
    "crowding": Column("", "The share of it that larger plants overlapped in its last month"),
    "fitness": Column("", "Its fitness in that month"),
    "site_fitness": Column("", "Its fitness for its place alone, at the year's mean temperature"),
}

SITE_COLUMNS = {
    "temperature_c": Column("°C", "The year's mean temperature at its place"),
    "moisture": Column("", "The moisture there"),
    "soil_depth_m": Column("m", "The depth of the soil"),
    "soil_ph": Column("", "The soil's pH"),
    "soil_texture": Column("", "The soil's texture"),
    "slope_deg": Column("deg", "The slope"),
    "elevation_m": Column("m", "The height of the ground"),
    "nutrients": Column("", "The nutrients"),
    "co2_ppm": Column("ppm", "The carbon dioxide"),
}

HABITAT_STAND_COLUMNS = {
    "adults_ha": Column("1/ha", "Living adults"),
    "seeds_fallen": SEEDING_COLUMNS["seeds_fallen"],
    "germinated": SEEDING_COLUMNS["germinated"],
    "died_unfit": Column("", "Plants that ran out of energy this year"),
    "died_old_age": Column("", "Those that reached their lifespan"),
}

TABLES: Tables = {
    "Habitat's trees.csv": (
        "`year`, `tree`, `species`, `x_m`, `y_m`, `age_yr`, `height_m`, `crown_width_m` and these, "
        "with only the factors that the site has. `removals.csv` adds the `cause`, `unfit` or "
        "`old_age`.",
        HABITAT_TREE_COLUMNS | SITE_COLUMNS,
    ),
    "Habitat's stand.csv": (
        "`year`, `stems_ha` and these, and then `stems_ha.NAME` and `adults_ha.NAME` for each "
        "species.",
        HABITAT_STAND_COLUMNS,
    ),
}
