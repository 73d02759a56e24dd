"""The time to read and measure a large scan in each format: `python -m benchmarks.scans`."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from tests.scans.samples import WRITERS, fractal, write
from treegrowth.api.measure import measured_rows

FORMATS = ("treeqsm.mat", "treeqsm.txt", "simpleforest.csv", "raycloud.txt", "digitised.mtg")


def main() -> None:
    tree = fractal(levels=12, pieces=25)
    print(f"{len(tree):,} cylinders. Seconds in Python, and for the whole command (of them CPU).")
    with tempfile.TemporaryDirectory() as folder:
        for name in FORMATS:
            path = write(Path(folder, name), WRITERS[name](tree))
            inside_s = min(_seconds(path) for _ in range(2))
            start_s, start_cpu_s = time.perf_counter(), sum(psutil.Process().cpu_times()[2:4])
            line = [sys.executable, "-m", "treegrowth", "measure", str(path)]
            subprocess.run(line, check=True, capture_output=True)
            wall_s = time.perf_counter() - start_s
            cpu_s = sum(psutil.Process().cpu_times()[2:4]) - start_cpu_s
            print(f"{name:18} {inside_s:5.2f} {wall_s:5.2f} ({cpu_s:.2f})")


def _seconds(path: Path) -> float:
    start_s = time.process_time()
    measured_rows(path)
    return time.process_time() - start_s


if __name__ == "__main__":
    main()
