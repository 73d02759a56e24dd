"""What can be set on the page, and the keys of a scene that each setting stands for."""

import functools
import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

import treegrowth as tg
from treegrowth.scene.climate.examples import EXAMPLES, MADE_UP
from treegrowth.scene.climate.sections import Soil, Weather
from treegrowth.scene.loading import DEFAULT_SCENE
from treegrowth.scene.registry import DEFAULT_MODEL
from treegrowth.scene.species_files import shipped_species

Data = Mapping[str, Any]  # a loaded scene, as `to_dict` gives it
Values = Mapping[str, Any]  # by label

TREES, SITE, THINNING = "Trees", "Site, light and wind", "Thinning"
WEATHER = "Weather and soil"

_MOST_THINNINGS = 3
_OWN_WEATHER = "own"
_WEATHER_KEYS = {
    "Latitude (°)": "latitude_deg",
    "Warming (°C)": "warming_c",
    "Rain factor": "rain_factor",
    "CO₂ (ppm)": "co2_ppm",
}
_COMPASS = (
    "North",
    "North-east",
    "East",
    "South-east",
    "South",
    "South-west",
    "West",
    "North-west",
)


class Span(NamedTuple):
    """The numbers of a slider. Whole ones give a whole value."""

    least: float
    most: float
    step: float


@dataclass(frozen=True)
class Setting:
    """A slider, a list of choices by their words or, with no `allowed`, a box to tick."""

    group: str
    label: str
    hint: str
    allowed: Span | Callable[[], Mapping[str, Any]] | None
    value_in: Callable[[Data], Any]  # raises LookupError in a scene for which it means nothing
    keys: Callable[[Values, Data], dict[str, Any]]  # which are set once it is changed
    is_needed: Callable[[Values], bool] = lambda values: True  # given the settings above it


def at_key(group: str, label: str, hint: str, allowed: Any, key: str) -> Setting:
    """A setting that is just one dotted key."""
    return Setting(group, label, hint, allowed, _at(key), lambda values, _: {key: values[label]})


def _at(key: str) -> Callable[[Data], Any]:
    parts = [int(part) if part.isdecimal() else part for part in key.split(".")]
    return lambda scene: functools.reduce(lambda inner, part: inner[part], parts, scene)  # type: ignore[index]


def _where(
    holds: Callable[[Data], object], value_in: Callable[[Data], Any]
) -> Callable[[Data], Any]:
    def value_if_it_holds(scene: Data) -> Any:
        if not holds(scene):
            raise LookupError
        return value_in(scene)

    return value_if_it_holds


def _is_branched(scene: Data) -> bool:
    return bool(scene["model"] == DEFAULT_MODEL)


def _is_one_planting(scene: Data) -> bool:
    return _is_branched(scene) and len(scene["planting"]) == 1


def _is_stand(scene: Data) -> bool:
    is_lone = _is_one_planting(scene) and len(scene["planting"][0].get("at_m", ())) == 1
    return _is_branched(scene) and not is_lone


def _is_square_grid(scene: Data) -> bool:
    grid, plot = scene["planting"][0].get("grid", {}), scene["plot"]
    is_square = grid.get("pattern") == "square" and isinstance(grid["spacing_m"], float)
    return _is_one_planting(scene) and is_square and plot["width_m"] == plot["depth_m"]


def _is_other_stand(scene: Data) -> bool:
    return _is_stand(scene) and not _is_square_grid(scene)


@functools.cache
def _species() -> dict[str, str]:
    """Those that can grow under an ordinary sky."""
    choices = {}
    for name in shipped_species(DEFAULT_MODEL):
        with suppress(tg.InputError):
            tg.load_scene(DEFAULT_SCENE, {"planting.0.species": name})
            choices[name.replace("-", " ").capitalize()] = name
    return choices


def _skies() -> dict[str, Any]:
    usual = tg.load_scene(DEFAULT_SCENE).to_dict()["light"]["sky"]
    suns = {
        f"Sun at {abs(deg)}° {'S' if deg < 0 else 'N'}": {"latitude_deg": deg}
        for deg in (65, 50, 35, 10, -35)
    }
    sides = {f"Only from the {side}": {side: 1} for side in ("north", "east", "south", "west")}
    return {"Mostly from above": usual, "Overcast": "overcast", **suns, **sides}


def _wind_sources() -> dict[str, Any]:
    return {"Every side": None} | {words: 45 * turn for turn, words in enumerate(_COMPASS)}


def _grid_keys(values: Values, _: Data) -> dict[str, Any]:
    """The plot is made a whole number of rows wide, or the stand would not have its spacing."""
    spacing_m = values["Spacing (m)"]
    side_m = round(spacing_m * max(math.floor(values["Plot side (m)"] / spacing_m + 0.5), 1), 6)
    return {"planting.0.grid.spacing_m": spacing_m, "plot.width_m": side_m, "plot.depth_m": side_m}


def _site_index(scene: Data) -> Data:
    return scene.get("site", {}).get("index", {})  # type: ignore[no-any-return]


def _site_keys(values: Values, _: Data) -> dict[str, Any]:
    if not values["Set site index"]:
        return {"site.index": None}
    return {
        "site.index": {"top_height_m": values["Top height (m)"], "age_yr": values["At age (yr)"]}
    }


def _site_part(label: str, hint: str, span: Span, key: str, otherwise: float) -> Setting:
    value_in = _where(_is_branched, lambda scene: _site_index(scene).get(key, otherwise))
    return Setting(SITE, label, hint, span, value_in, _site_keys, lambda v: v["Set site index"])


def _climates() -> dict[str, Any]:
    return {"None": None} | {name.replace("-", " ").capitalize(): name for name in EXAMPLES}


def _climate_in(scene: Data) -> str | None:
    """An example's name. A file has none that could be taken for one."""
    if "weather" not in scene:
        return None
    source = scene["weather"]["months"]["source"]
    return source.removeprefix(f"{MADE_UP} ") if source.startswith(MADE_UP) else _OWN_WEATHER


def _weather_keys(values: Values, scene: Data) -> dict[str, Any]:
    """Another climate takes the place of all that belongs to the scene's own."""
    if (climate := values["Climate"]) is None:
        return {"weather": None}
    own = {key: values[label] for label, key in _WEATHER_KEYS.items() if label in values}
    if climate == _climate_in(scene):
        return {f"weather.{key}": value for key, value in own.items()}
    changed = {
        key: value for key, value in own.items() if value != Weather.model_fields[key].default
    }
    return {"weather": {"file": climate, **changed}}


def _of_weather(label: str, hint: str, span: Span) -> Setting:
    key = _WEATHER_KEYS[label]
    usual = Weather.model_fields[key].default
    value_in = _where(_is_branched, lambda scene: scene.get("weather", {}).get(key, usual))
    return Setting(WEATHER, label, hint, span, value_in, _weather_keys, _has_weather)


def _has_weather(values: Values) -> bool:
    return values.get("Climate") is not None


def _weather() -> list[Setting]:
    usual_mm = Soil().water_mm
    return [
        Setting(
            WEATHER,
            "Climate",
            "These are made up, with a drought every tenth year. For a real one, open its file.",
            _climates,
            _where(_is_branched, _climate_in),
            _weather_keys,
        ),
        Setting(
            WEATHER,
            "Latitude (°)",
            "Of the weather's place. The south is negative.",
            Span(-70.0, 75.0, 0.1),
            _at("weather.latitude_deg"),
            _weather_keys,
            lambda values: values.get("Climate") == _OWN_WEATHER,
        ),
        _of_weather("Warming (°C)", "Added to every month.", Span(-3.0, 6.0, 0.5)),
        _of_weather("Rain factor", "At 0.8, each month has a fifth less.", Span(0.3, 1.5, 0.05)),
        _of_weather("CO₂ (ppm)", "It was about 420 in 2023.", Span(280.0, 900.0, 10.0)),
        Setting(
            WEATHER,
            "Soil water (mm)",
            "What roots can take from a full soil: 60 in shallow sand, and 250 in deep loam.",
            Span(30.0, 400.0, 10.0),
            _where(_is_branched, lambda scene: scene.get("soil", {}).get("water_mm", usual_mm)),
            lambda values, _: {"soil.water_mm": values["Soil water (mm)"]},
            _has_weather,
        ),
    ]


def _wind_keys(values: Values, scene: Data) -> dict[str, Any]:
    follows = {"wind.mean_m_s": None} if "mean_m_s" in scene["wind"] else {}
    return {"wind.speed_m_s": values["Strong wind (m/s)"], **follows}


def _thinning_labels(number: int) -> tuple[str, str]:
    ordinal = ("First", "Second", "Third")[number]
    return f"{ordinal} in year", f"{ordinal} cuts (%)"


def _thinning_keys(values: Values, scene: Data) -> dict[str, Any]:
    """They join the scene's own events."""
    events = list(scene["events"])
    for when, share in map(_thinning_labels, range(values["Thinnings"])):
        if values[when] > values["Years"]:
            problem = f"is {values[when]}, after the last of {values['Years']} years; lower it"
            raise tg.InputError(problem, key=(when,))
        thin = {"fraction": values[share] / 100, "from": values["Trees to cut"]}
        events.append({"year": values[when], "thin": thin})
    return {"events": events}


def _thinning(label: str, hint: str, allowed: Any, first: object, after: int) -> Setting:
    """A setting that is needed once there are more than `after` thinnings."""
    return Setting(
        THINNING,
        label,
        hint,
        allowed,
        _where(_is_stand, lambda _: first),
        _thinning_keys,
        lambda values: values.get("Thinnings", 0) > after,
    )


def _thinnings() -> list[Setting]:
    counts = {str(count or "None"): count for count in range(_MOST_THINNINGS + 1)}
    orders = {"The thinnest": "below", "The thickest": "above", "At random": "random"}
    settings = [
        _thinning("Thinnings", "Besides any that an opened scene has.", lambda: counts, 0, -1),
        _thinning("Trees to cut", "From below, from above, or any.", lambda: orders, "below", 0),
    ]
    for number in range(_MOST_THINNINGS):
        when, share = _thinning_labels(number)
        settings += [
            _thinning(
                when, "It is done as that year ends.", Span(1, 150, 1), 20 + 10 * number, number
            ),
            _thinning(share, "The share of the living trees.", Span(0, 100, 1), 30, number),
        ]
    return settings


def _side(label: str, key: str) -> Setting:
    span, value_in = Span(1.0, 120.0, 0.1), _where(_is_other_stand, _at(key))
    hint = "The ground that the trees share."
    return Setting(TREES, label, hint, span, value_in, lambda values, _: {key: values[label]})


SETTINGS = (
    Setting(
        TREES,
        "Species",
        "Each grows as on the site that it was fitted to, unless you set a site index.",
        _species,
        _where(_is_one_planting, _at("planting.0.species")),
        lambda values, _: {"planting.0.species": values["Species"]},
    ),
    at_key(TREES, "Years", "How long the trees grow.", Span(1, 150, 1), "years"),
    at_key(TREES, "Days", "How long the plants grow.", Span(1, 150, 1), "days"),
    Setting(
        TREES,
        "Spacing (m)",
        "Between the planted trees. At 2 m there are 2,500 on a hectare.",
        Span(0.5, 10.0, 0.1),
        _where(_is_square_grid, _at("planting.0.grid.spacing_m")),
        _grid_keys,
    ),
    Setting(
        TREES,
        "Plot side (m)",
        "The plot is a square of an endless forest, rounded to whole rows. 100 m is a hectare.",
        Span(5.0, 120.0, 1.0),
        _where(_is_square_grid, _at("plot.width_m")),
        _grid_keys,
    ),
    _side("Plot width (m)", "plot.width_m"),
    _side("Plot depth (m)", "plot.depth_m"),
    at_key(
        TREES,
        "Random seed",
        "Another number grows another tree of the same kind.",
        Span(0, 99, 1),
        "seed",
    ),
    Setting(
        SITE,
        "Set site index",
        "How good the ground is, as the top height that a stand reaches by some age.",
        None,
        _where(_is_branched, lambda scene: bool(_site_index(scene))),
        _site_keys,
    ),
    _site_part(
        "Top height (m)", "That of the thickest trees.", Span(5.0, 50.0, 0.5), "top_height_m", 20
    ),
    _site_part("At age (yr)", "When they have that height.", Span(5, 100, 1), "age_yr", 50),
    at_key(
        SITE,
        "Light (MJ/m²)",
        "A year's sunshine on level ground: some 3,500 in Britain, and 6,000 in Spain. "
        "A climate brings its own.",
        Span(0.0, 9000.0, 100.0),
        "light.annual_mj_m2",
    ),
    at_key(SITE, "Sky", "Where the light comes from.", _skies, "light.sky"),
    Setting(
        SITE,
        "Strong wind (m/s)",
        "The year's strong winds. The everyday wind follows them.",
        Span(0.0, 60.0, 1.0),
        _at("wind.speed_m_s"),
        _wind_keys,
    ),
    Setting(
        SITE,
        "Wind from",
        "Trees lean only in a wind from one side.",
        _wind_sources,
        lambda scene: scene["wind"].get("from_deg"),
        lambda values, _: {"wind.from_deg": values["Wind from"]},
    ),
    *_weather(),
    *_thinnings(),
)
