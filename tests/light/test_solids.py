import numpy as np
import pytest
import trimesh

import treegrowth as tg
from treegrowth.environment.light.grid import make_grid
from treegrowth.environment.light.solids import solid_cells
from treegrowth.scene.parts.plot import Plot

GRID = make_grid(Plot(width_m=10, depth_m=10), 0.25)


def obstacles_from(path):
    scene = {"planting": [{"at_m": [[0.5, 0.5]]}], "obstacles": [{"mesh": path}]}
    return tg.load_scene(scene).obstacles


@pytest.mark.parametrize("suffix", [".obj", ".stl", ".ply", ".glb"])
def test_a_mesh_fills_the_cells_of_the_same_box(suffix, tmp_path):
    house = trimesh.creation.box(bounds=[[2.1, 3.1, 0], [4.9, 8.4, 2.2]])
    if suffix == ".glb":  # y is up there
        house.apply_transform(trimesh.transformations.rotation_matrix(-np.pi / 2, [1, 0, 0]))
    house.export(tmp_path / f"house{suffix}")
    expected = np.zeros((9, 40, 40), dtype=bool)
    expected[:, 12:34, 8:20] = True
    solid = solid_cells(obstacles_from(tmp_path / f"house{suffix}"), GRID, generous=True)
    np.testing.assert_array_equal(solid, expected)


def test_a_ball_fills_its_volume_and_no_more_than_a_shell_beyond(tmp_path):
    trimesh.creation.icosphere(3, 3).apply_translation([5, 5, 4]).export(tmp_path / "ball.stl")
    solid = solid_cells(obstacles_from(tmp_path / "ball.stl"), GRID, generous=True)
    centres_m = (np.moveaxis(np.indices(solid.shape), 0, -1) + 0.5) / 4
    distance_m = np.linalg.norm(centres_m - (4, 5, 5), axis=-1)
    assert solid[distance_m < 3].all()
    assert not solid[distance_m > 3.22].any()


def test_a_tree_inside_a_house_without_a_floor_is_refused(tmp_path):
    house = trimesh.creation.box(bounds=[[-2, -2, 0], [3, 3, 3]])
    house.update_faces(house.face_normals[:, 2] > -0.5)
    house.export(tmp_path / "house.obj")
    with pytest.raises(tg.InputError, match="inside an obstacle"):
        obstacles_from(tmp_path / "house.obj")
