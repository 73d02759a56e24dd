"""New segments, under any rule of branching.

Each tree first proposes shoots on its own. The proposals are then settled tree by tree in an order
drawn afresh each year, so no tree is favoured and no thread can change the outcome.
"""

import math

import numpy as np

from treegrowth.core.compiling import (
    Array,
    Batch,
    Numbers,
    Record,
    Records,
    Table,
    kernel,
    slicing_kernel,
)
from treegrowth.core.rng import in_cube, uniform, year_key
from treegrowth.core.simd.arrays import looked_up, prefetch
from treegrowth.core.simd.functions import converted, where, wide
from treegrowth.core.simd.tables import copy_fields, stretch
from treegrowth.core.simd.values import WIDTH
from treegrowth.environment.light.grid import cell_at, over_plot
from treegrowth.models.branch.engine.angles import sine_and_cosine
from treegrowth.models.branch.engine.collisions import FREE, SOLID, TAKEN, cell_of
from treegrowth.models.branch.engine.records import (
    NO_CELL,
    World,
    at,
    is_growing,
    tables_of,
    wood_kg,
)

Direction = tuple[Numbers, Numbers, Numbers]

OUT_OF_SPACE = -1  # as `tree.shoots`: the tree must propose again, with more space for it
SHOOTS, CLAIMS = 1, 2  # what a chunk may lack space for


@kernel
def jittered(direction: Direction, noise: Numbers, key: Numbers, draw: Numbers) -> Direction:
    """The unit vector along `direction` plus `noise` times a point uniform in a unit cube."""
    x, y, z = in_cube(key, draw)
    east, north, up = direction[0] + noise * x, direction[1] + noise * y, direction[2] + noise * z
    scale = 1 / math.sqrt(east**2 + north**2 + up**2 + 1e-30)
    return east * scale, north * scale, up * scale


@kernel
def either(condition: Numbers, chosen: Direction, otherwise: Direction) -> Direction:
    """`where`, for directions."""
    east, north = (
        where(condition, chosen[0], otherwise[0]),
        where(condition, chosen[1], otherwise[1]),
    )
    return east, north, where(condition, chosen[2], otherwise[2])


@kernel
def settled(direction: Direction, rest: tuple[Numbers, Numbers], turn: float) -> Direction:
    """A direction turned by a share toward an angle from upright, given by its sine and cosine."""
    level = math.sqrt(direction[0] ** 2 + direction[1] ** 2) + 1e-9
    outward = 1 - turn + turn * rest[0] / level
    up = (1 - turn) * direction[2] + turn * rest[1]
    return direction[0] * outward, direction[1] * outward, up


@kernel
def side_direction(node: Batch, turns: Numbers, angle_deg: Numbers) -> Direction:
    """At an angle to a node, some `turns` around it from its level side."""
    level = math.sqrt(node.east**2 + node.north**2)
    side_x = where(level > 1e-6, -node.north / level, 1.0)
    side_y = where(level > 1e-6, node.east / level, 0.0)
    out, ahead = sine_and_cosine(angle_deg / 360)
    over, aside = sine_and_cosine(turns)
    over, aside = out * over, out * aside
    return (
        ahead * node.east + aside * side_x - over * node.up * side_y,
        ahead * node.north + aside * side_y + over * node.up * side_x,
        ahead * node.up + over * level,
    )


@kernel
def can_afford_shoot(tree: Record, species: Record) -> bool:
    """Whether the budget is still above zero after the shoots proposed so far."""
    return bool(tree.budget_kg > tree.shoots * wood_kg(species.segment.diameter_m, species))


@kernel
def extend(shoot: Record, start: Record, tree: Record, species: Record, site: Record) -> None:
    """Find the end and the cell of a shoot, or a batch of them, from the far end of `start`."""
    length_m, base = species.segment.length_m, (tree.cell_x, tree.cell_y)
    shoot.x_m = start.x_m + length_m * wide(shoot.east)
    shoot.y_m = start.y_m + length_m * wide(shoot.north)
    shoot.z_m = start.z_m + length_m * wide(shoot.up)
    inside = (shoot.z_m >= 0) & (wide(shoot.z_m) <= site.ceiling_m)
    inside &= over_plot(site.cells, base, shoot.x_m, shoot.y_m)
    shoot.cell = where(inside, cell_of(shoot, site.cells, base), NO_CELL)


@kernel
def is_free(cell: Numbers, collision_grid: Array) -> Numbers:
    """Whether a shoot may grow into a cell."""
    return (cell >= 0) & (looked_up(collision_grid, converted(max(cell, 0.0), np.int64)) == FREE)


@kernel
def is_open(cell: float, collision_grid: Array) -> bool:
    """Whether a cell is in the plot and in no obstacle, though a segment may hold it."""
    return bool(cell >= 0 and collision_grid[at(cell)] != SOLID)


@kernel
def has_room(shoot: Batch, collision_grid: Array) -> Numbers:
    """Whether its cell is free, or else open to one that needs no room."""
    held = looked_up(collision_grid, converted(max(shoot.cell, 0.0), np.int64))
    return (shoot.cell >= 0) & where(shoot.holds_room > 0, held == FREE, held != SOLID)


@kernel
def add_proposal(tree: Record, shoot: Record, start: Record, world: World, claims: Array) -> bool:
    """Count a shoot that is aimed at a free cell among the tree's proposals, if it may grow."""
    site, base = world.site, (tree.cell_x, tree.cell_y)
    if site.has_obstacles and _pierces(start, shoot, site.cells, base, world.collision_grid):
        return False
    if not _claim(claims, int(shoot.cell)) and shoot.holds_room:
        return False
    tree.shoots += 1
    return True


@kernel
def _pierces(
    start: Record, shoot: Record, grid: Record, base: tuple[float, float], collision_grid: Array
) -> bool:
    """Whether a shoot passes through a solid cell on its way."""
    x_m, y_m, z_m = shoot.x_m - start.x_m, shoot.y_m - start.y_m, shoot.z_m - start.z_m
    cells = max(abs(x_m) * grid.x_per_m, abs(y_m) * grid.y_per_m, abs(z_m) * grid.z_per_m)
    steps = 2 * int(cells) + 2
    for step in range(1, steps):
        way = step / steps
        at_m = start.x_m + way * x_m, start.y_m + way * y_m, start.z_m + way * z_m
        if collision_grid[at(cell_at(grid, base, at_m[0], at_m[1], at_m[2]))] == SOLID:
            return True
    return False


@slicing_kernel
def open_claims(memory: Array, space: int) -> Array:
    """An empty hash set for the cells of up to `space` shoots. `memory` holds four times that."""
    size = 1
    while size < 2 * space:
        size *= 2
    for slot in range(size):
        memory[slot] = -1
    return memory[:size]


@kernel
def _claim(claims: Array, cell: int) -> bool:
    """Add a cell to the tree's own claims. False if it was there already."""
    mask = len(claims) - 1
    slot = int((np.uint64(cell) * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(33)) & mask
    while claims[at(slot)] >= 0:
        if claims[at(slot)] == cell:
            return False
        slot = (slot + 1) & mask
    claims[at(slot)] = cell
    return True


@kernel
def propose_within(
    tree: Record, species: Record, world: World, shoots: Records, cursors: Records, memory: Array
) -> None:
    """Let a tree propose in its chunk's stretch of the shoots, or else note what that lacks."""
    cursor, space = cursors[0], 2 * max(tree.shoots, 0) + 16
    if cursor.lacks:
        return
    segments, scratch = tables_of(tree, world)
    tree.first_shoot, tree.shoots = cursor.end, OUT_OF_SPACE * is_growing(tree, species, world)
    while tree.shoots == OUT_OF_SPACE:
        cursor.lacks = (
            SHOOTS if cursor.end + space > cursor.stop else CLAIMS * (4 * space > len(memory))
        )
        if cursor.lacks:
            return
        tree.shoots, cursor.used = 0, max(cursor.used, cursor.end + space - cursor.first)
        proposals = shoots[cursor.end : cursor.end + space]
        claims = open_claims(memory, space)
        world.rules.branching.propose(tree, segments, scratch, species, world, proposals, claims)
        space *= 4
    cursor.end += tree.shoots


@slicing_kernel
def shoots_of(tree: Record, shoots: Records) -> Records:
    """A tree's proposals."""
    return shoots[tree.first_shoot : tree.first_shoot + tree.shoots]


@kernel
def draw_turns(trees: Records, sites: Records, draws: Array) -> None:
    """A number for each tree, apart from all its other draws, that orders the year's claims."""
    for t in range(len(trees)):
        draws[t] = uniform(year_key(sites[0].seed, trees[t].number, sites[0].year), -2)


@kernel
def settle_claims(trees: Records, shoots: Records, collision_grid: Array, turns: Array) -> None:
    """Give the proposed shoots their cells, tree by tree."""
    for turn, t in enumerate(turns):
        for coming in shoots_of(trees[turns[min(turn + 1, len(turns) - 1)]], shoots):
            prefetch(collision_grid, at(coming.cell))
        _settle(trees[t], shoots_of(trees[t], shoots), collision_grid)


@kernel
def _settle(tree: Record, shoots: Records, collision_grid: Array) -> None:
    """Number the tree's proposals, but for those whose cell another tree has taken."""
    count = tree.count
    for shoot in shoots:
        if shoot.parent >= tree.count:
            shoot.parent = shoots[at(shoot.parent - tree.count)].number
        shoot.number = -1
        free = collision_grid[at(shoot.cell)] == FREE
        if shoot.parent >= 0 and (free or not shoot.holds_room):
            shoot.number, shoot.holds_room, collision_grid[at(shoot.cell)] = count, free, TAKEN
            count += 1
    tree.new_segments = count - tree.count


@kernel
def grow_shoots(tree: Record, segments: Table, shoots: Records, species: Record) -> None:
    """Make segments of the settled shoots, and pay for them. The table counts them already."""
    start = len(segments) - tree.new_segments
    id_offset = tree.next_segment_id - start
    tree.next_segment_id += tree.new_segments
    while start < len(segments):
        copy_fields(stretch(segments, start, len(segments)), species.new_segment)
        start = (start & -WIDTH) + WIDTH
    for shoot in shoots:
        if shoot.number >= 0:
            copy_fields(segments[shoot.number], shoot)
            segments[shoot.number].segment_id = id_offset + shoot.number
            segments[shoot.parent].children += 1
    paid_kg = tree.new_segments * wood_kg(np.float32(species.segment.diameter_m), species)
    tree.new_segments, tree.to_shoots_kg = 0, paid_kg
    tree.budget_kg -= paid_kg
