"""The columns that the models share, each declared once. The docs and units come from here."""

from typing import NamedTuple


class Column(NamedTuple):
    unit: str
    meaning: str


Tables = dict[str, tuple[str, dict[str, Column]]]  # by title: what its rows are, and its columns

TREE_COLUMNS = {
    "year": Column("yr", "Completed years of the run"),
    "tree": Column("", "The tree's number, from 0 in the order of `planting`, and on from seed"),
    "species": Column("", "Its species' name"),
    "x_m": Column("m", "Its base, to the east"),
    "y_m": Column("m", "Its base, to the north"),
    "age_yr": Column("yr", "Years since it was planted"),
    "height_m": Column("m", "Its highest point"),
    "dbh_m": Column(
        "m",
        "Diameter of the main stem at 1.3 m; empty below that height. For a stool, that of its "
        "stems' summed basal area",
    ),
    "basal_diameter_m": Column("m", "Diameter at the ground"),
    "crown_base_m": Column(
        "m", "Where the lowest branch with leaves leaves the main stem, but for young sprouts"
    ),
    "crown_width_m": Column("m", "Mean of the foliage's east-west and north-south extents"),
    "leaf_area_m2": Column("m2", "One-sided leaf area"),
    "leaf_mass_kg": Column("kg", "Dry mass of the leaves"),
    "stem_mass_kg": Column("kg", "Dry mass of all living wood above ground, branches included"),
    "branch_mass_kg": Column("kg", "The part of that which is off the main stem"),
    "root_mass_kg": Column("kg", "Dry mass of the roots"),
    "stem_volume_m3": Column("m3", "Volume of the main stem, or of all the stems of a stool"),
    "timber_volume_m3": Column("m3", "Volume of wood thicker than `timber_diameter_m`"),
    "com_x_m": Column("m", "Centre of the fresh mass of wood and leaves, east of the tree's base"),
    "com_y_m": Column("m", "The same, north of its base"),
    "com_z_m": Column("m", "The same, above the ground"),
    "segments": Column("", "Living segments"),
    "stem_timber_m3": Column("m3", "The part of its timber that is in the main stem"),
    "lean_deg": Column("deg", "Angle from upright of the chord of the main stem's lower half"),
    "lean_to_deg": Column("deg", "The compass direction that it leans toward"),
    "crown_x_m": Column("m", "Centre of the leaf area, east of the tree's base"),
    "crown_y_m": Column("m", "The same, north of its base"),
    "trunk_lean_east_deg": Column(
        "deg",
        "Lean to the east of all its wood, each segment weighted by its stiffness in bending. "
        "Unlike `lean_deg`, it does not jump when a fork overtakes the leader",
    ),
    "trunk_lean_north_deg": Column("deg", "The same, to the north"),
    "stems": Column("", "Its stems at 1.3 m. Only a stool, which was cut below that, has several"),
}

LEDGER_COLUMNS = {
    "income_kg": Column("kg", "The year's photosynthate on the plot; the `to_*` columns sum to it"),
    "to_roots_kg": Column("kg", "Spent on roots; negative while their starch feeds sprouts"),
    "to_leaves_kg": Column("kg", "Spent on leaves"),
    "to_upkeep_kg": Column("kg", "Respired by the wood"),
    "to_thickening_kg": Column("kg", "Spent on thickening"),
    "to_shoots_kg": Column("kg", "Spent on new segments"),
    "to_reserve_kg": Column("kg", "Change of the reserves"),
    "to_unspent_kg": Column("kg", "Left over and lost; negative where the last payment overdrew"),
    "to_seeds_kg": Column("kg", "Spent on seed, with `regeneration`"),
}

STAND_COLUMNS = {
    "year": TREE_COLUMNS["year"],
    "stems_ha": Column("1/ha", "Living trees"),
    "top_height_m": Column(
        "m", "Mean height of the 100 thickest trees a hectare, one at the least"
    ),
    "mean_dbh_m": Column("m", "Quadratic mean dbh of the trees that have one"),
    "basal_area_m2_ha": Column("m2/ha", "Cross-section of the stems at 1.3 m"),
    "lai": Column("m2/m2", "Leaf area index"),
    "volume_m3_ha": Column("m3/ha", "Standing volume of main stems"),
    "total_volume_m3_ha": Column("m3/ha", "That, and all main stem that has died or been cut"),
    "timber_m3_ha": Column("m3/ha", "Standing timber"),
    "carbon_t_ha": Column("t/ha", "Carbon in living wood, leaves and roots: 0.47 of dry mass"),
    "ground_light": Column("", "Share of the light that reaches the ground"),
    **{name: column for name, column in LEDGER_COLUMNS.items() if name != "to_seeds_kg"},
    "shed_kg": Column("kg", "Wood that was shed, died or broke this year"),
    "standing_dead_kg": Column("kg", "Dead trees that stand, as those of `classic` do"),
    "cut_kg": Column("kg", "Wood that was cut this year, in any way"),
    "cut_stems_ha": Column("1/ha", "Trees thinned, felled or coppiced this year"),
    "cut_volume_m3_ha": Column("m3/ha", "Their stems, less any stumps that live on"),
    "cut_timber_m3_ha": Column("m3/ha", "Their timber"),
    "gpp_t_ha": Column(
        "t/ha", "Carbon fixed this year; empty under a released rule of income, or your own"
    ),
    "npp_t_ha": Column("t/ha", "Carbon built into the trees this year, and into what they shed"),
    "to_seeds_kg": LEDGER_COLUMNS["to_seeds_kg"],  # last, so that earlier columns keep their places
}

SEGMENT_COLUMNS = {
    "tree": TREE_COLUMNS["tree"],
    "segment": Column("", "The segment's number within its tree in that year, from 0"),
    "parent": Column("", "Its parent's number, always lower; -1 at the base"),
    "start_x_m": Column("m", "Its near end, in plot coordinates that are never wrapped"),
    "start_y_m": Column("m", "The same, to the north"),
    "start_z_m": Column("m", "The same, above the ground"),
    "end_x_m": Column("m", "Its far end"),
    "end_y_m": Column("m", "The same, to the north"),
    "end_z_m": Column("m", "The same, above the ground"),
    "diameter_m": Column("m", "Its diameter"),
    "age_yr": Column("yr", "Years since it grew"),
    "branch_order": Column("", "0 on the main stem, and one more at each thinner child"),
    "leaf_area_m2": Column("m2", "The leaf area that it bears"),
    "light": Column("", "The light at its far end, as a share of that in the open"),
    "stress_pa": Column("Pa", "Its peak compressive stress, before the year's thickening"),
    "segment_id": Column("", "A number that it keeps for life, and no other of its tree ever has"),
}

ARCHITECTURE_COLUMNS = {
    "tree": TREE_COLUMNS["tree"],
    "tips": Column("", "Segments with no child"),
    "strahler_order": Column("", "The Strahler order of its base; a tip has 1"),
    "branching_ratio": Column("", "Branches of one Strahler order, over those of the next"),
    "diameter_ratio": Column("", "Mean diameter of an order's branches, over that of the last"),
    "length_ratio": Column("", "Mean length of an order's branches, over that of the last"),
    "taper_m_m": Column("m/m", "Diameter that the main stem loses per length, by least squares"),
}

SEEDING_COLUMNS = {
    "parent_tree": Column("", "The tree that bore its seed; -1 if it was sown"),
    "seeds_fallen": Column("", "Seeds that fell from trees this year"),
    "germinated": Column("", "Seeds that became trees this year"),
}
