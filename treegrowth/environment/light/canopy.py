"""The light of a site, at any set of shading points."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from treegrowth.core.compiling import Array, Record, Records, kernel
from treegrowth.core.simd.arrays import aligned_empty, read_from, write_from
from treegrowth.core.simd.functions import converted, numbers_from
from treegrowth.core.simd.values import WIDTH
from treegrowth.core.threads import Threads, taken
from treegrowth.environment.light import foliage, occupancy
from treegrowth.environment.light.front import BEAM, LIGHT_QUANTUM, front_buffers
from treegrowth.environment.light.grid import layer_size
from treegrowth.environment.light.sky import beams_of
from treegrowth.environment.light.solids import solid_cells
from treegrowth.scene.parts.obstacles import Obstacle
from treegrowth.scene.parts.weather import Light

# Each sweeping thread has its own copy of the light, so their number is bounded.
_MOST_SWEEPING_THREADS = 4
_MOST_BEAMS_AT_ONCE = 5  # of one thread: their fronts should fit in its cache


class Lit(NamedTuple):
    """The outcome of a sweep. Light is a share of what the same thing would get in the open."""

    levels: Array
    where: Array  # each point's place in `levels`
    ground: float

    @property
    def points(self) -> Array:
        """The light at each point."""
        return np.asarray(self.levels.take(self.where))


class Canopy(ABC):
    """A voxel grid under a sky."""

    interception: float
    """What a unit of leaf area catches in the open, as a share of the light on level ground."""

    def __init__(
        self, light: Light, grid: Record, obstacles: Sequence[Obstacle], threads: Threads
    ) -> None:
        self.light, self.grid, self.threads = light, grid, threads
        self.layer_size = layer_size(grid)
        self.solid = solid_cells(obstacles, grid, generous=False).reshape(-1, self.layer_size)
        sky = beams_of(light.sky)
        east, north = sky.travel()
        self.beams = np.zeros(len(sky.share), BEAM)
        self.beams["share"], self.beams["slant"] = sky.share, sky.slant
        # Rounded, so that a beam at 45 degrees moves by exactly one voxel a layer.
        self.beams["columns_per_layer"] = np.round(east * grid["x_per_m"] / grid["z_per_m"], 9)
        self.beams["rows_per_layer"] = np.round(north * grid["y_per_m"] / grid["z_per_m"], 9)
        self.open_slant = float(sky.share @ sky.slant)
        self._grids = np.array([grid])  # numba is slow to take a lone record
        self._kept: dict[str, Array] = {}
        self._fronts: list[Array] = []
        # Is shown the leaf area in each voxel, by layer, if the rule of shade has one.
        self.on_leaves: Callable[[Array], None] = lambda _: None

    def points(self, count: int) -> tuple[Array, Array]:
        """Arrays for the caller to fill with the voxels and absorbing areas of `count` points."""
        return self._memory("voxels", count, np.uint32), self._memory("areas", count, np.float32)

    @abstractmethod
    def illuminate(self, voxels: Array, area_m2: Array) -> Lit:
        """The light at points, given as `points` lays them out. It lasts until the next call."""

    @abstractmethod
    def light_field(self, voxels: Array, area_m2: Array) -> Array:
        """What one more point would read in each voxel, by layer, under these points' shade."""

    def area_by_layer(self, voxels: Array, area_m2: Array) -> Array:
        """The absorbing area in each layer, of the points that were last lit."""
        return np.bincount(voxels // self.layer_size, area_m2, self._layers(voxels))

    def _layers(self, voxels: Array) -> int:
        return max(len(self.solid), _highest(voxels) // self.layer_size + 1)

    def _memory(self, name: str, count: int, dtype: type) -> Array:
        """An array that is kept from year to year, since fresh pages are slow."""
        if name not in self._kept or len(self._kept[name]) < count:
            self._kept.pop(name, None)
            self._kept[name] = aligned_empty(count + count // 4, dtype)
        return self._kept[name][:count]

    def _fields(self, count: int, ns_each: float) -> Array:
        """Rows of `count` values: one for the light, and one for each thread that is to sweep."""
        work_ns = count * ns_each * len(self.beams)
        sets = -(-len(self.beams) // _MOST_BEAMS_AT_ONCE)  # that pass over the grid together
        shares = min(self.threads.shares(work_ns), sets, _MOST_SWEEPING_THREADS)
        return self._memory("fields", (1 + shares) * count, np.float32).reshape(1 + shares, count)

    def _sweep(self, sweep: Callable[..., None], fields: Array) -> float:
        """Share the beams among threads, and sum their light in row 0. Gives the ground's light."""
        quanta = fields[1:].view(np.int32)
        while len(self._fronts) < len(quanta):
            self._fronts.append(front_buffers(self.grid, _MOST_BEAMS_AT_ONCE + 2))
        on_ground = np.empty(len(self.beams))
        size = min(_MOST_BEAMS_AT_ONCE, -(-len(self.beams) // len(quanta)))
        left = deque(slice(first, first + size) for first in range(0, len(self.beams), size))

        def sweep_share(share: int) -> None:
            quanta[share].fill(0)
            for some in taken(left):
                sweep(self.beams[some], self._fronts[share], quanta[share], on_ground[some])

        self.threads.map(sweep_share, range(len(quanta)))
        self.threads.split(partial(_sum_shares, quanta, fields[0]), len(fields[0]), quanta.size / 4)
        return _weighted_sum(on_ground, self.beams)


class OccupancyCanopy(Canopy):
    """Every point shades its voxel alike, and reads the light that enters it."""

    interception = 1.0

    def illuminate(self, voxels: Array, area_m2: Array) -> Lit:
        return self._sweep_sorted(voxels, everywhere=False)

    def light_field(self, voxels: Array, area_m2: Array) -> Array:
        levels = self._sweep_sorted(voxels, everywhere=True).levels
        return levels.reshape(-1, self.layer_size).copy()

    def _sweep_sorted(self, voxels: Array, everywhere: bool) -> Lit:
        layers, count = self._layers(voxels), len(voxels)
        layer_start = np.empty(layers + 2, np.uint32)
        column, rank = self._memory("sorting", 2 * count, np.uint32).reshape(2, count)
        occupancy.sort_by_layer(voxels, self.layer_size, layer_start, column, rank)
        shade = (self.solid, layer_start, column, self.light.occupied_passes, everywhere)

        def sweep(beams: Records, buffers: Array, *outputs: Array) -> None:
            occupancy.sweep_points(beams, self._grids, *shade, buffers[0], *outputs)

        fields = self._fields(layers * self.layer_size if everywhere else count, ns_each=0.5)
        return Lit(fields[0], rank, self._sweep(sweep, fields))


class FoliageCanopy(Canopy):
    """A point's leaf area is spread as a clump, and reads the mean light over that clump."""

    @property
    def interception(self) -> float:  # type: ignore[override]
        return foliage.LEAF_PROJECTION * self.open_slant

    def illuminate(self, voxels: Array, area_m2: Array) -> Lit:
        passes, _ = self._spreading
        layers = self._layers(voxels) + passes
        fields = self._fields(layers * self.layer_size, ns_each=0.2)
        # Spreading goes to and fro between two rows. The leaves must end in row 0.
        by_layer, self._layer_m2 = fields[:2].reshape(2, layers, -1), np.empty(layers)
        foliage.deposit(voxels, area_m2, fields[passes % 2], self._layer_m2)
        self._spread(by_layer, first=passes % 2)
        self.on_leaves(by_layer[0])
        shade = (self.solid, by_layer[0], self.open_slant)

        def sweep(beams: Records, buffers: Array, quanta: Array, on_ground: Array) -> None:
            outputs = (
                buffers[2:],
                np.empty(len(beams), np.int64),
                buffers[:2],
                quanta.reshape(layers, -1),
                on_ground,
            )
            foliage.sweep_foliage(beams, self._grids, *shade, *outputs)

        ground = self._sweep(sweep, fields)
        self._spread(by_layer, first=0)
        return Lit(fields[passes % 2], voxels, ground)

    def light_field(self, voxels: Array, area_m2: Array) -> Array:
        return self.illuminate(voxels, area_m2).levels.reshape(-1, self.layer_size).copy()

    def area_by_layer(self, voxels: Array, area_m2: Array) -> Array:
        return self._layer_m2

    @cached_property
    def _spreading(self) -> tuple[int, tuple[float, float, float]]:
        return foliage.spreading(self.grid, self.light.clump_m)

    def _spread(self, pair: Array, first: int) -> None:
        """Smooth the `first` of a pair of fields over the extent of a clump."""
        passes, rates = self._spreading
        for turn in range(first, first + passes):
            step = partial(foliage.spread, pair[turn % 2], pair[1 - turn % 2], self._grids, rates)
            self.threads.split(step, pair.shape[1], pair.size / 6)


def make_canopy(
    light: Light, grid: Record, obstacles: Sequence[Obstacle], threads: Threads
) -> Canopy:
    """The canopy for a scene's rule of attenuation."""
    kind = OccupancyCanopy if light.attenuation == "occupancy" else FoliageCanopy
    return kind(light, grid, obstacles, threads)


@kernel
def _sum_shares(quanta: Array, field: Array, start: int, stop: int) -> None:
    for first in range(start, stop, WIDTH):
        mask = numbers_from(first - start) < stop - start
        whole = read_from(quanta[0], first, mask)
        for share in range(1, len(quanta)):
            whole += read_from(quanta[share], first, mask)
        write_from(field, first, mask, converted(whole, np.float32) * LIGHT_QUANTUM)


@kernel
def _weighted_sum(on_ground: Array, beams: Records) -> float:
    light = 0.0
    for b in range(len(beams)):
        light += on_ground[b] * beams[b].share
    return light


@kernel
def _highest(voxels: Array) -> int:
    highest = np.uint32(0)
    for i in range(len(voxels)):
        highest = max(highest, voxels[i])
    return int(highest)
