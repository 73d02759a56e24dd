"""A run's maps: fields over the plot, which some models keep beside their trees."""

from treegrowth.core.compiling import Array
from treegrowth.core.errors import InputError, suggest
from treegrowth.core.geometry import Geometry
from treegrowth.results.results import Results
from treegrowth.scene.registry import unit_of


def kept_geometry(results: Results, year: int | None = None) -> Geometry:
    """A year as the model kept it, with its maps, and with crowns that are not fleshed out."""
    kept = results._stored.geometries.get(results.year if year is None else year)
    return kept or results.geometry(year)  # which says what years there are


def map_names(results: Results) -> list[str]:
    """In the model's order, which puts the most telling first."""
    return list(kept_geometry(results).maps)


def map_cells(results: Results, name: str | None, year: int | None) -> Array:
    """The cells of one map, or an error that names those that there are."""
    maps = kept_geometry(results, year).maps
    if not maps:
        raise InputError(f"a run of the model '{results.scene.model}' has no maps", key=("map",))
    if name is None:
        raise InputError(f"is missing; choose from {', '.join(maps)}", key=("map",))
    if name not in maps:
        raise InputError(f"{name!r} is not known; {suggest(name, maps)}", key=("map",))
    return maps[name]


def quantity_unit(name: str) -> str:
    """The unit of a column or map. One species' part, as `seed_rain.oak`, has that of the whole."""
    return unit_of(name.partition(".")[0])
