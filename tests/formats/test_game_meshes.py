"""Textures, budgets, levels of detail, shared meshes and animation."""

import functools
import json
import shutil
import subprocess
from pathlib import Path
from typing import get_args

import numpy as np
import pytest
from PIL import Image
from scipy.spatial import KDTree
from typer.testing import CliRunner

import treegrowth as tg
from benchmarks.meshes import large_tree
from benchmarks.outlines import overlaps
from tests.formats.gltf import Glb
from tests.formats.samples import classic, ends_m, made_of, stand, volume_m3
from tests.formats.test_meshes import welded
from tests.waiting import PATIENCE_S
from treegrowth.cli.main import app
from treegrowth.meshes.textures.bark import bark_texture
from treegrowth.meshes.textures.sprays import Habit, sprays_of
from treegrowth.scene.parts.look import BarkPattern, LeafShape, Look, NeedleShape
from treegrowth.structure.beams import Beams

WOOD, LEAVES = "tree_0_wood", "tree_0_leaves"


@functools.cache
def grown():
    return tg.grow("open-grown", years=30, threads=1)


@functools.cache
def large():
    return large_tree(5000)


@functools.cache
def plantation():
    return tg.grow("plantation", years=8, threads=1)


@pytest.fixture
def glb(tmp_path):
    return lambda run, **options: Glb(run.export(tmp_path / "x.glb", **options))


def areas(triangles):
    a, b, c = np.moveaxis(triangles, 1, 0)
    return np.linalg.norm(np.cross(b - a, c - a), axis=1) / 2


def stem(diameters_m, *more):
    return made_of(
        *[(i - 1, (0, 0, 0.3 * (i + 1)), d, 0) for i, d in enumerate(diameters_m)], *more
    )


@pytest.mark.parametrize("sample", [grown, classic])
def test_wood_with_flare_and_collars_is_closed_and_has_the_models_volume(sample):
    wood = welded(sample().mesh(textures=True, leaves=False).geometry[WOOD])
    assert wood.is_watertight
    assert wood.volume == pytest.approx(volume_m3(sample().segments), rel=0.01)


@pytest.mark.parametrize("swell", [1, 1.25, 1.7])
def test_a_trunks_own_swell_counts_toward_its_looks_flare(swell):
    run = stem([0.4 * swell] + [0.4] * 39)
    x, y, z = (run.mesh(textures=True).geometry[WOOD].vertices - (2, 3, 0)).T
    ground_m, above_m = (np.hypot(x, y)[np.isclose(z, z_m)].mean() for z_m in (0, 3))
    flared = max(swell, 1 + run.scene.species["broadleaf"].look.flare)
    assert ground_m / above_m == pytest.approx(flared, 0.03)
    assert above_m == pytest.approx(0.2, rel=0.025)


def test_a_limb_is_wider_where_it_leaves_the_trunk():
    run = stem([0.4] * 10, (4, (1, 0, 1.5), 0.1, 0), (10, (2, 0, 1.5), 0.1, 0))
    x, y, z = (run.mesh(textures=True).geometry[WOOD].vertices - (2, 3, 1.5)).T
    radius_m = np.hypot(y, z)
    collar_m, limb_m = (
        radius_m[np.isclose(x, x_m, atol=0.01) & (radius_m < 0.1)] for x_m in (0.21, 1)
    )
    assert collar_m.mean() > 1.3 * limb_m.mean()


@pytest.mark.parametrize("triangles", [None, 2000])
def test_the_green_on_the_cards_is_the_leaf_area(triangles, glb):
    file = glb(grown(), triangles=triangles)
    picture = file.picture(LEAVES).astype(int)
    green = (picture[..., 3] > 0) & (picture[..., 1] > picture[..., 0] + 5)
    leaf_m2 = areas(file.triangles(LEAVES)).sum() * green.mean()
    assert leaf_m2 == pytest.approx(grown().trees["leaf_area_m2"].iloc[-1], rel=0.03)
    assert file.material(LEAVES)["alphaMode"] == "MASK"
    assert "normalTexture" in file.material(WOOD)


def test_every_shoot_stands_on_a_leafy_twig():
    start_m, end_m = ends_m(stand().segments.query("tree == 0 and leaf_area_m2 > 0"))
    twigs_m = np.linspace(start_m, end_m, 100).reshape(-1, 3)
    bases_m = stand().mesh(tree=0, textures=True).geometry[LEAVES].vertices[::4]
    assert KDTree(twigs_m).query(bases_m)[0].max() < 0.01


def test_each_shape_and_pattern_has_a_picture_of_its_own():
    looks = [Look(leaf_shape=shape) for shape in get_args(LeafShape)]
    looks += [Look(foliage="needles", needle_shape=shape) for shape in get_args(NeedleShape)]
    sprays = [sprays_of(Habit.of(look), 1, 96) for look in looks]
    assert len({one.layers.tobytes() for one in sprays}) == len(looks)
    assert all(0.05 < one.cover < 0.6 for one in sprays)
    for pattern in get_args(BarkPattern):
        bark = np.asarray(bark_texture(Look(bark_pattern=pattern)).colour, float)
        assert bark.mean(axis=(0, 1)) == pytest.approx(list(bytes.fromhex("6b5744")), rel=0.12)
        steps = np.abs(bark - np.roll(bark, 1, axis=0)).mean(axis=(1, 2))
        assert steps[0] < 2 * steps.mean(), f"{pattern} has a seam"


@pytest.mark.parametrize("textures", [True, False])
@pytest.mark.parametrize("leaves", [True, False])
@pytest.mark.parametrize("triangles", [500, 1777, 6001])
@pytest.mark.filterwarnings("ignore:the blades")
def test_a_budget_is_met_and_used(triangles, leaves, textures):
    parts = large().mesh(triangles=triangles, leaves=leaves, textures=textures).geometry
    assert 0.9 * triangles < sum(len(part.faces) for part in parts.values()) <= triangles
    assert welded(parts[WOOD]).is_watertight
    assert ("tree_0_twigs" in parts) == (textures and not leaves)


def test_a_budget_that_is_not_needed_changes_nothing(tmp_path):
    whole = stand().export(tmp_path / "a.glb").read_bytes()
    assert stand().export(tmp_path / "b.glb", triangles=10**9).read_bytes() == whole


def test_ten_thousand_triangles_keep_the_outline_in_a_small_file(tmp_path):
    assert overlaps(grown(), 10_000)[0] > 0.85
    assert grown().export(tmp_path / "x.glb", triangles=10_000).stat().st_size < 2e6


def test_plain_blades_keep_their_area_and_say_when_they_are_enlarged(recwarn):
    stand().mesh(detail="high")
    assert not recwarn
    with pytest.warns(UserWarning, match=r"up to \d+\.\d\d times as long"):
        leaves = grown().mesh(triangles=1000).geometry[LEAVES]
    assert leaves.area == pytest.approx(grown().trees["leaf_area_m2"].iloc[-1], rel=1e-4)


def test_levels_grow_coarser_and_end_in_a_picture_of_the_tree(glb):
    file = glb(grown(), triangles=4000, lods=3)
    counts = [sum(len(file.faces(name)) for name in file.shown(level)) for level in range(3)]
    assert 4000 >= counts[0] > 3 * counts[1] > 100 * counts[2]
    assert file.shown() == [WOOD, LEAVES]
    chain = [
        file.json["nodes"][i]["name"] for i in file.nodes[WOOD]["extensions"]["MSFT_lod"]["ids"]
    ]
    assert chain == ["tree_0_wood_LOD1", "tree_0_billboard_LOD2"]
    assert file.posed(chain[1])[:, 1].max() == pytest.approx(file.posed(LEAVES)[:, 1].max(), 0.03)
    solid = file.picture(chain[1])[..., 3] > 0
    assert 0 < solid[-2].mean() < solid.mean(axis=1).max() / 3  # the trunk is at the bottom


def test_shared_meshes_stand_where_their_trees_do_and_as_tall(glb, monkeypatch):
    trees = plantation().trees.query("year == 8")
    file = glb(plantation(), share=5, leaves=False)
    assert len(file.json["meshes"]) == 2 * 5  # of wood, and of fine twigs
    for tree in trees[::9].itertuples():
        points = file.posed(f"tree_{tree.tree}_wood")
        assert points[:, 1].max() == pytest.approx(tree.height_m, rel=0.02)
        assert points[0] == pytest.approx([tree.x_m, 0, -tree.y_m], abs=0.1)
    monkeypatch.setattr("treegrowth.io.export.glb.writer.FILE_TRIANGLES", 100)
    with pytest.warns(UserWarning, match="share the meshes of 8; give --share 0"):
        glb(plantation(), triangles=500, leaves=False)


def test_a_tree_sways_in_a_loop_at_its_own_frequency_with_its_foot_still(glb):
    file = glb(grown(), triangles=1500, animate="wind")
    times_s = np.linspace(0, file.duration_s, 41)
    wood = np.array([file.posed(WOOD, time_s) for time_s in times_s])
    rest = file.attribute(WOOD, "POSITION")
    np.testing.assert_allclose(wood[0], wood[-1], atol=1e-5)
    assert np.abs(wood - rest)[:, rest[:, 1] == 0].max() < 1e-4
    east_m = (wood - rest)[:-1, rest[:, 1] > 0.5 * rest[:, 1].max(), 0].mean(axis=1)
    assert 0.01 < np.ptp(east_m) < 2
    hz = np.abs(np.fft.rfft(east_m)).argmax() / file.duration_s
    assert hz == pytest.approx(Beams.of(grown().geometry(), grown().scene).sway_hz()[0], rel=0.01)


def test_a_slender_stem_sways_further_and_slower(glb):
    def swing(diameter_m):
        file = glb(stem([diameter_m] * 30), animate="wind", textures=False)
        tips = [file.posed(WOOD, t)[-1, 0] for t in np.linspace(0, file.duration_s, 33)]
        return np.array([np.ptp(tips), file.duration_s])

    # The drag goes as the diameter and the stiffness as its fourth power.
    assert swing(0.15) / swing(0.3) == pytest.approx([8, 2], rel=0.05)


def test_leaves_stay_on_their_twigs_in_the_wind(glb):
    file = glb(stand(), tree=0, animate="wind")
    gap_m, nearest = KDTree(file.attribute(WOOD, "POSITION")).query(
        file.attribute(LEAVES, "POSITION")[::4]
    )
    for time_s in np.linspace(0, file.duration_s, 7):
        moved_m = file.posed(LEAVES, time_s)[::4] - file.posed(WOOD, time_s)[nearest]
        assert np.quantile(np.abs(np.linalg.norm(moved_m, axis=1) - gap_m), 0.95) < 0.01


def test_growth_shows_each_year_in_turn(glb):
    file = glb(stand(), tree=1, year=6, animate="growth", leaves=False, textures=False)
    heights_m = stand().trees.query("tree == 1 and year <= 6")["height_m"].tolist()
    for turn, height_m in enumerate(heights_m):
        time_s = (turn + 0.98) * file.duration_s / 6
        *hidden_m, top_m = sorted(file.posed(name, time_s)[:, 1].max() for name in file.shown())
        assert max(hidden_m) < 0.001
        assert top_m == pytest.approx(height_m, rel=0.03)
    assert [name for name, node in file.nodes.items() if "scale" not in node] == ["tree_1_wood"]


def test_growth_has_no_scale_that_cannot_be_inverted(glb):
    file = glb(stand(), tree=1, year=4, animate="growth", leaves=False, textures=False)
    for time_s in [-1, *np.linspace(0, file.duration_s, 9)]:
        assert (np.linalg.det(file.matrices(time_s).astype(np.float32)) > 0).all()
    assert all(min(node.get("scale", [1])) > 0 for node in file.nodes.values())


def test_each_level_can_be_a_file_of_its_own(glb, tmp_path):
    options = {"triangles": 1500, "lods": 3, "animate": "wind", "tree": 0}
    together = glb(stand(), **options)
    stand().export(tmp_path / "oak.glb", lod_files=True, **options)
    for level, name in enumerate(["oak", "oak_LOD1", "oak_LOD2"]):
        file = Glb(tmp_path / f"{name}.glb")
        meshes = [name for name, node in file.nodes.items() if "mesh" in node]
        assert meshes == file.shown() == together.shown(level)
        assert "extensionsUsed" not in file.json
        np.testing.assert_array_equal(file.posed(meshes[0], 0.3), together.posed(meshes[0], 0.3))


def test_levels_sway_in_three_js_and_keep_their_obstacles(tmp_path):
    def seen(**options):
        path = stand().export(tmp_path / "x.glb", tree=0, triangles=1000, **options)
        script = Path(__file__).with_name("in_three.cjs")
        done = subprocess.run(["node", script, path], capture_output=True, text=True, timeout=120)
        if "Cannot find module 'three" in done.stderr:
            pytest.skip("three.js is not in NODE_PATH")
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    if not shutil.which("node"):
        pytest.skip("needs Node")
    (alone,), levels = seen(animate="wind"), seen(animate="wind", lods=3, obstacles=True)
    assert levels[0]["sway_m"] == pytest.approx(alone["sway_m"])
    assert min(level["sway_m"] for level in levels[:2]) > 0.001  # the billboard stands still
    assert [level["obstacles"] for level in levels] == [1, 1, 1]


@pytest.mark.parametrize(("textures", "kind"), [(True, "cards"), (False, "blades")])
def test_the_export_says_which_leaves_it_wrote(textures, kind, tmp_path):
    folder, path = stand().save(tmp_path / "run", picture=False), tmp_path / "x.glb"
    flags = ["--tree=0", *["--no-textures"] * (not textures)]
    done = CliRunner().invoke(app, ["export", str(folder), str(path), *flags])
    assert kind in done.stderr
    file, leaf_m2 = Glb(path), stand().segments.query("tree == 0")["leaf_area_m2"].sum()
    assert file.json["meshes"][file.nodes[LEAVES]["mesh"]]["extras"] == {"leaves": kind}
    is_true = areas(file.triangles(LEAVES)).sum() == pytest.approx(leaf_m2, rel=1e-3)
    assert is_true == (kind == "blades")


def test_centre_up_and_obstacles(glb):
    plain, moved = stand().mesh(tree=1), stand().mesh(tree=1, centre=True, up="y", obstacles=True)
    east, north, up = (plain.geometry["tree_1_wood"].vertices - (4, 2, 0)).T
    np.testing.assert_allclose(moved.geometry["tree_1_wood"].vertices.T, [east, up, -north])
    np.testing.assert_allclose(moved.geometry["obstacle_0"].bounds, [[-1, 0, -3.5], [2, 2, -3]])
    file = glb(stand(), tree=1, centre=True, up="z", obstacles=True)
    assert file.nodes["tree_1_wood"]["translation"] == [0, 0, 0]
    assert file.posed("obstacle_0").max(axis=0) == pytest.approx([2, 3.5, 2])


def test_a_textured_obj_has_its_pictures_beside_it(tmp_path):
    stand().export(tmp_path / "a tree.obj", tree=0, triangles=500, textures=True)
    lines = (tmp_path / "a_tree.mtl").read_text().splitlines()
    maps = [line.split() for line in lines if line.startswith("map_")]
    assert [key for key, _ in maps] == ["map_Kd", "map_Bump", "map_Kd", "map_d", "map_Bump"]
    assert all(Image.open(tmp_path / name).width >= 256 for _, name in maps)


@pytest.mark.skipif(not shutil.which("blender"), reason="needs Blender")
def test_blender_imports_it_upright_textured_and_animated(tmp_path):
    path = stand().export(tmp_path / "x.glb", tree=0, triangles=800, animate="wind")
    script = Path(__file__).parents[2] / "docs/blender.py"
    options = [path, tmp_path / "x.png", "--size", "30", "40", "--samples", "1"]
    command = ["blender", "--background", "--python", script, "--", *options]
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE_S)
    if "No module named 'numpy'" in done.stdout + done.stderr:
        pytest.skip("this Blender has no NumPy")
    height_m, _, report = done.stdout.partition("x.glb: ")[2].partition(" m tall, ")
    assert float(height_m) == pytest.approx(
        stand().trees.query("tree == 0")["height_m"].max(), 0.15
    )
    assert report.startswith("4 pictures, 1 actions")
    assert (tmp_path / "x.png").exists()
