"""Grows a small plantation on ARM under qemu, and compares it with x86.

Run it as `python -m benchmarks.arm`, on Debian or Ubuntu with the package qemu-user-static. It
unpacks their Python for ARM, and the ARM wheels of the installed libraries, into build/arm (1 GB).
"""

import argparse
import json
import os
import platform
import shutil
import subprocess
import sys
import time
import tomllib
from importlib.metadata import distributions
from pathlib import Path

import numpy as np

from benchmarks.measuring import square

PROJECT = Path(__file__).parent.parent
SCENE = square(10) | {"years": 15, "events": [{"year": 10, "thin": {"fraction": 0.3}}]}
# qemu's default processor signs every pointer, which is very slow to emulate.
_QEMU = ["qemu-aarch64-static", "-cpu", "neoverse-n1"]
_WHEEL_TAGS = ["manylinux2014_aarch64", *(f"manylinux_2_{n}_aarch64" for n in range(17, 35))]
_GROW = """
import json, platform, sys
import numpy as np, treegrowth as tg
run = tg.grow("plantation", overrides=json.loads(sys.argv[1]), threads=2)
tables = {**run._stored.tables, "cylinders": run.geometry().cylinders}
np.savez(f"{sys.argv[2]}/{platform.machine()}.npz", **tables)
"""


def unpack_python(folder: Path) -> Path:
    """The system's Python for ARM, fetched by an apt that keeps its state in `folder`."""
    root, state = folder / "root", folder / "apt"
    if not (python := root / "usr/bin/python3").exists():
        for name in ("lists", "archives"):
            (state / name / "partial").mkdir(parents=True, exist_ok=True)
        (state / "status").touch()
        settings = {"APT::Architecture": "arm64", "APT::Architectures::": "arm64"}
        settings |= {"Dir::State": state, "Dir::State::status": state / "status"}
        settings |= {"Dir::Cache": state, "Debug::NoLocking": 1}
        apt = ["apt-get", "-qq", *(f"-o{key}={value}" for key, value in settings.items())]
        subprocess.run([*apt, "update"], check=True)
        install = ["install", "--download-only", "--no-install-recommends"]
        subprocess.run([*apt, *install, "python3", "libstdc++6"], check=True)
        for package in (state / "archives").glob("*.deb"):
            subprocess.run(["dpkg-deb", "--extract", package, root], check=True)
    return python


def unpack_wheels(folder: Path, python: Path) -> Path:
    """ARM's wheels of the dependencies, in the versions that are installed here."""
    if not (site := folder / "site").exists():
        versions = folder / "versions.txt"
        versions.write_text("".join(f"{one.name}=={one.version}\n" for one in distributions()))
        needed = tomllib.loads((PROJECT / "pyproject.toml").read_text())["project"]["dependencies"]
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--only-binary=:all:"]
        pip += [f"--target={site}", f"--constraint={versions}"]
        pip += [f"--python-version={python.resolve().name.removeprefix('python')}"]
        subprocess.run([*pip, *(f"--platform={tag}" for tag in _WHEEL_TAGS), *needed], check=True)
    for name in ("treegrowth", "treegrowth/viewer", "treegrowth/params", "treegrowth/scenes"):
        shutil.rmtree(site / name, ignore_errors=True)
        shutil.copytree(PROJECT / Path(name).name, site / name)
    return site


def differences(here: Path, there: Path) -> dict[str, float]:
    """For each column that differs, its greatest difference as a share of its greatest value."""
    found = {}
    with np.load(here) as ours, np.load(there) as theirs:
        for table in ours:
            first, second = ours[table], theirs[table]
            if len(first) != len(second):
                found[f"rows of {table}"] = abs(len(first) - len(second)) / max(len(first), 1)
                continue
            for name in first.dtype.names:
                one, other = first[name].astype(float), second[name].astype(float)
                if not np.array_equal(one, other, equal_nan=True):
                    gap = np.nanmax(abs(one - other)) / np.nanmax(abs(one))
                    found[f"{table}.{name}"] = gap
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, default=PROJECT / "build/arm")
    folder = parser.parse_args().folder.resolve()
    if platform.machine() != "x86_64" or not all(map(shutil.which, [_QEMU[0], "apt-get"])):
        parser.error("this needs Debian or Ubuntu on x86, with the package qemu-user-static")
    python = unpack_python(folder)
    # A choice of x86 kernels for OpenBLAS means nothing there.
    on_arm = {key: value for key, value in os.environ.items() if "OPENBLAS" not in key}
    on_arm |= {"PYTHONPATH": str(unpack_wheels(folder, python)), "PYTHONHOME": f"{folder}/root/usr"}
    grow = ["-c", _GROW, json.dumps(SCENE), folder]
    subprocess.run([sys.executable, *grow], cwd=PROJECT, check=True)
    start_s = time.perf_counter()
    emulated = [*_QEMU, "-L", folder / "root", python, *grow]
    subprocess.run(emulated, cwd=folder, env=on_arm, check=True)
    found = differences(folder / "x86_64.npz", folder / "aarch64.npz")
    verdict = f"{len(found)} columns differ" if found else "Every column is the same, bit for bit"
    print(f"{verdict}. ARM took {time.perf_counter() - start_s:.0f} s.")
    for name in sorted(found, key=found.__getitem__, reverse=True)[:10]:
        print(f"  {name:40} {found[name]:.1e}")


if __name__ == "__main__":
    main()
