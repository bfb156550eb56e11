"""Ids, directions, nodes and amoebots."""

from __future__ import annotations

import enum
from dataclasses import dataclass
from typing import Any, NamedTuple, Union

Id = int
#: An amoebot's id, or one of its ends, like "3t" and "3h".
Name = Union[int, str]
Bond = tuple[Name, Name]
Json = dict[str, Any]
#: What a variable holds. None is no value.
Value = Union[bool, int, float, str, None]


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
        dx, dy = way.value
        return Node(self.x + times * dx, self.y + times * dy)

    def neighbours(self) -> list[Node]:
        """The six nodes around it."""
        return [self + way for way in Dir]


@dataclass(frozen=True, init=False)
class Amoebot:
    """Contracted on its tail, or expanded from there in direction `dir`."""

    id: Id
    tail: Node
    dir: Dir | None = None

    def __init__(self, id: Id, tail: Node, dir: Dir | None = None) -> None:
        # Twice as quick as what a frozen dataclass would write here.
        own = self.__dict__
        own["id"], own["tail"], own["dir"] = id, tail, dir

    @property
    def head(self) -> Node:
        """A contracted amoebot's head is its tail."""
        return self.tail + self.dir if self.dir else self.tail
