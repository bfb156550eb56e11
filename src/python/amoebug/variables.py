"""A plan's variables."""

from __future__ import annotations

import enum
import math
import operator
import sys
from collections.abc import Mapping
from typing import Any

from .errors import Error
from .grid import Id, Json, Value


class _Variables:
    """The entries of a plan's `variables`. Only changes are kept."""

    def __init__(self) -> None:
        self.entries: list[Json] = []
        #: By name, and then by id or None for the plan. A value that is missing counts as changed.
        self._latest: dict[str, dict[Id | None, Value]] = {}

    def assign(self, at: int, name: str, values: Mapping[Id | None, Value]) -> None:
        """`values` has either the plan's value, under None, or some by id."""
        latest, changes = self._latest.setdefault(name, {}), {}
        for bearer, value in values.items():
            old = latest.get(bearer, ...)
            # To Python, True equals 1.
            if value != old or type(value) is not type(old):
                changes[bearer] = value
        # An interrupt in between leaves values missing, and none stale.
        self._latest[name] = {}
        if None in changes:
            self.entries.append({"at": at, "name": name, "value": changes[None]})
        elif changes:
            self.entries.append({"at": at, "name": name, "values": changes})
        latest.update(changes)
        self._latest[name] = latest

    def truncate(self, length: int) -> None:
        while len(self.entries) > length:
            entry = self.entries[-1]
            for bearer in entry.get("values", [None]):
                self._latest[entry["name"]].pop(bearer, None)
            self.entries.pop()


def _values_by_id(name: str, values: Mapping[Any, object], size: int) -> dict[Id | None, Value]:
    """As a variable holds them, in a structure of some size."""
    checked: dict[Id | None, Value] = {}
    for key, value in values.items():
        # Most need no change, and there may be millions.
        i = key if type(key) is int and 0 <= key < size else _id(key, size)
        checked[i] = value if value is None or type(value) is str else _value(name, value)
    return checked


def _id(key: Any, size: int) -> Id:
    try:
        i = operator.index(key)
    except TypeError:
        raise Error(f"{key!r} is no id: give a variable's values by amoebot.id") from None
    if not 0 <= i < size:
        raise Error(f"there is no amoebot {i}: the ids go from 0 to {size - 1}")
    return i


def _value(name: str, value: object) -> Value:
    """As a variable holds it."""
    if isinstance(value, enum.Enum):
        return value.name or str(value)
    if hasattr(value, "tolist"):  # numpy's numbers
        value = value.tolist()
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)  # JSON has no such numbers.
    if isinstance(value, int) and abs(value) > sys.float_info.max:
        return str(value)
    if value is None or isinstance(value, (bool, int, float, str)):
        return value
    sort = type(value).__name__
    raise Error(f"{name} cannot hold a {sort}: give a number, a truth value, text or a dict by id")
