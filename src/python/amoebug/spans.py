"""A plan's spans."""

from __future__ import annotations

from collections.abc import Iterable

from .grid import Id, Json


class _Spans:
    def __init__(self) -> None:
        #: As a file has them, but with those that have no round.
        self._all: list[Json] = []
        #: The indices of those that are open, the innermost last.
        self.open: list[int] = []

    def begin(self, name: str, amoebots: list[Id] | None, done: int) -> int:
        """Opens a span after `done` rounds, and returns its index."""
        span: Json = {"name": name}
        if self.open:
            span["parent"] = self.open[-1]
        if amoebots is not None:
            span["amoebots"] = amoebots
        self._all.append({**span, "rounds": [done + 1, done]})
        self.open.append(len(self._all) - 1)
        return self.open[-1]

    def end(self, index: int, done: int) -> None:
        self._all[index]["rounds"][1] = done
        self.open.remove(index)

    def cut_off(self, done: int) -> None:
        for span in self._all:
            first, last = span["rounds"]
            span["rounds"] = [min(first, done + 1), min(last, done)]

    def up_to(self, last: int, also_open: Iterable[int] = ()) -> list[Json]:
        """Those that have a round. The open ones run on to the last."""
        running = {*self.open, *also_open}
        spans: list[Json] = []
        places: dict[int, int] = {}
        for index, span in enumerate(self._all):
            first, end = span["rounds"][0], last if index in running else span["rounds"][1]
            if first > end:
                continue
            places[index] = len(spans)
            spans.append({**span, "rounds": [first, end]})
            parent = spans[-1].pop("parent", None)
            if parent in places:
                spans[-1]["parent"] = places[parent]
        return spans
