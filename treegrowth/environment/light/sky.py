"""Skies, as sets of weighted directions."""

from dataclasses import dataclass

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.scene.parts.weather import FiveBeams, Sky, SunPath

# A continuous sky is gathered into patches: these rings of elevation, each cut into sectors.
_RING_EDGES_DEG = (25, 45, 65)
_SECTORS = 8

# Of the direct beam, through one clear atmosphere (Campbell and Norman 1998, section 11.2).
_CLEAR_TRANSMITTANCE = 0.7


@dataclass(frozen=True)
class Beams:
    """Directions toward the sources, and their shares of the light on level ground."""

    from_deg: Array
    elevation_deg: Array
    share: Array

    @property
    def slant(self) -> Array:
        """The length of each beam's path per unit of height."""
        return np.asarray(1 / np.sin(np.radians(self.elevation_deg)))

    def travel(self) -> tuple[Array, Array]:
        """How far each beam moves east and north per unit that it falls."""
        azimuth, reach = np.radians(self.from_deg), 1 / np.tan(np.radians(self.elevation_deg))
        return -np.sin(azimuth) * reach, -np.cos(azimuth) * reach


def beams_of(sky: Sky) -> Beams:
    """The beams of a scene's sky. Their shares sum to one, and none is zero."""
    if isinstance(sky, FiveBeams):
        shares = [sky.down, sky.north, sky.east, sky.south, sky.west]
        columns = np.array([[0, 0, 90, 180, 270], [90, 45, 45, 45, 45], shares], dtype=float)
    elif isinstance(sky, tuple):
        columns = np.array([[d.from_deg, d.elevation_deg, d.share] for d in sky], dtype=float).T
    elif isinstance(sky, SunPath):
        diffuse, direct = _overcast(), _sunshine(sky.latitude_deg)
        diffuse[2] *= sky.diffuse_fraction
        direct[2] *= 1 - sky.diffuse_fraction
        columns = _patches(np.concatenate([diffuse, direct], axis=1))
    else:
        columns = _patches(_overcast())
    from_deg, elevation_deg, share = columns[:, columns[2] > 0]
    return Beams(from_deg, elevation_deg, share / share.sum())


def uniform_beams() -> Beams:
    """A sky of one radiance, as four rings of equal width, each of eight beams."""
    edges_deg = np.linspace(0, 90, 5)
    rings = np.diff(np.sin(np.radians(edges_deg)) ** 2)
    from_deg, elevation_deg = np.meshgrid(np.arange(22.5, 360, 45), edges_deg[:-1] + 11.25)
    return Beams(from_deg.ravel(), elevation_deg.ravel(), np.repeat(rings / 8, 8))


def sun_position(latitude_deg: float, day: Array, solar_hour: Array) -> tuple[Array, Array]:
    """The sun's compass direction and elevation in degrees, on a day of the year from 1.

    Declination by Campbell and Norman (1998), equation 11.2.
    """
    orbit_deg = 278.97 + 0.9856 * day + 1.9165 * np.sin(np.radians(356.6 + 0.9856 * day))
    declination = np.arcsin(0.39785 * np.sin(np.radians(orbit_deg)))
    latitude, hour_angle = np.radians(latitude_deg), np.radians(15 * (solar_hour - 12))
    meridian = np.cos(declination) * np.cos(hour_angle)
    east = -np.cos(declination) * np.sin(hour_angle)
    north = np.cos(latitude) * np.sin(declination) - np.sin(latitude) * meridian
    up = np.sin(latitude) * np.sin(declination) + np.cos(latitude) * meridian
    return np.degrees(np.arctan2(east, north)) % 360, np.degrees(np.arcsin(np.clip(up, -1, 1)))


def _overcast() -> Array:
    """The standard overcast sky, whose radiance goes as 1 + 2 sin(elevation) (Moon and Spencer)."""
    from_deg, elevation_deg = np.meshgrid(np.arange(72) * 5.0, np.arange(90) + 0.5)
    elevation = np.radians(elevation_deg)
    light = (1 + 2 * np.sin(elevation)) * np.sin(elevation) * np.cos(elevation)
    return np.array([from_deg, elevation_deg, light / light.sum()]).reshape(3, -1)


def _sunshine(latitude_deg: float) -> Array:
    """The clear-sky sun through a year, every 15 minutes of every fifth day."""
    day, solar_hour = np.meshgrid(np.arange(3, 365, 5), np.arange(0.125, 24, 0.25))
    from_deg, elevation_deg = sun_position(latitude_deg, day, solar_hour)
    risen = elevation_deg > 1
    height = np.sin(np.radians(elevation_deg[risen]))
    light = height * _CLEAR_TRANSMITTANCE ** (1 / height)
    return np.array([from_deg[risen], elevation_deg[risen], light / light.sum()])


def _patches(sources: Array) -> Array:
    """One beam for each patch of sky, from the mean direction of the patch's light."""
    from_deg, elevation_deg, light = sources
    sector = np.round(from_deg * _SECTORS / 360).astype(int) % _SECTORS
    patch = np.digitize(elevation_deg, _RING_EDGES_DEG) * _SECTORS + sector
    azimuth, elevation = np.radians(from_deg), np.radians(elevation_deg)
    share, east, north, up = (
        np.bincount(patch, light * part)
        for part in (1, np.sin(azimuth), np.cos(azimuth), np.sin(elevation))
    )
    mean_elevation = np.arcsin(np.minimum(up / np.maximum(share, 1e-300), 1))
    return np.array([np.degrees(np.arctan2(east, north)) % 360, np.degrees(mean_elevation), share])
