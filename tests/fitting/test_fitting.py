import pandas as pd
import pytest

import treegrowth as tg
from fitting import species
from fitting.split import PARTS, SPLIT, rows_of


@pytest.mark.parametrize("name", species.TRAITS["species"])
def test_a_fitted_file_holds_its_traits_and_six_fitted_numbers(name):
    stored = tg.load_species(name)
    data, fitted = stored.to_dict(), {}
    for key in stored.fitted_keys():
        section, _, own = key.partition(".")
        fitted[key] = data[section][own]
    assert len(fitted) == 6
    unfitted = {"look": None, "description": None}
    assert species.species_of(name, fitted) | unfitted == data | unfitted


@pytest.mark.parametrize("file", SPLIT["split"])
def test_no_measurement_is_in_two_parts(file):
    units = [str(unit) for part in PARTS for unit in SPLIT["split"][file].get(part, ())]
    assert len(set(units)) == len(units)


def test_a_use_gets_only_its_own_rows(tmp_path):
    file = "allometry/baad_trees.csv"
    studies = [SPLIT["split"][file][part][0] for part in PARTS]
    (tmp_path / "allometry").mkdir()
    for name in (file, "new.csv"):
        pd.DataFrame({"study": studies}).to_csv(tmp_path / name)
    assert rows_of(tmp_path, file, "fit")["study"].tolist() == studies[:1]
    assert rows_of(tmp_path, file, "fit", "look")["study"].tolist() == studies[:2]
    with pytest.raises(LookupError, match="give it a part"):
        rows_of(tmp_path, "new.csv", "fit")


@pytest.mark.parametrize("name", ["eucalyptus", "beech"])
def test_a_fit_starts_on_the_measured_heights(name):
    targets = species.targets_of(name)
    start = tg.load_species(species.species_of(name, species._start(name, targets)))
    for survey in targets.plots[0].surveys:
        height_m = start.branching.open_height_m(survey.age_yr, 0.4, 0, 4)
        assert species._STATURE * height_m == pytest.approx(
            survey.measures["top_height_m"], rel=0.06
        )


def test_at_most_thirty_numbers_differ_between_the_species():
    tables = [
        pd.json_normalize(tg.load_species(name).to_dict()) for name in species.TRAITS["species"]
    ]
    numbers = pd.concat(tables).select_dtypes("number").filter(regex=r"^(?!look\.)")
    assert 6 < (numbers.nunique() > 1).sum() <= 30
