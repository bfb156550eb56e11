"""From what users pass to what JSON can hold."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from .grid import Amoebot, Dir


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
