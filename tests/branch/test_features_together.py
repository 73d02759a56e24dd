"""Small scenes that are drawn from all features at once.

Each gives a run whose ledger closes and that resumes bit for bit, or else a clear refusal. A new
feature joins one of the tables here. Set TREEGROWTH_SCENES to draw more of them.
"""

import os
import random
import tempfile
from unittest.mock import patch

import numpy as np
import pandas as pd
import pytest

import treegrowth as tg
from tests.branch.test_repeatability import assert_same_run
from tests.scans import samples
from treegrowth.core import user_rules
from treegrowth.models.branch import site_index
from treegrowth.models.branch.population import planting_stock
from treegrowth.models.branch.rules import former_keys

SCENE_COUNT, YEARS = int(os.environ.get("TREEGROWTH_SCENES", 40)), 6
SPECIES = ("oak", "spruce", "birch", "eucalyptus")
# Each stands in a strip of the plot of its own, so that no two share a point.
PLANTINGS = {
    "points": {"at_m": [[0, 0], [5.9, 0.3]]},
    "grid": {"grid": {"spacing_m": 2.1}},
    "random": {"random": {"count": 5}},
    "later": {"grid": {"spacing_m": 2.9, "pattern": "hexagonal"}, "year": 3},
    "stock": {"at_m": [[2.2, 2.2], [4.7, 0.6]], "stock_height_m": 1.8, "survival": 0.7, "year": 1},
    "file": {"file": "stems.csv"},
    "inventory": {"inventory": "inventory.csv"},
    "sizes": {"at_m": [[1, 4], [4, 4.2]], "dbh_m": [0.1, 0.08], "height_m": [6, 5], "age_yr": 22},
    "scan": {"scan": "scan.csv", "at_m": [[4.5, 4.8]]},
}
EVENTS = [
    {"thin": {"fraction": 0.4, "from": "random"}},
    {"thin": {"to_stems_ha": 1000}},
    {"thin": {"to_basal_area_m2_ha": 1, "from": "above"}},
    {"thin": {"every_nth_row": 2}},
    {"thin": {"fraction": 1, "species": "oak"}},
    {"prune": {"height_m": 2}},
    {"guy": {"height_m": 1}},
    {"storm": {"speed_m_s": 35, "from_deg": 250}},
    {"storm": {"speed_m_s": 90}},
    {"fell": [0]},
    {"prune": {"height_m": 1, "trees": [0]}},
    {"tilt": {"deg": 40, "to_deg": 200}},
    {"tilt": {"deg": 90, "to_deg": 0, "trees": [0]}},
    {"coppice": {"height_m": 0.2}},
    {"coppice": {"height_m": 0.9}, "every_yr": 2},
    {"coppice": {"height_m": 2, "trees": [0]}},
    {"trim": {"sphere": {"centre_m": [1, 3, 2], "radius_m": 2.5}}, "every_yr": 1},
    {"trim": {"box": {"min_m": [-1, 0, 0], "max_m": [4, 5, 1.7]}}},
    {"cut": {"tree": 0, "segment_id": 1}},
    {"set": {"wind.from_deg": 90, "light.sky": "overcast"}},
    {"set": {"weather.rain_factor": 0.2}},
    {"set": {"obstacles": [{"box": {"min_m": [0, 0, 0.5], "max_m": [3, 5, 1]}}]}},
]
DATES = [{"year": 0}, {"year": 2}, {"year": 3}, {"year": 5}, {"top_height_m": 1.5}]
RAMP = {"vertices_m": [[5, 1, 0], [6, 1, 0], [6, 2, 2]], "faces": [[0, 1, 2]]}
GRADES = [{"grade": "pole", "length_m": 2, "price_m3": 30, "greatest_knot_m": 0.03}]
FEATURES = {
    "site.index": {"top_height_m": 6, "age_yr": 12, "species": "oak"},
    "site.moisture": {"gradient": {"toward_deg": 30, "start": 0.2, "end": 0.7}},
    "market": {"planting_cost": {"per_tree": 1}, "logs": GRADES},
    "obstacles": [{"box": {"min_m": [2, 2.6, 0], "max_m": [4, 2.8, 3]}}, {"mesh": RAMP}],
    "plot.wrap": False,
    "plot.height_m": 8,
    "wind": {"mean_m_s": 8, "from_deg": 270},
    "light.sky": {"latitude_deg": 52},
    "sensed_sky": "overcast",
    "weather": {"file": "mediterranean", "warming_c": 1},
    "soil": {"water_mm": 60, "fertility": 1.3},
    "segment_scale": 1.5,
    "regeneration": True,
}


def buds(tree):
    years = tree.memory("years", 0)
    years += 1
    return tree.asked_chance * (years < 3)


# All at once, since each set of stages is compiled apart.
RULES = {
    "income": lambda tree: 0.5 * tree.fitness * tree.leaf_area_m2 * tree.light,
    "shedding": lambda tree: (tree.subtree_sum(tree.income_kg) <= 0) & ~tree.on_stem,
    "thickening": lambda tree: np.hypot(
        tree.diameter_m, np.sqrt(5e-5 * tree.subtree_sum(tree.leaf_area_m2))
    ),
    "extension": lambda tree: 0.5 * tree.vigour * tree.light,
    "direction": lambda tree: tree.rng.normal(0, 0.05, (len(tree), 3)),
    "buds": buds,
}


def under_own_rules(**others):
    """The keys of a species under `RULES`, or these others, which need no more compiling."""
    for stage, rule in (RULES | others).items():
        tg.rule(stage, "other")(rule)
    return {stage: {"rule": "other"} for stage in RULES}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder, tree = tmp_path_factory.mktemp("features"), samples.fractal(length=0.6, levels=4)
    (folder / "stems.csv").write_text("x_m,y_m\n0.7,1.3\n3.3,1.4\n")
    rows = "x_m,y_m,dbh_cm,height_m,crown_base_m\n0.6,3.3,7,6.5,2\n3.1,3.5,5,,\n5.5,3.4,3,4,1\n"
    (folder / "inventory.csv").write_text(rows)
    ends = samples.xyz("start_{}_m", tree.start_m) | samples.xyz("end_{}_m", tree.end_m)
    links = {"segment": range(len(tree)), "parent": tree.parent, "diameter_m": tree.diameter_m / 2}
    (folder / "scan.csv").write_text(samples.table(links | ends))
    for stage, rule in RULES.items():
        tg.rule(stage, "own")(rule)
    with patch.object(site_index, "_PLOT_M", 7.5):  # users' rules take long on its 144 trees
        yield folder
    user_rules.REGISTERED.clear()


def scene_in(folder, plantings, own_rules, events=(), features=(), seed=0):
    """`plantings` gives the species of each way to plant."""
    entries = [{"species": name} | PLANTINGS[way] for way, name in plantings.items()]
    for entry in entries:
        entry |= {k: str(folder / v) for k, v in entry.items() if str(v).endswith(".csv")}
    own = {stage: {"rule": "own"} for stage in RULES}
    species = {name: {"extend": name} | (own if name in own_rules else {}) for name in SPECIES}
    if "site.moisture" in features:
        species["oak"]["tolerances"] = {"moisture": [0, 0.5, 1]}
    for own in species.values() if "regeneration" in features else ():
        own["seeds"] = {"grown_share": 0.01, "income_share": 0.5}
    scene = {"years": YEARS, "seed": seed, "plot": {"width_m": 6, "depth_m": 5}}
    scene |= {"planting": entries, "events": list(events)}
    scene["species"] = {name: species[name] for name in plantings.values()}
    return tg.load_scene(scene, {key: FEATURES[key] for key in features})


def assert_ledger_closes(run):
    stand = run.stand.set_index("year")
    spent_kg = stand.filter(regex="^to_.*_kg$").sum(axis=1)
    np.testing.assert_allclose(spent_kg, stand["income_kg"], rtol=1e-9, atol=1e-9)
    wood_kg = run.trees.groupby("year")["stem_mass_kg"].sum().reindex(stand.index, fill_value=0)
    gained_kg = stand.eval("to_thickening_kg + to_shoots_kg - shed_kg - cut_kg")
    # No year pays for the wood with which a tree is set.
    trees, stock = run._stored.state["trees"], planting_stock(run.scene)["segments"]
    new = [
        (t["planted_year"], list(run.scene.species)[t["species"]], n)
        for t, n in zip(trees, stock, strict=False)
    ]
    seeded = pd.concat([run.trees, run.removals]).query(f"tree >= {len(stock)}")
    new += [
        (year, name, 1)
        for year, name in seeded.groupby("tree")[["year", "species"]].min().to_numpy()
    ]
    for year, name, segments in new:
        if stand.index[0] < year <= run.year:
            species = run.scene.species[name].coarsened(run.scene.segment_scale)
            diameters_m = species.segment.diameter_m * np.arange(1, segments + 1)
            wood_m3 = np.pi / 4 * species.segment.length_m * (diameters_m**2).sum()
            gained_kg[year] += wood_m3 * species.wood.density_kg_m3
    np.testing.assert_allclose(wood_kg.diff()[1:], gained_kg[1:], atol=1e-6 * (1 + wood_kg.max()))


def assert_water_is_conserved(run):
    months, full_mm = run.months, run.scene.soil.water_mm if run.scene.soil else 150
    gained_mm = months.eval("precip_mm - evapotranspiration_mm - drainage_mm").cumsum()
    np.testing.assert_allclose(
        months.eval("soil_water_mm + snow_mm"), full_mm + gained_mm, atol=1e-8
    )
    assert months.drop(columns="air_c").ge(-1e-12).all(axis=None)
    gross_t_ha = run.stand.set_index("year")["gpp_t_ha"].loc[1:]
    np.testing.assert_allclose(months.groupby("year")["gpp_g_m2"].sum() / 100, gross_t_ha)


def assert_sound(scene, stop):
    whole = tg.grow(scene)
    assert_ledger_closes(whole)
    assert np.isfinite(whole.segments).all(axis=None)
    assert not whole.segments.duplicated(["tree", "segment_id"]).any()
    assert len(whole.stability()) == whole.segments["tree"].nunique()
    if scene.weather:
        assert_water_is_conserved(whole)
    if scene.market:
        assert np.isfinite(whole.stand["npv_ha"]).all()
        assert whole.logs()["volume_m3"].sum() <= 1.1 * whole.trees["stem_volume_m3"].sum()
    with tempfile.TemporaryDirectory() as out:
        tg.grow(scene, years=stop, out=out, picture=False)
        assert_same_run(tg.resume(out, years=YEARS, picture=False), whole)
    return whole


def drawn(number):
    """The arguments of `scene_in`. The first planting is of oak, which some features name."""
    draw = random.Random(number)
    ways = draw.sample(list(PLANTINGS), draw.randint(1, 4))
    plantings = {way: draw.choice(SPECIES) for way in ways} | {ways[0]: "oak"}
    own_rules = draw.sample(SPECIES, draw.choice([0, 0, 1, 4]))
    events = [
        draw.choice(DATES[:3] if "every_yr" in event else DATES) | event
        for event in draw.sample(EVENTS, draw.randint(0, 4))
    ]
    features = [key for key in FEATURES if draw.random() < 0.35]
    if own_rules:  # a user's rule of income cannot have these
        features = [key for key in features if key not in ("weather", "regeneration")]
    if "weather" not in features:
        events = [event for event in events if "weather" not in str(event)]
    return plantings, own_rules, events, features, number


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_any_features_together(folder, monkeypatch):
    # Only a user's program may read a key that today's species have from the frozen ones.
    monkeypatch.setattr(former_keys, "frozen_kin", lambda _: pytest.fail("a released key was read"))
    grown, refusals = [], []
    for number in range(SCENE_COUNT):
        plantings, own_rules, events, features, _ = choices = drawn(number)
        try:
            assert_sound(scene_in(folder, *choices), stop=(0, 2, 3)[number % 3])
        except tg.InputError as error:
            refusals.append(error)
        except BaseException as error:
            error.add_note(f"in scene {number}: {choices}")
            raise
        else:
            grown += [*plantings, *features, *own_rules, *(key for each in events for key in each)]
    assert len(refusals) < SCENE_COUNT / 3
    for error in refusals:  # each names its key, and then a remedy
        assert error.key, error
        assert "; " in error.problem, error
    kinds_of_event = (key for each in EVENTS + DATES for key in each)
    assert set(grown) >= {*PLANTINGS, *FEATURES, *SPECIES, *kinds_of_event}


@pytest.mark.filterwarnings("ignore:for the standing trees")
@pytest.mark.filterwarnings("error:.*could not be built")
def test_an_inventory_and_a_scan_are_built_under_users_rules(folder):
    plantings = {"sizes": "spruce", "scan": "oak"}
    with pytest.warns(UserWarning, match="'own' does not follow the site index"):
        built = assert_sound(scene_in(folder, plantings, SPECIES), 2).trees.query("year == 0")
    assert built["dbh_m"][:2].tolist() == pytest.approx([0.1, 0.08])
    assert built["height_m"][:2].tolist() == pytest.approx([6, 5], abs=0.3)
