"""Keeps the script running for `stress` and `snap`. `job/keeper.rs` has the other end.

The keeper itself never plans. It forks once for each case, so no case sees what another has done.
"""

from __future__ import annotations

import atexit
import contextlib
import gc
import os
import signal
import socket
import struct
import sys
from collections.abc import Callable

from .forkable import _has_files_or_threads, _users_sources


def _fork_for_each_case(connection: socket.socket) -> str:
    """Returns in each fork, with the case's link and streams. Exits when amoebug hangs up."""
    # Each fork would otherwise print what is waiting there.
    sys.stdout.flush()
    sys.stderr.flush()
    set_up_chance = _chance_for_forks()
    # Collecting these in a fork would copy every page that they are on.
    gc.freeze()
    with connection:
        while True:
            link, streams, _, _ = socket.recv_fds(connection, 4096, 3)
            if not link:
                gc.unfreeze()
                sys.exit()
            case = os.fork()
            if case == 0:
                break
            for fd in streams:
                os.close(fd)
            _attend(connection, case)
    os.setpgid(0, 0)
    for standard, fd in enumerate(streams):
        os.dup2(fd, standard)
        os.close(fd)
    set_up_chance()
    return os.fsdecode(link)


def _chance_for_forks() -> Callable[[], object]:
    """In a fork, Python seeds `random` anew and numpy does not. A seeded script wants neither."""
    is_seeded = any("seed" in source.lower() for source in _users_sources())
    if is_seeded and (random := sys.modules.get("random")):
        state = random.getstate()
        return lambda: random.setstate(state)
    if not is_seeded and (numpy_random := sys.modules.get("numpy.random")):
        return lambda: numpy_random.seed()
    return lambda: None


def _attend(connection: socket.socket, case: int) -> None:
    """Tells amoebug the case's process group, and then its status."""
    # The fork does this too, since either may come first.
    with contextlib.suppress(OSError):
        os.setpgid(case, case)
    connection.sendall(struct.pack("i", case))
    _, status = os.waitpid(case, os.WUNTRACED)
    if os.WIFSTOPPED(status):
        # It wants the terminal, which amoebug can lend only to a process of its own.
        os.killpg(case, signal.SIGKILL)
        sys.exit()
    connection.sendall(struct.pack("i", status))


def _end_the_case() -> None:
    """Exits at once, since Python's own way out takes longer than a small case does.

    It returns instead if the case has left a file, a pool or a thread for Python to finish.
    """
    if _has_files_or_threads():
        return
    atexit._run_exitfuncs()
    sys.stderr.flush()
    os._exit(0)
