"""The package as a user gets it: built, and installed away from the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.waiting import PATIENCE_S

CHECKOUT = Path(__file__).parents[1]
LAYOUT = {"treegrowth": "", "viewer": "viewer", "params": "params", "scenes": "scenes"}


def pip(*arguments):
    subprocess.run(
        [sys.executable, "-m", "pip", "-q", *map(str, arguments)], check=True, timeout=PATIENCE_S
    )


def files_in(folder):
    found = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder) for path in found if "__pycache__" not in path.parts}


def run_installed(site, folder, *arguments):
    # -S skips the .pth files, through which an editable install would fill any gaps.
    paths = os.pathsep.join([str(site), *(p for p in sys.path if p.endswith("-packages"))])
    line = [sys.executable, "-S", "-m", "treegrowth", *arguments]
    environment = os.environ | {"PYTHONPATH": paths}
    return subprocess.run(
        line, cwd=folder, env=environment, capture_output=True, text=True, timeout=PATIENCE_S
    )


def test_a_wheel_holds_every_file_and_grows_a_tree(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    for name in LAYOUT:
        shutil.copytree(CHECKOUT / name, source / name, ignore=shutil.ignore_patterns("*.pyc*"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(CHECKOUT / name, source)
    pip("wheel", "--no-deps", "--wheel-dir", tmp_path, source)
    pip("install", "--no-deps", "--no-compile", "--target", site, *tmp_path.glob("*.whl"))
    expected = {
        inside / path for name, inside in LAYOUT.items() for path in files_in(source / name)
    }
    assert files_in(site / "treegrowth") == expected
    done = run_installed(site, tmp_path, "grow", "--years", "10", "--out", "run")
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "run/picture.png").exists()


@pytest.mark.skipif(not (CHECKOUT / ".git").is_dir(), reason="not a git checkout")
def test_an_install_from_git_has_the_shipped_scenes_and_species(tmp_path):
    pip("install", "--no-deps", "--no-compile", "--target", tmp_path, f"git+{CHECKOUT.as_uri()}")
    assert "classic:" in run_installed(tmp_path, tmp_path, "check", "classic-plantation").stdout
