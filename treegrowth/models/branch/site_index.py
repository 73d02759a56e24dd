"""A site's quality, from the top height that a species reaches on it.

Quality is 1 on the site that a species was fitted to. It acts on the keys that are `SiteScaled`.
"""

import functools
import warnings
from statistics import fmean
from typing import Any

from pydantic import Field

from treegrowth.core.errors import InputError, suggest
from treegrowth.core.threads import Threads
from treegrowth.models.branch.engine.records import USUAL_MJ_M2
from treegrowth.models.branch.meanings import SiteScaled
from treegrowth.models.branch.rules.branching import HeightCurve
from treegrowth.models.branch.rules.keys import UserKeys
from treegrowth.models.branch.species import BranchSpecies
from treegrowth.scene.registry import model_class
from treegrowth.scene.schema import Count, Number, Section
from treegrowth.scene.site.maps import Map
from treegrowth.scene.site.tolerances import Conditions

POOREST, BEST = 0.35, 2.0

_SPACING_M, _PLOT_M = 2.5, 30  # of the fully stocked stand that an index is measured in
_FURTHEST = (POOREST / 2, BEST * 1.5)
_MOST_TRIES, _NEAR, _SAPLING_YR = 5, 0.02, 10
# Until trees compete, the thickest differ widely in height. But young stands cost little to repeat.
_MOST_STANDS, _ENOUGH_SEGMENT_YEARS = 12, 6e6


class SiteIndex(Section):
    top_height_m: Number = Field(gt=0, le=150, description="Top height of a fully stocked stand")
    age_yr: Count = Field(ge=1, le=500, description="The years from planting at which it has that")
    species: str | None = Field(None, description="Whose it is, in a mixture")


class BranchSite(Conditions):
    index: SiteIndex | None = None


def on_site(species: BranchSpecies, quality: float) -> BranchSpecies:
    """A species as it grows on a site of this quality."""
    scaling = species.keys_meaning(SiteScaled)
    return species.scaled({key: quality**each.power for key, each in scaling.items()})


def open_height_m(species: BranchSpecies, scene: Any, age_yr: int) -> float:
    """The height of a vigorous leader with no shade and no shelter, in a scene's light and wind."""
    weather = scene.light.annual_mj_m2, scene.wind.everyday_m_s
    return float(species.branching.open_height_m(age_yr, species.segment.length_m, *weather))


def quality_for_height(species: BranchSpecies, scene: Any, age_yr: int, height_m: float) -> float:
    """The quality at which that is `height_m`, or the nearest that is tried."""
    from scipy.optimize import brentq

    def miss_m(quality: float) -> float:
        return open_height_m(on_site(species, quality), scene, age_yr) - height_m

    if miss_m(_FURTHEST[0]) * miss_m(_FURTHEST[1]) > 0:
        return min(_FURTHEST, key=lambda quality: abs(miss_m(quality)))
    return round(float(brentq(miss_m, *_FURTHEST, xtol=1e-6)), 4)


def require_within_reach(scene: Any) -> None:
    """Refuse an index that its species has on no site."""
    index, name = scene.site.index, whose(scene)
    if not isinstance(scene.species[name].branching, HeightCurve):
        problem = (
            f"needs the branching rule `flow` or `dominance`, which the species '{name}' lacks"
        )
        raise InputError(f"{problem}; plant a shipped one such as spruce", key=("site", "index"))
    ends = (on_site(scene.species[name], quality) for quality in (POOREST, BEST))
    least_m, most_m = (round(open_height_m(end, scene, index.age_yr), 1) for end in ends)
    if not least_m <= index.top_height_m <= most_m:
        problem = f"must be from {least_m:g} to {most_m:g} m for '{name}' at {index.age_yr} years"
        problem += f", in this light and wind, but is {index.top_height_m:g}"
        raise InputError(problem, key=("site", "index", "top_height_m"))


def quality_of(scene: Any) -> float:
    """Found by growing a small stand, in the scene's own light and wind.

    That stand has no weather, since the weather then acts by its departure from the usual.
    """
    if not (scene.site and scene.site.index):
        return float(scene.soil.fertility) if scene.soil else 1.0
    name, factors = whose(scene), scene.site.given()
    even = {factor: value for factor, value in factors.items() if not isinstance(value, Map)}
    stand = {
        "plot": {"width_m": _PLOT_M, "depth_m": _PLOT_M},
        "segment_scale": scene.segment_scale,
        "light": light_without_index(scene, name),
        "wind": scene.wind,
        "site": even | {"index": scene.site.index.model_copy(update={"species": name})},
        "planting": [{"species": name, "grid": {"spacing_m": _SPACING_M}}],
        "species": {name: scene.species[name]},
    }
    small, own = type(scene).model_validate(stand), scene.species[name]
    if isinstance(own.extension, UserKeys) and not _heeds_quality(_Stand(small)):
        problem = f"the rule of extension '{own.extension.rule}' does not follow the site index"
        warnings.warn(f"{problem}; base it on `tree.asked_m` if it should", stacklevel=2)
        plain = own.model_copy(update={"extension": None})
        small = small.model_copy(update={"species": {name: plain}})
    return _solved(_Stand(small))


def light_without_index(scene: Any, name: str) -> Any:
    """That in which a stand with no index grows as this species does under the scene's."""
    if scene.species[name].is_released or not (scene.site and scene.site.index):
        return scene.light
    return scene.light.model_copy(update={"annual_mj_m2": USUAL_MJ_M2})


class _Stand:
    """A scene as a key of a cache."""

    def __init__(self, scene: Any) -> None:
        self.scene, self._text = scene, repr(scene)

    def __hash__(self) -> int:
        return hash(self._text)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Stand) and self._text == other._text


@functools.lru_cache(256)
def _heeds_quality(stand: _Stand) -> bool:
    """Whether its trees are much taller on the best site than on the poorest, as saplings."""
    index = stand.scene.site.index.model_copy(update={"age_yr": _SAPLING_YR})
    site = stand.scene.site.model_copy(update={"index": index})
    young = stand.scene.model_copy(update={"site": site})
    return _grown(young, BEST, 0)[0] > 1.5 * _grown(young, POOREST, 0)[0]


@functools.lru_cache(256)
def _solved(stand: _Stand) -> float:
    """A stand's top height is near a fixed multiple of an open leader's, so few are grown."""
    scene, ratios, costs = stand.scene, [1.0], list[int]()
    index, (species,) = scene.site.index, scene.species.values()

    def quality_for(ratio: float) -> float:
        quality = quality_for_height(
            species, scene, index.age_yr, index.top_height_m / max(ratio, 1e-9)
        )
        if quality in _FURTHEST:
            problem = (
                f"cannot be met: '{index.species}' does not thrive in this light, wind and soil"
            )
            raise InputError(problem, key=("site", "index"))
        return quality

    def grow_another(ratio: float) -> float:
        """Gives its top height over the index."""
        quality = quality_for(ratio)
        top_m, cost = _grown(scene, quality, len(costs))
        ratios.append(top_m / open_height_m(on_site(species, quality), scene, index.age_yr))
        costs.append(cost)
        return float(top_m / index.top_height_m)

    for tried in range(_MOST_TRIES):
        miss = abs(grow_another(ratios[-1]) - 1)
        if tried and miss < _NEAR:
            break
    del ratios[:-2]  # the earlier stands were too far from the index to count
    while len(costs) < _MOST_STANDS and sum(costs) < _ENOUGH_SEGMENT_YEARS:
        grow_another(fmean(ratios))
    return quality_for(fmean(ratios))


def _grown(scene: Any, quality: float, seed: int) -> tuple[float, int]:
    """A stand's top height, and the segment-years that it took."""
    changes = {"seed": seed, "site": scene.site.model_copy(update={"index": None})}
    changes["species"] = {name: on_site(one, quality) for name, one in scene.species.items()}
    model = model_class(scene.model)(scene.model_copy(update=changes), Threads(1))
    segment_years = 0
    for _ in range(scene.site.index.age_yr):
        model.step()
        segment_years += model.segment_count
    top_m = float(model.measure()["stand"]["top_height_m"][0])
    return top_m if top_m > 0 else 0.0, segment_years


def whose(scene: Any) -> str:
    """The species that the index is of."""
    name, planted = scene.site.index.species, list(dict.fromkeys(p.species for p in scene.planting))
    if name is None and len(planted) > 1:
        problem = f"is needed in a mixture; choose from {', '.join(planted)}"
        raise InputError(problem, key=("site", "index", "species"))
    if name is not None and name not in scene.species:
        problem = f"'{name}' is not planted; {suggest(name, planted)}"
        raise InputError(problem, key=("site", "index", "species"))
    return str(name or planted[0])
