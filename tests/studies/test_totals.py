import pytest

import treegrowth as tg
from tests.kept.make import SCENES

THINNED = {
    "plot": {"width_m": 8, "depth_m": 8},
    "years": 14,
    "planting": [{"species": "pine", "grid": {"spacing_m": 2}}],
    "events": [{"year": year, "thin": {"fraction": 0.25}} for year in (8, 11)],
}


def swept(scene, vary, **options):
    return tg.study("sweep", scene, vary=vary, replicates=1, workers=1, **options)


def test_a_stand_that_was_thinned_earlier_has_its_harvest_in_the_totals():
    outputs = ["cut_volume_m3_ha", "total_cut_stems_ha", "height_m"]
    done = swept(THINNED, {"events.1.thin.fraction": [0.5]}, outputs=outputs)
    (row,) = done.runs.iloc
    run = tg.grow(THINNED, seed=int(row["seed"]), overrides={"events.1.thin.fraction": 0.5})
    cut = run.removals.query("cause == 'thinned'")
    assert row["cut_volume_m3_ha"] == 0 < len(cut)
    assert row["total_cut_stems_ha"] == pytest.approx(len(cut) / 0.0064)
    assert row["total_cut_volume_m3_ha"] == pytest.approx(cut["stem_volume_m3"].sum() / 0.0064)
    assert row["total_shed_kg"] == pytest.approx(run.stand["shed_kg"].sum())
    for said in (
        "Of the last year: cut_volume_m3_ha, height_m.",
        "Over the whole run: total_cut_stems_ha.",
        "ask for total_cut_volume_m3_ha",
        " 1/ha",
    ):
        assert said in done.answer
    assert {"trees_cut", "total_cut_timber_m3_ha"} <= set(done.summary["totals"])
    assert not {"cut_kg", "height_m", "top_height_m"} & set(done.summary["totals"])


@pytest.mark.parametrize(
    ("model", "column"),
    [
        ("vida", "germinated"),
        ("landscape", "cut_stems_ha"),
        ("habitat", "seeds_fallen"),
        ("organ", "income_kg"),
    ],
)
def test_every_model_has_totals(model, column):
    (row,) = swept(SCENES[model], {"years": [12]}).runs.iloc
    stand = tg.grow(SCENES[model], years=12, seed=int(row["seed"])).stand
    assert row[f"total_{column}"] == pytest.approx(stand[column].sum())
    assert row[f"total_{column}"] > row[column]
