"""What a worker makes of a run."""

import numpy as np
import pytest

import treegrowth as tg
from treegrowth.studies.replicates import record_of


def test_leans_either_side_of_north_average_to_north():
    planting = [{"species": "broadleaf", "at_m": [[3, 3], [9, 9]]}]
    run = tg.grow("open-grown", years=2, overrides={"planting": planting})
    trees = run._stored.tables["trees"]
    trees["lean_deg"], trees["lean_to_deg"] = 4, np.where(trees["tree"] == 0, 330, 30)
    row = record_of(run, ())["row"]
    assert (row["lean_east_deg"], row["lean_north_deg"]) == pytest.approx((0, 12**0.5), abs=1e-5)
    assert "lean_to_deg" not in row
