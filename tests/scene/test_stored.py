"""Nothing in how stored scenes and species are read ties them to one release."""

from pathlib import Path
from typing import get_args

import pytest

import treegrowth as tg
from docs import make_reference
from treegrowth.io.read.yaml_files import read_yaml, to_yaml
from treegrowth.scene import shipped
from treegrowth.scene.loading import scene_from_data
from treegrowth.scene.registry import MODELS, scene_schema

STORED = sorted(Path(__file__).parents[1].glob("kept/*/runs/*/scene.yaml"))


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.parent.name)
def test_it_opens_whatever_becomes_of_the_shipped_species(path, tmp_path, monkeypatch):
    stored = read_yaml(path).data
    for name in stored["species"]:
        (tmp_path / f"{name}.yaml").write_text("[no species at all")
    monkeypatch.setattr(shipped.resources, "files", lambda _: tmp_path)
    assert set(shipped.shipped_files("species")) == set(stored["species"])

    scene = tg.load_scene(path)
    assert scene_from_data(stored) == scene  # as run.h5 is opened
    for name, keys in stored["species"].items():
        (tmp_path / "own.yml").write_text(to_yaml(keys))
        assert tg.load_species(tmp_path / "own.yml") == scene.species[name]


def test_a_key_that_may_be_null_is_so_by_default():
    """Nulls are not stored, so any other default would come back in their place."""
    pending, seen = [scene_schema(model) for model in MODELS], set()
    while pending:
        seen.add(section := pending.pop())
        for name, field in section.model_fields.items():
            if type(None) in get_args(field.annotation):
                assert field.default is None, (section, name)
            pending += set(make_reference.sections_in(field.annotation)) - seen
    assert len(seen) > 50


def test_a_map_as_the_first_release_packed_it():
    packed = {
        "columns": 2,
        "rows": 2,
        "cell_m": [100, 100],
        "cells": "eJxjYICABgaHBnsHBwcACowCQA==",
    }
    scene = tg.load_scene("habitat-hills", {"site.elevation_m": {"raster": packed}})
    assert scene.site.elevation_m.raster.values().tolist() == [[3, 4], [1, 2]]
