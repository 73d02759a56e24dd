"""Sprouts on a stem that is freed of its neighbours: a rule of buds that needs a memory."""

import numpy as np

import treegrowth as tg


@tg.rule("buds", "sprouts")
def sprouts(tree, chance_per_light=4.0, least_gain=0.05, forgetting_per_yr=0.3):  # noqa: ANN001, ANN201
    """Bare wood breaks a bud when it is brighter than it has been used to."""
    usual_light = tree.memory("usual_light", tree.light)
    gain = tree.light - usual_light
    usual_light += forgetting_per_yr * gain
    chance = np.clip(chance_per_light * (gain - least_gain), 0, 1)
    return np.where(tree.leaf_area_m2 == 0, chance, tree.asked_chance)
