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
        #: The latest exception that has ended some, and their indices. It is known by its `id`,
        #: since it would keep all its frames alive.
        self._left: tuple[int, list[int]] = (0, [])

    def begin(self, name: str, amoebots: list[Id] | None, done: int) -> int:
        """Opens a span after `done` rounds, and returns its index."""
        self._left = (0, [])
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

    def note_exception(self, index: int, error: BaseException) -> None:
        self._left = (id(error), [*self.left_by(error), index])

    def left_by(self, error: BaseException) -> list[int]:
        """The spans that were open when an exception was raised."""
        return self._left[1] if self._left[0] == id(error) else []

    def cut_off(self, done: int) -> None:
        for span in self._all:
            first, last = span["rounds"]
            span["rounds"] = [min(first, done + 1), min(last, done)]

    def up_to(self, last: int, left: Iterable[int] = ()) -> list[Json]:
        """Those that have a round. The open ones run on to the last, as do any just `left`."""
        running = {*self.open, *(i for i in left if self._all[i]["rounds"][1] == last - 1)}
        spans: list[Json] = []
        places: dict[int, int] = {}
        for index, span in enumerate(self._all):
            first, end = span["rounds"][0], last if index in running else span["rounds"][1]
            parent = places.get(span.get("parent", -1))
            if parent is not None:
                end = min(end, spans[parent]["rounds"][1])
            if first > end:
                continue
            places[index] = len(spans)
            spans.append({**span, "rounds": [first, end]})
            spans[-1].pop("parent", None)
            if parent is not None:
                spans[-1]["parent"] = parent
        return spans
