import numpy as np
import pytest
from scipy.integrate import quad

from tests.landscape.plain import direct_sum, rms_error
from treegrowth.models.landscape.dispersal import Dispersal, density_per_m2
from treegrowth.models.landscape.population import Grid

PLOT = Grid(512, 512, 1.0, 1.0)


@pytest.mark.parametrize(
    ("u_m2", "within_m", "mean_m", "densities", "on_plot"),
    [
        (
            101.3,
            (10.06479, 30.1944, 100.1434),
            15.80974,
            (3.142250e-3, 7.957415e-4, 4.765173e-6),
            0.998737,
        ),
        (
            719.8,
            (26.82909, 80.4873, 266.9461),
            42.14303,
            (4.422199e-4, 3.409150e-4, 2.210061e-5),
            0.991095,
        ),
    ],
)
def test_the_kernel(u_m2, within_m, mean_m, densities, on_plot):
    def moment(power, radius_m=np.inf):
        return quad(lambda r: 2 * np.pi * r**power * density_per_m2(r**2, u_m2), 0, radius_m)[0]

    assert (moment(1), moment(2)) == pytest.approx((1, mean_m), rel=1e-5)
    assert [moment(1, radius) for radius in within_m] == pytest.approx([0.5, 0.9, 0.99], rel=1e-5)
    assert density_per_m2(np.array([0, 10, 50]) ** 2, u_m2) == pytest.approx(densities, rel=1e-5)
    one = Dispersal(PLOT, u_m2).expected_per_m2(*np.array([[256.0], [256.0], [1.0]]))
    assert one.sum() == pytest.approx(on_plot, rel=1e-5)


@pytest.mark.parametrize("u_m2", [101.3, 719.8])
@pytest.mark.parametrize("centred", [True, False], ids=["at centres", "anywhere"])
@pytest.mark.parametrize(
    ("grid", "count", "span_m"),
    [(Grid(96, 96, 1.0, 1.0), 1800, 96), (PLOT, 200, 32), (Grid(41, 70, 0.9, 1.1), 300, 45)],
    ids=["spread", "clump", "oblong"],
)
def test_the_transform_gives_the_direct_sum(grid, count, span_m, centred, u_m2):
    generator = np.random.default_rng(0)
    at_m, steps_m = (
        generator.uniform(0, span_m, (2, count)),
        np.array([[grid.east_m], [grid.north_m]]),
    )
    trees = (
        *(steps_m * (at_m // steps_m + 0.5) if centred else at_m),
        10 ** generator.normal(3, 0.5, count),
    )
    error = rms_error(Dispersal(grid, u_m2).expected_per_m2(*trees), direct_sum(grid, u_m2, *trees))
    assert error < (1e-9 if centred else 1e-4)


@pytest.mark.parametrize("side", [1, 2, 30, 38])
def test_seeds_from_the_very_corners_do_not_wrap_round(side):
    grid = Grid(side, side, 1.0, 1.0)
    for corner in (0.0, float(side)):
        trees = np.array([[corner], [corner], [1.0]])
        found = Dispersal(grid, 101.3).expected_per_m2(*trees)
        np.testing.assert_allclose(found, direct_sum(grid, 101.3, *trees), rtol=1e-3)
