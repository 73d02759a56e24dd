"""The columns that Vida adds."""

from treegrowth.core.columns import SEEDING_COLUMNS, Column, Tables

VIDA_TREE_COLUMNS = {
    "parent_tree": SEEDING_COLUMNS["parent_tree"],
    "mature_age_yr": Column("yr", "Its age when it matured; empty until then"),
    "crown_light": Column("", "The light on its crown, as a share of full light"),
    "seeds_borne": Column("", "Seeds on the tree"),
    "seed_mass_kg": Column("kg", "Their mass; in `seeds.csv`, that of the seed"),
    "stem_growth_kg": Column("kg", "This year's change of stem mass"),
    "leaf_growth_kg": Column("kg", "This year's change of leaf mass"),
    "diameter_growth_m": Column("m", "This year's change of diameter"),
    "height_growth_m": Column("m", "This year's change of height"),
}

VIDA_SEED_COLUMNS = {"wait_yr": Column("yr", "Years that the seed has yet to wait")}

VIDA_STAND_COLUMNS = {
    "wood_t_ha": Column("t/ha", "Dry wood above ground, standing dead trees included"),
    "mean_mass_kg": Column("kg", "Mean dry mass of a living tree's wood and leaves"),
    "ground_seeds": Column("", "Living seeds on the ground"),
    "seeds_fallen": SEEDING_COLUMNS["seeds_fallen"],
    "germinated": SEEDING_COLUMNS["germinated"],
    "died_random": Column("", "Trees that died this year by chance"),
    "died_off_world": Column("", "Those whose stem reached past the plot's edge"),
    "died_crushed": Column("", "Those that touched a heavier stem or seed"),
    "died_zone": Column("", "Those that a zone killed"),
    "died_senescence": Column("", "Those that died when their height growth had slowed"),
    "died_buckled": Column("", "Those that passed their buckling height"),
    "died_shade": Column("", "Those that had too little light"),
    "died_impossible_size": Column("", "Those to which bad parameters gave an impossible size"),
    "seeds_lost_failed_germination": Column("", "Seeds that failed to germinate this year"),
    "seeds_lost_unripe": Column("", "Those that were too light to germinate"),
    "seeds_lost_random": Column("", "Those that died by chance"),
    "seeds_lost_off_world": Column("", "Those that lay past the plot's edge"),
    "seeds_lost_crushed": Column("", "Those that touched a heavier stem or seed"),
    "seeds_lost_zone": Column("", "Those that a zone killed"),
}

TABLES: Tables = {
    "Vida's trees.csv": (
        "Those of the columns above that have a meaning in Vida, and these.",
        VIDA_TREE_COLUMNS,
    ),
    "Vida's seeds.csv": (
        "A row for each seed on the ground in each year, and for each that died: `year`, `tree`, "
        "`species`, `x_m`, `y_m`, `parent_tree`, `seed_mass_kg`, `cause`, and one more.",
        VIDA_SEED_COLUMNS,
    ),
    "Vida's stand.csv": (
        "Those of the columns above that have a meaning in Vida, and these. Each `cause` in its "
        "other tables is the end of the name of one.",
        VIDA_STAND_COLUMNS,
    ),
}
