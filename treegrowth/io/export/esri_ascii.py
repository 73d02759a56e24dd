"""Writes a map as an ESRI ASCII grid, which every GIS reads."""

from pathlib import Path

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.scene.parts.plot import Plot


def write_esri_ascii(cells: Array, plot: Plot, path: Path) -> None:
    """`cells` run from the south, and the file's rows from the north. NaN becomes no data."""
    rows, columns = cells.shape
    east_m, north_m = f"{plot.width_m / columns:.12g}", f"{plot.depth_m / rows:.12g}"
    # The format has square cells only. GDAL, and so QGIS, reads `dx` and `dy` too.
    sides = [f"cellsize {east_m}"] if east_m == north_m else [f"dx {east_m}", f"dy {north_m}"]
    no_data = -9999
    while (cells == no_data).any():
        no_data = 10 * no_data - 9
    corner = ["xllcorner 0", "yllcorner 0"]
    header = [f"ncols {columns}", f"nrows {rows}", *corner, *sides, f"NODATA_value {no_data}"]
    with path.open("w", encoding="ascii", newline="\n") as file:
        file.write("\n".join(header) + "\n")
        np.savetxt(file, np.where(np.isnan(cells), no_data, cells.astype(float))[::-1], "%.9g")
