"""Shade and crushing, against plain loops over all pairs."""

import numpy as np
import pytest

import treegrowth as tg
from tests.vida.scenes import scene
from treegrowth.models.common import neighbours
from treegrowth.models.vida import deaths, shading
from treegrowth.models.vida.population import CRUSHED, TREE

SIDES_M = np.array([30, 12])
_RANKS = np.arange(2000) + 0.5
SUNFLOWER = np.sqrt(_RANKS / len(_RANKS)) * np.exp(1j * _RANKS * np.pi * (3 - np.sqrt(5)))


def model_and_trees(count, wrap):
    plot = {"width_m": 30, "depth_m": 12, "wrap": wrap}
    described = scene({"at_m": [[1, 1]]}, plot=plot, fir={"canopyTransmittance": 0.4})
    generator = np.random.default_rng(count)
    trees = np.zeros(count, TREE)
    trees["x_m"], trees["y_m"] = (generator.uniform(-0.05, 1.05, (count, 2)) * SIDES_M).T
    trees["number"] = generator.permutation(count)
    trees["radius_m"] = trees["diameter_m"] = 3 * generator.random(count) ** 3 + 0.01
    trees["height_m"] = trees["stem_kg"] = generator.integers(1, 20, count)  # with ties
    return tg.Simulation(described)._model, trees


def offsets_m(trees, tree, wrap):
    apart = np.column_stack([trees["x_m"] - tree["x_m"], trees["y_m"] - tree["y_m"]])
    return apart - wrap * SIDES_M * np.round(apart / SIDES_M)


def ranked(trees):
    return np.lexsort((trees["number"], -trees["height_m"]))


@pytest.mark.parametrize("wrap", [False, True])
@pytest.mark.parametrize("count", [1, 7, 500])
def test_the_index_finds_each_disc_above_once(count, wrap):
    model, trees = model_and_trees(count, wrap)
    discs = np.zeros(count, neighbours.DISC)
    shading._list_crowns(trees, discs)
    cells, order = neighbours.cells_of(discs, model.site.record), ranked(trees)
    seen, found = neighbours.search_memory(discs)
    for place, i in enumerate(order):
        above = order[:place]
        apart_m = np.hypot(*offsets_m(trees[above], trees[i], wrap).T)
        expected = above[apart_m <= trees["radius_m"][above] + trees["radius_m"][i]]
        how_many = neighbours.find_above(i, discs, cells, model.site.record, seen, found)
        assert sorted(found[:how_many]) == sorted(expected)


@pytest.mark.parametrize("wrap", [False, True])
def test_light_is_the_mean_over_a_crown_of_what_the_taller_let_through(wrap):
    model, trees = model_and_trees(300, wrap)
    site, order = model.site, ranked(trees)
    light = shading.light_on(trees, model.kinds.traits, site.places, site.record, model.threads)
    scores = []
    for place, i in enumerate(order):
        above = trees[order[:place]]
        centres = offsets_m(above, trees[i], wrap) @ (1, 1j)
        over = abs(trees["radius_m"][i] * SUNFLOWER[:, None] - centres) < above["radius_m"]
        expected = (0.4 ** over.sum(axis=1)).mean()
        if (abs(centres) <= above["radius_m"] + trees["radius_m"][i]).sum() < 2:
            assert light[i] == pytest.approx(expected, abs=0.005)
        elif 0.05 < expected < 0.95:
            photons = min(750, 100 * max(1, int(np.pi * trees["radius_m"][i] ** 2)))
            scores.append((light[i] - expected) / np.sqrt(expected * (1 - expected) / photons))
    assert len(scores) > 100
    assert abs(np.mean(scores)) < 3 / np.sqrt(len(scores))
    assert np.std(scores) == pytest.approx(1, abs=0.2)


@pytest.mark.parametrize(("radius_m", "layers"), [(7, 1), (20, 1), (20, 2)])
def test_every_copy_of_a_wide_crown_casts_shade_on_a_wrapped_plot(radius_m, layers):
    model, trees = model_and_trees(layers + 1, wrap=True)
    trees["x_m"], trees["y_m"], trees["radius_m"], trees["height_m"] = 15, 0, radius_m, 9
    trees["y_m"][0], trees["radius_m"][0], trees["height_m"][0] = 6, 4, 1
    site = model.site
    light = shading.light_on(trees, model.kinds.traits, site.places, site.record, model.threads)
    copies = np.add.outer(30 * np.arange(-3, 4), 12j * np.arange(-3, 4) - 6j).ravel()
    over = abs(4 * SUNFLOWER[:, None] - copies) < radius_m
    expected = (0.4 ** (layers * over.sum(axis=1))).mean()
    assert light[0] == pytest.approx(expected, abs=3 * np.sqrt(expected / shading.MOST_PHOTONS))


@pytest.mark.parametrize("wrap", [False, True])
def test_only_survivors_crush(wrap):
    model, trees = model_and_trees(500, wrap)
    deaths.crush(trees, model.seeds[:0], model.kinds.traits, model.site.record)
    survivors = []
    for i in ranked(trees):
        apart_m = np.hypot(*offsets_m(trees[survivors], trees[i], wrap).T)
        if (2 * apart_m > trees["diameter_m"][survivors] + trees["diameter_m"][i]).all():
            survivors.append(i)
    assert 0 < len(survivors) < len(trees)
    assert np.flatnonzero(trees["cause"] != CRUSHED).tolist() == sorted(survivors)
