"""Cuts this year's stems into the sections that `stem_history.py` keeps.

A stool's stump belongs to none of its stems, so each stands in for it with its own lowest segment.
"""

import math

from treegrowth.core.compiling import Array, Record, Records, Table, kernel
from treegrowth.models.branch.engine.records import World, tables_of
from treegrowth.models.branch.engine.stem_history import LOWEST_SECTION_M, SECTION_STEP_M
from treegrowth.models.branch.engine.stools import is_stool


@kernel
def section_stem(
    tree: Record, segments: Table, scratch: Table, stem_count: int, diameters_m: Array
) -> None:
    """Each section has the diameter of the first segment of the stem that reaches its height."""
    section = 0
    for turn in range(stem_count):
        segment = segments[scratch[turn].stem]
        if not is_stool(tree, segment):
            section = _add_diameters(segment, section, diameters_m)
    if section < len(diameters_m):
        diameters_m[section] = 0


@kernel
def grade_stem(tree: Record, species: Record, world: World, qualities: Records) -> None:
    """A step: fill a tree's row of `qualities`, by the main stem of the last survey."""
    if not tree.alive:
        return
    (segments, _), own, section = tables_of(tree, world), qualities[tree.row], 0
    for k in range(len(own)):
        own[k].branch_m = 0
    for i in range(len(segments)):
        segment, parent = segments[i], segments[max(segments[i].parent, 0)]
        if segment.on_stem and not is_stool(tree, segment):
            section = _add_pith(segment, section, own)
        elif parent.on_stem and not is_stool(tree, parent):
            _add_branch(segment, parent, own)


@kernel
def section_side_stems(
    tree: Record,
    species: Record,
    world: World,
    stems: Records,
    diameters_m: Array,
    qualities: Records,
) -> None:
    """A step: the same for the other stems of a stool, in rows that are empty."""
    (segments, scratch), count = tables_of(tree, world), tree.first_side_stem
    for i in range(1, len(segments) * (tree.alive and tree.side_stems > 0)):
        segment, parent = segments[i], segments[i].parent
        k = scratch[i].fork = scratch[parent].fork  # the row of its stem
        if segment.on_side_stem and is_stool(tree, segments[parent]):
            k = scratch[i].fork = count
            stems[k].tree, stems[k].species, stems[k].is_side = tree.number, tree.species, True
            count += 1
        if segment.on_side_stem and not is_stool(tree, segment):
            _add_pith(segment, stems[k].sections, qualities[k])
            stems[k].sections = _add_diameters(segment, stems[k].sections, diameters_m[k])
            stems[k].height_m = max(stems[k].height_m, segment.z_m)
        elif segments[parent].on_side_stem and not segment.on_side_stem:
            _add_branch(segment, segments[parent], qualities[k])


@kernel
def _add_diameters(segment: Record, section: int, diameters_m: Array) -> int:
    """From a section on, up to the last that the segment reaches. Gives the next."""
    reached = math.floor((segment.z_m - LOWEST_SECTION_M) / SECTION_STEP_M) + 1
    while section < min(reached, len(diameters_m)):
        diameters_m[section] = segment.diameter_m
        section += 1
    return section


@kernel
def _add_pith(segment: Record, section: int, qualities: Records) -> int:
    while section < len(qualities) and segment.z_m >= LOWEST_SECTION_M + section * SECTION_STEP_M:
        above_m = segment.z_m - LOWEST_SECTION_M - section * SECTION_STEP_M
        back_m = above_m / max(segment.up, 0.1)
        qualities[section].x_m = segment.x_m - back_m * segment.east
        qualities[section].y_m = segment.y_m - back_m * segment.north
        section += 1
    return section


@kernel
def _add_branch(branch: Record, stem: Record, qualities: Records) -> None:
    k = math.floor((stem.z_m - LOWEST_SECTION_M) / SECTION_STEP_M)
    if 0 <= k < len(qualities):
        qualities[k].branch_m = max(qualities[k].branch_m, branch.diameter_m)
