"""Takes each tree through a step of the year, under the rules of its species."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from treegrowth.core.compiling import Array, Records, kernel, specialised
from treegrowth.core.simd.functions import private
from treegrowth.models.branch.engine.dispatch import Rules, RuleSet
from treegrowth.models.branch.engine.layout import Layout
from treegrowth.models.branch.engine.records import World
from treegrowth.models.branch.engine.storage import TreeChunk, Workspace
from treegrowth.models.branch.engine.traits import Numbers, traits_of

# A kernel that takes a tree, its species, the world, and whatever else it is given.
Step = Callable[..., None]

# `specialised` gives each copy of `_each_tree` its own.
_STEP: Any = None
_RULES: Any = None


class Runner:
    """The species of a scene, gathered by their rule sets."""

    def __init__(self, layout: Layout) -> None:
        self._layout, self.workspace = layout, Workspace(layout)
        self.take_species([])

    def take_species(self, species: Sequence[tuple[RuleSet, Numbers]]) -> None:
        """Each species' rules, and the numbers that those read from now on."""
        self._kernels: dict[Step, list[tuple[Any, Records]]] = {}
        self._traits = {
            rule_set: traits_of(
                [{**keys, "in_set": True} if own == rule_set else None for own, keys in species]
            )
            for rule_set, _ in species
        }

    def run(self, step: Step, chunk: TreeChunk, shared: tuple[Array, ...], *more: Any) -> None:
        """`shared` holds the sites, and the arrays of `World` from its collision grid on."""
        if step not in self._kernels:
            self._kernels[step] = [
                (_compiled(step, rule_set, self._layout.tag), traits)
                for rule_set, traits in self._traits.items()
            ]
        workspace = self.workspace.fitted_to(chunk)
        memory = chunk.trees, chunk.blocks, workspace.scratch, workspace.loads
        for each_tree, traits in self._kernels[step]:
            each_tree(*memory, traits, *shared, more)


@functools.cache
def _compiled(step: Any, rule_set: RuleSet, layout_tag: str) -> Any:
    modules = (step.__module__, *rule_set.modules)
    tag = f"{step.__name__} {modules} {layout_tag}"
    return specialised(_each_tree, tag, modules, _STEP=step, _RULES=Rules(rule_set))


@kernel
def _each_tree(
    trees: Records,
    blocks: Records,
    scratch: Records,
    loads: Array,
    traits: Records,
    sites: Records,
    collision_grid: Array,
    exposure: Array,
    light: Array,
    holders: Array,
    knots: Records,
    more: tuple[Any, ...],
) -> None:
    """One tree at a time, while it is in cache."""
    site = private(sites[0])
    surroundings = collision_grid, exposure, light, holders
    world = World(_RULES, site, blocks, scratch, loads, *surroundings, knots)
    t = 0
    while t < len(trees):
        own = trees[t].species
        species = private(traits[np.uint64(own)])
        while t < len(trees) and trees[t].species == own:
            if species.in_set:
                _STEP(trees[t], species, world, *more)
            t += 1
