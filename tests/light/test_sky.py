import numpy as np
import pandas as pd
import pytest
from pvlib import solarposition

from treegrowth.environment.light.sky import beams_of, sun_position
from treegrowth.scene.parts.weather import SunPath

TIMES = pd.date_range("2025-01-01", "2025-12-31 23:00", freq="53min", tz="UTC")


def unit_vectors(from_deg, elevation_deg):
    azimuth, elevation = np.radians(from_deg), np.radians(elevation_deg)
    level = np.cos(elevation)
    return np.array([level * np.sin(azimuth), level * np.cos(azimuth), np.sin(elevation)])


@pytest.mark.parametrize("latitude_deg", [-35, 0, 52, 70])
def test_the_suns_path_against_pvlib(latitude_deg):
    sun = solarposition.get_solarposition(TIMES, latitude_deg, 0)
    clock_hour = TIMES.hour + TIMES.minute / 60
    solar_hour = (clock_hour + sun["equation_of_time"].to_numpy() / 60).to_numpy()
    ours = unit_vectors(*sun_position(latitude_deg, TIMES.day_of_year.to_numpy(), solar_hour))
    theirs = unit_vectors(sun["azimuth"], sun["elevation"])
    assert np.degrees(np.arccos((ours * theirs).sum(axis=0).clip(max=1))).max() < 1

    risen = theirs[:, theirs[2] > 0.02]
    light = risen[2] * 0.7 ** (1 / risen[2])
    beams = beams_of(SunPath(latitude_deg=latitude_deg, diffuse_fraction=0))
    mean_source = unit_vectors(beams.from_deg, beams.elevation_deg) @ beams.share
    np.testing.assert_allclose(mean_source, risen @ light / light.sum(), atol=0.02)


def test_the_overcast_sky_has_its_closed_form():
    beams = beams_of("overcast")
    # Light on level ground goes as (1 + 2 u) u du, where u is the sine of the elevation.
    expected = [0, 0, (1 / 3 + 2 / 4) / (1 / 2 + 2 / 3)]
    assert len(beams.share) == 32
    mean_source = unit_vectors(beams.from_deg, beams.elevation_deg) @ beams.share
    np.testing.assert_allclose(mean_source, expected, atol=1e-3)


def test_the_diffuse_share_lights_the_north():
    def from_north(diffuse_fraction):
        beams = beams_of(SunPath(latitude_deg=52, diffuse_fraction=diffuse_fraction))
        return beams.share[np.cos(np.radians(beams.from_deg)) > 0.9].sum()

    assert from_north(0) == 0
    assert from_north(0.5) == pytest.approx(0.5 / 8)
