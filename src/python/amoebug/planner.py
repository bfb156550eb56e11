"""Running a planner for `--planner`."""

from __future__ import annotations

import contextlib
import json
import os
import sys
from collections.abc import Callable, Iterator

from .errors import Fault
from .plan import Plan


def main(planner: Callable[[Plan], object]) -> None:
    """Runs a planner for `--planner`. What it prints goes to standard error.

    A fault that it does not catch becomes the end of the plan, so that the debugger can show it.
    """
    link = os.environ.pop("AMOEBUG_LINK", None)
    request = json.load(sys.stdin)
    with Plan(request["start"], request["target"], _link=link) as plan:
        try:
            with _printing_to_standard_error():
                planner(plan)
            answer = plan._answer()
        except Fault as fault:
            # The fault of another plan says nothing about this one.
            if fault._ending is None or fault._ending[0] is not plan:
                raise
            answer = fault._ending[1]
    print(answer.text(), flush=True)


@contextlib.contextmanager
def _printing_to_standard_error() -> Iterator[None]:
    """Also for the processes that the planner starts, whose prints would spoil the answer."""
    usual = sys.stdout
    usual.flush()
    kept = os.dup(1)
    os.dup2(2, 1)
    try:
        with contextlib.redirect_stdout(sys.stderr):
            yield
    finally:
        usual.flush()
        os.dup2(kept, 1)
        os.close(kept)
