"""The pipe model as a rule of thickening: `treegrowth grow --rules examples/pipe.py`."""

import numpy as np

import treegrowth as tg


@tg.rule("thickening", "pipe")
def pipe(tree, sapwood_m2_per_m2=2e-4, renewed_per_yr=0.1):  # noqa: ANN001, ANN201
    """Leaves need their sapwood, and a share of it turns to heartwood each year."""
    sapwood_m2 = sapwood_m2_per_m2 * tree.subtree_sum(tree.leaf_area_m2)
    wood_m2 = np.pi / 4 * tree.diameter_m**2
    return np.sqrt(4 / np.pi * np.maximum(sapwood_m2, wood_m2 + renewed_per_yr * sapwood_m2))
