"""Dead branches: their mass, their cylinders, and how they are drawn."""

import functools

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from scipy.spatial import KDTree

import treegrowth as tg
from tests.forestry import stands
from tests.formats.gltf import Glb
from tests.formats.samples import ends_m
from treegrowth.viewer.stage import Budget
from treegrowth.viewer.web.tableau import Tableau

MASS = "dead_branch_mass_kg"
PLOT = {"width_m": 8, "depth_m": 8}


def grown(name="spruce", years=45, **keys):
    planting = [{"species": name, "grid": {"spacing_m": 2}}]
    return stands.grown(years=years, plot=PLOT, planting=planting, **keys)


@functools.cache
def spruces(years_on_stem=None):
    look = {} if years_on_stem is None else {"dead_branch_yr": years_on_stem}
    return grown(species={"spruce": {"look": look}})


def volumes_m3(table):
    length_m = np.linalg.norm(np.subtract(*ends_m(table)), axis=1)
    return (np.pi / 4 * table["diameter_m"] ** 2 * length_m).groupby(table["tree"]).sum()


def bases(table):
    return table[table["parent"] < 0]


def plain_mass_kg(run, tree, year):
    """Knot by knot."""
    state, (species,) = run._stored.state, run.scene.species.values()
    knots = [k for k in state["knots"][state["knots"]["tree"] == tree] if k["died_year"] <= year]
    prunings = [p for p in state["prunings"] if p["tree"] in (tree, -1) and p["year"] <= year]
    tops, total_kg = [knot for knot in knots if knot["was_top"]], 0.0
    for knot in knots:
        height_m, died = knot["height_m"], knot["died_year"]
        is_gone = any(t["died_year"] >= died and t["height_m"] + 0.01 < height_m for t in tops)
        is_gone |= any(p["year"] >= died and p["height_m"] > height_m for p in prunings)
        life_yr = np.ceil(species.look.dead_branch_yr * np.sqrt(knot["diameter_m"] / 0.02))
        if not (is_gone or knot["pruned"]):
            total_kg += float(knot["wood_kg"]) * max(1 - (year - died) / life_yr, 0)
    return total_kg


def test_a_dense_spruce_stand_carries_its_dead_knots_below_its_crowns():
    run = spruces()
    trees, dead = stands.in_year(run.trees, 45).set_index("tree"), run.dead_branches
    assert list(dead) == [*run.segments, "died_year"]
    assert (trees[MASS] > 0).all()
    first = bases(dead)
    below = first["start_z_m"] < trees.loc[first["tree"], "crown_base_m"].to_numpy()
    assert below.mean() > 0.6
    assert first["start_z_m"].min() < 1.3

    knots = pd.DataFrame(run._stored.state["knots"])
    matches = first.merge(knots, on=["tree", "died_year"], suffixes=("", "_of_knot"))
    is_same = np.isclose(matches["start_z_m"], matches["height_m"], atol=1e-3)
    is_same &= np.isclose(matches["diameter_m"], matches["diameter_m_of_knot"], rtol=1e-4)
    assert len(matches[is_same].drop_duplicates(["tree", "segment"])) == len(first)


def test_the_column_and_the_cylinders_agree_with_the_knots_in_every_year():
    events = [
        {"year": 38, "prune": {"height_m": 4, "trees": [1, 2]}},
        {"year": 44, "prune": {"height_m": 3}},
        {"year": 50, "thin": {"fraction": 0.3, "from": "above"}},
    ]
    run = grown("beech", 70, events=events, species={"beech": {"look": {"dead_branch_yr": 15}}})
    some = run.trees[run.trees["year"].isin([20, 37, 38, 44, 45, 60, 70])]
    plain_kg = [plain_mass_kg(run, *row) for row in some[["tree", "year"]].to_numpy()]
    assert some[MASS].to_numpy() == pytest.approx(plain_kg, abs=1e-5)
    for year in (38, 44, 70):
        mass_kg = stands.in_year(run.trees, year).set_index("tree")[MASS]
        wood_kg = (
            volumes_m3(run.dead_branches_in(year)) * run.scene.species["beech"].wood.density_kg_m3
        )
        assert wood_kg.to_dict() == pytest.approx(mass_kg[mass_kg > 0].to_dict(), rel=1e-3)
    lowest_m = [bases(run.dead_branches_in(year))["start_z_m"].min() for year in (43, 44)]
    assert lowest_m[0] < 2.99 < lowest_m[1]

    assert list(run.removals) == [*run.trees, "cause"]
    thinned = run.removals[run.removals["cause"] == "thinned"]
    assert list(thinned[MASS]) == pytest.approx(
        [plain_mass_kg(run, t, 50) for t in thinned["tree"]]
    )
    assert thinned[MASS].sum() > 0


def test_they_fall_sooner_if_the_species_says_so_and_growth_is_the_same():
    long, short, none = (spruces(years).trees for years in (None, 5, 0))
    assert long[MASS].sum() > 1.5 * short[MASS].sum() > 0
    assert not none[MASS].any()
    assert spruces(0).dead_branches.empty
    pd.testing.assert_frame_equal(long.drop(columns=MASS), none.drop(columns=MASS))


def test_a_resumed_run_has_the_same(tmp_path):
    early = tg.open_run(grown(years=35).save(tmp_path / "run", picture=False))
    resumed, whole = tg.resume(early, years=45), spruces()
    for table in ("trees", "removals", "dead_branches"):
        pd.testing.assert_frame_equal(
            getattr(resumed, table), getattr(whole, table), check_exact=True
        )
    assert early.trees[MASS].equals(whole.trees[MASS][: len(early.trees)])


def test_what_a_storm_breaks_off_does_not_hang():
    run = grown(events=[{"year": 45, "storm": {"speed_m_s": 1}}])
    assert set(spruces().dead_branches["died_year"]) - set(run.dead_branches["died_year"]) == {45}


def test_a_pollard_loses_them_with_its_top_and_can_be_drawn_as_a_bare_stump(tmp_path):
    run = grown("poplar", 15, events=[{"year": 15, "coppice": {"height_m": 1.5, "trees": [5]}}])
    assert (bases(run.dead_branches_in(14).query("tree == 5"))["start_z_m"] > 1.5).any()
    assert set(stands.in_year(run.trees, 15).query(f"{MASS} == 0")["tree"]) >= {5}
    assert run.dead_branches["tree"].nunique() > 1
    assert Glb(run.export(tmp_path / "x.glb", tree=5)).shown() == ["tree_5_wood"]


def test_they_stay_on_a_tilted_stem():
    run = grown(years=40, events=[{"year": 40, "tilt": {"deg": 70, "to_deg": 90, "trees": [5]}}])
    stem = run.segments.query("tree == 5 and branch_order == 0")
    line_m = np.linspace(*ends_m(stem), 50).reshape(-1, 3)
    starts_m = ends_m(bases(run.dead_branches.query("tree == 5")))[0]
    assert KDTree(line_m).query(starts_m)[0].max() < 0.01
    assert np.ptp(starts_m[:, 0]) > 3


def test_meshes_have_them_with_their_volume_and_within_a_budget(tmp_path):
    run = spruces()
    tree = int(volumes_m3(run.dead_branches).idxmax())
    name = f"tree_{tree}_dead"
    part = run.mesh(tree).geometry[name]
    assert part.volume == pytest.approx(volumes_m3(run.dead_branches)[tree], rel=0.02)
    assert name not in spruces(0).mesh(tree).geometry

    glb = Glb(run.export(tmp_path / "x.glb", tree=tree, triangles=1500, lods=3, animate="wind"))
    assert name in glb.shown()
    assert sum(len(glb.faces(shown)) for shown in glb.shown()) <= 1500
    moved_m = np.linalg.norm(glb.posed(name, 0.3 * glb.duration_s) - glb.posed(name), axis=1)
    heights_m = glb.posed(name)[:, 1]
    assert moved_m[heights_m.argmax()] > 3 * moved_m[heights_m.argmin()]


@pytest.mark.parametrize("view", [{}, {"eye_m": (7, 2)}])
def test_pictures_show_them(view, tmp_path):
    def cover(run):
        options = {"size": (200, 200), "captions": False, "transparent": True, **view}
        with Image.open(run.render(tmp_path / "x.png", tree=5, **options)) as picture:
            return np.asarray(picture)[..., 3].sum()

    assert cover(spruces()) > 1.01 * cover(spruces(0))


def test_a_stage_gives_what_it_can_hold_to_the_outer_trees():
    run, budget = spruces(), Budget(blades=100, ground_px=64, dead=200)
    lines = [
        len(Tableau([one]).stage(45, "natural", budget).twigs.joins) for one in (run, spruces(0))
    ]
    assert lines[0] - lines[1] == 200
    geometry = run._with_dead(run.geometry(), 200)
    places_m = geometry.base_m[geometry.dead["cylinder"], :2]
    assert (np.abs(places_m - 4).max(axis=1) == 3).all()
