"""Random fields that repeat at their edges."""

import numpy as np

from treegrowth.core.compiling import Array


class Noise:
    """Fields of one size. Their features are counted across the whole, and up it."""

    def __init__(self, width_px: int, height_px: int) -> None:
        self._random, self._shape = np.random.default_rng(0), (height_px, width_px)

    def clouds(self, across: float, up: float, roughness: float = 0.5) -> Array:
        """Blotches with a mean of 0 and a spread of 1. `roughness`, up to 1, adds finer ones."""
        rows, columns = self._shape
        waves = np.hypot(
            np.fft.fftfreq(rows, up / rows).astype(np.float32)[:, None],
            np.fft.rfftfreq(columns, across / columns).astype(np.float32),
        )
        amplitude = np.minimum(waves, 1) / (1 + waves**2) ** np.float32(2.2 - 1.7 * roughness)
        draws = self._random.random((*waves.shape, 2), np.float32) - np.float32(0.5)
        field = np.fft.irfft2(amplitude * draws.view(np.complex64)[..., 0], self._shape)
        return np.asarray(field / field.std(), np.float32)

    def cells(self, across: int, up: int, ragged: float) -> tuple[Array, Array, Array]:
        """A mosaic: by pixel, the way to its cell's edge, that cell's draw, and its height in it.

        Lengths are in cells.
        """
        rows, columns = self._shape
        x = np.arange(columns, dtype=np.float32) * (across / columns)
        y = np.arange(rows, dtype=np.float32)[:, None] * (up / rows)
        x, y = (at + ragged * self.clouds(1.5 * across, 2 * up, 0.55) for at in (x, y))
        left, low = np.floor(x), np.floor(y)
        home = (low.astype(int) % up + 1) * (across + 2) + left.astype(int) % across + 1
        x, y = x - left, y - low
        sites = self._random.random((3, up, across), np.float32)
        site_x, site_y, draw = np.pad(sites, ((0, 0), (1, 1), (1, 1)), "wrap").reshape(3, -1)
        first, second = np.full((2, rows, columns), 9, np.float32)
        nearest, above = home.copy(), y.copy()
        for row, column in np.ndindex(3, 3):
            cell = home + (row - 1) * (across + 2) + column - 1
            rise = site_y[cell] + (row - 1) - y
            squared = (site_x[cell] + (column - 1) - x) ** 2 + rise**2
            nearer = squared < first
            np.copyto(nearest, cell, where=nearer)
            np.copyto(above, rise, where=nearer)
            np.minimum(second, np.maximum(first, squared), out=second)
            np.minimum(first, squared, out=first)
        return (np.sqrt(second) - np.sqrt(first)) / 2, draw[nearest], above


def step(values: Array, low: float, high: float) -> Array:
    """Rises from 0 at `low` to 1 at `high`, with no corner at either."""
    share = np.clip((values - low) / (high - low), 0, 1)
    return np.asarray(share * share * (3 - 2 * share))
