"""A scene's site, as the kernels read it."""

import math

import numpy as np

from treegrowth.core.compiling import Records
from treegrowth.environment.light.grid import coarser_grid, make_grid
from treegrowth.environment.light.sky import beams_of
from treegrowth.models.branch.engine.layout import Layout
from treegrowth.models.branch.engine.records import USUAL_MJ_M2
from treegrowth.models.branch.scene import BranchScene
from treegrowth.scene.parts.weather import Wind


def site_of(scene: BranchScene, layout: Layout) -> Records:
    """The site's one record, but for `interception`, which the canopy knows."""
    site = np.zeros(1, layout.site)
    if layout.plot_fields:
        site["plot"] = layout.plot_from()
    site["seed"] = scene.seed
    site["ceiling_m"] = scene.plot.height_m or math.inf
    site["timber_diameter_m"] = scene.timber_diameter_m
    site["senses_other_sky"] = scene.sensed_sky is not None
    site["voxels"] = make_grid(scene.plot, scene.voxel_edge_m)
    site["coarse"] = coarser_grid(scene.plot, site["voxels"][0])
    site["cells"] = make_grid(scene.plot, scene.room_edge_m)
    has_index = scene.site and scene.site.index  # which holds the first light already
    site["usual_mj_m2"] = (has_index and scene.light.annual_mj_m2) or USUAL_MJ_M2
    renew_site(site, scene)
    return site


def renew_site(site: Records, scene: BranchScene) -> None:
    """Set those of its fields that an event may change."""
    site["annual_mj_m2"] = scene.light.annual_mj_m2
    site["brightness"] = 1 if scene.weather else site["annual_mj_m2"] / site["usual_mj_m2"]
    site["has_obstacles"] = bool(scene.obstacles)
    site["wind"] = wind_fields(scene.wind)
    site["sky"] = _sky_shares(scene)


def _sky_shares(scene: BranchScene) -> tuple[float, ...]:
    """The light's parts that come from above, and from the north, east, south and west."""
    sky = beams_of(scene.light.sky)
    azimuth, elevation = np.radians(sky.from_deg), np.radians(sky.elevation_deg)
    north, east = (part(azimuth) * np.cos(elevation) for part in (np.cos, np.sin))
    return tuple(
        float(sky.share @ np.maximum(part, 0))
        for part in (np.sin(elevation), north, east, -north, -east)
    )


def wind_fields(wind: Wind) -> tuple[float, ...]:
    """A wind's two speeds, and the unit vector that it blows along."""
    return wind.speed_m_s, wind.everyday_m_s, *wind.downwind
