"""Carries a species of the branch model up to Vida."""

import itertools
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import pandas as pd
from pydantic import Field

from treegrowth.api.grow import Progress, grow
from treegrowth.api.run import Run
from treegrowth.calibration import upscale_fits
from treegrowth.calibration.species_file import claim_species_file
from treegrowth.core.compiling import Array
from treegrowth.core.errors import InputError
from treegrowth.io.read.yaml_files import to_yaml_line
from treegrowth.io.writing import write_text
from treegrowth.models.branch.species import BranchSpecies
from treegrowth.models.vida.events import CALM_WORLD
from treegrowth.models.vida.species import VidaSpecies, vida_colour
from treegrowth.scene.loading import load_species
from treegrowth.scene.schema import Count, Number, Section, validate

SPACINGS_M = (2.0, 3.5, 6.0)

_WEIGHTS = {
    "basal_area_m2_ha": 1.0,
    "top_height_m": 1.0,
    "wood_t_ha": 0.3,
    "stems_ha": 0.3,
    "crown_width_m": 0.3,
}
_CENSUSES = 6  # evenly spaced; the first, of saplings, counts for less
_FIRST_CENSUS_WEIGHT = 0.3
_BRANCH_SIDE_M, _FEWEST_A_SIDE, _VIDA_TREES_A_SIDE = 24, 6, 18


class _Settings(Section):
    spacings_m: tuple[Annotated[Number, Field(ge=1, le=20)], ...] = Field(min_length=1)
    years: Count = Field(ge=2 * _CENSUSES, le=500)
    seed: Count = Field(lt=2**63)


@dataclass(frozen=True)
class Upscaled:
    """A Vida species, and its stands beside the branch model's at the spacings of the fit."""

    species: VidaSpecies
    stands: pd.DataFrame


def upscale(
    species: str | Path,
    out: str | Path | None = None,
    *,
    spacings_m: Sequence[float] = SPACINGS_M,
    years: int = 60,
    seed: int = 0,
    force: bool = False,
    progress: Progress | None = None,
) -> Upscaled:
    """Grow a species branch by branch, and fit a Vida species to the result.

    Plantations are grown for `years` at each of `spacings_m`. `out` is the species file to write;
    `force` lets it replace one. `progress` is called with the trials done and the trials in all.
    """
    settings = validate(_Settings, {"spacings_m": list(spacings_m), "years": years, "seed": seed})
    branch, name = load_species(species, "branch"), Path(species).stem
    assert isinstance(branch, BranchSpecies)
    if branch.leaves.rule == "young":
        raise InputError("has the published rules, whose trees are not to scale", species)
    if out is not None:
        claim_species_file(Path(out), force)

    done, total = itertools.count(1), len(settings.spacings_m) + upscale_fits.TRIALS

    def advance() -> None:
        if progress:
            progress(next(done), total)

    runs = []
    for spacing_m in settings.spacings_m:
        a_side = max(_FEWEST_A_SIDE, round(_BRANCH_SIDE_M / spacing_m))
        runs.append(plantation(branch, spacing_m, a_side, years, seed))
        advance()
    censuses = [round(years * (i + 1) / _CENSUSES) for i in range(_CENSUSES)]
    aims = np.array([_measures(run, censuses) for run in runs])
    fresh_kg_m3 = branch.wood.density_kg_m3 / (1 - branch.wood.water_share)
    allometries = upscale_fits.Allometries(pd.concat(map(_with_growth, runs)), fresh_kg_m3)

    def stands_of(keys: dict[str, Any]) -> Array:
        trial = validate(VidaSpecies, keys)
        grown = (plantation(trial, s, _VIDA_TREES_A_SIDE, years, seed) for s in settings.spacings_m)
        return np.array([_measures(run, censuses) for run in grown])

    def misfit(steps: Array) -> Array:
        errors = np.log((stands_of(allometries.keys(steps)) + 0.5) / (aims + 0.5))
        errors[:, 0] *= _FIRST_CENSUS_WEIGHT
        advance()
        return np.asarray(errors * list(_WEIGHTS.values())).ravel()

    keys = {
        "description": f"{name}, upscaled from the branch model",
        "nameSpecies": name,
        "makeSeeds": False,
        **allometries.keys(upscale_fits.search(misfit)),
        "colourLeaf": vida_colour(branch.look.leaf_colour),
        "colourStem": vida_colour(branch.look.bark_colour),
    }
    if tolerances := branch.to_dict().get("tolerances"):
        keys["tolerances"] = tolerances
    if out is not None:
        write_text(Path(out), _species_text(keys, settings))
    table = pd.DataFrame(
        itertools.product(settings.spacings_m, censuses), columns=["spacing_m", "year"]
    )
    fitted = stands_of(keys)
    for i, column in enumerate(_WEIGHTS):
        table[column], table[f"vida_{column}"] = aims[..., i].ravel(), fitted[..., i].ravel()
    return Upscaled(validate(VidaSpecies, keys), table)


def plantation(species: Section, spacing_m: float, a_side: int, years: int, seed: int) -> Run:
    """An endless square plantation, in the model that the species belongs to."""
    scene = {
        "plot": {"width_m": a_side * spacing_m, "depth_m": a_side * spacing_m, "wrap": True},
        "snapshot_every": years,
        "planting": [{"species": "planted", "grid": {"spacing_m": spacing_m}}],
        "species": {"planted": species.to_dict()},
    }
    if isinstance(species, VidaSpecies):
        return grow(
            scene | {"model": "vida", "world": CALM_WORLD}, years=years, seed=seed, threads=1
        )
    return grow(scene, years=years, seed=seed)


def _measures(run: Run, censuses: list[int]) -> Array:
    """By census and by the columns of `_WEIGHTS`. A dead stand has zeros."""
    stand, trees = run._stored.tables["stand"], run._stored.tables["trees"]
    count, wood_kg, widths_m = (
        np.bincount(trees["year"], values, run.year + 1)[1:]
        for values in (None, trees["stem_mass_kg"], np.nan_to_num(trees["crown_width_m"]))
    )
    of_trees = {
        "wood_t_ha": 10 * wood_kg / run.scene.plot.area_m2,
        "crown_width_m": widths_m / np.maximum(count, 1),
    }
    columns = [of_trees[name] if name in of_trees else stand[name] for name in _WEIGHTS]
    return np.asarray(np.nan_to_num(np.column_stack(columns))[np.array(censuses) - 1])


def _with_growth(run: Run) -> pd.DataFrame:
    return run.trees.assign(growth_kg=-run.trees.groupby("tree")["stem_mass_kg"].diff(-1))


def _species_text(keys: dict[str, Any], settings: _Settings) -> str:
    spacings = ", ".join(f"{spacing_m:g}" for spacing_m in settings.spacings_m)
    heading = (
        f"Fitted by `treegrowth upscale` to plantations of the branch model at {spacings} m, over "
        f"{settings.years} years, with allowRandomDeath and allowSlowGrowthDeath false. The branch "
        "model has no seeds, so the keys of reproduction were not fitted."
    )
    meanings = {f.alias or name: f.description for name, f in VidaSpecies.model_fields.items()}
    lines = [f"# {line}" for line in textwrap.wrap(heading, 96)]
    for key, value in keys.items():
        # Vida's own reader takes 1e-05 for text, so numbers are written out.
        is_number = isinstance(value, float)
        written = np.format_float_positional(value, trim="0") if is_number else to_yaml_line(value)
        comment = "" if isinstance(value, str) else f" # {meanings[key]}"
        lines.append(f"{f'{key}: {written}':36}{comment}".rstrip())
    return "\n".join(lines) + "\n"
