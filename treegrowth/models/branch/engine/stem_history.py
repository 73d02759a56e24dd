"""What a stem remembers: its diameters in every year, and the branches that it has lost."""

import math
from collections.abc import Mapping

import numpy as np

from treegrowth.core.compiling import Array, Records, kernel, specialised
from treegrowth.core.geometry import BREAST_HEIGHT_M
from treegrowth.core.records import adopt, require, require_finite, require_within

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
        ("is_side", "?"),  # a stool's stem that is not its main one
        ("stump_m", "f4"),  # that was left to sprout, if it was cut
    ]
)
SECTION = np.dtype([("diameter_m", "f4")])
# What grades a log, for each section, in a scene with a market: where the pith is, and the thickest
# living branch between this section and the next.
QUALITY = np.dtype([("x_m", "f4"), ("y_m", "f4"), ("branch_m", "f4")])
# Of so many `trees`: all that stood, or else the one `tree`.
PRUNING = np.dtype([("year", "i4"), ("trees", "i4"), ("height_m", "f8"), ("tree", "i4")])
EVERY_TREE = -1
# What a coppicing took from the trees that lived through it.
COPPICING = np.dtype(
    [
        ("year", "i4"),
        ("trees", "i4"),
        *((name, "f8") for name in ("stem_volume_m3", "stem_timber_m3", "timber_volume_m3")),
        ("stem_kg", "f8"),
        ("stem_timber_kg", "f8"),
    ]
)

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

_KINDS = {"stem_years": STEM_YEAR, "sections": SECTION, "knots": KNOT}
_STEMS, _SECTIONS, _KNOTS = range(len(_KINDS))


class StemHistory:
    """Tables that only grow, but for the present year's stems, which an event may change."""

    def __init__(self, tree_count: int, layout_tag: str, graded: bool) -> None:
        self.graded, self.prunings = graded, np.empty(0, PRUNING)
        self.coppicings = np.empty(0, COPPICING)
        self.place_side_stems(None)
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

    def keep_only(self, kept: Array) -> None:
        """Drop this year's stems of the other trees."""
        self.diameters_m, self.qualities = self.diameters_m[kept], self.qualities[kept]

    def place_side_stems(self, trees: Records | None) -> None:
        """Make space in `sides` for this year's stems of stools, with their sections."""
        count, sections = 0, 0
        if trees is not None:
            own = trees["side_stems"] * trees["alive"]
            trees["first_side_stem"] = own.cumsum() - own
            count, sections = own.sum(), self.diameters_m.shape[1]
        self.sides = (
            np.zeros(count, STEM_YEAR),
            np.zeros((count, sections), np.float32),
            np.zeros((count, sections), QUALITY),
        )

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

    def keep_stems(
        self, year: int, trees: Records, measures: Records, stump_m: float | None = None
    ) -> None:
        """Keep the living stems of a year that is over, or those about to be cut at a height."""
        first = self._ends[_STEMS]
        kept = self._with_space_for(len(trees), self.diameters_m.size)
        present = measures, self.diameters_m, self.qualities
        self._gather_stems(trees, *present, *kept, self._ends)
        if len(self.sides[0]):
            self._keep_side_stems(trees["number"][trees["alive"]])
        rows = self._tables["stem_years"][first : self._ends[_STEMS]]
        rows["year"], rows["cut"], rows["stump_m"] = year, stump_m is not None, stump_m or 0

    def keep_pruning(
        self, year: int, trees: Records, chosen: Array, height_m: float, is_paid: bool = True
    ) -> None:
        """Note that the chosen stems were cleaned to a height, of dead branches too."""
        living = trees["alive"]
        rows = [(year, is_paid * int(np.count_nonzero(living)), height_m, EVERY_TREE)]
        if not chosen.all():
            rows = [(year, is_paid, height_m, int(n)) for n in trees["number"][living & chosen]]
        self.prunings = np.append(self.prunings, np.array(rows, PRUNING))

    def tables(self, year: int, trees: Records, measures: Records) -> dict[str, Records]:
        """Copies, with the present year."""
        ends = self._ends.copy()
        self.keep_stems(year, trees, measures)
        pairs = zip(self._tables.items(), [*self._ends, self._ends[_SECTIONS]], strict=True)
        whole = {name: rows[:end].copy() for (name, rows), end in pairs}
        self._ends = ends
        return whole | {"prunings": self.prunings, "coppicings": self.coppicings}

    def restore(self, year: int, state: Mapping[str, Records]) -> None:
        """Take up what `tables` gave. A run of 0.1.0 has none, so its history starts now."""
        if state.keys() >= _KINDS.keys():
            self._tables = {name: adopt(state[name], kind) for name, kind in _KINDS.items()}
            self._tables["qualities"] = adopt(state["qualities"], QUALITY)
            self.prunings, self.coppicings = prunings_in(state), coppicings_in(state)
            stems = self._tables["stem_years"]
            past = stems[(stems["year"] < year) | stems["cut"]]
            self._ends[:] = len(past), past["sections"].sum(), len(self._tables["knots"])

    def _keep_side_stems(self, numbers: Array) -> None:
        stems, diameters_m, qualities = self.sides
        chosen = np.isin(stems["tree"], numbers)
        reached = chosen[:, None] & (np.arange(diameters_m.shape[1]) < stems["sections"][:, None])
        counts = int(chosen.sum()), int(reached.sum())
        kept, starts = self._with_space_for(*counts), self._ends[:_KNOTS].copy()
        self._ends[:_KNOTS] += counts
        own_stems, own_sections = map(slice, starts, self._ends)
        kept[0][own_stems], kept[2][own_sections] = stems[chosen], qualities[reached]
        kept[1]["diameter_m"][own_sections] = diameters_m[reached]

    def _with_space_for(self, stems: int, sections: int) -> tuple[Records, Records, Records]:
        return (
            self._with_space("stem_years", _STEMS, stems),
            self._with_space("sections", _SECTIONS, sections),
            self._with_space("qualities", _SECTIONS, sections * self.graded),
        )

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


def coppicings_in(state: Mapping[str, Records]) -> Records:
    """Those of a stored run. Up to 0.2.0 there were none."""
    return adopt(state.get("coppicings", np.empty(0, COPPICING)), COPPICING)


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
        require_within(stems, "stump_m", 0, 1e4)
        require_finite(coppicings_in(state))


@kernel
def _place_knots(trees: Records, measures: Records) -> tuple[int, float]:
    count, tallest_m = 0, 0.0
    for tree in trees:
        if tree.alive:
            tree.first_knot, count = count, count + tree.stem_branches + 1
            tallest_m = max(tallest_m, measures[tree.row].height_m)
    return count, tallest_m


@kernel
def _gather_knots(trees: Records, noted: Records, knots: Records, ends: Array) -> None:
    for tree in trees:
        for i in range(tree.knots):
            knots[ends[2] + i] = noted[tree.first_knot + i]
        ends[2], tree.knots = ends[2] + tree.knots, 0


@kernel
def _gather_stems(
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
            stem, t, count = stems[ends[0]], tree.row, 0
            while count < diameters_m.shape[1] and diameters_m[t, count] > 0:
                sections[ends[1] + count].diameter_m = diameters_m[t, count]
                if qualities.shape[1]:
                    kept_qualities[ends[1] + count] = qualities[t, count]
                count += 1
            stem.tree, stem.sections = tree.number, count
            stem.height_m, stem.crown_base_m = measures[t].height_m, measures[t].crown_base_m
            stem.species, stem.is_side = tree.species, False
            ends[0], ends[1] = ends[0] + 1, ends[1] + count
