"""A release's scenes hold its rules, so they grow to the tables that they did then.

`python -m tests.kept.test_growth` writes a release's record. That of 0.2.0 is in `test_frozen.py`.
"""

import json

import pytest

import treegrowth as tg
from tests.kept import make

YEARS = {"branch": 30, "classic": 40, "vida": 30, "landscape": 20, "habitat": 20, "organ": 30}
SCENES = {"0.1.0": YEARS, "0.3.0": {"branch": 30, "forestry": 20, "weather": 25}}


def grown(release, name):
    run = tg.grow(make.HERE / release / "runs" / name / "scene.yaml", years=SCENES[release][name])
    return {
        f"{name}/{table}/{column}": make._figures(values)
        for table in run._stored.tables
        for column, values in getattr(run, table).items()
    }


@pytest.mark.parametrize(("release", "name"), [(r, name) for r in SCENES for name in SCENES[r]])
def test_a_scene_grows_to_the_same_tables(release, name):
    record = json.loads((make.HERE / f"grown_by_{release}.json").read_text())
    recorded, found = {k: v for k, v in record.items() if k.startswith(name)}, grown(release, name)
    assert len(recorded) > 20
    for column, figures in recorded.items():
        assert found[column] == pytest.approx(figures, rel=1e-9, abs=1e-9), column


if __name__ == "__main__":
    own = tg.__version__
    figures = {key: value for name in SCENES[own] for key, value in grown(own, name).items()}
    make._write_json(make.HERE / f"grown_by_{own}.json", figures)
