"""What a plan has done so far, and an engine that has done the same.

The record is the truth, and the engine only follows it. If an interrupt, a fork or a signal leaves
any doubt about the engine, a new one is started, and runs the recorded steps again.
"""

from __future__ import annotations

import os
import threading
from typing import Any, NamedTuple

from .encoding import _encode
from .engine import _ENDED, _Engine
from .errors import Error
from .grid import Json
from .state import State


class _Step(NamedTuple):
    #: In JSON, which takes a tenth of the memory of its lists, and is written only once.
    text: str
    #: The plan's rounds after it.
    rounds: int
    #: The number of entries of variables before it.
    variables: int


class _Record:
    def __init__(self, head: Json, steps: list[_Step]) -> None:
        #: The start, the target and `swept`.
        self.head = head
        self.steps = steps
        self._engine: _Engine | None = None
        self._state: State | None = None
        self._locks: dict[int, threading.RLock] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return _Record, (self.head, self.steps)

    @property
    def _lock(self) -> threading.RLock:
        """One for each process: a fork may inherit a lock without the thread that holds it."""
        return self._locks.setdefault(os.getpid(), threading.RLock())

    @property
    def rounds(self) -> int:
        return self.steps[-1].rounds if self.steps else 0

    def state(self) -> State:
        with self._lock:
            if self._state is None:
                engine, answer = self._ask('{"op":"changes"}')
                self._state = engine.told = engine.told._after(answer["changes"])
                engine.is_in_step = True
            return self._state

    def take(self, text: str, variables: int) -> Json | None:
        """Runs a step and records it, or else returns its fault."""
        with self._lock:
            engine, answer = self._ask(_step_request(text))
            if answer["ok"]:
                self._state = None
                self.steps.append(_Step(text, answer["rounds"], variables))
            engine.is_in_step = True
            return answer.get("fault")

    def take_back(self) -> None:
        with self._lock:
            engine, _ = self._ask('{"op":"undo"}')
            self._state = None
            self.steps.pop()
            engine.is_in_step = True

    def start_engine(self, link: str | None = None) -> _Engine:
        self.close()
        engine = self._engine = _Engine(link)
        requests = [_encode({"op": "start", **self.head})]
        requests += [_step_request(step.text) for step in self.steps]
        try:
            for request in requests:
                answer = engine.ask(request)
                if not answer["ok"]:
                    raise Error(answer.get("error", "this engine does not accept the steps so far"))
        except _ENDED:
            raise Error("the engine has ended") from None
        engine.is_in_step = True
        return engine

    def close(self) -> None:
        with self._lock:
            engine, self._engine = self._engine, None
            if engine:
                engine.close()

    def _ask(self, request: str) -> tuple[_Engine, Json]:
        """Leaves the engine out of step, until the caller has noted the answer."""
        # An engine that has been killed while it was idle deserves one successor.
        for _ in range(2):
            engine = self._engine
            if engine is None or not engine.is_usable():
                engine = self.start_engine()
            engine.is_in_step = False
            try:
                answer = engine.ask(request)
            except _ENDED:
                continue
            except BaseException:
                # It may be far from done with a step that nobody waits for now.
                self.close()
                raise
            if "error" in answer:
                engine.is_in_step = True
                raise Error(answer["error"])
            return engine, answer
        raise Error("the engine has ended")


def _step_request(text: str) -> str:
    return f'{{"op":"step","step":{text}}}'
