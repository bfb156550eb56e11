"""The plan that a planner writes into."""

from __future__ import annotations

import contextlib
import copy
import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from .encoding import _encode, _given
from .errors import Error, Fault
from .grid import Bond, Dir, Id, Json, Name, Node, Value
from .program import _picture, _run
from .record import _Record, _Step
from .spans import _Spans
from .state import State
from .steps import call, moves
from .variables import _value, _values_by_id, _Variables


class _Answer(NamedTuple):
    """What a planner prints."""

    steps: list[_Step]
    spans: list[Json]
    variables: list[Json]

    def text(self) -> str:
        steps = ",".join(step.text for step in self.steps)
        variables = f',"variables":{_encode(self.variables)}' if self.variables else ""
        return f'{{"steps":[{steps}],"spans":{_encode(self.spans)}{variables}}}'


class _Ending(NamedTuple):
    """How a plan ends if nobody catches one of its faults."""

    plan: Plan
    answer: _Answer


class Plan:
    """A plan that grows step by step. Each step runs at once, and raises `Fault` if it fails.

    `start` lists (x, y) or (x, y, direction) by id, and `target` is such a list, "line" or None.
    A step that is interrupted is made whole or not at all. A copy, a pickle and a forked process
    each go on with a plan of their own.
    """

    def __init__(
        self,
        start: Iterable[Any],
        target: Any = None,
        *,
        swept: bool = False,
        _link: str | None = None,
    ) -> None:
        head = json.loads(_encode(_given({"start": start, "target": target, "swept": swept})))
        self._record = _Record(head, [])
        self._record.start_engine(_link)
        target = head.get("target")
        self.target: Any = State(target) if isinstance(target, list) else target
        self._spans = _Spans()
        self._variables = _Variables()

    @property
    def rounds(self) -> int:
        """The number of rounds so far."""
        return self._record.rounds

    @property
    def state(self) -> State:
        """The state after the steps so far. It is fetched only when it is asked for."""
        return self._record.state()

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
        keys = moves(
            release=release,
            keep=keep,
            expand=expand,
            carry=carry,
            contract=contract,
            handover=handover,
            anchor=anchor,
            label=label,
        )
        self.step(**keys)

    def pose(self, places: Mapping[Id, Node | tuple[Node, Dir]], label: str | None = None) -> None:
        """The round after which these amoebots are on a node, or expanded from one."""
        flat = [
            (i, *a, b) if isinstance(a, Iterable) else (i, a, b) for i, (a, b) in places.items()
        ]
        self.step(pose=flat, label=label)

    def call(self, name: str, **arguments: Any) -> None:
        """A primitive or an algorithm; write `from_` for `from`. `auto` goes on to the target."""
        self.step(**call(name, **arguments), reach=True if name == "auto" else None)

    def parallel(self, *calls: Json | Iterable[Json], label: str | None = None) -> None:
        """Starts several primitives, each made by `amoebug.call`, in one round.

        A list among them holds rounds of other amoebots, each made by `amoebug.moves`.
        """
        if any(isinstance(own, Mapping) and "contract" in own for own in calls):
            raise Error("put the `moves` for `parallel` into a list, even if there is only one")
        entries = [own if isinstance(own, Mapping) else {"steps": own} for own in calls]
        self.step(parallel=entries, label=label)

    def step(self, **keys: Any) -> None:
        """Any step, by the keys that it has in a file."""
        text = _encode(_given({**keys, "source": _caller()}))
        fault = self._record.take(text, len(self._variables.entries))
        if fault:
            raise Fault(fault, _Ending(self, self._answer_ending_in(text, fault["round"])))

    def set(self, name: str, value: object) -> None:
        """Gives a variable a value from here on: one for the whole plan, or a mapping by id.

        A value is a number, a truth value or text, and an enum's member stands for its name.
        None unsets it. Amoebots that a mapping leaves out keep what they had.
        """
        if not isinstance(name, str):
            raise Error(f"a variable's name is text, not {name!r}")
        values: dict[Id | None, Value]
        if isinstance(value, Mapping):
            values = _values_by_id(name, value, self._size())
        else:
            values = {None: _value(name, value)}
        self._variables.assign(self.rounds, name, values)

    def undo(self) -> None:
        """Takes the latest step back, and all that was set after it."""
        steps = self._record.steps
        before, latest = len(steps), steps[-1:]
        try:
            self._record.take_back()
        finally:
            # Also if an interrupt has come just after the step was taken back.
            if len(steps) < before:
                self._variables.truncate(latest[0].variables)
                self._spans.cut_off(self.rounds)

    def attempt(self, body: Callable[[], object]) -> Fault | None:
        """Runs `body`. If a step fails, takes back all that it did and returns the fault."""
        steps, entries = len(self._record.steps), len(self._variables.entries)
        try:
            body()
        except Fault as fault:
            while len(self._record.steps) > steps:
                self.undo()
            self._variables.truncate(entries)
            return fault
        return None

    @contextlib.contextmanager
    def span(self, name: str, amoebots: Iterable[Id] | None = None) -> Iterator[None]:
        """Names the rounds of a `with` block, for breakpoints and stacks."""
        if not isinstance(name, str):
            raise Error(f"a span's name is text, not {name!r}")
        index = self._spans.begin(name, json.loads(_encode(amoebots)), self.rounds)
        try:
            yield
        except BaseException as error:
            self._spans.note_exception(index, error)
            raise
        finally:
            self._spans.end(index, self.rounds)

    def scenario(self) -> Json:
        """The plan as a scenario, which `json.dump` turns into a file for the debugger."""
        answer = self._answer()
        steps = [json.loads(step.text) for step in answer.steps]
        for step in steps:
            del step["source"]
        # Copies, so that no change to the scenario reaches the plan.
        head = json.loads(_encode(self._record.head))
        scenario = {**head, "steps": steps, "spans": copy.deepcopy(answer.spans)}
        if answer.variables:
            scenario["variables"] = copy.deepcopy(answer.variables)
        return scenario

    def save(self, path: str | os.PathLike[str]) -> None:
        """Saves the rounds so far as .yaml or .json, for `amoebug PATH`."""
        _run("run", self.scenario(), "--json", f"--save={os.fspath(path)}")

    def close(self) -> None:
        """Ends the engine. Leaving a `with` block does that too."""
        self._record.close()

    def __enter__(self) -> Plan:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __copy__(self) -> Plan:
        return copy.deepcopy(self)

    def __repr__(self) -> str:
        return f"<Plan of {self._size()} amoebots, after round {self.rounds}>"

    def _repr_svg_(self) -> str:
        """The picture that a notebook shows: the start, and the state now."""
        positions = "--at=0,end" if self.rounds else "--at=0"
        scenario = {"name": "plan", **self.scenario()}
        return _picture(scenario, self._size(), positions, "--captions=round")

    def _size(self) -> int:
        start = self._record.head["start"]
        return len(start) if isinstance(start, list) else len(self.state)

    def _answer(self) -> _Answer:
        spans = self._spans.up_to(self.rounds)
        return _Answer(self._record.steps.copy(), spans, self._variables.entries.copy())

    def _answer_ending_in(self, failing: str, its_round: int, left: Iterable[int] = ()) -> _Answer:
        """With one more step, in JSON, which fails in some round, within any spans just `left`."""
        steps = [*self._record.steps, _Step(failing, its_round, len(self._variables.entries))]
        return _Answer(steps, self._spans.up_to(its_round, left), self._variables.entries.copy())


def _caller() -> str:
    """The file and line, outside this module, that are making a step."""
    frame = sys._getframe()
    while frame.f_back and frame.f_globals is globals():
        frame = frame.f_back
    return _source(frame.f_code.co_filename, frame.f_lineno)


def _source(file: str, line: int | None) -> str:
    return f"{file.removeprefix(os.getcwd() + os.sep)}:{line or 1}"
