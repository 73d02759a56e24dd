"""What a stem remembers: its diameters in every year, and the branches that it has lost."""

import math
from collections.abc import Mapping

import numpy as np

from treegrowth.core.compiling import Array, Record, Records, Table, kernel, specialised
from treegrowth.core.geometry import BREAST_HEIGHT_M
from treegrowth.core.records import adopt, require, require_within
from treegrowth.models.branch.engine.records import World, tables_of

# A stem is sectioned every metre, and one of the sections is at breast height.
SECTION_STEP_M = 1.0
LOWEST_SECTION_M = BREAST_HEIGHT_M - SECTION_STEP_M

# A tree in a year: its `sections` lie next in the diameters, from the lowest up.
STEM_YEAR = np.dtype(
    [
        ("year", "i4"),
        ("tree", "i4"),
        ("sections", "i4"),
        ("height_m", "f4"),
        ("crown_base_m", "f4"),
        ("species", "i2"),
        ("cut", "?"),  # in that year
    ]
)
SECTION = np.dtype([("diameter_m", "f4")])
# What grades a log, for each section, in a scene with a market: where the pith is, and the thickest
# living branch between this section and the next.
QUALITY = np.dtype([("x_m", "f4"), ("y_m", "f4"), ("branch_m", "f4")])
# Of so many `trees`: all that stood, or else the one `tree`.
PRUNING = np.dtype([("year", "i4"), ("trees", "i4"), ("height_m", "f8"), ("tree", "i4")])
EVERY_TREE = -1

# A branch of the main stem as it was when it died, or was pruned. Or else the stem's own top.
KNOT = np.dtype(
    [
        ("tree", "i4"),
        ("height_m", "f4"),
        ("diameter_m", "f4"),
        ("stem_diameter_m", "f4"),
        ("born_year", "i2"),
        ("died_year", "i2"),
        ("east", "i1"),  # its direction, in hundredths
        ("north", "i1"),
        ("up", "i1"),
        ("pruned", "?"),
        ("was_top", "?"),  # so the knots above it have gone with it
        ("wood_kg", "f4"),  # of the whole branch
        ("tip_east_cm", "i2"),  # its farthest end, from where it leaves the stem
        ("tip_north_cm", "i2"),
        ("tip_up_cm", "i2"),
    ]
)
NO_KNOT = -1

_KINDS = {"stem_years": STEM_YEAR, "sections": SECTION, "knots": KNOT}
_STEMS, _SECTIONS, _KNOTS = range(len(_KINDS))


class StemHistory:
    """Tables that only grow, but for the present year's stems, which an event may change."""

    def __init__(self, tree_count: int, layout_tag: str, graded: bool) -> None:
        self.graded, self.prunings = graded, np.empty(0, PRUNING)
        self.qualities = np.zeros((tree_count, 0), QUALITY)  # this year's, if `graded`
        self.new_knots = np.empty(0, KNOT)  # each tree has its stretch
        self.diameters_m = np.zeros((tree_count, 0), np.float32)  # this year's; 0 above the top
        self._tables = {name: np.empty(256, kind) for name, kind in _KINDS.items()}
        self._tables["qualities"] = np.empty(0, QUALITY)
        self._ends = np.zeros(len(_KINDS), np.int64)
        self._place_knots = specialised(_place_knots, layout_tag)
        self._gather_knots = specialised(_gather_knots, layout_tag)
        self._gather_stems = specialised(_gather_stems, layout_tag)

    def add_trees(self, count: int) -> None:
        """Make space for this year's stems of more trees."""
        more = (count, self.diameters_m.shape[1]), (count, self.qualities.shape[1])
        self.diameters_m = np.vstack([self.diameters_m, np.zeros(more[0], np.float32)])
        self.qualities = np.vstack([self.qualities, np.zeros(more[1], QUALITY)])

    def place_knots(self, trees: Records, measures: Records) -> float:
        """Make space for every branch and top to die. Gives the tallest tree's height."""
        stem_branches, tallest_m = self._place_knots(trees, measures)
        if stem_branches > len(self.new_knots):
            self.new_knots = np.empty(2 * stem_branches, KNOT)
        return float(tallest_m)

    def reach(self, tallest_m: float) -> None:
        """Make space for the sections of a stem this tall."""
        if (sections := int(tallest_m / SECTION_STEP_M) + 2) > self.diameters_m.shape[1]:
            self.diameters_m = np.zeros((len(self.diameters_m), sections + 8), np.float32)
            if self.graded:
                self.qualities = np.zeros(self.diameters_m.shape, QUALITY)

    def keep_knots(self, trees: Records) -> None:
        """Keep those that the trees have noted."""
        knots = self._with_space("knots", _KNOTS, len(self.new_knots))
        self._gather_knots(trees, self.new_knots, knots, self._ends)

    def keep_stems(self, year: int, trees: Records, measures: Records, cut: bool = False) -> None:
        """Keep the living stems of a year that is over, or those of trees about to be `cut`."""
        kept = (
            self._with_space("stem_years", _STEMS, len(trees)),
            self._with_space("sections", _SECTIONS, self.diameters_m.size),
            self._with_space("qualities", _SECTIONS, self.qualities.size),
        )
        present = measures, self.diameters_m, self.qualities
        self._gather_stems(year, cut, trees, *present, *kept, self._ends)

    def keep_pruning(self, year: int, alive: Array, chosen: Array, height_m: float) -> None:
        """Note that the chosen stems were cleaned to a height, of dead branches too."""
        rows = [(year, int(np.count_nonzero(alive)), height_m, EVERY_TREE)]
        if not chosen.all():
            rows = [(year, 1, height_m, int(tree)) for tree in np.flatnonzero(alive & chosen)]
        self.prunings = np.append(self.prunings, np.array(rows, PRUNING))

    def tables(self, year: int, trees: Records, measures: Records) -> dict[str, Records]:
        """Copies, with the present year."""
        ends = self._ends.copy()
        self.keep_stems(year, trees, measures)
        pairs = zip(self._tables.items(), [*self._ends, self._ends[_SECTIONS]], strict=True)
        whole = {name: rows[:end].copy() for (name, rows), end in pairs}
        self._ends = ends
        return whole | {"prunings": self.prunings}

    def restore(self, year: int, state: Mapping[str, Records]) -> None:
        """Take up what `tables` gave. A run of 0.1.0 has none, so its history starts now."""
        if state.keys() >= _KINDS.keys():
            self._tables = {name: adopt(state[name], kind) for name, kind in _KINDS.items()}
            self._tables["qualities"] = adopt(state["qualities"], QUALITY)
            self.prunings = prunings_in(state)
            stems = self._tables["stem_years"]
            past = stems[(stems["year"] < year) | stems["cut"]]
            self._ends[:] = len(past), past["sections"].sum(), len(self._tables["knots"])

    def _with_space(self, name: str, index: int, more: int) -> Records:
        rows, end = self._tables[name], int(self._ends[index])
        if more and end + more > len(rows):
            longer = np.empty(2 * (end + more), rows.dtype)
            longer[:end].view(np.uint8)[:] = rows[:end].view(np.uint8)
            rows = self._tables[name] = longer
        return rows


def prunings_in(state: Mapping[str, Records]) -> Records:
    """Those of a stored run. Up to 0.2.0, each was of every tree."""
    return adopt(state["prunings"], PRUNING, {"tree": EVERY_TREE})


def require_sound_history(state: Mapping[str, Records], graded: bool) -> None:
    """Raise `DamageError` unless a stored history's tables agree."""
    require(not graded or "qualities" in state, "its stems are missing")
    if state.keys() & _KINDS.keys():
        stems, sections, _ = (adopt(state[name], kind) for name, kind in _KINDS.items())
        require_within(stems, "sections", 0, len(sections))
        require(stems["sections"].sum() == len(sections), "its stems' sections disagree")
        require(np.diff(stems["year"]) >= 0, "its stems are out of order")
        require(len(state["qualities"]) == graded * len(sections), "its stems' grades disagree")
        require_within(prunings_in(state), "height_m", 0, math.inf)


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


@kernel
def section_stem(segments: Table, scratch: Table, stem_count: int, diameters_m: Array) -> None:
    """Each section has the diameter of the first segment of the stem that reaches its height."""
    section = 0
    for turn in range(stem_count):
        segment = segments[scratch[turn].stem]
        reached = math.floor((segment.z_m - LOWEST_SECTION_M) / SECTION_STEP_M) + 1
        while section < min(reached, len(diameters_m)):
            diameters_m[section] = segment.diameter_m
            section += 1
    if section < len(diameters_m):
        diameters_m[section] = 0


@kernel
def grade_stem(tree: Record, species: Record, world: World, qualities: Records) -> None:
    """A step: fill a tree's row of `qualities`, by the main stem of the last survey."""
    if not tree.alive:
        return
    (segments, _), own, section = tables_of(tree, world), qualities[tree.number], 0
    for k in range(len(own)):
        own[k].branch_m = 0
    for i in range(len(segments)):
        segment, parent = segments[i], segments[max(segments[i].parent, 0)]
        if segment.on_stem:
            while section < len(own) and segment.z_m >= LOWEST_SECTION_M + section * SECTION_STEP_M:
                above_m = segment.z_m - LOWEST_SECTION_M - section * SECTION_STEP_M
                back_m = above_m / max(segment.up, 0.1)
                own[section].x_m = segment.x_m - back_m * segment.east
                own[section].y_m = segment.y_m - back_m * segment.north
                section += 1
        elif parent.on_stem:
            k = math.floor((parent.z_m - LOWEST_SECTION_M) / SECTION_STEP_M)
            if 0 <= k < len(own):
                own[k].branch_m = max(own[k].branch_m, segment.diameter_m)


@kernel
def _place_knots(trees: Records, measures: Records) -> tuple[int, float]:
    count, tallest_m = 0, 0.0
    for tree in trees:
        if tree.alive:
            tree.first_knot, count = count, count + tree.stem_branches + 1
            tallest_m = max(tallest_m, measures[tree.number].height_m)
    return count, tallest_m


@kernel
def _gather_knots(trees: Records, noted: Records, knots: Records, ends: Array) -> None:
    for tree in trees:
        for i in range(tree.knots):
            knots[ends[2] + i] = noted[tree.first_knot + i]
        ends[2], tree.knots = ends[2] + tree.knots, 0


@kernel
def _gather_stems(
    year: int,
    cut: bool,
    trees: Records,
    measures: Records,
    diameters_m: Array,
    qualities: Records,
    stems: Records,
    sections: Records,
    kept_qualities: Records,
    ends: Array,
) -> None:
    for tree in trees:
        if tree.alive:
            stem, t, count = stems[ends[0]], tree.number, 0
            while count < diameters_m.shape[1] and diameters_m[t, count] > 0:
                sections[ends[1] + count].diameter_m = diameters_m[t, count]
                if qualities.shape[1]:
                    kept_qualities[ends[1] + count] = qualities[t, count]
                count += 1
            stem.year, stem.tree, stem.sections = year, t, count
            stem.height_m, stem.crown_base_m = measures[t].height_m, measures[t].crown_base_m
            stem.species, stem.cut = tree.species, cut
            ends[0], ends[1] = ends[0] + 1, ends[1] + count
