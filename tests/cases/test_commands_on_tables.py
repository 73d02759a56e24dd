"""What `check`, `fit` and the study of allometry make of one and the same table."""

import warnings

import pytest

import treegrowth as tg
from tests.scans.samples import WRITERS, fractal, write


@pytest.mark.parametrize("name", WRITERS)
def test_check_gives_a_scans_trees_and_the_columns_of_one_that_is_a_table(name, tmp_path):
    tree = fractal(3)
    understood = tg.check(write(tmp_path / name, WRITERS[name](tree)))
    assert [found["cylinders"] for found in understood.pop("trees")] == [len(tree)]
    assert {len(column) for column in understood.values()} == (
        {len(tree)} if name.endswith(".csv") else set()
    )


def test_a_fit_by_the_column_that_marks_the_dead_keeps_them(tmp_path):
    rows = [f"{d},{d**0.5},{status}" for d in (9, 16, 25, 36) for status in ("live", "dead")]
    table = write(tmp_path / "a.csv", "\n".join(["DBH (cm),Height (m),Status", *rows]))
    fits = tg.fit(table, "dbh_m", "height_m", by="Status")
    assert {fit.group: fit.n for fit in fits} == {"dead": 4, "live": 4}
    with pytest.warns(UserWarning, match="no living tree"):
        assert tg.fit(table, "dbh_m", "height_m")[0].n == 4


def test_allometry_takes_girths_and_names_an_unused_column_once(tmp_path):
    rows = "".join(f"{girth},{girth**0.5},north\n" for girth in (36, 49, 64, 81))
    table = write(tmp_path / "a.csv", "Girth (cm),Height (m),Aspect\n" + rows)
    with warnings.catch_warnings(record=True, action="always") as said:
        done = tg.study("allometry", "classic", table=table, years=3, replicates=1, workers=1)
    assert sum("'Aspect' was not used" in str(warning.message) for warning in said) == 1
    assert "your table 0.50" in done.answer
