"""A conversation with an engine, in the lines of `amoebug serve`."""

from __future__ import annotations

import contextlib
import json
import os
import signal
import subprocess
import weakref
from collections.abc import Callable, Iterator

from .grid import Json
from .link import _connect
from .program import _not_found, _program
from .state import State

#: What `ask` raises if the engine has ended.
_ENDED = (BrokenPipeError, ConnectionResetError)


class _Engine:
    """The engine at the end of a link, or else in a process of its own."""

    def __init__(self, link: str | None) -> None:
        #: Whether it has run just the steps of its plan, and owes no answer. The plan clears this
        #: before a request, and sets it once it has noted the answer.
        self.is_in_step = False
        #: The state that the next `changes` count from.
        self.told = State([])
        self._owner = os.getpid()
        self.close: Callable[[], object]
        if connection := _connect(link, "engine"):
            self._requests = self._answers = connection.fileno()
            self.close = connection.close
        else:
            process = _serve()
            assert process.stdin and process.stdout
            self._requests, self._answers = process.stdin.fileno(), process.stdout.fileno()
            self.close = weakref.finalize(self, _end, process, self._owner)

    def is_usable(self) -> bool:
        """A forked process has its parent's engine, and must leave that alone."""
        return self.is_in_step and self._owner == os.getpid()

    def ask(self, request: str) -> Json:
        # Nothing is buffered, so that no half of a request can come out later, or from a fork.
        unsent = memoryview(f"{request}\n".encode())
        while unsent:
            unsent = unsent[os.write(self._requests, unsent) :]
        chunks = [b""]
        while not chunks[-1].endswith(b"\n"):
            chunks.append(os.read(self._answers, 1 << 16))
            if not chunks[-1]:
                raise BrokenPipeError
        answer: Json = json.loads(b"".join(chunks))
        return answer


def _serve() -> subprocess.Popen[bytes]:
    try:
        with _ctrl_c_blocked():
            pipe = subprocess.PIPE
            return subprocess.Popen([_program(), "serve"], stdin=pipe, stdout=pipe)
    except OSError as error:
        raise _not_found() from error


@contextlib.contextmanager
def _ctrl_c_blocked() -> Iterator[None]:
    """Ctrl-C goes to all processes of a terminal's job. One that is started here never gets it."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [])
    try:
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _end(process: subprocess.Popen[bytes], owner: int) -> None:
    # It cannot be left to end with its input, which the workers of a pool may hold open.
    with process:
        if owner == os.getpid():
            process.kill()
