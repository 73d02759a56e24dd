"""Whatever a species is called, the name stays text in everything that is written."""

import base64
import csv
import json
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import pandas as pd
import pytest
import trimesh

import treegrowth as tg
from treegrowth.core import limits
from treegrowth.io.csv_files import write_csv
from treegrowth.scene.registry import MODELS

NAMES = [
    "=cmd|' /C calc'!A0",
    "<script>alert(1)</script>",
    "../x",
    "two\nlines\r\x1b[31m",
    "a \"b\", 'c'; $\\d$ {0} %s",
    "Föhre 松 🌲\xa0.",
    "<<\r=1",
    "x" * limits.NAME_CHARACTERS,
]
SPECIES = {
    "branch": "pine",
    "vida": "vida-conifer",
    "landscape": "acer-rubrum",
    "habitat": "habitat-plant",
    "organ": "organ-tree",
}


def scene_of(model, names=NAMES):
    own = {name: {"extend": SPECIES[model]} for name in names}
    sizes = {"dbh_m": 0.2} if model == "landscape" else {}
    return {
        "description": " ".join(names),
        "model": model,
        "years": 2,
        "plot": {"width_m": 2 * len(names), "depth_m": 4},
        "species": own,
        "planting": [
            {"species": name, "at_m": [[2 * i + 1, 2]], **sizes} for i, name in enumerate(names)
        ],
    }


@pytest.fixture(scope="module", params=MODELS)
def run(request):
    return tg.grow(scene_of(request.param))


def cells_of(path):
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file, skipinitialspace=True))
    assert len(set(map(len, rows))) == 1
    return {cell for row in rows for cell in row}


def test_a_runs_folder(run, tmp_path):
    folder = run.save(tmp_path / "run")
    assert {path.parent for path in tmp_path.rglob("*")} == {tmp_path, folder}
    assert cells_of(folder / "trees.csv") >= {f"'{NAMES[0]}", *NAMES[1:]}
    for table in folder.glob("*.csv"):
        assert not any(cell.startswith("=") for cell in cells_of(table))
    opened = tg.open_run(folder)
    assert set(opened.trees["species"]) == set(NAMES)
    assert opened.stand.equals(run.stand)
    assert opened.map_names == run.map_names
    assert opened.scene == tg.load_scene(folder / "scene.yaml") == run.scene


@pytest.mark.parametrize("copies", [1, 2_000], ids=["short", "long"])
@pytest.mark.parametrize("kind", [object, "string", "category"])
def test_a_tables_headings_and_cells(copies, kind, tmp_path):
    names = pd.Series([*NAMES, " @x", "\r-1+1", None] * copies, dtype=kind)
    write_csv(pd.DataFrame({"+name": names, "n": -1}), tmp_path / "a.csv")
    quoted = {f"'{text}" for text in (NAMES[0], " @x", "\r-1+1", "+name")}
    assert cells_of(tmp_path / "a.csv") == {*quoted, *NAMES[1:], "", "n", "-1"}


def test_meshes_and_graphs(run, tmp_path):
    obj = run.export(tmp_path / "a.obj", detail="low")
    words = {"#", "mtllib", "o", "v", "vt", "vn", "usemtl", "f", "newmtl", "Kd", "Ks", "illum"}
    words |= {"helios_isGround", "helios_classification", "helios_spectra"}
    lines = (obj.read_text("ascii") + (tmp_path / "a.mtl").read_text("ascii")).splitlines()
    assert {line.split()[0] for line in lines} == words
    barks = [line for line in lines if line.startswith("newmtl bark")]
    assert len(set(barks)) == len(NAMES)
    assert all(re.fullmatch(r"newmtl \w{1,63}", line) for line in barks)
    parts = trimesh.load(run.export(tmp_path / "a.glb", detail="low")).geometry
    assert all(re.fullmatch(r"\w+", part.visual.material.name) for part in parts.values())
    assert "script" not in run.export(tmp_path / "a.mtg").read_text("ascii")


def test_maps_and_pictures(run, tmp_path):
    own = [name for name in run.map_names if name.partition(".")[2] in NAMES]
    assert bool(own) == (run.scene.model in ("landscape", "habitat")) or not run.map_names
    for name in own[: len(NAMES)]:
        assert tg.check(run.export(tmp_path / "map.asc", map=name))["rows"] == len(run.map(name))
    for color in ["crowns", *own[: len(NAMES)]]:
        run.render(tmp_path / "map.png", color=color, size=(320, 240))
    assert {path.name for path in tmp_path.iterdir()} <= {"map.asc", "map.png"}


def test_vidas_formats(tmp_path):
    scene = scene_of("vida")
    for name in NAMES:
        scene["species"][name]["nameSpecies"] = name
    run = tg.grow(scene)
    assert cells_of(run.export(tmp_path / "a.vida.csv")) >= {f"'{NAMES[0]}", *NAMES[1:]}
    lines = run.export(tmp_path / "a.dxf").read_text("ascii").splitlines()
    assert all(code.isdecimal() for code in lines[::2])
    layers = {value for value in lines[1::2] if value.startswith("CROWNS_")}
    assert len(layers) == len(NAMES)
    assert all(re.fullmatch(r"\w{1,31}", layer) for layer in layers)


class Tags(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.source, self.tags, self.text = page, set(), ""
        self.feed(page)

    def handle_starttag(self, tag, _):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize("model", MODELS)
def test_a_studys_folder(model, tmp_path):
    vary = {"planting.0.species": NAMES}
    tg.study("sweep", scene_of(model), vary=vary, replicates=1, workers=1, out=tmp_path)
    page = Tags((tmp_path / "report.html").read_text("utf-8"))
    assert "script" not in page.tags
    assert NAMES[1] in page.text
    charts = re.findall(r"data:image/svg\+xml;base64,([\w+/=]+)", page.source)
    for chart in map(ElementTree.fromstring, map(base64.b64decode, charts)):
        assert not [node for node in chart.iter() if node.tag.endswith("script")]
        assert "松" in "".join(chart.itertext())
    assert charts
    assert cells_of(tmp_path / "runs.csv") >= {f"'{NAMES[0]}", *NAMES[1:]}
    assert not json.loads((tmp_path / "summary.json").read_text("utf-8"))["failures"]


@pytest.mark.parametrize("name", ["", "a\0b", "x" * 100_000], ids=["empty", "nul", "long"])
def test_a_name_that_no_file_could_hold_is_refused_in_one_short_line(name):
    with pytest.raises(tg.InputError, match="must be a name of 1 to 200") as refusal:
        tg.load_scene(scene_of("landscape", [name]))
    assert len(str(refusal.value)) < 200
    assert str(refusal.value).isprintable()


def test_a_stand_of_many_species_is_saved(tmp_path):
    run = tg.grow(scene_of("landscape", [f"Genus species {i}" for i in range(300)]), years=1)
    assert tg.open_run(run.save(tmp_path, picture=False)).stand.equals(run.stand)
