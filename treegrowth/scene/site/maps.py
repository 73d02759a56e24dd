"""A condition that varies over the plot: a gradient, generated hills, or a raster."""

import base64
import functools
import math
import zlib
from typing import Annotated, Self

import numpy as np
import numpy.typing as npt
from pydantic import Field, Tag, model_validator

from treegrowth.core import limits
from treegrowth.core.errors import InputError
from treegrowth.scene.parts.frame import Pair
from treegrowth.scene.parts.obstacles import Floats
from treegrowth.scene.parts.plot import Plot, PlotLength
from treegrowth.scene.schema import Compass, Count, Number, Real, Section, chosen_by, form, within

_OCTAVES, _WAVES_PER_OCTAVE = 4, 8
_PROBES = 129  # a side, to find the hills' lowest and highest points
_PROBE_STEP_M = 0.01  # over which the slope of a formula is taken

Indices = npt.NDArray[np.int64]
CellLength = Annotated[Real, within(1e-6, 1e6)]


class Gradient(Section):
    toward_deg: Compass = Field(90, description="Compass direction from `start` to `end`")
    start: Number = Field(description="The value at the plot's hindmost edge or corner")
    end: Number = Field(description="The value at its foremost")
    power: Number = Field(1, gt=0, le=100, description="The change goes as distance to this power")

    def at(self, plot: Plot, x_m: Floats, y_m: Floats) -> Floats:
        bearing = math.radians(self.toward_deg)
        east, north = round(math.sin(bearing), 15), round(math.cos(bearing), 15)
        along_m = (x_m - plot.width_m / 2) * east + (y_m - plot.depth_m / 2) * north
        share = 0.5 + along_m / (plot.width_m * abs(east) + plot.depth_m * abs(north))
        return np.asarray(self.start + (self.end - self.start) * share.clip(0, 1) ** self.power)

    def extremes(self) -> tuple[float, float]:
        return self.start, self.end


class Hills(Section):
    low: Number = Field(0, description="The value in the deepest hollow")
    high: Number = Field(description="The value on the highest top")
    spacing_m: PlotLength | None = Field(
        None, description="Distance between the main tops; without it, most of the plot"
    )
    seed: Count = Field(0, lt=2**63, description="Picks the hills, whatever the scene's seed")

    def at(self, plot: Plot, x_m: Floats, y_m: Floats) -> Floats:
        waves, lowest, highest = _waves(self, plot)
        share = ((_summed(waves, x_m, y_m) - lowest) / (highest - lowest)).clip(0, 1)
        return np.asarray(self.low + (self.high - self.low) * share)

    def extremes(self) -> tuple[float, float]:
        return self.low, self.high


@functools.lru_cache(maxsize=16)
def _waves(hills: Hills, plot: Plot) -> tuple[Floats, float, float]:
    """Rows of wave numbers east and north, phase and height; and their least and greatest sum."""
    count = _OCTAVES * _WAVES_PER_OCTAVE
    bearing, phase = np.random.Generator(np.random.PCG64(hills.seed)).random((2, count)) * math.tau
    shortening = 2 ** (np.arange(count) / _WAVES_PER_OCTAVE)
    per_m = math.tau / (hills.spacing_m or 0.8 * max(plot.width_m, plot.depth_m)) * shortening
    east, north = per_m * np.sin(bearing), per_m * np.cos(bearing)
    waves = np.column_stack([east, north, phase, shortening**-1.5])
    probes = np.linspace(0, 1, _PROBES)
    sums = _summed(waves, probes * plot.width_m, probes[:, None] * plot.depth_m)
    return waves, sums.min(), max(sums.max(), sums.min() + 1e-9)


def _summed(waves: Floats, x_m: Floats, y_m: Floats) -> Floats:
    return np.asarray(sum(h * np.cos(e * x_m + n * y_m + phase) for e, n, phase, h in waves))


class PackedRaster(Section):
    """A map file as a scene holds it. docs/site.md gives the packing."""

    columns: Count = Field(ge=1)
    rows: Count = Field(ge=1)
    cell_m: tuple[CellLength, CellLength] | None = None  # without it, it is stretched over the plot
    offset_m: tuple[Number, Number] | None = None  # of the plot's south-west corner from its own
    cells: str = Field(repr=False)

    @classmethod
    def of(cls, cells: Floats, cell_m: Pair | None, offset_m: Pair | None = None) -> Self:
        """Pack cells whose first row is the northmost."""
        planes = cells.astype("<f4").reshape(-1, 1).view(np.uint8).T
        text = base64.b64encode(zlib.compress(planes.tobytes())).decode()
        rows, columns = cells.shape
        return cls(columns=columns, rows=rows, cell_m=cell_m, offset_m=offset_m, cells=text)

    @model_validator(mode="after")
    def _check(self) -> Self:
        try:
            if self.columns * self.rows > limits.MAP_CELLS or np.isnan(self.values()).all():
                raise ValueError
        except (ValueError, zlib.error):
            raise InputError("is damaged; put `file: PATH` in its place") from None
        return self

    def values(self) -> npt.NDArray[np.float32]:
        """The cells, with the southmost row first."""
        return _unpacked(self.cells, self.columns, self.rows)

    def steps_m(self, plot: Plot) -> tuple[float, float]:
        return self.cell_m or (plot.width_m / self.columns, plot.depth_m / self.rows)

    def corners_m(self, plot: Plot) -> tuple[Pair, Pair]:
        """Its south-west and north-east corners, in the plot's coordinates."""
        (east_m, north_m), (x_m, y_m) = self.steps_m(plot), self.offset_m or (0, 0)
        return (-x_m, -y_m), (self.columns * east_m - x_m, self.rows * north_m - y_m)

    def cell_at(self, plot: Plot, x_m: Floats, y_m: Floats) -> tuple[Indices, Indices]:
        (east_m, north_m), ((west_m, south_m), _) = self.steps_m(plot), self.corners_m(plot)
        column = np.clip((x_m - west_m) / east_m, 0, self.columns - 1).astype(int)
        return column, np.clip((y_m - south_m) / north_m, 0, self.rows - 1).astype(int)

    def at(self, plot: Plot, x_m: Floats, y_m: Floats) -> Floats:
        column, row = self.cell_at(plot, x_m, y_m)
        return np.asarray(self.values()[row, column], np.float64)

    def extremes(self) -> tuple[float, float]:
        return float(np.nanmin(self.values())), float(np.nanmax(self.values()))


@functools.lru_cache(maxsize=16)
def _unpacked(text: str, columns: int, rows: int) -> npt.NDArray[np.float32]:
    inflating = zlib.decompressobj()
    content = inflating.decompress(base64.b64decode(text), 4 * columns * rows + 1)
    if not inflating.eof:
        raise ValueError
    planes = np.frombuffer(content, np.uint8).reshape(4, rows * columns)
    return planes.T.copy().view("<f4").reshape(rows, columns)[::-1]


class Map(Section):
    gradient: Gradient | None = None
    hills: Hills | None = None
    raster: PackedRaster | None = None
    file: str | None = Field(None, description="An ESRI ASCII grid, a GeoTIFF, or a grey image")
    black: Number | None = Field(None, description="An image's value where it is black")
    white: Number | None = Field(None, description="An image's value where it is white")
    cell_m: (
        Annotated[
            Annotated[CellLength, Tag(form("False"))]
            | Annotated[tuple[CellLength, CellLength], Tag(form("True"))],
            chosen_by(lambda value: isinstance(value, list | tuple), ""),
        ]
        | None
    ) = Field(
        None,
        description="Edge of a file's cells, or a pair: to the east, to the north; "
        "without it, an image is stretched over the plot",
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._require_one_of("gradient", "hills", "file", "raster")
        for key in ("black", "white", "cell_m"):
            if self.file is None and getattr(self, key) is not None:
                raise InputError("goes only with `file`; remove it", key=(key,))
        return self

    @property
    def source(self) -> Gradient | Hills | PackedRaster:
        """Whichever it is. Its file must have been read."""
        if source := self.gradient or self.hills or self.raster:
            return source
        raise InputError("names a file that has not been read; use `load_scene`", key=("file",))

    def slope_deg(self, plot: Plot, x_m: Floats, y_m: Floats) -> Floats:
        """Its slope as terrain: central differences, and one-sided ones at edges and gaps."""
        (east_m, north_m), width_m, depth_m = (_PROBE_STEP_M,) * 2, plot.width_m, plot.depth_m
        west_m = south_m = 0.0
        if self.raster:
            east_m, north_m = self.raster.steps_m(plot)
            (west_m, south_m), (width_m, depth_m) = self.raster.corners_m(plot)
            column, row = self.raster.cell_at(plot, x_m, y_m)
            x_m, y_m = west_m + (column + 0.5) * east_m, south_m + (row + 0.5) * north_m
        here_m = self.source.at(plot, x_m, y_m)

        def rise_m(to_x_m: Floats, to_y_m: Floats) -> Floats:
            mapped = (to_x_m >= west_m) & (to_x_m <= width_m)
            mapped = mapped & (to_y_m >= south_m) & (to_y_m <= depth_m)
            return np.where(mapped, self.source.at(plot, to_x_m, to_y_m) - here_m, np.nan)

        def mean(ahead: Floats, behind: Floats) -> Floats:
            return np.asarray(np.nan_to_num(np.fmin(ahead, behind) + np.fmax(ahead, behind)) / 2)

        east = mean(rise_m(x_m + east_m, y_m), -rise_m(x_m - east_m, y_m)) / east_m
        north = mean(rise_m(x_m, y_m + north_m), -rise_m(x_m, y_m - north_m)) / north_m
        return np.where(np.isnan(here_m), np.nan, np.degrees(np.arctan(np.hypot(east, north))))
