import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.waiting import PATIENCE_S

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def command(tmp_path):
    """Runs `treegrowth` in an empty folder, as a user would."""

    def run(*arguments):
        line = [sys.executable, "-m", "treegrowth", *map(str, arguments)]
        return subprocess.run(
            line, cwd=tmp_path, capture_output=True, text=True, timeout=PATIENCE_S
        )

    return run


@pytest.fixture
def measured_data():
    """The folder of measurements beside the checkout, if there is one."""
    folder = Path(__file__).parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the measurements are not here")
    return folder
