"""Fine twigs, old bark and seasons, on trees that are made by hand."""

from dataclasses import replace
from typing import get_args

import numpy as np
import pytest
import trimesh
from PIL import Image
from scipy.spatial import KDTree

import treegrowth as tg
from fitting.species import LOOKS
from tests.formats.samples import leafy, made_of
from treegrowth.meshes.cards import fine_twigs, make_cards
from treegrowth.scene.parts.look import Look, TwigHabit

# A stem of 16 m that tapers from 40 cm, and a level limb at 8 m whose 2 m2 of leaves end the list.
STEM = [(i - 1, (0, 0, i + 1), 0.4 - 0.02 * i, 0) for i in range(16)]
LIMB = [(15 + i if i else 7, (0.4 * (i + 1), 0, 8), 0.02, 0.2) for i in range(10)]


def tree_of(species):
    stored = made_of(*STEM, *LIMB)._stored
    scene = stored.scene.model_copy(update={"species": {species: tg.load_species(species)}})
    return tg.Run(replace(stored, scene=scene))


def still(run, folder, **options):
    view = {"size": (300, 600), "from_deg": 180, "elevation_deg": 0, "captions": False}
    return np.asarray(Image.open(run.render(folder / "still.png", **view, **options)), int)


def test_the_shipped_looks_are_those_of_the_fit():
    for name, keys in LOOKS.items():
        assert tg.load_species(name).look == Look(**keys)


@pytest.mark.parametrize("habit", get_args(TwigHabit))
def test_fine_twigs_bear_the_leaf_area_and_are_joined_to_the_tree(habit):
    geometry, looks = made_of(*STEM, *LIMB).geometry(), [Look(twig_habit=habit)]
    assert make_cards(geometry, looks, np.inf).area_m2.sum() == pytest.approx(2)
    axes_m = fine_twigs(geometry, looks, np.inf).ends_m[::2]
    on_limb = np.hypot(*(axes_m[:, 0, 1:] - (3, 8)).T) < 1e-6
    on_another = KDTree(axes_m[:, 1]).query(axes_m[:, 0])[0] < 1e-6
    assert (on_limb | on_another).all()
    assert on_another.any()


def test_twigs_hang_lie_level_or_rise_by_their_habit():
    geometry = made_of(*STEM, *LIMB).geometry()
    weeping, level, ascending = (
        make_cards(geometry, [Look(twig_habit=habit)], np.inf).along[:, 2].mean()
        for habit in ("weeping", "level", "ascending")
    )
    assert weeping < -0.7 < -0.2 < level < 0.1 < 0.3 < ascending


def test_a_frozen_species_has_no_fine_twigs_and_no_autumn(tmp_path):
    frozen = tree_of("birch@0.2.0")
    assert list(frozen.mesh(leaves=False, textures=True).geometry) == ["tree_0_wood"]
    assert "tree_0_twigs" in tree_of("birch").mesh(leaves=False, textures=True).geometry
    assert (still(frozen, tmp_path) == still(frozen, tmp_path, season="autumn")).all()


def test_a_birch_is_white_with_black_marks_above_a_black_foot(tmp_path):
    picture = still(tree_of("birch"), tmp_path, leaves=False, transparent=True)
    stem = picture[:, (picture[..., 3] == 255).sum(axis=0).argmax()]
    greys = stem[stem[:, 3] == 255, 1]
    assert np.median(greys[-15:]) < 80
    assert greys[200:400].min() < 120 < 180 < np.median(greys[200:400])


def test_a_pine_is_orange_only_at_its_top_in_a_ply_and_an_obj(tmp_path):
    pine = tree_of("pine")
    mesh = trimesh.load(pine.export(tmp_path / "pine.ply", leaves=False), process=False)
    vertices = mesh.metadata["_ply_raw"]["vertex"]["data"]
    red, blue, z_m = (vertices[name].astype(float) for name in ("red", "blue", "z"))
    assert (red - blue)[z_m < 1].max() < 30 < 80 < (red - blue)[(z_m > 10) & (z_m < 12)].min()
    text = pine.export(tmp_path / "pine.obj", textures=True).read_text("utf-8")
    assert all(f"usemtl bark_0_pine{ending}\n" in text for ending in ("", "_old", "_thin"))


def test_a_beech_turns_in_autumn_and_a_pine_does_not(tmp_path):
    beech, pine = tree_of("beech"), tree_of("pine")
    summer, autumn = (
        leafy(still(beech, tmp_path, season=one)).sum() for one in ("summer", "autumn")
    )
    assert autumn < summer / 3
    assert leafy(still(beech, tmp_path)).sum() == summer  # the run itself has not changed
    for run, turns in ((beech, True), (pine, False)):
        leaves = run.mesh(season="autumn").geometry["tree_0_leaves"]
        red, green, *_ = leaves.visual.material.baseColorFactor
        assert (red > green) == turns
