"""From what users pass to JSON."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from typing import Any

from .grid import Amoebot, Dir, Json


def _simpler(value: Any) -> Any:
    """What stands for a value that JSON has no form for."""
    if isinstance(value, Dir):
        return value.name
    if isinstance(value, Amoebot):
        return [*value.tail, value.dir] if value.dir else value.tail
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "tolist"):  # numpy's numbers and arrays
        return value.tolist()
    if isinstance(value, Iterable):
        return list(value)
    raise TypeError(f"a {type(value).__name__} is no id, direction, node or list of those")


#: Python's own encoder walks through a large round many times faster than a function here could.
_encode = json.JSONEncoder(default=_simpler, check_circular=False, separators=(",", ":")).encode


def _given(keys: Mapping[str, Any]) -> Json:
    """The keys of a step that have a value, and likewise those of the maps in it."""
    given = {key: value for key, value in keys.items() if value is not None}
    for key in ("expand", "parallel", "steps"):
        if isinstance(given.get(key), Iterable) and not isinstance(given[key], (str, Mapping)):
            given[key] = [_given(own) if isinstance(own, Mapping) else own for own in given[key]]
    return given
