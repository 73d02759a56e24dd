import math
import multiprocessing.queues
import os
import struct
import subprocess
import sys
import time
from concurrent.futures.process import BrokenProcessPool

import numba
import pytest

from tests.waiting import PATIENCE_S, in_time, until
from treegrowth import InputError
from treegrowth.core.compiling import on_compiling
from treegrowth.studies.processes import Pool
from treegrowth.studies.runner import Runner


def worker_id(_):
    return os.getpid()


def die_on_three(task):
    if task == 3:
        os._exit(1)
    return task


@pytest.mark.parametrize("workers", [1, 2])
def test_results_come_in_order_and_a_failure_is_raised(workers):
    seen = []
    with Runner(workers) as runner:
        with pytest.raises(ValueError, match="negative"):
            runner.map(math.factorial, [3, -1, 4])
        tasks = [20_000, 1, 2, 3, 4]
        results = runner.map(math.factorial, tasks, lambda *counts: seen.append(counts))
        assert runner.map(math.factorial, []) == []
    assert results == [math.factorial(task) for task in tasks]
    assert seen == [(done, 5) for done in range(1, 6)]


def test_one_worker_is_this_process():
    with Runner(1) as runner:
        assert runner.map(worker_id, [0]) == [os.getpid()]


def test_workers_stay_warm_and_end_with_the_block():
    import psutil

    with Runner(2) as runner:
        ids = {pid for _ in range(3) for pid in runner.map(worker_id, range(4))}
    assert len(ids - {os.getpid()}) == len(ids) <= 2
    assert not any(psutil.pid_exists(pid) for pid in ids)


def test_only_the_task_that_kills_its_worker_fails():
    with Runner(2) as runner:
        outcomes = sorted(runner.outcomes(die_on_three, range(8)))
    assert [result for _, result, _ in outcomes] == [0, 1, 2, None, 4, 5, 6, 7]
    assert isinstance(outcomes[3][2], ChildProcessError)


def send_half_a_result(task):
    """As if the worker were killed in the middle of sending a large one."""

    def send(self, _):
        self._writer._send(struct.pack("!i", 1000) + b"half")
        task["sent"].touch()
        time.sleep(task["lives_s"])
        os._exit(1)

    multiprocessing.queues.SimpleQueue.put = send


def test_a_worker_that_dies_as_it_sends_a_result_fails_its_task(tmp_path):
    def outcomes():
        with Runner(2) as runner:
            task = {"sent": tmp_path / "sent", "lives_s": 0}
            return list(runner.outcomes(send_half_a_result, [task]))

    ((_, _, error),) = in_time(outcomes)
    assert isinstance(error, ChildProcessError)


def test_workers_can_be_stopped_as_one_sends_a_result(tmp_path):
    pool, task = Pool(1), {"sent": tmp_path / "sent", "lives_s": PATIENCE_S}
    future = pool.submit(send_half_a_result, task)
    until(task["sent"].exists)
    in_time(pool.stop)
    assert isinstance(future.exception(0), BrokenProcessPool)


def test_workers_can_be_stopped_as_a_large_task_is_sent():
    pool = Pool(1)
    futures = [pool.submit(time.sleep, PATIENCE_S), pool.submit(len, bytes(10**6))]
    until(futures[1].running)
    in_time(pool.stop)
    assert all(isinstance(future.exception(0), BrokenProcessPool) for future in futures)


def test_a_script_needs_no_main_guard(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "from treegrowth.studies.runner import Runner\n"
        "print('started')\n"
        "def double(x): return 2 * x\n"
        "with Runner(2) as runner: print(runner.map(double, [1, 2, 3]))\n"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=120)
    assert (done.stdout, done.stderr) == ("started\n[2, 4, 6]\n", "")


@pytest.mark.parametrize("arguments", [(0, None), (2, "tcp://127.0.0.1:1")])
def test_bad_choices_of_workers_are_refused(arguments):
    with pytest.raises(InputError, match="workers"):
        Runner(*arguments)


def compile_something(_):
    return numba.njit(lambda: 1)()


def test_a_worker_that_compiles_is_heard_of():
    heard = []
    with on_compiling(lambda: heard.append("compiling")), Runner(2) as runner:
        assert (runner.map(abs, [-1]), heard) == ([1], [])
        assert (runner.map(compile_something, [0]), heard) == ([1], ["compiling"])
