"""Steps as a file has them, for `Plan.parallel`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from .errors import Error
from .grid import Bond, Dir, Id, Json, Name


def call(name: str, **arguments: Any) -> Json:
    """A call of a primitive, for `Plan.parallel`."""
    return {"call": name, **{key.rstrip("_"): value for key, value in arguments.items()}}


def moves(
    *,
    release: Iterable[Bond] | None = None,
    keep: Iterable[Bond] | None = None,
    expand: Mapping[Id, Dir] | None = None,
    carry: Mapping[Id, Iterable[Name]] | None = None,
    contract: Iterable[Id] | None = None,
    handover: Mapping[Id, Name] | None = None,
    anchor: Name | None = None,
    label: str | None = None,
) -> Json:
    """A round as `Plan.round` takes it, for a list in `Plan.parallel`."""
    expand, carry = expand or {}, carry or {}
    if idle := sorted(carry.keys() - expand.keys()):
        raise Error(f"amoebot {idle[0]} carries something but does not expand")
    expansions = [{"id": i, "dir": way, "carry": carry.get(i)} for i, way in expand.items()]
    return {
        "release": release,
        "keep": keep,
        "expand": expansions or None,
        "contract": contract,
        "handover": list(handover.items()) if handover else None,
        "anchor": anchor,
        "label": label,
    }
