"""The columns that the organ model adds."""

from treegrowth.core.columns import Column, Tables

ORGAN_TREE_COLUMNS = {
    "day": Column("d", "Completed days of the run"),
    "age_d": Column("d", "Days since it was sown; in the cylinder table, since the internode grew"),
    "leaves": Column("", "Its leaves, one at each node"),
    "meristems": Column("", "Its meristems, one at the tip of each axis"),
    "buds": Column("", "Its buds that have not broken"),
    "organ_mass_kg": Column("kg", "Dry mass of its leaves and internodes"),
    "growth_mass_kg": Column("kg", "Its starting mass and all its gains, without new organs' mass"),
    "gain_kg": Column("kg", "The day's gain"),
    "absorbed_par_mj": Column("MJ", "The light that its leaves absorbed that day"),
}

TABLES: Tables = {
    "The organ model's trees.csv": (
        "Those of the columns above that have a meaning for organs, and these. `height_m` is the "
        "length of the main axis, and `segments` counts internodes. `stand.csv` has `day` too, "
        "and its ledger is the day's.",
        ORGAN_TREE_COLUMNS,
    ),
}
