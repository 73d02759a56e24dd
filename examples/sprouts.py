"""Sprouts on a stem that is freed of its neighbours: a rule of buds that needs a memory."""

import numpy as np

import treegrowth as tg


@tg.rule("buds", "sprouts")
def sprouts(tree, chance_per_light=2.0, forgetting_per_yr=0.3):  # noqa: ANN001, ANN201
    """Bare wood breaks a bud when it is much brighter than it has been used to."""
    usual_light = tree.memory("usual_light", tree.light)
    gain = np.maximum(tree.light - usual_light - 0.1, 0)
    usual_light += forgetting_per_yr * (tree.light - usual_light)
    is_bare = tree.leaf_area_m2 == 0
    return np.where(is_bare, np.minimum(chance_per_light * gain, 1), tree.asked_chance)
