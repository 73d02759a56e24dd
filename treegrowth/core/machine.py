"""How much of the machine this process may use: in a container or a batch job, only a part."""

import functools
import math
import os
from contextlib import suppress
from pathlib import Path

_OWN_PROCESS = Path("/proc/self")
# Linux's control groups, versions 2 and 1: a limit's file, the file of its use, and a prefix.
_MEMORY_FILES = (
    ("memory.max", "memory.current", ""),
    ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_"),
)
_NO_LIMIT_BYTES = 2**62  # version 1 spells none as a larger number
_QUOTA_FILES = (("cpu.max",), ("cpu.cfs_quota_us", "cpu.cfs_period_us"))


def core_count() -> int:
    """The cores that this process may use, or as many as its quota of CPU time keeps busy."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([cores or 1, *_quotas_in_cores()])


def available_memory_bytes() -> int:
    """What this process may still allocate: free memory, or less under a cap."""
    import psutil

    available = psutil.virtual_memory().available
    if hasattr(psutil, "RLIMIT_AS"):
        process = psutil.Process()
        cap, _ = process.rlimit(psutil.RLIMIT_AS)
        if cap != psutil.RLIM_INFINITY:
            available = min(available, cap - process.memory_info().vms)
    for group, limit_bytes, use, prefix in _memory_limits():
        with suppress(OSError, ValueError):
            counts = dict(map(str.split, (group / "memory.stat").read_text().splitlines()))
            # Cached files count as used, but give way.
            cached = sum(int(counts.get(f"{prefix}{k}_file", 0)) for k in ("active", "inactive"))
            available = min(available, limit_bytes - int((group / use).read_text()) + cached)
    return max(available, 0)


@functools.cache
def _quotas_in_cores() -> list[int]:
    quotas = []
    for group in _control_groups("cpu"):
        for names in _QUOTA_FILES:
            with suppress(OSError, ValueError):  # no such file, or `max`
                words = " ".join((group / name).read_text() for name in names).split()
                quota_us, period_us = map(int, words)
                if quota_us > 0:
                    quotas.append(math.ceil(quota_us / period_us))
    return quotas


@functools.cache
def _memory_limits() -> list[tuple[Path, int, str, str]]:
    found = []
    for group in _control_groups("memory"):
        for limit, use, prefix in _MEMORY_FILES:
            with suppress(OSError, ValueError):
                if (limit_bytes := int((group / limit).read_text())) < _NO_LIMIT_BYTES:
                    found.append((group, limit_bytes, use, prefix))
    return found


def _control_groups(resource: str) -> list[Path]:
    """The folder of this process's group, and those above it: SLURM limits a job, not its task."""
    try:
        memberships, mounts = (
            os.fsdecode((_OWN_PROCESS / name).read_bytes()).splitlines()
            for name in ("cgroup", "mountinfo")
        )
    except OSError:
        return []
    own_groups = {
        name: Path(group)
        for _, names, group in (line.split(":", 2) for line in memberships)
        for name in names.split(",")  # in version 2 there is one group, and no name
    }
    folders = []
    for fields in (line.split(" ") for line in mounts):
        root, mounted_at, kind, options = fields[3], fields[4], fields[-3], fields[-1].split(",")
        if kind == "cgroup2" or (kind == "cgroup" and resource in options):
            own = own_groups.get("" if kind == "cgroup2" else resource)
            if own and own.is_relative_to(root):
                inner = own.relative_to(root)
                folders += [mounted_at / part for part in (inner, *inner.parents)]
    return folders
