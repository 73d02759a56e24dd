"""The knot that a branch leaves in the main stem. Its record is in `stem_history.py`."""

from treegrowth.core.compiling import Record, kernel
from treegrowth.models.branch.engine.records import World

NO_KNOT = -1


@kernel
def note_knot(tree: Record, branch: Record, stem: Record, world: World, pruned: bool) -> int:
    """Note the first segment of a branch that goes from a segment of the stem. Gives its row."""
    if tree.knots > tree.stem_branches:
        return NO_KNOT
    row = tree.first_knot + tree.knots
    knot, tree.knots = world.knots[row], tree.knots + 1
    knot.tree, knot.height_m = tree.number, stem.z_m
    knot.pruned, knot.was_top = pruned, branch.on_stem
    knot.diameter_m, knot.stem_diameter_m = branch.diameter_m, stem.diameter_m
    knot.born_year, knot.died_year = world.site.year - branch.age_yr, world.site.year
    knot.east, knot.north, knot.up = 100 * branch.east, 100 * branch.north, 100 * branch.up
    knot.wood_kg = knot.tip_east_cm = knot.tip_north_cm = knot.tip_up_cm = 0
    return int(row)


@kernel
def add_to_knot(knot: Record, segment: Record, stem: Record, wood_kg: float) -> None:
    """Count any segment of its branch."""
    knot.wood_kg += wood_kg
    east, north, up = segment.x_m - stem.x_m, segment.y_m - stem.y_m, segment.z_m - stem.z_m
    reach_cm2 = knot.tip_east_cm**2 + knot.tip_north_cm**2 + knot.tip_up_cm**2
    if 1e4 * (east**2 + north**2 + up**2) > reach_cm2:
        knot.tip_east_cm, knot.tip_north_cm, knot.tip_up_cm = 100 * east, 100 * north, 100 * up
