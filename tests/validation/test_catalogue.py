"""The lists of the validation agree with each other, with its pages and with the measurements."""

import functools

import pytest

from treegrowth.io.read.yaml_files import read_yaml
from validation import catalogue, derive_checks, derive_scans, hashing, page, stored, verdict
from validation.experiment import Check, Outcome


def test_no_two_experiments_share_a_name():
    assert len(catalogue.select()) == len(catalogue.EXPERIMENTS)


def test_the_quick_part_names_experiments_that_are_grown_afresh():
    quick = catalogue.select(quick=True)
    assert sorted(each.name for each in quick) == sorted(catalogue.QUICK)
    assert not any(each.reads_data for each in quick)


def test_each_known_failure_is_of_an_experiment_and_is_listed_once():
    known = verdict.known_failures()
    assert list(verdict.faults([], known, catalogue.EXPERIMENTS)) == []
    assert len(set(known)) == len(known)


def test_the_store_holds_the_experiments_that_read_data_and_no_other(monkeypatch):
    monkeypatch.setattr(hashing, "_syntax_trees", functools.cache(hashing._syntax_trees))
    reading = catalogue.select(stored=True)
    assert set(read_yaml(stored.STORE).data) == {each.name for each in reading}
    assert all(stored.recall(each).checks for each in reading)


def test_the_pages_show_every_experiment_once():
    outcomes = [
        Outcome(experiment, [Check("only", name, "", "", "tested", True)])
        for name, experiment in catalogue.EXPERIMENTS.items()
    ]
    text = "".join(page.texts(outcomes, [["errors"]]).values())
    assert [name for name in catalogue.EXPERIMENTS if text.count(f"| {name} |") != 1] == []


@pytest.mark.parametrize("module", [derive_checks, derive_scans])
def test_the_kept_figures_follow_from_the_measurements(module, measured_data):
    assert module.derive(measured_data) == read_yaml(module.FIGURES).data
