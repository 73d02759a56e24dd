import threading

import pytest

from treegrowth.core.threads import Threads


@pytest.mark.parametrize("count", [2, 3, 8])
def test_every_thread_may_share_out_work_of_its_own_at_once(count):
    threads, all_busy = Threads(count), threading.Barrier(count)

    def squares_below(stop):
        all_busy.wait(timeout=60)
        return threads.map(lambda i: i * i, range(stop))

    stops = range(5, 5 + count)
    assert threads.map(squares_below, stops) == [[i * i for i in range(stop)] for stop in stops]
