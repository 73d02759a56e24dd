"""The fields that every tree and segment has, whatever its rules. A rule declares its own.

A tree is a recursive structure stored flat: its segments lie together, oldest first, so a parent
always comes before its children. A backward pass is the recursion from the tips, and a forward pass
the recursion from the base. Whatever needs no recursion takes a batch of sixteen segments at a
time: see `treegrowth.core.simd`.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from treegrowth.core.columns import LEDGER_COLUMNS, TREE_COLUMNS
from treegrowth.core.compiling import Array, Batch, Numbers, Record, Records, Table, kernel
from treegrowth.core.simd.tables import table_of
from treegrowth.environment.light.grid import GRID


class Stored(NamedTuple):
    """A field that lasts from year to year, and so is part of a run's file."""

    kind: str
    default: float = 0  # in a new segment or tree, and in a stored run that lacks the field
    least: float = -math.inf  # a stored run is refused as damaged outside these bounds
    most: float = math.inf


FASTEST_YEAR = 1.5  # the most that weather can lengthen a shoot by

_UNIT, _SIZE, _SWITCH = Stored("f4", 0, -1.01, 1.01), Stored("f4", 0, 0), Stored("u1", 0, 0, 1)
_OFFSET, _ANCHOR = Stored("f4", 0, -1e9, 1e9), Stored("f8", 0, 0, 2**31)

SEGMENT_FIELDS = {
    "parent": Stored("i4"),  # within the tree; -1 at the base
    "segment_id": Stored("i4", 0, 0),  # for life, though its row changes as others are shed
    "x_m": _OFFSET,  # the far end, from the tree's base and never wrapped
    "y_m": _OFFSET,
    "z_m": _SIZE,
    "east": _UNIT,  # the unit direction
    "north": _UNIT,
    "up": _UNIT,
    "diameter_m": _SIZE,
    "leaf_area_m2": _SIZE,
    "light": _SIZE,
    "stress_pa": Stored("f4"),
    "age_yr": Stored("u2"),
    "children": Stored("u1"),
    "on_stem": _SWITCH,  # the main stem follows the thickest child
    "on_side_stem": _SWITCH,  # any other stem of a stool
    "holds_room": _SWITCH._replace(default=1),  # 0 if another segment had its cell first
}

TREE_FIELDS = {
    "number": Stored("i8"),
    "species": Stored("i8"),
    "x_m": _ANCHOR,
    "y_m": _ANCHOR,
    "cell_x": _ANCHOR,  # its base, as an anchor in each of the two grids
    "cell_y": _ANCHOR,
    "voxel_x": _ANCHOR,
    "voxel_y": _ANCHOR,
    "planted_year": Stored("i8"),
    "is_planted": Stored("?", 1),  # by the scene, and not added since
    "fitness": Stored("f8", 1, 0, 1),  # on the site where it stands
    # The year's weather over the usual, as factors on its photosynthesis, respiration and shoots.
    "weather_uptake": Stored("f8", 1, 0),
    "weather_respiration": Stored("f8", 1, 0),
    "weather_pace": Stored("f8", 1, 0, FASTEST_YEAR),
    "count": Stored("i8"),  # of its segments, which may outlast it
    "next_segment_id": Stored("i8", 0, 0, 2**31 - 1),
    "stool_ids": Stored("i8", 0, 0),  # if it was cut low, segments with lower ids are its stool
    "alive": Stored("?"),
    "tallest_m": Stored("f8", 0, 0),  # that it has ever been
    "lost_share": Stored("f8", 0, 0, 1),  # of its roots and sapwood, that have no leaves to serve
    "clipped_share": Stored("f8", 0, 0, 1),  # of its last year's shoots, that were cut or broken
    "gross_kg": Stored("f8", 0, 0),  # this year's photosynthesis, if its rule of income knows that
    "budget_kg": Stored("f8"),
    "free_share": Stored("f8"),  # of this year's net income, after thickening has had its demand
    "met_share": Stored("f8", 1, 0, 1),  # of that demand, by that income
    "buckling_share": Stored("f8", 0, 0),  # its weight over that which would buckle it, if known
    "reserve_kg": Stored("f8"),
    "root_mass_kg": Stored("f8"),
    "lost_stem_m3": Stored("f8"),  # over its whole life
    "standing_dead_kg": Stored("f8"),
    "shed_kg": Stored("f8"),
    "cut_kg": Stored("f8"),
    "ended_year": Stored("i8", -1),
    "cause": Stored("i8"),
    **dict.fromkeys(LEDGER_COLUMNS, Stored("f8")),
}

# Where a tree's parts lie in memory, and what holds only within a step. None of it is stored.
TREE_WORKINGS = {
    "row": "i8",  # among the trees. It is its number, until dead ones that seeded are forgotten
    "first_block": "i8",  # of its table of segments
    "blocks": "i8",
    "new_segments": "i8",  # for which that table must make space
    "first_shoot": "i8",  # of those that it proposes this year
    "shoots": "i8",
    "first_point": "i8",  # of its points of shade
    "stem_branches": "i8",  # that leave its main stem
    "first_knot": "i8",  # of those of them that have just died
    "knots": "i8",
    "side_stems": "i8",
    "first_side_stem": "i8",
    "dbh_m": "f8",  # as it was last surveyed, or 0
    "crown_base_m": "f8",
    "seeding_share": "f8",  # of this year's net income
    "moved": "i8",  # whether any of its segments has left its cell
    "is_steered": "i8",  # to a measured size, in the years before year 0
    "steered_pace": "f8",  # the factor on its shoots, if it is
    "steered_spread": "f8",  # and a further one on its side shoots
}

PLACE = dict.fromkeys(("x_m", "y_m", "z_m", "east", "north", "up"), "f4")

# A segment that a tree proposes to grow. A parent's number counts on through the tree's shoots.
SHOOT_FIELDS = {
    "cell": "f8",  # in the collision grid, or `NO_CELL` outside the plot
    "parent": "i4",
    "number": "i4",  # as a segment once it is settled, or -1 if it is refused
    **PLACE,
    "holds_room": "u1",  # 0 for one that may pass through a cell that is taken
}
NO_CELL = -1.0

# Working values for the segments of the one tree that is in hand.
SCRATCH = {
    "made_kg": "f4",  # its photosynthate
    "income_kg": "f4",  # what is left of that after its roots and leaves
    "flow_kg": "f4",  # the income of its subtree, before anything is shed
    "mass_kg": "f4",  # of its subtree, fresh
    "drag_n": "f4",  # on its subtree
    "former_m": "f4",  # its diameter before this year's thickening
    "demanded_m": "f4",  # the diameter that it asks for
    "shoot_segments": "f4",  # the length of shoot that it asks for, in segments
    "pull_east": "f4",  # what is added to the heading of its shoots
    "pull_north": "f4",
    "pull_up": "f4",
    **PLACE,  # to be, as it is moved
    "doomed": "i4",
    "new_number": "i4",  # once the doomed are gone, or negative
    "kept": "i4",  # lists, from row 0, of the numbers of those that stay,
    "gone": "i4",  # of those that go,
    "stem": "i4",  # of the main stem,
    "listed": "i4",  # and of the selected
    "selected": "i4",
    "cell": "f8",  # in the collision grid
    "rank": "i8",  # by thickness, among its siblings
    "best_child_rank": "i8",
    "fork": "i4",  # the segment at which its branch leaves the main stem
    "knot": "i4",  # the row of that which it leaves as it goes
}

_COUNTS = ("year", "tree", "species", "age_yr", "segments", "stems")
MEASURES = np.dtype(
    [(name, "i8" if name in _COUNTS else "f8") for name in TREE_COLUMNS], align=True
)

CAUSES = (
    "starved",
    "storm",
    "thinned",
    "felled",
    "pruned",
    "uprooted",
    "buckled",
    "failed",
    "decayed",
)
STARVED, STORM, THINNED, FELLED, PRUNED, UPROOTED, BUCKLED, FAILED, DECAYED = range(len(CAUSES))

WIND = np.dtype(
    [
        ("speed_m_s", "f8"),
        ("mean_m_s", "f8"),
        ("east", "f8"),  # where it blows to; 0, 0: every way
        ("north", "f8"),
    ],
    align=True,
)

USUAL_MJ_M2 = 4000.0  # of light in a year

SITE = np.dtype(
    [
        ("seed", "i8"),
        ("year", "i8"),  # the one that is being grown, from 1
        ("flush", "i8"),  # of that year, from 0
        ("annual_mj_m2", "f8"),
        ("usual_mj_m2", "f8"),  # `USUAL_MJ_M2`, or the light that a site index holds already
        ("brightness", "f8"),  # the one over the other
        ("interception", "f8"),
        ("ceiling_m", "f8"),
        ("timber_diameter_m", "f8"),
        ("has_obstacles", "?"),
        ("senses_other_sky", "?"),  # `World.light` is then under that sky
        ("ask_user", "u8"),  # the address of the function that calls a user's rule
        ("wind", WIND),
        ("voxels", GRID),
        ("cells", GRID),
        ("coarse", GRID),  # of the wind, and of the crowns' territories
        ("sky", [(side, "f8") for side in ("up", "north", "east", "south", "west")]),  # its shares
    ],
    align=True,
)


class World(NamedTuple):
    """All that a rule may need beside the tree in hand."""

    rules: Any  # the tree's: `world.rules.shedding.doom` is that kernel of its rule of shedding
    site: Record  # a copy, which has as `plot` whatever the rules declare for the plot
    blocks: Records  # that hold the segments of its chunk of trees
    scratch: Records
    loads: Array  # a row for each segment, and some to spare
    collision_grid: Array
    exposure: Array  # a row for each species: see `Exposure`
    light: Array  # in each voxel, under the shade of leaf area
    holders: Array  # of each coarse cell: see `Territories`
    knots: Records  # of the branches that die


@kernel
def at(index: float) -> np.uint64:
    """An index that is known not to be negative, which spares numba's test for that."""
    return np.uint64(np.int64(index))


@kernel
def segments_of(tree: Record, blocks: Records) -> Table:
    """A tree's segments."""
    return table_of(blocks, tree.first_block, tree.blocks, tree.count)


@kernel
def tables_of(tree: Record, world: World) -> tuple[Table, Table]:
    """A tree's segments as they are now, and a row of scratch for each."""
    scratch = table_of(world.scratch, 0, len(world.scratch), tree.count)
    return table_of(world.blocks, tree.first_block, tree.blocks, tree.count), scratch


@kernel
def is_growing(tree: Record, species: Record, world: World) -> bool:
    """Whether a tree is alive, and its species has as many flushes as this one."""
    return bool(tree.alive and world.site.flush < species.flushes)


@kernel
def is_stem(segment: Batch) -> Numbers:
    """Whether it lies on the main stem, or on another stem of a stool."""
    return segment.on_stem | segment.on_side_stem


@kernel
def volume_m3(diameter_m: Numbers, species: Record) -> Numbers:
    """The volume of a segment."""
    return math.pi / 4 * species.segment.length_m * diameter_m * diameter_m


@kernel
def wood_kg(diameter_m: Numbers, species: Record) -> Numbers:
    """The dry mass of a segment."""
    return species.wood.density_kg_m3 * volume_m3(1.0, species) * diameter_m * diameter_m
