"""Running a planner for `--planner`."""

from __future__ import annotations

import contextlib
import json
import sys
from collections.abc import Callable

from .errors import Fault
from .plan import Plan


def main(planner: Callable[[Plan], object]) -> None:
    """Runs a planner for `--planner`. What it prints goes to standard error.

    A fault that it does not catch becomes the end of the plan, so that the debugger can show it.
    """
    request = json.load(sys.stdin)
    with Plan(request["start"], request["target"]) as plan:
        try:
            with contextlib.redirect_stdout(sys.stderr):
                planner(plan)
            answer = plan._answer(plan._steps, plan.rounds)
        except Fault as fault:
            answer = fault._answer
    print(json.dumps(answer))
