"""What a weather file may hold: each variable's headings, units and possible values."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from treegrowth.core.errors import InputError
from treegrowth.io.read.headings import folded, plain
from treegrowth.io.read.quantities import CODES, Floats
from treegrowth.io.read.sheets import warn_of_lines


class Unit(NamedTuple):
    """What brings a value to the package's unit."""

    factor: float = 1.0
    offset: float = 0.0  # added first
    per: str = ""  # "day" or "row", if the value is for that time and the variable is not


class Variable(NamedTuple):
    words: str  # the headings that stand for it, in letters and digits alone
    units: dict[str, Unit]  # the same. With "", a heading may leave its unit out
    possible: tuple[float, float]
    unit: str


def _spelled(*units: tuple[str, Unit]) -> dict[str, Unit]:
    return {word.strip("-"): unit for words, unit in units for word in words.split()}


_DEGREES = _spelled(
    ("- c degc oc celsius degreesc", Unit()),
    ("f degf of fahrenheit degreesf", Unit(5 / 9, -32)),
    ("k degk kelvin", Unit(1, -273.15)),
)
_DEPTHS = _spelled(
    ("- mm mmmonth mmmonth1 mmpermonth", Unit()),
    ("cm", Unit(10)),
    ("in inch inches", Unit(25.4)),
    ("mmday mmd mmday1 mmd1 mmperday", Unit(per="day")),
)
_ENERGIES = _spelled(
    ("- mj mjm2 mjm2day mjm2d mjm2day1 mjm2d1", Unit()),
    ("mjm2month", Unit(per="row")),
    ("kwhm2day kwhm2d kwhrm2day", Unit(3.6)),
    ("kjm2day kjm2d", Unit(1e-3)),
    ("jcm2 jcm2day", Unit(0.01)),
    ("wm2", Unit(0.0864)),
)
_PRESSURES = _spelled(("kpa", Unit()), ("hpa mbar mb", Unit(0.1)), ("pa", Unit(1e-3)))


def _air(words: str) -> Variable:
    return Variable(words, _DEGREES, (-70, 58), "C")


# Among the words are those of 3-PG, Daymet, NASA POWER and the DWD.
VARIABLES = {
    "tmin_c": _air(
        "tmin tmpmin tempmin mintemp mint tn tasmin mintemperature minimumtemperature"
        " temperaturemin temperature2mmin t2mmin motn tnk"
    ),
    "tmax_c": _air(
        "tmax tmpmax tempmax maxtemp maxt tx tasmax maxtemperature maximumtemperature"
        " temperaturemax temperature2mmax t2mmax motx txk"
    ),
    "tmean_c": _air(
        "tmean tmpave tavg tave tav tempmean meantemp temp temperature tas meantemperature"
        " temperaturemean temperature2mmean t2m mott tmk"
    ),
    "range_c": Variable("t2mrange", _spelled(("- c", Unit())), (0, 45), "C"),
    "dew_point_c": _air("tdew dewpoint t2mdew"),
    "precip_mm": Variable(
        "precip prcp prec ppt precipitation precipitationsum rain rainfall niederschlag"
        " prectot prectotcorr prectotcorrsum morr rsk",
        _DEPTHS,
        (0, 9_500),
        "mm",
    ),
    "radiation_mj_m2_day": Variable(
        "radiation srad rad solarrad solarradiation globalradiation shortwaveradiationsum"
        " allskysfcswdwn",
        _ENERGIES,
        (0, 48),
        "MJ/m2 a day",
    ),
    "sunshine_h_day": Variable(
        "sunshine sunhours sunshinehours mosds sdk",
        _spelled(("- h hr hours", Unit(per="row")), ("hday hd", Unit())),
        (0, 24),
        "hours a day",
    ),
    "daylight_s": Variable("dayl", _spelled(("- s", Unit())), (0, 86_400), "s"),
    "vpd_kpa": Variable("vpd", _PRESSURES, (0, 10), "kPa"),
    "vapour_kpa": Variable("vp vpm vaporpressure vapourpressure", _PRESSURES, (0, 6), "kPa"),
    "humidity_pct": Variable(
        "rh rh2m humidity relativehumidity upm",
        _spelled(("- pct percent", Unit())),
        (1.5, 105),
        "%",
    ),
    "co2_ppm": Variable("co2", _spelled(("- ppm ppmv", Unit())), (150, 3_000), "ppm"),
}
_NAME_OF_WORD = {word: name for name, each in VARIABLES.items() for word in each.words.split()}
_IMPLIED_UNITS = {"prectot": "mmday", "prectotcorr": "mmday", "vpm": "hpa"}
_OTHER_UNIT = re.compile(r"\s*[(\[]")


class Column(NamedTuple):
    """A heading that names a variable."""

    written: str
    name: str
    unit: str  # as it is spelled, which may be no known unit


def column_of(written: str) -> Column | None:
    """What a heading such as `Tmax (deg F)` names, if that is weather."""
    words = plain(written[:200]).split("_")
    for count in range(len(words), 0, -1):
        word, unit = folded("".join(words[:count])), folded("".join(words[count:]))
        if name := _NAME_OF_WORD.get(word):
            is_bracketed = folded(_OTHER_UNIT.split(written)[0]) == word
            if unit in VARIABLES[name].units or is_bracketed:
                return Column(written, name, unit or _IMPLIED_UNITS.get(word, ""))
    return None


def converted(
    column: Column, written: Floats, days: Floats, lines: list[int], path: Path
) -> Floats:
    """In the package's unit, with NaN for a code. `days` are those that each row stands for."""
    variable = VARIABLES[column.name]
    if (unit := variable.units.get(column.unit)) is None:
        problem = "has no unit that is known" if column.unit else "has no unit"
        remedy = f"give it in {variable.unit}, and head it {column.name}"
        raise InputError(f"the column '{column.written}' {problem}; {remedy}", path)
    values = (written + unit.offset) * unit.factor * {"day": days, "row": 1 / days}.get(unit.per, 1)
    least, most = variable.possible
    is_wrong = (values < least) | (values > most)
    # 999 mm of rain is far less likely than the code, but 999 Pa of vapour is not.
    is_coded = np.isin(written, CODES) & (is_wrong | (column.name == "precip_mm") & (written > 998))
    if is_coded.any():
        codes = " or ".join(f"{code:.10g}" for code in np.unique(written[is_coded]))
        problem = f": {column.written}: {codes} was taken for a code for a missing value"
        warn_of_lines(path, [lines[row] for row in np.flatnonzero(is_coded)], problem)
    if (is_wrong := is_wrong & ~is_coded).any():
        row = int(is_wrong.argmax())
        problem = f"must be from {least:g} to {most:,g} {variable.unit}, but is {values[row]:g}"
        remedy = "if it is in another unit, name that in its heading, as in 'tmax (F)'"
        remedy += " or 'radiation (W/m2)', and if it was not measured, leave the cell empty"
        raise InputError(f"{problem}; {remedy}", path, lines[row], (column.written,))
    return np.where(is_coded, np.nan, values)
