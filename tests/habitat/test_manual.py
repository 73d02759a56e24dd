"""The examples in docs/site.md."""

import numpy as np
import pytest
from PIL import Image

import treegrowth as tg
from tests.habitat.scenes import scene, write_grid
from tests.test_docs import blocks
from treegrowth.io.read.yaml_files import parse_yaml

_, DRY, MAPS = (parse_yaml(block).data for block in blocks("docs/site.md", "yaml"))


def test_a_tree_grows_less_on_the_dry_site():
    runs = (tg.grow(DRY, overrides={"site.moisture": moisture}) for moisture in (0.2, 0.5))
    dry, moist = (run.trees.query("tree == 0").iloc[-1] for run in runs)
    assert dry["year"] == DRY["years"]
    assert dry["stem_mass_kg"] < moist["stem_mass_kg"] / 2


def test_the_functions_give_what_the_comments_say():
    (block,) = blocks("docs/site.md", "python")
    names = {"found": []}
    exec(block.replace("\ntg.", "\nfound[len(found):] = tg."), names)
    said = [float(n) for line in block.splitlines() for n in line.partition("#")[2].split(",") if n]
    assert names["found"] == pytest.approx(said, abs=0.005)


@pytest.mark.filterwarnings("ignore:the site has no effect")
def test_every_kind_of_map_loads(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_grid(tmp_path / "terrain.asc", [[1, 2], [3, 9]])
    Image.fromarray(np.array([[0, 255]], np.uint8)).save("wetness.png")
    assert MAPS["site"].keys() < set(tg.grow(scene(MAPS["site"]), years=1).map_names)
