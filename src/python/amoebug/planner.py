"""Running a planner for `--planner`."""

from __future__ import annotations

import contextlib
import gc
import json
import os
import sys
from collections.abc import Callable, Iterator

from .crash import _answer_up_to, _report_crash
from .errors import Fault
from .forkable import _is_forkable
from .grid import W
from .keeper import _end_the_case, _fork_for_each_case
from .link import _connect
from .plan import Plan


def main(planner: Callable[[Plan], object]) -> None:
    """Runs a planner for `--planner`. What it prints goes to standard error.

    A fault that it does not catch becomes the end of the plan, so that the debugger can show it.
    After any other exception, the debugger opens on the rounds so far.
    """
    # A round may have thousands of bonds, which the collector would look through again and again.
    if gc.get_threshold()[0]:
        gc.set_threshold(max(gc.get_threshold()[0], 50_000))
    # Taken out, since they are not for any planner that this one starts.
    link, pipes = os.environ.pop("AMOEBUG_LINK", None), os.environ.pop("AMOEBUG_KEEP", None)
    if pipes and _is_forkable(pipes, sys._getframe(1)):
        _warm_up(link)
        if connection := _connect(link, "keeper"):
            link = _fork_for_each_case(connection)
            try:
                _plan_once(planner, link)
                _end_the_case()
            finally:
                # Python finishes only the objects that it may collect.
                gc.unfreeze()
            return
    _plan_once(planner, link)


def _warm_up(link: str | None) -> None:
    """Python fills caches and tunes code as it goes, which each fork would otherwise do anew."""
    for _ in range(10):
        with Plan([(0, 0), (1, 0)], _link=link) as plan, _printing_to_standard_error():
            with plan.span("warm-up"):
                plan.round(expand={0: W}, release=plan.state.bonds([], [W]))
            plan.set("role", {0: len(plan.state.rows()), 1: len(plan.state.columns())})
            plan._answer().text()


def _plan_once(planner: Callable[[Plan], object], link: str | None) -> None:
    request = json.load(sys.stdin)
    with Plan(request["start"], request["target"], _link=link) as plan:
        try:
            with _printing_to_standard_error():
                planner(plan)
            answer = plan._answer()
        except Fault as fault:
            if fault._ending and fault._ending.plan is plan:
                answer = fault._ending.answer
            else:
                answer = _answer_up_to(plan, fault, "a step fails in another plan")
        except BaseException as error:
            _report_crash(plan, error, link)
            raise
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
