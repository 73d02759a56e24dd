"""A real scheduler and workers, on the loopback address."""

import asyncio
import json
import shutil
import signal
import socket
import subprocess
import sys
import threading
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace

import pytest

from tests.waiting import PATIENCE_S, in_time, running, until
from treegrowth import InputError
from treegrowth.studies.runner import Runner
from treegrowth.studies.study import study

distributed = pytest.importorskip("distributed")

ROLES = ("scheduler", "worker", "client")
LOOPBACK = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]


@contextmanager
def started(folder, workers):
    """The scheduler's address, and the processes: the scheduler's and then the workers'."""
    processes, announced = [], folder / "scheduler.json"

    def start(*arguments):
        (own := folder / f"machine-{len(processes)}").mkdir()
        line = [sys.executable, "-m", "dask", *map(str, arguments), *LOOPBACK]
        processes.append(stack.enter_context(running(line, cwd=own, stderr=subprocess.DEVNULL)))

    def is_announced():
        assert processes[0].poll() is None
        return announced.exists() and announced.read_text().rstrip().endswith("}")

    with ExitStack() as stack:
        start("scheduler", "--port", 0, "--scheduler-file", announced)
        until(is_announced)
        address = json.loads(announced.read_text())["address"]
        for _ in range(workers):
            start("worker", address, "--nthreads", 1, "--no-nanny", "--local-directory", ".")
        with distributed.Client(address) as client:
            client.wait_for_workers(workers, timeout=PATIENCE_S)
        yield address, processes


@pytest.fixture
def cluster(tmp_path):
    with started(tmp_path, workers=2) as cluster:
        yield cluster


def test_a_study_outlives_a_worker_and_stops_with_the_scheduler(cluster, tmp_path, monkeypatch):
    address, (scheduler, worker, _) = cluster
    arguments = {"scene": "classic", "replicates": 12, "years": 45}

    def killing(process):
        return lambda done, total: process.kill() if done == 5 else None

    study(
        "anemotropism",
        **arguments,
        scheduler=address,
        out=tmp_path / "far",
        progress=killing(worker),
    )
    study("anemotropism", **arguments, workers=1, out=tmp_path / "near")
    assert worker.poll() is not None
    for name in ("runs.csv", "summary.json", "report.html"):
        assert (tmp_path / "far" / name).read_bytes() == (tmp_path / "near" / name).read_bytes()

    with Runner(scheduler=address) as runner:
        with pytest.raises(ValueError, match="invalid literal"):
            runner.map(int, ["one"])
        monkeypatch.setattr("treegrowth.studies.cluster.__version__", "0.0")
        with pytest.raises(RuntimeError, match="a worker has treegrowth"):
            runner.map(int, ["1"])
    monkeypatch.undo()

    monkeypatch.setattr("treegrowth.studies.cluster.CONNECT_TIMEOUT_S", 2)
    with pytest.raises(ConnectionError, match="was lost"):
        study("anemotropism", **arguments, scheduler=address, progress=killing(scheduler))


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGSTOP")
def test_a_frozen_scheduler_is_lost(tmp_path, monkeypatch):
    monkeypatch.setattr("treegrowth.studies.cluster.CONNECT_TIMEOUT_S", 2)
    with started(tmp_path, workers=1) as (address, (scheduler, _)):
        monkeypatch.setattr("treegrowth.studies.cluster.LOOK_FOR_WORKERS_EVERY_S", 1)
        with Runner(scheduler=address) as runner:
            monkeypatch.setattr("treegrowth.studies.cluster.LONGEST_SILENCE_S", 0.2)
            scheduler.send_signal(signal.SIGSTOP)
            with pytest.raises(ConnectionError, match="was lost"):
                in_time(lambda: runner.map(abs, [-1]))
            scheduler.kill()


def test_a_scheduler_that_does_not_answer_is_bad_input(monkeypatch):
    monkeypatch.setattr("treegrowth.studies.cluster.CONNECT_TIMEOUT_S", 0.3)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="no scheduler answers"):
            study("phototropism", scheduler=f"tcp://127.0.0.1:{unanswered.getsockname()[1]}")


@pytest.fixture(scope="module")
def secured(tmp_path_factory):
    """A cluster of one worker that speaks only TLS."""
    if not shutil.which("openssl"):
        pytest.skip("needs openssl")
    key, certificate = (str(tmp_path_factory.mktemp("tls") / name) for name in ("key", "cert"))
    line = ["openssl", "req", "-x509", "-nodes", "-newkey", "rsa:2048", "-subj", "/CN=test"]
    subprocess.run(
        [*line, "-keyout", key, "-out", certificate],
        check=True,
        capture_output=True,
        timeout=PATIENCE_S,
    )
    files = {f"tls_{role}_key": key for role in ROLES}
    files |= {f"tls_{role}_cert": certificate for role in ROLES}
    security = distributed.Security(require_encryption=True, tls_ca_file=certificate, **files)
    with distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        worker_dashboard_address="127.0.0.1:0",
        security=security,
    ) as cluster:
        yield cluster


def test_a_cluster_or_a_client_brings_its_certificates(secured):
    with Runner(scheduler=secured) as runner:
        assert runner.map(abs, [-1, -2]) == [1, 2]
    with distributed.Client(secured, set_as_default=False) as client:
        with Runner(scheduler=client) as runner:
            assert runner.map(abs, [-3]) == [3]
        assert client.submit(abs, -4).result(PATIENCE_S) == 4
    for wrong, remedy in (
        (client, "is closed"),
        (secured.scheduler_address, "TLS needs its certificates"),
        (8786, "a cluster, a Client or an address, not int"),
    ):
        with pytest.raises(InputError, match=remedy):
            Runner(scheduler=wrong).map(abs, [-1])


def test_a_connection_that_breaks_as_a_result_is_fetched_is_a_lost_scheduler(secured, monkeypatch):
    async def broken(*_, **__):
        raise distributed.comm.CommClosedError("Stream is closed")

    monkeypatch.setattr(distributed.Client, "_gather_remote", broken)
    with Runner(scheduler=secured) as runner, pytest.raises(ConnectionError, match="was lost"):
        runner.map(abs, [-1])


def test_a_client_that_closes_under_a_fetch_ends_the_wait(secured, monkeypatch):
    async def endless(*_, **__):
        threading.Thread(target=client.close).start()
        await asyncio.Event().wait()

    monkeypatch.setattr(distributed.Client, "_gather_remote", endless)
    client = distributed.Client(secured, set_as_default=False)
    with Runner(scheduler=client) as runner, pytest.raises(ConnectionError, match="was lost"):
        in_time(lambda: runner.map(abs, [-1]))


def test_the_loss_of_the_last_worker_is_told_and_new_ones_go_on(secured, monkeypatch):
    monkeypatch.setattr("treegrowth.studies.cluster.LOOK_FOR_WORKERS_EVERY_S", 0.05)
    said = []

    def hear(message, **_):
        said.append(message)
        secured.scale(1)

    monkeypatch.setattr("treegrowth.studies.cluster.warnings", SimpleNamespace(warn=hear))
    with Runner(scheduler=secured) as runner:
        secured.scale(0)
        until(lambda: said)
        assert ["has no workers left" in message for message in said] == [True]
        assert runner.map(abs, [-1]) == [1]
