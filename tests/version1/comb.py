#!/usr/bin/env python3
"""An example planner: combs any structure into a histogram, then calls a built-in algorithm.

    amoebug fixtures/universal.yaml --planner 'python3 fixtures/planners/comb.py'
"""

from __future__ import annotations

import json
import sys
from typing import Any, Dict, Tuple

Node = Tuple[int, int]
Step = Dict[str, Any]

# Every direction but the two along a column.
SIDEWAYS = [(1, 0), (-1, 1), (-1, 0), (1, -1)]


def drop_row(ids: dict[Node, int], row: int) -> list[Step]:
    """Two rounds in which each stack that stands on a free node falls into it. Updates `ids`."""
    feet = {x: i for (x, y), i in ids.items() if y == row and (x, y - 1) not in ids}
    if not feet:
        return []
    names = {node: f"{i}t" for node, i in ids.items()}
    names.update({(x, row - 1): f"{i}h" for x, i in feet.items()})
    falling = sorted((x, y) for x, y in ids if x in feet and y >= row)
    release = [
        [names[x, y], names[x + dx, y + dy]]
        for x, y in falling
        for dx, dy in SIDEWAYS
        if (x + dx, y + dy) in names
    ]
    for x, y in falling:
        ids[x, y - 1] = ids.pop((x, y))
    return [
        {"label": "reach", "expand": [{"id": i, "dir": "SW"} for i in feet.values()]},
        {"label": "fall", "release": release, "contract": list(feet.values())},
    ]


def plan(start: list[list[int]]) -> dict[str, Any]:
    ids = {(x, y): i for i, (x, y) in enumerate(start)}
    rows = sorted({y for _, y in ids}, reverse=True)
    steps = [step for row in rows[:-1] for step in drop_row(ids, row)]
    return {
        "steps": [*steps, {"call": "histogram2line"}],
        "spans": [{"name": "my-comb", "rounds": [1, len(steps)]}],
    }


if __name__ == "__main__":
    json.dump(plan(json.load(sys.stdin)["start"]), sys.stdout)
