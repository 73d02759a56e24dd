"""An estate's answer, its cautions, its management and the method, in an owner's words."""

from collections.abc import Sequence
from typing import Any

from treegrowth.core.phrases import counted, listed
from treegrowth.forestry.carbon import CO2_PER_CARBON
from treegrowth.forestry.units import Unit
from treegrowth.scene.loading import load_scene
from treegrowth.scene.parts.events import Event, Tending
from treegrowth.scene.parts.pools import CarbonPools
from treegrowth.scene.schema import validate
from treegrowth.studies.estate.measures import Measures
from treegrowth.studies.estate.tables import Estate
from treegrowth.studies.model_error import model_error_words

_MOST_NAMED = 8
_TAKING = {
    "below": "the thinnest trees",
    "above": "the thickest trees",
    "random": "trees at random",
}


def answer(estate: Estate, system: str) -> list[str]:
    measures, years = Measures(estate, system), estate.years
    first, last = estate.yearly.iloc[0], estate.yearly.iloc[-1]
    volume, co2 = (measures.whole[name].unit.roughly for name in ("volume_m3_ha", "co2_t_ha"))
    count = counted(int((estate.shares > 0).sum()), "stand").removeprefix("1 ")
    whose = f"The {count}, of {measures.units.area.amount(estate.area_ha)},"
    whose = whose if estate.area_ha else f"On average, the {count}"
    holds = "holds" if count == "stand" else "hold"
    cut_m3_ha = estate.yearly["cut_volume_m3_ha"].sum()
    cut = f", after {volume(cut_m3_ha)} have been cut" if cut_m3_ha else ", with nothing cut"
    now_m3_ha = first["volume_m3_ha"] + first["cut_volume_m3_ha"]
    living_now, living_then = (co2(CO2_PER_CARBON * row["carbon_t_ha"]) for row in (first, last))
    lines = [
        f"{whose} {holds} about {volume(now_m3_ha)} of stem wood now, and "
        f"{volume(last['volume_m3_ha'])} in {counted(years, 'year')}{cut}.",
        f"The living trees hold about {living_now} of CO₂ in year 0, and {living_then} in year "
        f"{years}. With the dead wood, litter and products of those years it is then "
        f"{co2(last['co2_t_ha'])}.",
    ]
    if market := estate.market:
        money = measures.whole["npv_ha"].unit.roughly
        lines.append(
            f"Felled now, the trees would bring about {money(first['npv_ha'])} after costs. "
            f"Managed as planned and felled in year {years}, their present value is "
            f"{money(last['npv_ha'])}, at {100 * market.discount_rate:.3g}% a year."
        )
        if market.to_dict()["logs"] == load_scene("timber").to_dict()["market"]["logs"]:
            lines.append("The prices are those of the shipped example, and are made up.")
    return [*lines, model_error_words(estate.species), *_gaps(estate)]


def _gaps(estate: Estate) -> list[str]:
    lines = []
    if not estate.area_ha:
        lines.append(
            "The cruise gives no stand's area, so all count alike and there are no totals."
        )
    elif unsized := list(estate.areas_ha.index[estate.areas_ha.isna()]):
        lines.append(f"The totals leave out {_named(unsized)}, for which the cruise gives no area.")
    if estate.failures:
        lines.append(f"All figures leave out {_named(list(estate.failures))}, which FAILED.")
    if collapsed := [name for name, own in estate.records.items() if "collapse_yr" in own["row"]]:
        lines.append(
            f"Most of the trees die in {_named(collapsed)}, so those figures are doubtful."
        )
    if found := cautions(estate):
        lines.append(
            f"There {'are' if found[1:] else 'is'} {counted(len(found), 'warning')} to read."
        )
    return lines


def cautions(estate: Estate) -> list[str]:
    """Those about the file, and then each of the stands' once, with the stands that it is about."""
    stands_of: dict[str, list[str]] = {}
    for name, record in estate.records.items():
        for text in record["cautions"]["text"]:
            stands_of.setdefault(text, []).append(name)
    lines = [
        f"{'every stand' if names[1:] and names == list(estate.records) else _named(names)}: {text}"
        for text, names in stands_of.items()
    ]
    nowhere = set.intersection(*(set(r["lacking"]["species"]) for r in estate.records.values()))
    lines += [
        f"the scene names the species '{name}', which no stand has; check its spelling"
        for name in sorted(nowhere)
    ]
    return [*estate.cautions, *lines]


def _named(names: Sequence[str]) -> str:
    more = [f"{len(names) - _MOST_NAMED:,} more"] * (len(names) > _MOST_NAMED)
    quoted = [f"'{name}'" for name in names[:_MOST_NAMED]]
    return f"{'stands' if names[1:] else 'stand'} {listed(quoted + more)}"


def management(estate: Estate, measures: Measures) -> list[str]:
    """The scene's events, plantings and costs."""
    events = validate(list[Event], estate.management.get("events") or [])
    lines = [_event(event, measures) for event in events] or ["No trees are cut."]
    later = [entry for entry in estate.management.get("planting") or () if entry.get("year")]
    lines += [f"In year {entry['year']}, seedlings are planted." for entry in later]
    if estate.management.get("regeneration"):
        lines.append("Young trees come up from seed wherever there is light for them.")
    if market := estate.market:
        money = measures.money._replace(decimals=2)
        by_area, by_tree = money.per(measures.units.area), money.per(Unit("tree"))
        costs = {
            "cutting": (market.harvest_cost_m3, money.per(measures.units.volume)),
            "each thinning": (market.thinning_cost_ha, by_area),
            "each year's upkeep": (market.yearly_cost_ha, by_area),
            "seedlings": (market.planting_cost.per_tree * bool(later), by_tree),
            "each planting": (market.planting_cost.per_ha * bool(later), by_area),
            "pruning": (market.pruning_cost_tree * any(event.prune for event in events), by_tree),
        }
        if paid := [
            f"{unit.amount(cost)} for {what}" for what, (cost, unit) in costs.items() if cost
        ]:
            lines.append(f"The costs are {listed(paid)}.")
        if price := market.carbon_price_t / CO2_PER_CARBON:
            earned = money.per(Unit("t")).amount(price)
            lines.append(f"CO₂ earns {earned} as the trees gain it, and is paid back as they go.")
    return lines


def _event(event: Event, measures: Measures) -> str:
    height = measures.units.height.amount
    when = f"In year {event.year}"
    if event.every_yr:
        when += f" and then every {counted(event.every_yr, 'year').removeprefix('1 ')}"
    if event.top_height_m:
        when = f"When a stand's top height reaches {height(event.top_height_m)}"
    if event.thin:
        return f"{when}, {_thinning(event.thin, measures)}."
    if event.prune:
        return f"{when}, {_stems(event.prune)} are pruned to {height(event.prune.height_m)}."
    if event.coppice:
        cut = f"are cut at {height(event.coppice.height_m)}, and left to sprout if they can"
        return f"{when}, {_stems(event.coppice)} {cut}."
    if event.guy:
        done = f"guyed at {height(event.guy.height_m)}" if event.guy.height_m else "freed of stays"
        return f"{when}, {_stems(event.guy)} are {done}."
    if event.tilt:
        way = f"{event.tilt.deg:g} degrees, toward the bearing {event.tilt.to_deg:g}"
        return f"{when}, {_stems(event.tilt)} are tilted by {way}."
    if event.set:
        values = (
            f"{key} {'changes' if isinstance(value, dict | list) else f'becomes {value}'}"
            for key, value in event.set.items()
        )
        return f"After year {event.year}, {listed(values)}."
    if event.storm:
        return f"{when}, a storm blows at {event.storm.speed_m_s:g} m/s."
    keys = sorted(event.to_dict().keys() - {"year", "top_height_m", "every_yr"})
    return f"{when}, the scene has an event with {listed(map(repr, keys))}."


def _stems(tending: Tending) -> str:
    return f"the stems numbered {listed(map(str, tending.trees))}" if tending.trees else "the stems"


def _thinning(thin: Any, measures: Measures) -> str:
    whose = f" of {thin.species}" if thin.species else ""
    if thin.every_nth_row:
        return f"one row{whose} in {thin.every_nth_row} is cut"
    taking = f"taking {_TAKING[thin.from_]}{whose}"
    if thin.fraction is not None:
        return f"{thin.fraction:.0%} of the trees{whose} are cut, taking {_TAKING[thin.from_]}"
    if thin.to_stems_ha is not None:
        left = measures.each["stems_ha"].unit.amount(thin.to_stems_ha).replace(" per", " trees per")
    else:
        basal_area = measures.each["basal_area_m2_ha"].unit.amount(thin.to_basal_area_m2_ha)
        left = f"a basal area of {basal_area}"
    return f"each stand that has more is thinned to {left}, {taking}"


def method(estate: Estate, measures: Measures) -> list[str]:
    pools = validate(CarbonPools, estate.management.get("carbon_pools") or {})
    dbh = measures.units.dbh.amount
    paragraphs = [
        "Each stand is grown once, tree by tree, on a small plot that has the cruise's trees, "
        "basal area and sizes. Year 0 is that of the cruise, and a year's figures are those after "
        "any cut in it. The model's stated error is that of whole stands of one species and a "
        "known site index. Stands of over 120 years may grow far less than is shown. The cruise's "
        "own sampling error comes on top of that. Fire, pests and storms that the plan does not "
        "name are not foreseen. Rounded figures may not add up.",
        "Volume is that of whole stems from the ground to the tip, with no deduction for bark or "
        "defects. Dbh is the diameter at breast height, and its mean is that of the tree of mean "
        "basal area. Top height is that of the thickest trees. The density index is Reineke's: "
        f"the number of trees of {dbh(0.254)} that would crowd the ground as much.",
        "CO₂ is in metric tonnes, and soil is not counted. Dead wood, litter and products start "
        "from nothing in year 0, since a cruise does not measure them. What lay there before goes "
        "on decaying, so their rise overstates the net gain. Of the timber in cut stems, "
        f"{pools.sawn_share:.0%} is taken to become sawn wood, and the rest of the stems paper. "
        f"The half-lives are {pools.dead_wood_half_life_yr:g} years for dead wood, "
        f"{pools.litter_half_life_yr:g} for litter, {pools.sawn_wood_half_life_yr:g} for sawn wood "
        f"and {pools.paper_half_life_yr:g} for paper.",
    ]
    if estate.market:
        paragraphs.append(
            "Present value is all income less all costs up to a year, with the stands felled in "
            "that year, discounted to year 0. It leaves out the land, taxes and the next crop. "
            "Prices do not change, and trees that die earn nothing."
        )
    return paragraphs
