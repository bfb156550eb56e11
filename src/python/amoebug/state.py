"""The amoebots between two rounds.

A planner may ask for a state after every round, and look at little of it. So a state is only the
list of tails at first, and makes all else when that is asked for.
"""

from __future__ import annotations

import itertools
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from .grid import Amoebot, Bond, Dir, Id, Name, Node
from .program import _picture

_X, _Y = operator.itemgetter(0), operator.itemgetter(1)


class State:
    """The amoebots between two rounds. `node in state` says whether a node is occupied.

    A state never changes, whatever becomes of its plan.
    """

    def __init__(self, entries: Iterable[Sequence[Any]]) -> None:
        self._tails: list[Node] = []
        #: Of those that are expanded.
        self._dirs: dict[Id, Dir] = {}
        self._made: dict[Id, Amoebot] = {}
        self._all: list[Amoebot] | None = None
        self._ids: dict[tuple[int, int], Id] | None = None
        self._rows: dict[int, list[Node]] = {}
        self._columns: dict[int, list[Node]] = {}
        for i, (x, y, *way) in enumerate(entries):
            self._tails.append(Node(x, y))
            if way:
                self._dirs[i] = Dir[way[0]]

    @property
    def amoebots(self) -> list[Amoebot]:
        """All of them, by id."""
        if self._all is None:
            self._all = [self._amoebot(i) for i in range(len(self))]
        return self._all

    @amoebots.setter
    def amoebots(self, amoebots: list[Amoebot]) -> None:
        self._all = amoebots

    def __len__(self) -> int:
        return len(self._tails)

    def __iter__(self) -> Iterator[Amoebot]:
        return iter(self.amoebots)

    def __getitem__(self, i: Id) -> Amoebot:
        if self._all is None and type(i) is int and 0 <= i < len(self._tails):
            return self._amoebot(i)
        return self.amoebots[i]

    def __contains__(self, node: tuple[int, int]) -> bool:
        return node in (self._ids or self._index())

    def at(self, node: Node) -> Amoebot:
        """The amoebot on an occupied node."""
        return self._amoebot((self._ids or self._index())[node])

    def name(self, node: Node) -> Name:
        """What a round calls an occupied node."""
        i = (self._ids or self._index())[node]
        if i not in self._dirs:
            return i
        return f"{i}t" if node == self._tails[i] else f"{i}h"

    def rows(self) -> dict[int, list[Node]]:
        """The occupied nodes by y, from the bottom up. Each row runs from west to east."""
        if not self._rows:
            self._rows = _sections(sorted([*self._tails, *self._heads()], key=_X), _Y)
        return {y: row.copy() for y, row in self._rows.items()}

    def columns(self) -> dict[int, list[Node]]:
        """The occupied nodes by x, from west to east. Each column runs from the bottom up."""
        if not self._columns:
            self._columns = _sections(itertools.chain(*self.rows().values()), _X)
        return {x: column.copy() for x, column in self._columns.items()}

    def bonds(self, nodes: Iterable[Node], ways: Iterable[Dir] = Dir) -> list[Bond]:
        """The bonds that some occupied nodes have in some directions."""
        ids, offsets = self._ids or self._index(), [way.value for way in ways]
        expanded = self._dirs
        bonds: list[Bond] = []
        for node in nodes:
            x, y = node
            own = ids.get(node)
            for dx, dy in offsets:
                other = ids.get((x + dx, y + dy))
                if other is None or other == own:
                    continue
                if own is not None and own not in expanded and other not in expanded:
                    bonds.append((own, other))
                else:
                    bonds.append((self.name(node), self.name(Node(x + dx, y + dy))))
        return bonds

    def __repr__(self) -> str:
        return f"<State of {len(self)} amoebots>"

    def _repr_svg_(self) -> str:
        """The picture that a notebook shows."""
        scenario = {"name": "state", "start": self.amoebots, "steps": []}
        return _picture(scenario, len(self), "--captions=none")

    def _after(self, changes: list[list[Any]]) -> State:
        """The state with some [id, x, y] or [id, x, y, direction] in the place of the old."""
        if not self._tails:
            return State(change[1:] for change in changes)
        state = State([])
        tails, dirs = state._tails, state._dirs = self._tails.copy(), self._dirs.copy()
        for change in changes:
            i = change[0]
            tails[i] = Node(change[1], change[2])
            if len(change) > 3:
                dirs[i] = Dir[change[3]]
            elif i in dirs:
                del dirs[i]
        return state

    def _amoebot(self, i: Id) -> Amoebot:
        amoebot = self._made.get(i)
        if amoebot is None:
            amoebot = self._made[i] = Amoebot(i, self._tails[i], self._dirs.get(i))
        return amoebot

    def _heads(self) -> dict[Node, Id]:
        return {self._tails[i] + way: i for i, way in self._dirs.items()}

    def _index(self) -> dict[tuple[int, int], Id]:
        """Who is on each occupied node."""
        ids: dict[tuple[int, int], Id] = dict(zip(self._tails, itertools.count()))
        ids.update(self._heads().items())
        self._ids = ids
        return ids


def _sections(nodes: Iterable[Node], key: Callable[[Node], int]) -> dict[int, list[Node]]:
    """By rising key. Within a section the nodes keep their order."""
    return {k: list(own) for k, own in itertools.groupby(sorted(nodes, key=key), key)}
