"""The species as the kernels read them, and as events have changed them."""

from typing import Any

import numpy as np

from treegrowth.core.compiling import Array, Records
from treegrowth.models.vida.scene import VidaScene
from treegrowth.models.vida.species import VidaSpecies
from treegrowth.scene.merging import merged
from treegrowth.scene.schema import validate
from treegrowth.scene.site.tolerances import site_fitness

_NUMBERS = [
    name
    for name, field in VidaSpecies.model_fields.items()
    if not isinstance(field.default, str | tuple) and name != "tolerances"
]
_DERIVED = ("outer", "inner", "dispersal_mode", "reach_m", "throw_deg", "throw_m_s", "crown_m2_kg")
TRAITS = np.dtype([("species", "i8"), *((name, "f8") for name in (*_NUMBERS, *_DERIVED))])


class Kinds:
    """The scene's species in its order, and then each variant that an event has made of one."""

    def __init__(self, species: list[VidaSpecies]) -> None:
        self._species_count = len(species)
        self._kinds = list(enumerate(species))
        self.traits = self._table()

    @property
    def longest_memory_yr(self) -> int:
        return int(self.traits["memory_yr"].max())

    def change(self, numbers: list[int], changes: dict[str, Any]) -> Array:
        """Change these species for all that live now. Gives the kind that each kind becomes.

        Seeds that are sown later keep the scene's values, so those stay, beside a changed copy.
        """
        becomes = np.arange(len(self._kinds), dtype=np.int32)
        for kind, (number, species) in enumerate(list(self._kinds)):
            if number in numbers:
                changed = number, validate(VidaSpecies, merged(species.to_dict(), changes))
                if kind < self._species_count:
                    becomes[kind] = len(self._kinds)
                    self._kinds.append(changed)
                else:
                    self._kinds[kind] = changed
        self.traits = self._table()
        return becomes

    def settle_fitness(self, trees: Records, scene: VidaScene) -> None:
        """Give each tree its kind's fitness where it stands."""
        trees["fitness"] = 1
        for kind, (_, species) in enumerate(self._kinds if scene.site else ()):
            own = trees["kind"] == kind
            trees["fitness"][own] = site_fitness(
                scene.site, species.tolerances, scene.plot, trees["x_m"][own], trees["y_m"][own]
            )

    def _table(self) -> Records:
        return np.array([_row(number, species) for number, species in self._kinds], TRAITS)


def _row(number: int, species: VidaSpecies) -> tuple[float, ...]:
    values = dict(species)
    if species.shade_fixing_kg_m2 is None:
        values["shade_fixing_kg_m2"] = species.fixing_kg_m2
    outer, inner = np.clip(species.seed_ring, 0, 1)
    mode, first, second, *_ = *species.dispersal, 0, 0
    leaf_m2_kg = 1 / species.leaf_kg_m3 / species.leaf_thickness_m
    crown_m2_kg = leaf_m2_kg / 2 if species.hemisphere else leaf_m2_kg
    derived = (outer, inner, mode, first, first, second, crown_m2_kg)
    return number, *(values[name] for name in _NUMBERS), *derived
