import socket
import sys
import threading

import pytest

from gridrace.portfolio.mpi.wakeups import Wakeups

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="abstract sockets are Linux's")


def test_a_call_wakes_the_rank_that_it_is_for():
    caller, called, woken = Wakeups(), Wakeups(), threading.Event()
    called.on_wakeup = woken.set
    assert caller.wake(called.address)
    assert woken.wait(30)


def test_a_default_timeout_of_the_script_does_not_end_the_listening():
    socket.setdefaulttimeout(0.001)
    try:
        called, woken = Wakeups(), threading.Event()
    finally:
        socket.setdefaulttimeout(None)
    called.on_wakeup = woken.set
    assert not woken.wait(0.1)
    assert Wakeups().wake(called.address)
    assert woken.wait(30)


def test_a_rank_that_does_not_listen_is_still_in_reach_and_never_blocks_the_caller():
    caller, called, released = Wakeups(), Wakeups(), threading.Event()
    called.on_wakeup = released.wait
    assert all(caller.wake(called.address) for _ in range(2000))
    released.set()


def test_a_rank_on_another_host_is_out_of_reach():
    caller = Wakeups()
    assert not caller.wake(caller.address + b"-elsewhere")
