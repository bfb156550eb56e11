"""The amoebots between two rounds."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from .grid import Amoebot, Bond, Dir, Id, Name, Node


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
