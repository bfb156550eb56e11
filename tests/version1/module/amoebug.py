"""Write an amoebug planner in Python, with the engine checking each step as it is made.

    import amoebug

    def hop(plan: amoebug.Plan) -> None:
        plan.round(expand={0: amoebug.NE})
        plan.round(contract=[0])
        plan.call("auto")

    amoebug.main(hop)

`amoebug FILE --planner 'python3 hop.py'` runs it. In a test or a notebook, make a `Plan` yourself.
The engine is the program that $AMOEBUG names, or else `amoebug` on the path.
"""

from __future__ import annotations

import contextlib
import enum
import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Union

Id = int
#: An amoebot's id, or one of its ends, like "3t" and "3h".
Name = Union[int, str]
Bond = tuple[Name, Name]
Json = dict[str, Any]


class Dir(enum.Enum):
    """One of the six directions, counterclockwise from east."""

    E = (1, 0)
    NE = (0, 1)
    NW = (-1, 1)
    W = (-1, 0)
    SW = (0, -1)
    SE = (1, -1)

    def turned(self, sixths: int) -> Dir:
        """Turned counterclockwise by so many times 60 degrees."""
        every = list(Dir)
        return every[(every.index(self) + sixths) % 6]

    def __neg__(self) -> Dir:
        return self.turned(3)


E, NE, NW, W, SW, SE = Dir


class Node(NamedTuple):
    """A node of the grid. A row has one y, and a column one x."""

    x: int
    y: int

    def __add__(self, way: Dir) -> Node:  # type: ignore[override]
        return self.step(way)

    def step(self, way: Dir, times: int = 1) -> Node:
        """The node so many edges away. `node + way` is the next one."""
        return Node(self.x + times * way.value[0], self.y + times * way.value[1])

    def neighbours(self) -> list[Node]:
        """The six nodes around it."""
        return [self + way for way in Dir]


@dataclass(frozen=True)
class Amoebot:
    """Contracted on its tail, or expanded from there in direction `dir`."""

    id: Id
    tail: Node
    dir: Dir | None = None

    @property
    def head(self) -> Node:
        """A contracted amoebot's head is its tail."""
        return self.tail + self.dir if self.dir else self.tail


class State:
    """The amoebots between two rounds. `node in state` says whether a node is occupied."""

    def __init__(self, entries: Sequence[Sequence[Any]]) -> None:
        self.amoebots = [
            Amoebot(i, Node(x, y), Dir[way[0]] if way else None)
            for i, (x, y, *way) in enumerate(entries)
        ]
        self._at = {node: own for own in self.amoebots for node in (own.tail, own.head)}

    def __len__(self) -> int:
        return len(self.amoebots)

    def __iter__(self) -> Iterator[Amoebot]:
        return iter(self.amoebots)

    def __getitem__(self, i: Id) -> Amoebot:
        return self.amoebots[i]

    def __contains__(self, node: tuple[int, int]) -> bool:
        return node in self._at

    def at(self, node: Node) -> Amoebot:
        """The amoebot on an occupied node."""
        return self._at[node]

    def name(self, node: Node) -> Name:
        """What a round calls an occupied node."""
        own = self.at(node)
        return f"{own.id}{'t' if node == own.tail else 'h'}" if own.dir else own.id

    def rows(self) -> dict[int, list[Node]]:
        """The occupied nodes by y, from the bottom up. Each row runs from west to east."""
        return self._sections(lambda node: node.y)

    def columns(self) -> dict[int, list[Node]]:
        """The occupied nodes by x, from west to east. Each column runs from the bottom up."""
        return self._sections(lambda node: node.x)

    def bonds(self, nodes: Iterable[Node], ways: Iterable[Dir] = Dir) -> list[Bond]:
        """The bonds that some nodes have in some directions."""
        ways = list(ways)
        pairs = ((node, node + way) for node in nodes for way in ways)
        return [
            (self.name(a), self.name(b)) for a, b in pairs if b in self and self.at(a) != self.at(b)
        ]

    def _sections(self, key: Callable[[Node], int]) -> dict[int, list[Node]]:
        sections: dict[int, list[Node]] = {}
        for node in sorted(self._at, key=lambda node: (key(node), node)):
            sections.setdefault(key(node), []).append(node)
        return sections


class Error(Exception):
    """The engine cannot use a request."""


class Fault(Exception):
    """A step fails in the engine, and has been taken back. `details` is as in `run --json`."""

    def __init__(self, details: Json, answer: Json) -> None:
        super().__init__(
            f"{details['kind']} fault in round {details['round']}: {details['message']}"
        )
        self.details = details
        self.kind: str = details["kind"]
        self.amoebots: list[Id] = details["amoebots"]
        #: What `main` prints if nobody catches this.
        self._answer = answer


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
        self._state: State | None = None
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
            self._state = State(self._ask(op="state")["state"])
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
            spans = self._spans_up_to(answer["fault"]["round"])
            raise Fault(answer["fault"], {"steps": [*self._steps, step], "spans": spans})
        self._steps.append(step)
        self.rounds, self._state = answer["rounds"], None

    def undo(self) -> None:
        """Takes the latest step back."""
        self.rounds, self._state = self._ask(op="undo")["rounds"], None
        self._steps.pop()
        for span in self._spans:
            first, last = span["rounds"]
            span["rounds"] = [min(first, self.rounds + 1), min(last, self.rounds)]

    def attempt(self, body: Callable[[], object]) -> Fault | None:
        """Runs `body`. If a step fails, takes all its steps back and returns the fault."""
        steps = len(self._steps)
        try:
            body()
        except Fault as fault:
            while len(self._steps) > steps:
                self.undo()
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
        return {**self._head, "steps": steps, "spans": self._spans_up_to(self.rounds)}

    def close(self) -> None:
        """Ends the engine. Leaving a `with` block does that too."""
        self._engine.communicate()

    def __enter__(self) -> Plan:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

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


def main(planner: Callable[[Plan], object]) -> None:
    """Runs a planner for `--planner`. What it prints goes to standard error.

    A fault that it does not catch becomes the end of the plan, so that the debugger can show it.
    """
    request = json.load(sys.stdin)
    with Plan(request["start"], request["target"]) as plan:
        try:
            with contextlib.redirect_stdout(sys.stderr):
                planner(plan)
            answer = {"steps": plan._steps, "spans": plan._spans_up_to(plan.rounds)}
        except Fault as fault:
            answer = fault._answer
    print(json.dumps(answer))


def _plain(value: Any) -> Any:
    """As JSON has it. A key without a value is left out."""
    if isinstance(value, Dir):
        return value.name
    if isinstance(value, Amoebot):
        return [*value.tail, *([value.dir.name] if value.dir else [])]
    if isinstance(value, Mapping):
        return {key: _plain(own) for key, own in value.items() if own is not None}
    if hasattr(value, "tolist"):  # numpy's numbers and arrays
        return value.tolist()
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_plain(own) for own in value]
    return value


def _caller() -> str:
    """The file and line, outside this module, that are making a step."""
    frame = sys._getframe()
    while frame.f_back and frame.f_globals is globals():
        frame = frame.f_back
    here = os.getcwd() + os.sep
    return f"{frame.f_code.co_filename.removeprefix(here)}:{frame.f_lineno}"
