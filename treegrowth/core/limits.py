"""The largest inputs that are accepted. Each lies well above real use."""

from treegrowth.core.errors import InputError
from treegrowth.core.machine import available_memory_bytes

FILE_BYTES = 256 * 2**20  # also of what a workbook unpacks to
YAML_DEPTH = 32
YAML_ALIASED_VALUES = 1_000_000  # that a file's aliases stand for
YAML_ALIASED_CHARACTERS = 64_000_000
TABLE_COLUMNS = 16_384
TABLE_CELLS = 100_000_000
SHEET_CELLS = 20_000_000  # of a workbook, with the empty ones between
MESH_TRIANGLES = 2_000_000
EXTENDED_FILES = 32  # species files, each extending the next
YEARS = 10_000
TREES = 5_000_000
VOXELS = 2**31 - 1
LANDSCAPE_CELLS = 2**28
MAP_CELLS = 5_000_000
HABITAT_SPECIES = 200  # each has its own columns and map
NAME_CHARACTERS = 200  # of a species, whose name is part of the names of columns and maps
SKY_DIRECTIONS = 1_000
THREADS = 1_024

_SURE_TO_FIT_BYTES = 1_000_000  # asking the system would take longer than the work


def require_memory(needed_bytes: float, what: str, remedy: str, file: object = None) -> None:
    """Refuse, before allocating it, something that will not fit."""
    if needed_bytes > _SURE_TO_FIT_BYTES and needed_bytes > (available := available_memory_bytes()):
        raise InputError(
            f"{what} needs {needed_bytes / 1e9:,.1f} GB of memory and "
            f"{available / 1e9:,.1f} GB is available; {remedy}",
            file,
        )
