"""The lean and the curvature of a main stem, from its base to its tip."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from treegrowth.core.geometry import Geometry
from treegrowth.structure.vectors import unit


def stem_curve_table(years: Iterable[Geometry]) -> pd.DataFrame:
    """From the geometries of one tree."""
    return pd.concat(map(_stem_in, years), ignore_index=True)


def _stem_in(tree: Geometry) -> pd.DataFrame:
    stem = tree.branch_order == 0
    along_m, end_m = (tree.end_m - tree.start_m)[stem], (tree.end_m - tree.base_m)[stem]
    length_m, direction = np.linalg.norm(along_m, axis=1), unit(along_m)
    lean = np.arctan2(np.hypot(*along_m[:, :2].T), along_m[:, 2])
    below, above = direction[:-1], direction[1:]
    turn = np.arctan2(np.linalg.norm(np.cross(below, above), axis=1), (below * above).sum(axis=1))
    between_m = (length_m[:-1] + length_m[1:]) / 2
    curvature = np.copysign(turn, np.diff(lean)) / np.where(between_m > 0, between_m, np.nan)
    return pd.DataFrame(
        {
            "year": tree.year,
            "segment_id": tree.cylinders["segment_id"][stem].astype(np.int64),
            "path_m": length_m.cumsum(),
            "height_m": end_m[:, 2],
            "east_m": end_m[:, 0],
            "north_m": end_m[:, 1],
            "lean_deg": np.degrees(lean),
            "lean_to_deg": np.degrees(np.arctan2(*along_m[:, :2].T)) % 360,
            "curvature_per_m": np.r_[np.nan, curvature],
        }
    )
