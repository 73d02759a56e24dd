"""A tree's row of `trees.csv`."""

import math

import numpy as np

from treegrowth.core.compiling import Record, Table, kernel
from treegrowth.core.geometry import BREAST_HEIGHT_M
from treegrowth.core.simd.functions import (
    greatest,
    least,
    total,
    where,
    wide,
)
from treegrowth.core.simd.tables import batch
from treegrowth.core.simd.values import WIDTH
from treegrowth.models.branch.engine.records import World, volume_m3

_FAR_M = 1e30


@kernel
def measure(
    tree: Record,
    segments: Table,
    scratch: Table,
    species: Record,
    world: World,
    stem_count: int,
    row: Record,
) -> None:
    """Fill a living tree's row. Its main stem is listed in the scratch."""
    site = world.site
    row.year, row.tree, row.species = site.year, tree.number, tree.species
    row.x_m, row.y_m, row.age_yr = tree.x_m, tree.y_m, site.year - tree.planted_year
    row.root_mass_kg, row.segments = tree.root_mass_kg, tree.count
    _measure_whole(segments, species, world, row)
    _measure_stem(segments, scratch, species, site, stem_count, row)
    row.stems = row.dbh_m > 0
    if tree.side_stems:
        _add_side_stems(segments, species, site, row)
    row.branch_mass_kg = max(
        0.0, row.stem_mass_kg - row.stem_volume_m3 * species.wood.density_kg_m3
    )
    row.crown_base_m = _crown_base_m(segments, scratch, world, stem_count)
    if math.isnan(row.dbh_m) and row.height_m >= BREAST_HEIGHT_M:
        row.dbh_m, row.stems = _thickest_at_breast_height_m(segments), 1


@kernel
def _add_side_stems(segments: Table, species: Record, site: Record, row: Record) -> None:
    squares_m2 = row.dbh_m**2 if row.stems else 0.0
    for i in range(1, len(segments)):
        segment = segments[i]
        if segment.on_side_stem:
            own_m3 = volume_m3(segment.diameter_m, species)
            row.stem_volume_m3 += own_m3
            row.stem_timber_m3 += own_m3 * (segment.diameter_m > site.timber_diameter_m)
            if segments[segment.parent].z_m < BREAST_HEIGHT_M <= segment.z_m:
                squares_m2, row.stems = squares_m2 + segment.diameter_m**2, row.stems + 1
    row.dbh_m = math.sqrt(squares_m2) if row.stems else math.nan


@kernel
def _thickest_at_breast_height_m(segments: Table) -> float:
    """For a sapling whose thickest axis is not yet its tallest."""
    thickest_m = 0.0
    for i in range(len(segments)):
        if segments[i].z_m >= BREAST_HEIGHT_M:
            thickest_m = max(thickest_m, segments[i].diameter_m)
    return thickest_m


@kernel
def _measure_whole(segments: Table, species: Record, world: World, row: Record) -> None:
    site, sun_m2 = world.site, 0.0
    wood_kg_m3, leaf_kg_m2 = species.fresh_wood_kg_m3, species.fresh_leaf_kg_m2
    wood_m3 = timber_m3 = leaf_m2 = x_kg_m = y_kg_m = z_kg_m = 0.0
    leaf_x_m3 = leaf_y_m3 = east_m4 = north_m4 = up_m4 = 0.0
    height_m, west_m, east_m, south_m, north_m = 0.0, _FAR_M, -_FAR_M, _FAR_M, -_FAR_M
    for start in range(0, len(segments), WIDTH):
        segment = batch(segments, start)
        x_m, y_m, diameter_m = segment.x_m, segment.y_m, wide(segment.diameter_m)
        wood_m3 += volume_m3(diameter_m, species)
        timber_m3 += where(diameter_m > site.timber_diameter_m, volume_m3(diameter_m, species), 0.0)
        leaf_m2 += wide(segment.leaf_area_m2)
        sun_m2 += wide(world.rules.leaves.sun_leaf_m2(segment, species))
        leaf_x_m3 += segment.leaf_area_m2 * x_m
        leaf_y_m3 += segment.leaf_area_m2 * y_m
        stiff_m4 = (segment.diameter_m**2) ** 2
        east_m4 += stiff_m4 * segment.east
        north_m4 += stiff_m4 * segment.north
        up_m4 += stiff_m4 * segment.up
        height_m = max(height_m, segment.z_m)
        wood_kg = wood_kg_m3 * volume_m3(segment.diameter_m, species)
        mass_kg = wood_kg + leaf_kg_m2 * segment.leaf_area_m2
        back_kg_m = wood_kg * (species.segment.length_m / 2)  # to the wood's middle
        x_kg_m += mass_kg * x_m - back_kg_m * segment.east
        y_kg_m += mass_kg * y_m - back_kg_m * segment.north
        z_kg_m += mass_kg * segment.z_m - back_kg_m * segment.up
        bare_m = where(segment.leaf_area_m2 == 0, np.float32(_FAR_M), np.float32(0))
        west_m, east_m = min(west_m, x_m + bare_m), max(east_m, x_m - bare_m)
        south_m, north_m = min(south_m, y_m + bare_m), max(north_m, y_m - bare_m)
    row.height_m, row.leaf_area_m2 = greatest(height_m), total(leaf_m2)
    spans_m = greatest(east_m) - least(west_m) + greatest(north_m) - least(south_m)
    row.crown_width_m = max(spans_m / 2, 0.0)
    per_m2 = 1 / max(row.leaf_area_m2, 1e-30)
    row.crown_x_m, row.crown_y_m = total(leaf_x_m3) * per_m2, total(leaf_y_m3) * per_m2
    row.trunk_lean_east_deg = math.degrees(math.atan2(total(east_m4), total(up_m4)))
    row.trunk_lean_north_deg = math.degrees(math.atan2(total(north_m4), total(up_m4)))
    row.leaf_mass_kg = total(sun_m2) * species.leaves.mass_per_area_kg_m2
    row.stem_mass_kg = total(wood_m3) * species.wood.density_kg_m3
    row.timber_volume_m3 = total(timber_m3)
    fresh_kg = wood_kg_m3 * total(wood_m3) + leaf_kg_m2 * row.leaf_area_m2
    row.com_x_m, row.com_y_m = total(x_kg_m) / fresh_kg, total(y_kg_m) / fresh_kg
    row.com_z_m = total(z_kg_m) / fresh_kg


@kernel
def _measure_stem(
    segments: Table, scratch: Table, species: Record, site: Record, stem_count: int, row: Record
) -> None:
    row.basal_diameter_m, row.dbh_m = segments[0].diameter_m, math.nan
    stem_m3 = timber_m3 = 0.0
    for turn in range(stem_count):
        segment = segments[scratch[turn].stem]
        stem_m3 += volume_m3(segment.diameter_m, species)
        timber_m3 += volume_m3(segment.diameter_m, species) * (
            segment.diameter_m > site.timber_diameter_m
        )
        if math.isnan(row.dbh_m) and segment.z_m >= BREAST_HEIGHT_M:
            row.dbh_m = segment.diameter_m
    row.stem_volume_m3, row.stem_timber_m3 = stem_m3, timber_m3
    middle = segments[scratch[(stem_count - 1) // 2].stem]
    east_m, north_m = wide(middle.x_m), wide(middle.y_m)
    row.lean_deg = math.degrees(math.atan2(math.sqrt(east_m**2 + north_m**2), middle.z_m))
    row.lean_to_deg = math.degrees(math.atan2(east_m, north_m)) % 360


@kernel
def _crown_base_m(segments: Table, scratch: Table, world: World, stem_count: int) -> float:
    """The height of the first segment of the main stem that bears leaves, or a branch with some.

    A sprout is no part of the crown while it is a twig, and nor is another stem.
    """
    top = scratch[stem_count - 1].stem
    for start in range(0, len(segments), WIDTH):
        segment = batch(segments, start)
        is_tuft = (world.rules.branching.is_sprout(segment) > 0) & (segment.leaf_area_m2 > 0)
        is_apart = (is_tuft | (segment.on_side_stem > 0)) & (segment.on_stem == 0)
        batch(scratch, start).fork = where(is_apart, top, np.int32(0))
    for turn in range(stem_count):
        scratch[scratch[turn].stem].fork = scratch[turn].stem
    for i in range(1, len(segments)):
        scratch[i].fork = max(scratch[i].fork, scratch[segments[i].parent].fork)
    lowest = np.int64(top)
    for start in range(0, len(segments), WIDTH):
        lowest = where(
            batch(segments, start).leaf_area_m2 > 0, min(lowest, batch(scratch, start).fork), lowest
        )
    return float(segments[least(lowest)].z_m)
