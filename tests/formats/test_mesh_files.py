"""Each mesh file is read back by VTK, which shares no code with its writer."""

import json
import shutil
import struct
import subprocess

import numpy as np
import pytest
import trimesh

import treegrowth as tg
from tests.formats.samples import classic, stand, volume_m3
from tests.waiting import PATIENCE_S

VALIDATE = """
const bytes = new Uint8Array(require("fs").readFileSync(process.argv[1]));
require("gltf-validator").validateBytes(bytes).then(r => console.log(JSON.stringify(r.issues)));
"""


def read_with_vtk(path):
    """The surfaces in a file."""
    module, name = {
        ".glb": ("vtkIOGeometry", "vtkGLTFReader"),
        ".obj": ("vtkIOGeometry", "vtkOBJReader"),
        ".stl": ("vtkIOGeometry", "vtkSTLReader"),
        ".ply": ("vtkIOPLY", "vtkPLYReader"),
    }[path.suffix]
    reader = getattr(pytest.importorskip(f"vtkmodules.{module}"), name)()
    reader.SetFileName(str(path))
    reader.Update()
    if path.suffix != ".glb":
        return [reader.GetOutput()]
    blocks, surfaces = reader.GetOutput().NewIterator(), []
    blocks.InitTraversal()
    while not blocks.IsDoneWithTraversal():
        surfaces.append(blocks.GetCurrentDataObject())
        blocks.GoToNextItem()
    return surfaces


def triangles_in(path):
    surfaces = read_with_vtk(path)
    from vtkmodules.util.numpy_support import vtk_to_numpy

    corners = [
        vtk_to_numpy(s.GetPoints().GetData())[vtk_to_numpy(s.GetPolys().GetConnectivityArray())]
        for s in surfaces
    ]
    return np.concatenate(corners).astype(float).reshape(-1, 3, 3)


@pytest.mark.parametrize("suffix", [".glb", ".obj", ".ply", ".stl"])
def test_a_file_holds_the_plot_in_metres_and_the_right_way_up(suffix, tmp_path):
    run, scene = stand(), stand().mesh(textures=suffix == ".glb")
    triangles = triangles_in(run.export(tmp_path / f"plot{suffix}"))
    if suffix == ".glb":
        x, y, z = np.moveaxis(triangles, 2, 0)
        triangles = np.stack([x, -z, y], axis=2)
    a, b, c = np.moveaxis(triangles, 1, 0)
    area_m2 = np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2
    assert area_m2 == pytest.approx(scene.area, rel=1e-3)
    bounds_m = [triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))]
    np.testing.assert_allclose(bounds_m, scene.bounds, atol=1e-4)


@pytest.mark.parametrize("suffix", [".glb", ".obj", ".ply", ".stl"])
def test_the_wood_in_a_file_is_watertight_and_has_the_models_volume(suffix, tmp_path):
    triangles = triangles_in(classic().export(tmp_path / f"wood{suffix}", leaves=False))
    _, faces = np.unique(triangles.reshape(-1, 3), axis=0, return_inverse=True)
    faces = faces.reshape(-1, 3)
    edges = np.stack([faces, np.roll(faces, -1, axis=1)], axis=2).reshape(-1, 2)
    assert len(np.unique(edges, axis=0)) == len(edges)
    assert np.array_equal(np.unique(edges, axis=0), np.unique(edges[:, ::-1], axis=0))
    volume = np.linalg.det(triangles).sum() / 6
    assert volume == pytest.approx(volume_m3(classic().segments), rel=0.03)


@pytest.mark.parametrize("suffix", [".obj", ".ply"])
def test_normals_and_texture_coordinates_are_read(suffix, tmp_path):
    (surface,) = read_with_vtk(stand().export(tmp_path / f"tree{suffix}", tree=0, leaves=False))
    assert surface.GetPointData().GetNormals().GetRange(-1) == pytest.approx((1, 1), abs=1e-3)
    assert surface.GetPointData().GetTCoords().GetRange(0) == (0, 1)


def test_glb_parts_are_named_and_stand_on_their_own_origin(tmp_path):
    data = stand().export(tmp_path / "tree.glb", tree=1).read_bytes()
    gltf = json.loads(data[20 : 20 + struct.unpack_from("<I", data, 12)[0]])
    nodes = {node["name"]: node for node in gltf["nodes"] if "mesh" in node}
    assert set(nodes) == {"tree_1_wood", "tree_1_leaves"}
    for name, node in nodes.items():
        (primitive,) = gltf["meshes"][node["mesh"]]["primitives"]
        assert set(primitive["attributes"]) >= {"POSITION", "NORMAL", "TEXCOORD_0", "TANGENT"}
        assert gltf["materials"][primitive["material"]]["doubleSided"] == name.endswith("leaves")
        assert node["translation"] == [4, 0, -2]


def test_trimesh_finds_the_same_parts_in_a_glb(tmp_path):
    loaded = trimesh.load(stand().export(tmp_path / "plot.glb"), process=False).geometry
    for name, part in stand().mesh(textures=True).geometry.items():
        east, north, up = part.vertex_normals.T
        np.testing.assert_allclose(loaded[name].vertex_normals.T, [east, up, -north], atol=1e-6)
        np.testing.assert_allclose(loaded[name].visual.uv, part.visual.uv, atol=1e-4)
        assert loaded[name].visual.material.name == part.visual.material.name


def organs():
    return tg.grow("organ-forest", years=20, overrides={"plot": {"width_m": 4, "depth_m": 2}})


def crowns():
    return tg.grow("vida-abies", years=5, overrides={"planting.0.hex.count": 12})


@pytest.mark.parametrize(
    ("sample", "options"),
    [
        (stand, {}),
        (classic, {"textures": False, "up": "z", "animate": "wind"}),
        (stand, {"triangles": 500, "lods": 4, "animate": "wind", "obstacles": True}),
        (stand, {"year": 4, "lods": 2, "animate": "growth", "leaves": False, "centre": True}),
        (organs, {"lods": 3, "share": 1, "animate": "wind"}),
        (crowns, {"triangles": 500, "share": 2, "animate": "growth", "year": 5}),
    ],
)
def test_khronos_validator_finds_nothing_wrong(sample, options, tmp_path):
    find = ["node", "-e", "require.resolve('gltf-validator')"]
    if (
        not shutil.which("node")
        or subprocess.run(find, capture_output=True, timeout=PATIENCE_S).returncode
    ):
        pytest.skip("needs Node, with gltf-validator on NODE_PATH")
    path = sample().export(tmp_path / "plot.glb", **options)
    issues = json.loads(subprocess.check_output(["node", "-e", VALIDATE, path], timeout=PATIENCE_S))
    assert (issues["numErrors"], issues["numWarnings"]) == (0, 0), issues["messages"]


def test_obj_names_its_parts_and_materials_whatever_the_species_is_called(tmp_path):
    name = "my #1 Föhre"
    scene = {
        "planting": [{"species": name, "at_m": [[1, 1]]}],
        "species": {name: {"extend": "broadleaf", "look": {"bark_colour": "#ff0033"}}},
    }
    lines = tg.grow(scene, years=3, threads=1).export(tmp_path / "a b.obj").read_text().splitlines()

    def after(keyword):
        return [line.split()[1:] for line in lines if line.startswith(f"{keyword} ")]

    assert after("o") == [["tree_0_wood"], ["tree_0_leaves"]]
    ((library,),), ((bark,), (leaf,)) = after("mtllib"), after("usemtl")
    materials = (tmp_path / library).read_text()
    assert f"newmtl {bark}\nKd 1.0000 0.0000 0.0290\n" in materials  # linear
    _, of_bark, of_leaves = materials.split("newmtl ")
    assert of_leaves.startswith(f"{leaf}\n")
    assert "classification 4\nhelios_isGround false\nhelios_spectra wood\n" in of_bark
    assert "classification 5\nhelios_isGround false\nhelios_spectra deciduous\n" in of_leaves


def test_a_ply_labels_its_vertices_as_it_does_its_faces(tmp_path):
    mesh = trimesh.load(stand().export(tmp_path / "x.ply", obstacles=True), process=False)
    vertices, faces = (mesh.metadata["_ply_raw"][name]["data"] for name in ("vertex", "face"))
    for label, values in (("tree", {-1, 0, 1}), ("leaf", {0, 1})):
        assert set(faces[label].ravel()) == values
        assert (faces[label].ravel() == vertices[f"scalar_{label}"][mesh.faces].T).all()
