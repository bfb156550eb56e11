"""Keeps the script running for `stress` and `snap`. `job/keeper.rs` has the other end.

The keeper itself never plans. It forks once for each case, so no case sees what another has done.
"""

from __future__ import annotations

import _io
import atexit
import contextlib
import functools
import gc
import os
import signal
import socket
import struct
import sys
import threading
from collections.abc import Callable
from typing import NoReturn


def _keep(amoebug: socket.socket, plan_once: Callable[[str], None]) -> NoReturn:
    """Takes cases until amoebug hangs up. Each is a link, with the three standard streams."""
    sys.stdout.flush()
    sys.stderr.flush()
    # Python seeds `random` anew in a fork, which would undo a script's `random.seed`.
    random = sys.modules.get("random")
    chance = random.getstate() if random and hasattr(random, "getstate") else None
    # Collecting these in a fork would copy every page that they are on.
    gc.freeze()
    while True:
        link, streams, _, _ = socket.recv_fds(amoebug, 4096, 3)
        if not link:
            sys.exit()
        case = os.fork()
        if case == 0:
            amoebug.close()
            if random and chance:
                random.setstate(chance)
            _run_case(streams, functools.partial(plan_once, os.fsdecode(link)))
        for fd in streams:
            os.close(fd)
        _attend(amoebug, case)


def _attend(amoebug: socket.socket, case: int) -> None:
    """Tells amoebug the case's process group, and then its status."""
    # The fork does this too, since either may come first.
    with contextlib.suppress(OSError):
        os.setpgid(case, case)
    amoebug.sendall(struct.pack("i", case))
    _, status = os.waitpid(case, os.WUNTRACED)
    if os.WIFSTOPPED(status):
        # It wants the terminal, which amoebug can lend only to a process of its own.
        os.killpg(case, signal.SIGKILL)
        sys.exit()
    amoebug.sendall(struct.pack("i", status))


def _run_case(streams: list[int], plan_once: Callable[[], None]) -> NoReturn:
    status = 1
    try:
        os.setpgid(0, 0)
        for standard, fd in enumerate(streams):
            os.dup2(fd, standard)
            os.close(fd)
        # What the script has made before `main` is the keeper's to clean up.
        atexit._clear()
        status = _status_of(plan_once)
        _wind_up()
    finally:
        # Python's own way out takes longer than a small case does.
        os._exit(status)


def _status_of(work: Callable[[], None]) -> int:
    """Ends the work as Python would end a script."""
    try:
        work()
    except SystemExit as ending:
        if ending.code is None or isinstance(ending.code, int):
            return (ending.code or 0) % 256
        print(ending.code, file=sys.stderr)
        return 1
    except BaseException as error:
        sys.excepthook(type(error), error, error.__traceback__)
        return 1
    return 0


def _wind_up() -> None:
    """Lets the case's threads end, and loses nothing that it has written."""
    threading._shutdown()  # type: ignore[attr-defined]
    atexit._run_exitfuncs()
    # Only what the case has made is not frozen. A file comes before those that wrap it.
    files = [own for own in gc.get_objects() if issubclass(type(own), _io._IOBase)]
    for file in [*reversed(files), sys.stdout, sys.stderr]:
        with contextlib.suppress(Exception):
            file.flush()
    for file in files:
        with contextlib.suppress(Exception):
            file.close()
