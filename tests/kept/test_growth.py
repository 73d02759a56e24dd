"""The scenes of 0.1.0 hold that release's rules, so they grow to the tables that they did then.

`grown_by_0.1.0.json` was written by `python -m tests.kept.test_growth` under release 0.1.0.
"""

import json

import pytest

import treegrowth as tg
from tests.kept import make

RECORD = make.HERE / "grown_by_0.1.0.json"
YEARS = {"branch": 30, "classic": 40, "vida": 30, "landscape": 20, "habitat": 20, "organ": 30}


def grown(name):
    run = tg.grow(make.HERE / "0.1.0/runs" / name / "scene.yaml", years=YEARS[name])
    return {
        f"{name}/{table}/{column}": make._figures(values)
        for table in run._stored.tables
        for column, values in getattr(run, table).items()
    }


@pytest.mark.parametrize("name", YEARS)
def test_a_scene_grows_to_the_same_tables(name):
    recorded = {k: v for k, v in json.loads(RECORD.read_text()).items() if k.startswith(name)}
    found = grown(name)
    assert len(recorded) > 20
    for column, figures in recorded.items():
        assert found[column] == pytest.approx(figures, rel=1e-9, abs=1e-9), column


if __name__ == "__main__":
    make._write_json(RECORD, {k: v for name in YEARS for k, v in grown(name).items()})
