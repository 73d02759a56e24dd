"""The page's plots and its plate of trees."""

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from treegrowth.api.run import Run
from treegrowth.calibration.plot import MEASURED, SIMULATED, add_legend, draw_measure, measures_in
from treegrowth.calibration.trials import grow_species, grow_stand, size_figures
from treegrowth.core.compiling import Array
from treegrowth.viewer.stills.camera import Camera
from treegrowth.viewer.stills.still import VIEW_FROM_DEG, draw_still, subject_points_m
from validation.checks.site_classes import PREDICTIONS
from validation.checks.stands import TRIAL_PLOTS
from validation.checks.trees import FEWEST_MEASURED as MEASURED_SIZES
from validation.experiment import Growth
from validation.growing import FIRST_SEED, SPECIES, STANDS, Stands, spacing_of, targets_of
from validation.running import Grown

_PANEL_PX = (330, 360)


def draw(grown: Grown, folder: Path) -> None:
    """All of them, from what `NEEDS` grew."""
    for growth in NEEDS:
        if isinstance(grown[growth], BaseException):
            raise grown[growth]
    stands = {species: grown[growth] for species, growth in STANDS.items()}
    predicted = pd.concat(grown[growth] for growth in PREDICTIONS.values())
    plot_sizes({s: stands[s] for s in MEASURED_SIZES}, folder / "validation-sizes.png")
    plot_stands(stands, predicted, grown[TRIAL_PLOTS], folder / "validation-stands.png")
    plot_portraits([grown[growth] for growth in _PORTRAITS], folder / "validation-trees.jpg")


def plot_sizes(grown: dict[str, Stands], path: Path) -> None:
    names = measures_in(targets_of("broadleaf"))
    figure = Figure(figsize=(16, 2.7 * len(grown)), layout="constrained")
    for panels, (species, stands) in zip(
        figure.subplots(len(grown), len(names)), grown.items(), strict=True
    ):
        targets = targets_of(species)
        figures = size_figures(stands.pooled, targets)
        for axes, name in zip(panels, names, strict=True):
            draw_measure(axes, name, targets, figures, stands.pooled)
        panels[0].set_title(species, loc="left", weight="bold")
    add_legend(figure)
    figure.savefig(path, dpi=85)


def plot_stands(
    grown: dict[str, Stands], predicted: pd.DataFrame, trial: pd.DataFrame, path: Path
) -> None:
    tables = predicted[predicted["source"] == "class"].groupby("species", sort=False)
    figure = Figure(figsize=(2.6 * (len(tables) + 1), 6.4), layout="constrained")
    panels = figure.subplots(2, len(tables) + 1)
    labels = {"top_height_m": "top height (m)", "total_volume_m3_ha": "total production (m3/ha)"}
    for pair, (species, table) in zip(panels.T, tables, strict=False):
        for axes, (column, label) in zip(pair, labels.items(), strict=True):
            for _, own in table.groupby("series"):
                fill = MEASURED if own["fitted"].iloc[0] else "white"
                axes.plot(own["age_yr"], own[f"our_{column}"], color=SIMULATED)
                axes.plot(own["age_yr"], own[column], "o", ms=4, color=MEASURED, mfc=fill)
            axes.set(xlabel="age (yr)", ylabel=label, ylim=(0, None))
        pair[0].set_title(str(species), loc="left", weight="bold")
    thinning, spacing = panels[:, -1]
    for number, (species, stands) in enumerate(grown.items()):
        dashes = "-" if number < 10 else "--"  # there are ten colours
        stand = stands.stand[2].query("mean_dbh_m > 0.05")
        thinning.loglog(100 * stand["mean_dbh_m"], stand["stems_ha"], dashes, label=species)
    thinning.set(xlabel="mean dbh (cm)", ylabel="stems per ha")
    thinning.set_xticks([5, 10, 20, 40], ["5", "10", "20", "40"])
    thinning.set_yticks([250, 500, 1000, 2500], ["250", "500", "1000", "2500"])
    thinning.minorticks_off()
    thinning.set_title("self-thinning", loc="left", weight="bold")
    thinning.legend(frameon=False, fontsize=6, title="from 2 m", title_fontsize=7)
    spacing.plot(trial["spacing_m"], 100 * trial["dbh_m"], "o", color=MEASURED, label="measured")
    spacing.plot(trial["spacing_m"], 100 * trial["our_dbh_m"], color=SIMULATED, label="simulated")
    spacing.set(xlabel="spacing (m)", ylabel="mean dbh at 22 years (cm)", ylim=(0, None))
    spacing.set_title("pine, spacing trial", loc="left", weight="bold")
    spacing.legend(frameon=False)
    for axes in panels.flat:
        axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, dpi=85)


def portraits(species: str) -> list[tuple[str, Array]]:
    """A species in the open, and the thickest tree of a stand, at each age."""
    years = targets_of(species).years
    ages_yr, kept = (years // 8, years // 8 * 3, years // 8 * 8), {"snapshot_every": years // 8}
    lone = grow_species(species, "open-grown", ages_yr[-1], FIRST_SEED, **kept)
    stand = grow_stand(species, spacing_of(species), 21, ages_yr[-1], FIRST_SEED, **kept)
    places = ((lone, "open"), (stand, "stand"))
    return [_portrait(run, place, age) for run, place in places for age in ages_yr]


def _portrait(run: Run, place: str, age_yr: int) -> tuple[str, Array]:
    tree = run.trees[run.trees["year"] == age_yr].nlargest(1, "dbh_m").iloc[0]
    geometry = run.geometry(age_yr).of_tree(tree["tree"])
    points_m = subject_points_m(geometry, run.scene)
    camera = Camera.framing(points_m, VIEW_FROM_DEG, 8, _PANEL_PX, margin=0.07)
    caption = f"{place}, {age_yr} yr: {tree['height_m']:.0f} m"
    caption += f", {100 * tree['dbh_m']:.0f} cm" if tree["dbh_m"] > 0 else ""
    return caption, draw_still(geometry, run.scene, camera)


def plot_portraits(rows: list[list[tuple[str, Array]]], path: Path) -> None:
    size_in = np.multiply(_PANEL_PX, (len(rows[0]), len(rows))) / 100 + (0.6, 0.3 * len(rows))
    figure = Figure(figsize=tuple(size_in), layout="constrained")
    for panels, species, row in zip(
        figure.subplots(len(rows), len(rows[0])), SPECIES, rows, strict=True
    ):
        for axes, (caption, image) in zip(panels, row, strict=True):
            axes.imshow(image)
            axes.set(title=caption, xticks=[], yticks=[], frame_on=False)
        panels[0].set_ylabel(species, weight="bold", size=16)
    figure.savefig(path, dpi=100, pil_kwargs={"quality": 85})


_PORTRAITS = [Growth.of(portraits, species) for species in SPECIES]
NEEDS = (*STANDS.values(), *PREDICTIONS.values(), TRIAL_PLOTS, *_PORTRAITS)
