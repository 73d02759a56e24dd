"""Any damaged file is either read, or refused with one line that says where."""

import contextlib
import copy
import io
import os
import random
import re
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import trimesh
from PIL import Image

import treegrowth as tg
from tests.cases.test_meshes import OUTLINE, polygon_files
from tests.scenes import MIXED
from treegrowth.io.read.yaml_files import to_yaml
from treegrowth.scene.merging import set_key

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

TRIES = int(os.environ.get("TREEGROWTH_MUTATIONS", 40))  # of each sample
VIDA = Path(__file__).parent / "vida/samples"
CASES = Path(__file__).parent / "cases/files"
TABLE = "species,x_m,y_m,DBH (cm),height_m\n" + "".join(
    f"oak,{i},{i / 2},{10 * i},{7 * i**0.6:.1f}\n" for i in range(1, 7)
)
GRID = "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\nNODATA_value -9\n1 2 3\n4 -9 6.5\n"
ODD_VALUES = [
    *(None, True, -1, 0, 1e-300, 1e300, 1e11, float("nan"), 10**30, 10**400, 2**62, 0.5),
    *("x", "", "\0", "~nobody/x", "x" * 5000, ".", "a.csv", "a.asc", "random", "oak", "vida-c"),
    *([], [1], [[1]], [None], ["x"], [1, 2, 3], {}, {"a": 1}, {"0": 1}, {"extend": 1}),
]
ODD_TEXTS = [
    *("", " ", "\n", "\t", ",", ";", ":", "-", '"', "'", "[", "{", "#", "&a", "*a", "\0", "\\"),
    *("0", "-1", "1e999", "1e-320", "1e300", "nan", "9" * 12, "9" * 5000, "²", "٣", "NA", "~x"),
]
SCENES = {
    "branch": MIXED | {"site": {"moisture": {"gradient": {"start": 0, "end": 1}}}},
    "vida": "vida-patches",
    "landscape": "landscape",
    "habitat": "habitat-hills",
    "organ": "organ-competition",
}
SPECIES = ["oak", "classic", "vida-conifer", "acer-rubrum", "habitat-red", "organ-tree-light"]


@contextlib.contextmanager
def read_or_refused(damage):
    try:
        yield
    except tg.InputError as error:
        message = str(error)
    except Exception as error:
        raise AssertionError(f"{damage!r:.1000}") from error
    else:
        return
    assert message.isprintable()
    assert 10 < len(message) < 5000


def keys_in(data, key=()):
    inner = data if isinstance(data, dict) else range(len(data) if isinstance(data, list) else 0)
    return [path for name in inner for path in [(*key, name), *keys_in(data[name], (*key, name))]]


def with_odd_values(whole, skipped=None):
    chance = random.Random(0)
    keys = [key for key in keys_in(whole) if key[0] != skipped or len(key) < 4]
    for _ in range(TRIES):
        key, value, data = chance.choice(keys), chance.choice(ODD_VALUES), copy.deepcopy(whole)
        set_key(data, key, copy.deepcopy(value))
        yield (key, value), data


def damaged(content):
    """With a word, a line or a byte changed, or cut short."""
    chance = random.Random(0)
    for _ in range(TRIES):
        pattern = chance.choice([rb"[\w.]+|[^\w.]", rb"[0-9.]+", rb"[^\n]*\n", rb"(?s)."])
        start, end = chance.choice([m.span() for m in re.finditer(pattern, content)] or [(0, 0)])
        odd = chance.choice(ODD_TEXTS).encode()
        new = chance.choice([odd, odd, odd, chance.randbytes(end - start), content[start:end] * 2])
        yield content[:start] + new + content[end:] * (chance.random() > 0.05)


@pytest.mark.parametrize("model", SCENES)
def test_a_scene(model):
    for damage, data in with_odd_values(tg.load_scene(SCENES[model]).to_dict(), "species"):
        with read_or_refused(damage):
            scene = tg.load_scene(data)
            assert tg.load_scene(scene.to_dict()) == scene


@pytest.mark.parametrize("name", SPECIES)
def test_a_species(name, tmp_path):
    for damage, data in with_odd_values(tg.load_species(name).to_dict() | {"extend": name}):
        (tmp_path / "a.yaml").write_text(to_yaml(data))
        with read_or_refused(damage):
            species = tg.load_species(tmp_path / "a.yaml")
            assert tg.load_species(species.to_dict()) == species


def saved(save):
    save(buffer := io.BytesIO())
    return buffer.getvalue()


def workbook():
    book = openpyxl.Workbook()
    for line in TABLE.splitlines():
        book.active.append(line.split(","))
    return saved(book.save)


def image(kind):
    return lambda: saved(lambda file: Image.fromarray(np.eye(4, dtype="u1")).save(file, kind))


def mesh(kind):
    return lambda: saved(lambda file: trimesh.creation.box().export(file, kind))


def as_table(path):
    yield lambda: tg.fit(path, "dbh_m", "height_m", "species")
    yield from as_planting(path)


def as_planting(path):
    for model, oak in (("branch", "oak"), ("landscape", "acer-rubrum"), ("vida", "vida-c")):
        scene = {"model": model, "species": {"oak": oak}, "planting": [{"file": path}]}
        yield lambda scene=scene: tg.load_scene(scene)


def as_map(path):
    named = {"file": path} | ({} if path.suffix == ".asc" else {"white": 9})
    yield lambda: tg.load_scene("habitat-hills", {"site.elevation_m": named, "plot": {}})


def as_obstacle(path):
    yield lambda: tg.load_scene("open-grown", {"obstacles": [{"mesh": path}]})


def as_placement(path):
    yield lambda: tg.load_scene({"model": "vida", "planting": [{"file": path}]})


def as_events(path):
    yield lambda: tg.load_scene("vida-abies", {"events": [path]})


def vidas_events():
    return (VIDA / "events/all_kinds.yml").read_bytes().replace(b"plain.yml", b"vida-c")


POLYGONS = polygon_files([(x, y, 6) for x, y in OUTLINE])
FILES = {
    "trees.csv": (TABLE.encode, as_table),
    "trees.xlsx": (workbook, as_table),
    "aligned.txt": ((CASES / "aligned-a.txt").read_bytes, lambda _: ()),
    "trees.xls": ((CASES / "format-a.xls").read_bytes, lambda _: ()),
    "trees.geojson": ((CASES / "format-c.geojson").read_bytes, as_planting),
    "heights.tif": ((CASES / "geotiff-a.tif").read_bytes, as_map),
    **{name: (lambda content=content: content, as_obstacle) for name, content in POLYGONS.items()},
    "grid.asc": (GRID.encode, as_map),
    **{f"map.{kind}": (image(kind), as_map) for kind in ("png", "tiff", "bmp")},
    **{f"box.{kind}": (mesh(kind), as_obstacle) for kind in ("obj", "stl", "ply", "off", "glb")},
    "seeds.csv": (lambda: b"vida-c, 1, -2.5, 0\nvida-d, 3, 4, 2\n", as_placement),
    "events.yml": (vidas_events, as_events),
    "species.yml": ((VIDA / "species/odd_numbers.yml").read_bytes, lambda _: ()),
    "scene.yaml": (lambda: to_yaml(MIXED).encode(), lambda _: ()),
}


@pytest.mark.parametrize("name", FILES)
def test_a_file(name, tmp_path):
    (make, uses_of), path = FILES[name], tmp_path / name
    uses = [lambda: tg.check(path), *uses_of(path)]
    path.write_bytes(whole := make())
    for use in uses:
        use()
    for content in damaged(whole):
        path.write_bytes(content)
        for use in uses:
            with read_or_refused(content):
                use()
