import gc
import subprocess
import sys
from collections import Counter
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

# Parallel workers take these first, so that none is left to run alone at the end. The first four
# compile kernels that differ, and so two workers do not begin by compiling the same ones.
SLOW_FILES = (
    "branch/test_any_scene.py",
    "branch/test_features_together.py",
    "branch/test_a_new_rule.py",
    "model/test_any_scene.py",
    "test_docs.py",
    "kept/test_kept.py",
    "test_packaging.py",
    "studies/test_tropisms.py",
    "studies/test_paper.py",
    "accidents/test_stops.py",
    "studies/test_folders.py",
    "studies/test_cluster.py",
    "explorer/test_in_chromium.py",
    "viewer/test_window.py",
)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    """After the slow files, those with the most tests. It needs --no-loadscope-reorder."""
    if hasattr(config, "workerinput"):
        rank = {Path(__file__).parent / name: at for at, name in enumerate(SLOW_FILES)}
        counts = Counter(item.path for item in items)
        items.sort(key=lambda one: (rank.get(one.path, len(rank)), -counts[one.path], one.path))


def pytest_collection_finish():
    """Compiled kernels leave millions of objects, which the collector would search too often."""
    gc.freeze()
    gc.set_threshold(50_000)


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
