"""The limits of containers and batch jobs, on stand-ins for the files in which Linux gives them."""

import os
from types import SimpleNamespace

import psutil
import pytest

import treegrowth as tg
from treegrowth.core import machine

MB = 10**6
VERSION_2 = "30 25 0:26 {root} {at} rw shared:4 - cgroup2 cgroup2 rw"
VERSION_1 = (
    "31 25 0:27 {root} {at}/memory rw - cgroup cgroup rw,memory\n"
    "32 25 0:28 {root} {at}/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
    "33 25 0:29 {root} {at}/cpuset rw - cgroup cgroup rw,cpuset"
)
LIMITS_2 = {
    "memory.max": 500 * MB,
    "memory.current": 450 * MB,
    "memory.stat": f"anon 1\nactive_file {100 * MB}\ninactive_file {250 * MB}",
    "cpu.max": "250000 100000",
}
MEMORY_1 = {
    "memory.limit_in_bytes": 500 * MB,
    "memory.usage_in_bytes": 450 * MB,
    "memory.stat": f"inactive_file 0\ntotal_inactive_file {350 * MB}",
}
CPU_1 = {"cpu.cfs_quota_us": 300000, "cpu.cfs_period_us": 100000}
NONE_2 = LIMITS_2 | {"memory.max": "max", "cpu.max": "max 100000"}
NONE_1 = {
    "memory": MEMORY_1 | {"memory.limit_in_bytes": 9223372036854771712},
    "cpu,cpuacct": CPU_1 | {"cpu.cfs_quota_us": -1},
}


def in_version_1(group):
    return f"5:cpuset:/\n4:memory:{group}\n3:cpu,cpuacct:{group}\n0::/"


@pytest.fixture
def confine(tmp_path, monkeypatch):
    """On a machine of 64 cores and 100 GB."""

    def forget():
        machine._quotas_in_cores.cache_clear()
        machine._memory_limits.cache_clear()

    def write(groups, mounts, root, folders):
        (tmp_path / "cgroup").write_text(groups + "\n")
        (tmp_path / "mountinfo").write_text(mounts.format(root=root, at=tmp_path) + "\n")
        for folder, files in folders.items():
            (tmp_path / folder).mkdir(parents=True, exist_ok=True)
            for name, text in files.items():
                (tmp_path / folder / name).write_text(f"{text}\n")

    monkeypatch.setattr(machine, "_OWN_PROCESS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=100_000 * MB))
    forget()
    yield write
    forget()


@pytest.mark.parametrize(
    "layout",
    [
        pytest.param(("0::/", VERSION_2, "/", {".": LIMITS_2}), id="container 2"),
        pytest.param(
            ("0::/job/task", VERSION_2, "/", {"job": LIMITS_2, "job/task": NONE_2}), id="job 2"
        ),
        pytest.param(
            (in_version_1("/box"), VERSION_1, "/box", {"memory": MEMORY_1, "cpu,cpuacct": CPU_1}),
            id="container 1",
        ),
        pytest.param(
            (
                in_version_1("/job/task"),
                VERSION_1,
                "/",
                NONE_1 | {"memory/job": MEMORY_1, "cpu,cpuacct/job/task": CPU_1},
            ),
            id="job 1",
        ),
    ],
)
def test_the_tightest_limit_counts(confine, layout):
    confine(*layout)
    assert (machine.core_count(), machine.available_memory_bytes()) == (3, 400 * MB)
    with pytest.raises(tg.InputError, match=r"0\.4 GB is available"):
        tg.load_scene("landscape", {"plot.width_m": 4000, "plot.depth_m": 4000})


@pytest.mark.parametrize(
    "layout",
    [
        None,
        ("0::/mine", VERSION_2, "/", {"mine": NONE_2, "theirs": LIMITS_2}),
        (in_version_1("/"), VERSION_1, "/", NONE_1),
    ],
)
def test_with_no_limit_the_whole_machine_counts(confine, layout):
    if layout:
        confine(*layout)
    assert (machine.core_count(), machine.available_memory_bytes()) == (64, 100_000 * MB)
