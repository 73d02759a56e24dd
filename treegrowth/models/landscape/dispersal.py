"""The expected seed rain: every tree's 2Dt kernel summed at every cell, as one convolution.

The kernel's variance is infinite, so it is never cut off. The transform is in float64, since
float32 would lose the far tail.
"""

import math

import numpy as np
from scipy import fft

from treegrowth.core.compiling import Array, kernel
from treegrowth.models.landscape.population import Grid

_MARGIN = 2  # cells outside the plot, for the weights of the trees at its edge
_STRIP_VALUES = 2**15


def density_per_m2(squared_distance_m2: Array, u_m2: float) -> Array:
    """The 2Dt kernel, f(r) = 1 / (pi u (1 + r^2/u)^2)."""
    return np.asarray(1 / (math.pi * u_m2 * (1 + squared_distance_m2 / u_m2) ** 2))


class Dispersal:
    """One species' kernel on one grid."""

    def __init__(self, grid: Grid, u_m2: float) -> None:
        self._grid = grid
        # Twice the farthest that a seed can go, or it would wrap round.
        self._padded = [fft.next_fast_len(2 * (side + _MARGIN), real=True) for side in grid[:2]]
        north_m, east_m = (
            step_m * np.minimum(np.arange(size), size - np.arange(size))
            for size, step_m in zip(self._padded, (grid.north_m, grid.east_m), strict=True)
        )
        # The kernel is even, and so its transform is real.
        self._spectrum = fft.rfft2(
            density_per_m2(north_m[:, None] ** 2 + east_m**2, u_m2)
        ).real.copy()
        # Kept from year to year, since on a large plot fresh memory costs more than the transform.
        self._cells = np.empty((grid.rows + 2 * _MARGIN, grid.columns + 2 * _MARGIN))
        self._waves = np.empty((len(self._cells), self._spectrum.shape[1]), complex)

    def expected_per_m2(self, x_m: Array, y_m: Array, seeds: Array) -> Array:
        """The density of these trees' seeds at each cell's centre, by row and column."""
        grid, (rows, columns) = self._grid, self._padded
        if not len(seeds):
            return np.zeros(grid[:2])
        cells, waves = self._cells, self._waves
        cells.fill(0)
        _spread(x_m, y_m, seeds, grid, cells)
        # An axis at a time, in strips that stay in cache, and never over the rows of padding.
        for some in _strips(len(cells), columns):
            waves[some] = fft.rfft(cells[some], columns)
        for some in _strips(waves.shape[1], rows):
            strip = fft.fft(waves[:, some], rows, axis=0)
            strip *= self._spectrum[:, some]
            waves[:, some] = fft.ifft(strip, axis=0, overwrite_x=True)[: len(cells)]
        for some in _strips(len(cells), columns):
            cells[some] = fft.irfft(waves[some], columns)[:, : cells.shape[1]]
        return np.asarray(np.maximum(cells[_MARGIN:-_MARGIN, _MARGIN:-_MARGIN], 0))


def _strips(count: int, length: int) -> list[slice]:
    """Slices that cover `count` lines, each of this length."""
    lines = max(8, _STRIP_VALUES // length // 8 * 8)
    return [slice(start, start + lines) for start in range(0, count, lines)]


@kernel
def _cubic_weights(share: float) -> tuple[float, float, float, float]:
    """Lagrange's, on the centres at -1, 0, 1 and 2, for a point at `share` from 0 to 1."""
    a, b, c, d = share + 1, share, share - 1, share - 2
    return -b * c * d / 6, a * c * d / 2, -a * b * d / 2, a * b * c / 6


@kernel
def _spread(x_m: Array, y_m: Array, seeds: Array, grid: Grid, sources: Array) -> None:
    """Share each tree's seeds among the 4 x 4 centres round it."""
    for i in range(len(seeds)):
        across, up = x_m[i] / grid.east_m - 0.5 + _MARGIN, y_m[i] / grid.north_m - 0.5 + _MARGIN
        row, column = int(up), int(across)
        by_row, by_column = _cubic_weights(up - row), _cubic_weights(across - column)
        for j in range(4):
            for k in range(4):
                sources[row - 1 + j, column - 1 + k] += seeds[i] * by_row[j] * by_column[k]
