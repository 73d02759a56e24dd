"""What ties the kernels to one compiler and one processor."""

import os
import re
import subprocess
import sys
from pathlib import Path

import treegrowth as tg
from tests.waiting import PATIENCE_S

PRIVATE = re.compile(r"numba\.core|from numba import .*\bcore\b|magic_tuple|_numba_type_")
ADD_ONE = """
from treegrowth.core.compiling import kernel

@kernel
def add_one(number):
    return number + 1

print(add_one(1), len(add_one.stats.cache_hits))
"""


def test_one_module_names_numbas_private_parts():
    sources = Path(tg.__file__).parent.rglob("*.py")
    naming = [path.name for path in sources if PRIVATE.search(path.read_text("utf-8"))]
    assert naming == ["numba_internals.py"]


def test_processors_that_share_a_home_share_no_index(tmp_path):
    (script := tmp_path / "script.py").write_text(ADD_ONE)

    def run(**processor):
        environment = os.environ | {"TREEGROWTH_CACHE_DIR": str(tmp_path)} | processor
        return subprocess.check_output(
            [sys.executable, script], env=environment, text=True, timeout=PATIENCE_S
        ).split()

    assert [run(), run(NUMBA_CPU_NAME="generic"), run()] == [["2", "0"], ["2", "0"], ["2", "1"]]
    assert len(list(tmp_path.rglob("*.nbi"))) == 2
