"""Every experiment, by its section of the page, and those that make the quick part."""

from collections.abc import Collection

from validation.checks import (
    calibration,
    canopies,
    experiments,
    forestry,
    lives,
    projections,
    responses,
    scans,
    shade,
    site_classes,
    stands,
    trees,
    tropisms,
    weather,
    wind,
)
from validation.experiment import Experiment

SECTIONS = {
    "projections": projections.EXPERIMENTS,
    "calibration": calibration.EXPERIMENTS,
    "forestry": forestry.EXPERIMENTS,
    "site-classes": site_classes.EXPERIMENTS,
    "canopies": canopies.EXPERIMENTS,
    "shade": shade.EXPERIMENTS,
    "lives": lives.EXPERIMENTS,
    "responses": responses.EXPERIMENTS,
    "weather": weather.EXPERIMENTS,
    "stands": stands.EXPERIMENTS,
    "trees": trees.EXPERIMENTS,
    "scans": scans.EXPERIMENTS,
    "tropisms": tropisms.EXPERIMENTS,
    "experiments": experiments.EXPERIMENTS,
    "wind": wind.EXPERIMENTS,
}
EXPERIMENTS = {each.name: each for section in SECTIONS.values() for each in section}

# A minute on two cores. Each stands under the process that it is there to guard.
QUICK = (
    # light
    "skies/pine",
    "tropisms/broadleaf",
    "edge/pine",
    # income and shoots
    "site-classes/pine",
    "site-classes/spruce",
    "site-index/pine",
    "spacing-trial/pine",
    "heavy-thinning/pine",
    # thickening
    "form/pine",
    "form/oak",
    "form/loblolly-pine",
    "size/broadleaf",
    "size/conifer",
    "size/birch",
    "allometry/broadleaf",
    "allometry/conifer",
    "allometry/birch",
    # shedding
    "crown-base/conifer",
    "crown-base/pine",
    "crown-base/spruce",
    "spacing/pine",
    "spacing/broadleaf",
    "plasticity/broadleaf",
    "lone-tree/pine",
    "lone-tree/oak",
    # death
    "self-thinning/broadleaf",
    "self-thinning/conifer",
    "self-thinning/birch",
    "self-thinning/pine",
    "self-thinning/spruce",
    "basal-area/pine",
    # wind
    "calm/pine",
    "calm/oak",
    "critical-wind/pine",
    "flagging/pine",
    "guy/pine",
)


def select(
    sections: Collection[str] = (),
    topics: Collection[str] = (),
    species: Collection[str] = (),
    quick: bool = False,
    stored: bool = False,
) -> list[Experiment]:
    """Those that meet every condition that is given."""
    return [
        experiment
        for section, own in SECTIONS.items()
        for experiment in own
        if (not sections or section in sections)
        and (not topics or experiment.topic in topics)
        and (not species or experiment.species in species)
        and (not quick or experiment.name in QUICK)
        and (not stored or experiment.reads_data)
    ]
