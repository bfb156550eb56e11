"""The plan that a planner writes into."""

from __future__ import annotations

import contextlib
import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from .encoding import _plain
from .errors import Error, Fault
from .grid import Bond, Dir, Id, Json, Name, Node, Value
from .state import State
from .variables import _id, _value, _Variables


class Plan:
    """A plan that grows step by step. Each step runs at once, and raises `Fault` if it fails.

    `start` lists (x, y) or (x, y, direction) by id, and `target` is such a list, "line" or None.
    """

    def __init__(self, start: Iterable[Any], target: Any = None, *, swept: bool = False) -> None:
        self._head = _plain({"start": start, "target": target, "swept": swept})
        self.target = State(self._head["target"]) if target not in (None, "line") else target
        #: The number of rounds so far.
        self.rounds = 0
        self._steps: list[Json] = []
        self._spans: list[Json] = []
        self._open: list[int] = []
        self._variables = _Variables()
        #: For each step, the number of their entries before it.
        self._set_before: list[int] = []
        self._state: State | None = None
        self._told = State([])
        program = os.environ.get("AMOEBUG", "amoebug")
        try:
            self._engine = subprocess.Popen(
                [program, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8"
            )
        except OSError as error:
            raise Error(f"cannot run {program}: put it on the path, or set $AMOEBUG") from error
        self._ask(op="start", **self._head)

    @property
    def state(self) -> State:
        """The state after the steps so far. It is fetched only when it is asked for."""
        if self._state is None:
            self._state = self._told = self._told._after(self._ask(op="changes")["changes"])
        return self._state

    def round(
        self,
        *,
        release: Iterable[Bond] | None = None,
        keep: Iterable[Bond] | None = None,
        expand: Mapping[Id, Dir] | None = None,
        carry: Mapping[Id, Iterable[Name]] | None = None,
        contract: Iterable[Id] | None = None,
        handover: Mapping[Id, Name] | None = None,
        anchor: Name | None = None,
        label: str | None = None,
    ) -> None:
        """One round. `carry` gives, for an amoebot that expands, the bonds that its head takes."""
        expand, carry = expand or {}, carry or {}
        if idle := sorted(carry.keys() - expand.keys()):
            raise Error(f"amoebot {idle[0]} carries something but does not expand")
        expansions = [{"id": i, "dir": way, "carry": carry.get(i)} for i, way in expand.items()]
        self.step(
            release=release,
            keep=keep,
            expand=expansions or None,
            contract=contract,
            handover=handover.items() if handover else None,
            anchor=anchor,
            label=label,
        )

    def pose(self, places: Mapping[Id, Node | tuple[Node, Dir]], label: str | None = None) -> None:
        """The round after which these amoebots are on a node, or expanded from one."""
        flat = [(i, *a, b) if isinstance(a, tuple) else (i, a, b) for i, (a, b) in places.items()]
        self.step(pose=flat, label=label)

    def call(self, name: str, **arguments: Any) -> None:
        """A primitive or an algorithm; write `from_` for `from`. `auto` goes on to the target."""
        self.step(**call(name, **arguments), reach=True if name == "auto" else None)

    def parallel(self, *calls: Json, label: str | None = None) -> None:
        """Starts several primitives, each made by `amoebug.call`, in one round."""
        self.step(parallel=calls, label=label)

    def step(self, **keys: Any) -> None:
        """Any step, by the keys that it has in a file."""
        step = _plain({**keys, "source": _caller()})
        answer = self._ask(op="step", step=step)
        if not answer["ok"]:
            failing = self._answer([*self._steps, step], answer["fault"]["round"])
            raise Fault(answer["fault"], failing)
        self._steps.append(step)
        self._set_before.append(len(self._variables.entries))
        self.rounds, self._state = answer["rounds"], None

    def set(self, name: str, value: object) -> None:
        """Gives a variable a value from here on: one for the whole plan, or a mapping by id.

        A value is a number, a truth value or text, and an enum's member stands for its name.
        None unsets it. Amoebots that a mapping leaves out keep what they had.
        """
        if not isinstance(name, str):
            raise Error(f"a variable's name is text, not {name!r}")
        values: dict[Id | None, Value]
        if isinstance(value, Mapping):
            size = len(self._head["start"])
            values = {_id(i, size): _value(name, own) for i, own in value.items()}
        else:
            values = {None: _value(name, value)}
        self._variables.assign(self.rounds, name, values)

    def undo(self) -> None:
        """Takes the latest step back, and all that was set after it."""
        self.rounds, self._state = self._ask(op="undo")["rounds"], None
        self._steps.pop()
        self._variables.truncate(self._set_before.pop())
        for span in self._spans:
            first, last = span["rounds"]
            span["rounds"] = [min(first, self.rounds + 1), min(last, self.rounds)]

    def attempt(self, body: Callable[[], object]) -> Fault | None:
        """Runs `body`. If a step fails, takes back all that it did and returns the fault."""
        steps, entries = len(self._steps), len(self._variables.entries)
        try:
            body()
        except Fault as fault:
            while len(self._steps) > steps:
                self.undo()
            self._variables.truncate(entries)
            return fault
        return None

    @contextlib.contextmanager
    def span(self, name: str, amoebots: Iterable[Id] | None = None) -> Iterator[None]:
        """Names the rounds of a `with` block, for breakpoints and stacks."""
        parent = self._open[-1] if self._open else None
        rounds = [self.rounds + 1, self.rounds]
        span = _plain({"name": name, "parent": parent, "amoebots": amoebots, "rounds": rounds})
        self._open.append(len(self._spans))
        self._spans.append(span)
        try:
            yield
        finally:
            self._open.pop()
            span["rounds"][1] = self.rounds

    def scenario(self) -> Json:
        """The plan as a scenario, which `json.dump` turns into a file for the debugger."""
        steps = [{k: v for k, v in step.items() if k != "source"} for step in self._steps]
        return {**self._head, **self._answer(steps, self.rounds)}

    def close(self) -> None:
        """Ends the engine. Leaving a `with` block does that too."""
        self._engine.communicate()

    def __enter__(self) -> Plan:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _answer(self, steps: list[Json], last: int) -> Json:
        """Some steps, whose last round is `last`, with their spans and variables."""
        answer = {"steps": steps, "spans": self._spans_up_to(last)}
        if self._variables.entries:
            answer["variables"] = list(self._variables.entries)
        return answer

    def _spans_up_to(self, last: int) -> list[Json]:
        """The spans that have a round. Those that are open run on to the last."""
        spans: list[Json] = []
        places: dict[int, int] = {}
        for index, span in enumerate(self._spans):
            first, end = span["rounds"][0], last if index in self._open else span["rounds"][1]
            if first <= end:
                places[index] = len(spans)
                parent = places.get(span.get("parent", -1))
                spans.append(_plain({**span, "parent": parent, "rounds": [first, end]}))
        return spans

    def _ask(self, **request: Any) -> Json:
        assert self._engine.stdin and self._engine.stdout
        print(json.dumps(request), file=self._engine.stdin, flush=True)
        answer: Json = json.loads(
            self._engine.stdout.readline() or '{"error": "the engine has ended"}'
        )
        if "error" in answer:
            raise Error(answer["error"])
        return answer


def call(name: str, **arguments: Any) -> Json:
    """A call of a primitive, for `Plan.parallel`."""
    return {"call": name, **{key.rstrip("_"): value for key, value in arguments.items()}}


def _caller() -> str:
    """The file and line, outside this module, that are making a step."""
    frame = sys._getframe()
    while frame.f_back and frame.f_globals is globals():
        frame = frame.f_back
    here = os.getcwd() + os.sep
    return f"{frame.f_code.co_filename.removeprefix(here)}:{frame.f_lineno}"
