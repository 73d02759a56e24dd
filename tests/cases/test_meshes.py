"""Buildings as architects export them stand on the plot whole, or a message says what to set."""

import json
import re
import struct
import subprocess
import sys

import numpy as np
import pytest

import treegrowth as tg
from tests.cases.test_scenes import FILES, geotiff, loaded
from tests.cases.test_tables import CLEAN, ods, ods_rows
from treegrowth.io.read.yaml_files import parse_yaml

OUTLINE = [(3, 3), (17, 3), (17, 17), (13, 17), (13, 7), (7, 7), (7, 17), (3, 17)]  # of 136 m2


def triangles(scene):
    return scene.obstacles[0].triangles_m()


def area_m2(corners):
    a, b, c = np.moveaxis(corners, 1, 0)
    return np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2


def test_a_courtyard_stays_open():
    (scene, said), (reference, _) = loaded("mesh-concave-a.yaml"), loaded("mesh-concave-a-ref.yaml")
    assert (area_m2(triangles(scene)), said) == (728, [])
    probes = np.random.default_rng(0).uniform((0, 0, 0), (20, 20, 8), (300, 3))
    inside = scene.obstacles[0].contains(probes)
    assert inside.any()
    assert (inside == reference.obstacles[0].contains(probes)).all()


def polygon_files(corners):
    """A face of these corners and a triangle of its first three, in each format."""
    count, points = len(corners), "".join("{} {} {}\n".format(*corner) for corner in corners)
    faces = [list(range(count)), [0, 1, 2]]
    listed = "".join(f"{len(face)} {' '.join(map(str, face))}\n" for face in faces)
    header = f"ply\nformat %s 1.0\nelement vertex {count}\n"
    header += "".join(f"property float {axis}\n" for axis in "xyz")
    header += "element face 2\nproperty list uchar int vertex_indices\nend_header\n"
    packed = np.array(corners, ">f4").tobytes()
    packed += b"".join(struct.pack(f">B{len(face)}i", len(face), *face) for face in faces)
    whole = " ".join(f"{number - count}//1" for number in range(count))
    return {
        "a.obj": (re.sub("(?m)^(?=.)", "v ", points) + f"f {whole}\nf 1 2 \\\n 3\n").encode(),
        "a.off": f"OFF\n{count} 2 0\n{points}{listed}".encode(),
        "a.ply": (header % "ascii" + points + listed).encode(),
        "b.ply": (header % "binary_big_endian").encode() + packed,
    }


@pytest.mark.parametrize(
    ("outline", "wanted_m2"),
    [(OUTLINE, 136 + 98), ([(0, 0), (2, 1), (4, 0), (2, 4)], 6 + 2)],
    ids=["U", "dart"],
)
def test_a_concave_face_in_every_format_and_plane(outline, wanted_m2, tmp_path):
    for axes in ([0, 1, 2], [2, 0, 1], [1, 2, 0]):
        corners = np.array([(x, y, 6) for x, y in outline])[:, axes].tolist()
        for name, content in polygon_files(corners).items():
            (tmp_path / name).write_bytes(content)
            mesh = tg.check(tmp_path / name)
            assert area_m2(np.take(mesh["vertices_m"], mesh["faces"], axis=0)) == wanted_m2, name


def test_negative_indices_count_back_from_their_own_line():
    found = triangles(loaded("mesh-relative-a.yaml")[0])
    assert area_m2(found) == 534
    assert (found == triangles(loaded("mesh-relative-a-ref.yaml")[0])).all()


def test_a_compressed_mesh_and_one_of_no_area_are_refused(tmp_path):
    assert len(tg.check(FILES / "mesh-draco-ref.glb")["faces"]) == 2
    with pytest.raises(tg.InputError, match="export it without compression"):
        tg.check(FILES / "mesh-draco.glb")
    (tmp_path / "a.obj").write_text("v 0 0 0\nv 1 1 1\nv 2 2 2\nf 1 2 3\n")
    with pytest.raises(tg.InputError, match="has no area"):
        tg.check(tmp_path / "a.obj")


@pytest.mark.parametrize(
    ("name", "extent", "also", "reference"),
    [
        ("lost-a", "x 120004 to 120016", {}, "ref-house"),
        ("lost-c", "z -9 to -2", {}, "ref-house"),
        ("lost-d", "z 312 to 321", {}, "ref-house"),
        ("mm-a", "z 0 to 9000", {"move_m": [4, 2, 0]}, "ref-house"),
        ("yup-a", "z -8 to 1", {}, "yup-a-ref"),
    ],
)
def test_the_first_remedy_for_a_lost_mesh_works(name, extent, also, reference):
    try:
        (said,) = loaded(f"mesh-{name}.yaml")[1]
    except tg.InputError as error:
        said = str(error)
    assert extent in said
    keys = parse_yaml(re.findall("`(.*?)`", said)[0]).data | also
    scene, said = loaded(f"mesh-{name}.yaml", {f"obstacles.0.{k}": v for k, v in keys.items()})
    assert said == []
    assert (triangles(scene) == triangles(loaded(f"mesh-{reference}.yaml")[0])).all()


def test_a_mesh_that_was_scaled_twice_gets_a_warning():
    (said,) = loaded("mesh-ref-house.yaml", {"obstacles.0.scale": 0.001})[1]
    assert "is too small to shade a tree" in said
    assert "z 0 to 0.009 m; set `scale`" in said


def test_a_mesh_lines_up_with_the_trees_and_the_terrain(tmp_path):
    house = triangles(loaded("mesh-ref-house.yaml")[0])
    mesh = tg.check(FILES / "mesh-ref-house.obj")
    lines = ["v {} {} {}".format(*v) for v in np.add(mesh["vertices_m"], (612400, 5207800, 312))]
    lines += ["f {} {} {}".format(*face) for face in np.add(mesh["faces"], 1)]
    (tmp_path / "a.obj").write_text("\n".join(lines))
    (tmp_path / "a.csv").write_text("x_m,y_m\n612403,5207812\n")
    terrain = geotiff(tmp_path / "a.tif", np.full((3, 3), 311.8))
    scene = {
        "planting": [{"file": tmp_path / "a.csv"}],
        "obstacles": [{"mesh": tmp_path / "a.obj"}],
    }
    for keys in (
        {"site.elevation_m": terrain},
        {"planting.0.origin_m": [612400, 5207800], "obstacles.0.move_m": [0, 0, -312]},
        {"plot.origin_m": [612400, 5207800], "site.elevation_m": 312},
    ):
        found, said = loaded(scene, keys)
        assert (triangles(found) == house).all()
        assert (found.planting[0].at_m, said) == (((3, 12),), [])


WATCH = """
import sys, treegrowth as tg
def watch(event, arguments):
    if event.startswith("socket.") or (event == "open" and "bait" in str(arguments[0])):
        print("followed", arguments[0])
sys.addaudithook(watch)
for name in sys.argv[1:]:
    try:
        print("read", "77.25" not in repr(tg.check(name)))
    except tg.InputError:
        print("refused")
open("bait.txt")
"""


def test_no_reader_opens_what_its_file_points_to(tmp_path):
    bait = tmp_path / "bait.txt"
    bait.write_text("77.25")
    house = (FILES / "mesh-ref-house.obj").read_text()
    (tmp_path / "a.obj").write_text(f"mtllib {bait}\ncall {bait}\nusemtl a\n{house}")
    ply = polygon_files([(0, 0, 0), (1, 0, 0), (1, 1, 0)])["a.ply"].decode()
    (tmp_path / "a.ply").write_text(
        ply.replace("element", f"comment TextureFile {bait}\nelement", 1)
    )
    glb = (FILES / "mesh-draco-ref.glb").read_bytes()
    index = json.loads(glb[20 : 20 + int.from_bytes(glb[12:16], "little")])
    text = json.dumps(index | {"buffers": [{"uri": str(bait), "byteLength": 72}]}).encode()
    start = struct.pack("<4sIII4s", b"glTF", 2, 20 + len(text), len(text), b"JSON")
    (tmp_path / "a.glb").write_bytes(start + text)
    ome = f'<?xml version="1.0"?><OME><UUID FileName="{bait}"/></OME>'
    geotiff(tmp_path / "a.tif", np.ones((2, 2)), description=ome, metadata=None)
    points = json.loads((FILES / "format-c.geojson").read_text())
    link = {"type": "link", "properties": {"href": bait.as_uri()}}
    (tmp_path / "a.geojson").write_text(json.dumps(points | {"crs": link}))
    source = f'<table:table-source xmlns:xlink="x" xlink:href="{bait.as_uri()}"/>'
    (tmp_path / "a.ods").write_bytes(ods({"Trees": source + ods_rows(CLEAN)}))

    names = [f"a.{suffix}" for suffix in ("obj", "ply", "tif", "geojson", "ods", "glb")]
    line = [sys.executable, "-c", WATCH, *names]
    done = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert done.stdout.splitlines() == ["read True"] * 5 + ["refused", "followed bait.txt"]
