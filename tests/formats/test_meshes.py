import numpy as np
import pytest
import trimesh

from tests.formats.samples import classic, ends_m, made_of, stand, volume_m3
from treegrowth.meshes.leaves import looks_of, make_blades

DETAILS = ["low", "medium", "high"]


def welded(mesh):
    """As a program that reads single precision would join it."""
    vertices, index = np.unique(mesh.vertices.astype("f4"), axis=0, return_inverse=True)
    return trimesh.Trimesh(vertices, index[mesh.faces], process=False)


@pytest.mark.parametrize("detail", DETAILS)
@pytest.mark.parametrize("sample", [stand, classic])
def test_each_axis_is_one_closed_tube_and_the_volume_is_the_models(sample, detail):
    run = sample()
    scene = run.mesh(detail=detail, leaves=False)
    for tree, table in run.segments.groupby("tree"):
        wood = welded(scene.geometry[f"tree_{tree}_wood"])
        tips = (~table["segment"].isin(table["parent"])).sum()
        assert wood.is_watertight
        assert wood.is_winding_consistent
        assert wood.body_count == tips
        assert wood.euler_number == 2 * tips
        assert wood.volume == pytest.approx(volume_m3(table), rel=0.03)


def test_the_volume_is_that_of_the_wood_in_the_table_of_trees():
    run = classic()
    density_kg_m3 = run.scene.species["classic"].wood.density_kg_m3
    wood_kg = run.mesh(tree=0).geometry["tree_0_wood"].volume * density_kg_m3
    assert wood_kg == pytest.approx(run.trees["stem_mass_kg"].iloc[-1], rel=0.03)


def test_a_stem_keeps_its_cross_section_and_stands_on_the_ground():
    diameters_m = np.linspace(0.3, 0.02, 30)
    run = made_of(*[(i - 1, (0, 0, 0.3 * (i + 1)), d, 0) for i, d in enumerate(diameters_m)])
    wood = run.mesh(detail="low").geometry["tree_0_wood"]
    x, y, _ = wood.vertices[np.isclose(wood.vertices[:, 2], 1.5)].T
    area_m2 = (x[:-1] @ y[1:] - y[:-1] @ x[1:]) / 2
    assert area_m2 == pytest.approx(np.pi * diameters_m[4:6].mean() ** 2 / 4, rel=0.01)
    assert wood.bounds[:, 2] == pytest.approx([0, 9])


def test_a_helix_does_not_twist():
    turn = np.arange(1, 61) * 0.3
    points = np.column_stack([np.cos(turn) - 1, np.sin(turn), 0.3 * turn])
    wood = made_of(*[(i - 1, end, 0.05, 0) for i, end in enumerate(points)]).mesh()
    wood = wood.geometry["tree_0_wood"]
    normals = wood.vertex_normals.reshape(61, -1, 3)
    tangent = np.cross(normals[:, 0], normals[:, 1])
    beside = np.cross(tangent[1:] + tangent[:-1], normals[:-1, 0])
    twist = np.einsum("ij,ij->i", normals[1:, 0], beside) / np.linalg.norm(beside, axis=1)
    assert np.abs(twist).max() < 1e-3


@pytest.mark.parametrize(
    "segments",
    [
        [(-1, (0, 0, 0.3), 0.004, 0)],
        [(-1, (0, 0, 1), 0.1, 0), (0, (1, 0, 1), 0.05, 0), (0, (-1, 0, 1), 0.05, 0)],
        [(-1, (0, 0, 1), 0.1, 0), (0, (0, 0, 2), 0.1, 0), *[(0, (1, 0, 1), 0.05, 0)] * 2],
        [(-1, (0, 0, 2), 0.1, 0), (0, (1, 0, 2), 0.1, 0), (1, (1, 0, 1), 0.1, 0)],
    ],
    ids=["seedling", "level fork", "twin twigs", "hanging"],
)
def test_awkward_shapes_are_closed(segments):
    run = made_of(*segments)
    wood = welded(run.mesh().geometry["tree_0_wood"])
    assert wood.is_watertight
    assert wood.volume == pytest.approx(volume_m3(run.segments), rel=0.03)


def test_normals_face_as_the_triangles_do():
    for name, part in stand().mesh().geometry.items():
        agreement = (part.vertex_normals[part.faces].mean(axis=1) * part.face_normals).sum(axis=1)
        assert np.average(agreement, weights=part.area_faces) > 0.75, name
        assert np.linalg.norm(part.vertex_normals, axis=1) == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize("detail", DETAILS)
def test_the_leaves_have_each_trees_area(detail):
    scene = stand().mesh(detail=detail)
    assert set(scene.geometry) == {f"tree_{i}_{k}" for i in (0, 1) for k in ("wood", "leaves")}
    for tree, area_m2 in stand().segments.groupby("tree")["leaf_area_m2"].sum().items():
        assert scene.geometry[f"tree_{tree}_leaves"].area == pytest.approx(area_m2, rel=1e-4)


def test_blades_are_leaf_sized_and_fewer_and_larger_at_low_detail():
    run = made_of((-1, (0, 0, 2), 0.1, 100))
    with pytest.warns(UserWarning, match="times as long"):
        fine, coarse = (run.mesh(detail=d).geometry["tree_0_leaves"] for d in ("medium", "low"))
    lengths_m = np.linalg.norm(fine.vertices[2::4] - fine.vertices[::4], axis=1)
    assert lengths_m == pytest.approx(looks_of(run.scene)[0].leaf_length_m, rel=1e-3)
    assert len(coarse.faces) < len(fine.faces)
    assert coarse.area == pytest.approx(100)


def test_blades_are_shared_among_twigs_by_leaf_area():
    run = made_of((-1, (0, 0, 1), 0.1, 0), (0, (1, 0, 2), 0.1, 30), (0, (0, 1, 2), 0.1, 10))
    blades = make_blades(run.geometry(), looks_of(run.scene), 100)
    assert np.bincount(blades.cylinder).tolist() == [0, 75, 25]


def test_a_tree_on_the_edge_comes_out_whole():
    _, end_m = ends_m(stand().segments.query("tree == 0"))
    wood = stand().mesh(tree=0).geometry["tree_0_wood"]
    assert end_m[:, 0].min() < 0
    assert wood.bounds[:, 0] == pytest.approx([end_m[:, 0].min(), end_m[:, 0].max()], abs=0.1)


def test_an_earlier_year_is_that_years_tree():
    wood = stand().mesh(tree=1, year=5).geometry["tree_1_wood"]
    assert wood.volume == pytest.approx(volume_m3(stand().segments_in(5).query("tree == 1")), 0.03)
