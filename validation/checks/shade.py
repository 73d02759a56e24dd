"""Species under one another, and beside one another."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

import treegrowth as tg
from validation.experiment import Check, Experiment, Growth, listed
from validation.growing import FIRST_SEED, MEASURED, last_trees

PLANTED_YR, YEARS_UNDER, SEEDLINGS = 50, 30, 12
DEMANDING, BEARING = 2.5, 4  # ranks of tolerance: those under the first demand light
MIXED_YEARS, LEAST_MIXED = 70, -0.1
PARTNERS = {
    "beech": ("oak", "spruce", "pine", "birch", "douglas-fir"),
    "birch": ("pine", "spruce", "oak"),
    "pine": ("oak", "spruce"),
}
RANKS = pd.Series(MEASURED["tolerances"]).sort_values(ascending=False, kind="stable")

_PLOT = {"width_m": 24, "depth_m": 24}


def saplings(species: str, above: str | None, kept_m2_ha: float | None) -> dict[str, float]:
    """The share that live, their mean height, and the light that they were planted in."""
    year = PLANTED_YR if above else 0
    planting: list[Any] = [{"species": above, "grid": {"spacing_m": 2}}] * bool(above)
    planting.append({"species": "sapling", "random": {"count": SEEDLINGS}, "year": year})
    thin = {"to_basal_area_m2_ha": kept_m2_ha, "species": above}
    years = range(year - 10, year + YEARS_UNDER, 5) if kept_m2_ha else ()
    scene = {
        "plot": _PLOT,
        "species": {"sapling": {"extend": species}},
        "planting": planting,
        "events": [{"year": each, "thin": thin} for each in years],
    }
    run = tg.grow(scene, years=year + YEARS_UNDER, seed=FIRST_SEED, threads=1)
    heights_m = last_trees(run).query("species == 'sapling'")["height_m"]
    light = run.stand["ground_light"].iloc[year]
    return {"alive": len(heights_m) / SEEDLINGS, "height_m": heights_m.mean(), "light": light}


def _by_species(rows: Any) -> pd.DataFrame:
    return pd.DataFrame(rows, RANKS.index)


def under_dense(above: str, *rows: dict[str, float]) -> Iterator[Check]:
    table = _by_species(rows)
    alive = table["alive"][RANKS < DEMANDING]
    title = f"{YEARS_UNDER} years under a closed stand, in {table['light'].mean():.0%} of the light"
    required = f"at most a tenth live of {', '.join(alive.index)}"
    holds = bool((alive <= 0.1).all())
    yield Check("demanding-die", title, required, listed(alive, ".0%"), "tested", holds)


def under_open(above: str, *rows: dict[str, float]) -> Iterator[Check]:
    table, in_open = _by_species(rows[: len(RANKS)]), _by_species(rows[len(RANKS) :])
    title = f"{YEARS_UNDER} years under open crowns, in {table['light'].mean():.0%} of the light"
    bearing = table[RANKS >= BEARING]
    required = f"most live of {' and '.join(bearing.index)}, and pass 3 m"
    result = f"{listed(bearing['alive'], '.0%')}; {listed(bearing['height_m'], '.1f')} m"
    holds = bool((bearing["alive"] > 0.5).all() and (bearing["height_m"] > 3).all())
    yield Check("bearing-live", title, required, result, "tested", holds)
    success = (table["alive"] * table["height_m"] / in_open["height_m"]).fillna(0)
    agreement = success.corr(RANKS, method="spearman")
    required = (
        f"survival times the share of their open height falls through {', '.join(RANKS.index)}"
    )
    required += ", with a rank correlation over 0.7"
    result = f"{listed(success, '.2f')}: {agreement:.2f}"
    yield Check("order", title, required, result, "tested", bool(agreement > 0.7))


def production_m3_ha(one: str, other: str) -> float:
    """Of two species that alternate at 2 m, as the mean of two plots."""
    cells = np.argwhere(np.ones((12, 12)))
    planting = [
        {"species": species, "at_m": (2 * cells[cells.sum(axis=1) % 2 == turn] + 1.0).tolist()}
        for turn, species in enumerate((one, other))
    ]
    scene = {"plot": _PLOT, "planting": planting, "years": MIXED_YEARS}
    runs = (tg.grow(scene, seed=FIRST_SEED + n, threads=1) for n in range(2))
    return float(np.mean([run.stand["total_volume_m3_ha"].iloc[-1] for run in runs]))


def mixtures(species: str, own_m3_ha: float, *others_m3_ha: float) -> Iterator[Check]:
    pairs = np.reshape(others_m3_ha, (-1, 2))
    for other, (pure_m3_ha, mixed_m3_ha) in zip(PARTNERS[species], pairs, strict=True):
        gain = 2 * mixed_m3_ha / (own_m3_ha + pure_m3_ha) - 1
        title = f"Production in {MIXED_YEARS} years, mixed with {other}"
        required = f"at least {1 + LEAST_MIXED:.0%} of the mean of the pure stands"
        holds = bool(gain >= LEAST_MIXED)
        yield Check(f"with-{other}", title, required, f"{1 + gain:.0%}", "tested", holds)


def _under(above: str | None, kept_m2_ha: float | None = None) -> tuple[Growth, ...]:
    return tuple(Growth.of(saplings, species, above, kept_m2_ha) for species in RANKS.index)


def _stands(species: str) -> tuple[Growth, ...]:
    pairs = [pair for other in PARTNERS[species] for pair in ((other, other), (species, other))]
    return tuple(Growth.of(production_m3_ha, *pair) for pair in [(species, species), *pairs])


EXPERIMENTS = (
    *(Experiment("under-dense", s, under_dense, _under(s)) for s in ("beech", "spruce")),
    Experiment("under-open", "pine", under_open, (*_under("pine"), *_under(None))),
    Experiment("under-thinned", "pine", under_open, (*_under("pine", 20), *_under(None))),
    *(Experiment("mixtures", s, mixtures, _stands(s)) for s in PARTNERS),
)
