"""The colours of a map's cells."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from PIL import Image

from treegrowth.core.compiling import Array
from treegrowth.core.geometry import Geometry
from treegrowth.results.maps import quantity_unit
from treegrowth.viewer.colouring import Legend
from treegrowth.viewer.lettering import round_step, with_unit

NO_DATA = (208, 216, 226)
_MOST_SAMPLED_CELLS = 200_000  # of a year, to find a ramp's ends


@dataclass(frozen=True, eq=False)
class Ramp:
    """The colours of one map, on a scale that holds for all the years shown."""

    name: str
    low: float
    high: float
    palette: Array  # rows of 8-bit red, green and blue
    exceeded: bool  # whether some cells lie above `high`
    gaps: bool  # whether some have no data

    @classmethod
    def of(cls, name: str, geometries: Sequence[Geometry], under_crowns: bool) -> Self:
        """From the least value to the greatest, unless the top 0.5% would take half the ramp."""
        from matplotlib import colormaps

        years = [geometry.maps[name] for geometry in geometries]
        known = [cells[np.isfinite(cells)] for cells in years]
        gaps = any(cells.size < whole.size for cells, whole in zip(known, years, strict=True))
        known = [cells for cells in known if cells.size] or [np.zeros(1)]
        low, greatest = float(min(map(np.min, known))), float(max(map(np.max, known)))
        sample = np.concatenate([one[:: one.size // _MOST_SAMPLED_CELLS + 1] for one in known])
        usual = float(np.quantile(sample.astype(float), 0.995))
        high = usual if low < usual < (low + greatest) / 2 else greatest
        step = round_step(high - low or abs(high) or 1, 10)
        low = step * math.floor(low / step + 1e-6)
        high = max(step * math.ceil(high / step - 1e-6), low + step)
        steps = np.linspace(0, 1, 256)
        # Under crowns the ground is grey, so that colour means a species.
        colours = (
            colormaps["gray"](0.3 + 0.65 * steps) if under_crowns else colormaps["viridis"](steps)
        )
        palette = np.round(255 * colours[:, :3]).astype(np.uint8)
        return cls(name, low, high, palette, greatest > high + 1e-6 * step, gaps)

    @property
    def title(self) -> str:
        """The name in words, with its unit."""
        (quantity, _, species), unit = self.name.partition("."), quantity_unit(self.name)
        words = quantity.removesuffix(f"_{unit.lower().lstrip('°')}").replace("_", " ")
        return with_unit(words + f" of {species}" * bool(species), unit)

    @property
    def legend(self) -> Legend:
        return Legend(self.title, self.palette, (self.low, self.high))

    def picture_of(self, cells: Array) -> Image.Image:
        """A pixel for each cell, with north at the top."""
        share = np.nan_to_num((cells.astype(float) - self.low) / (self.high - self.low))
        colours = self.palette[np.rint(255 * np.clip(share, 0, 1)).astype(int)]
        colours[np.isnan(cells)] = NO_DATA
        return Image.fromarray(colours[::-1])
