"""A plan among signals, threads and processes. `cargo test` runs this."""

from __future__ import annotations

import concurrent.futures
import copy
import functools
import multiprocessing
import pickle
import subprocess
import sys
import unittest
from collections.abc import Callable
from types import FrameType
from typing import Any

from amoebug import NE, E, Error, Fault, Plan

LINE = [(0, 0), (1, 0), (2, 0)]


def is_interrupted(work: Callable[[], object], lines: int) -> bool:
    """Raises KeyboardInterrupt in `work`, once that has run so many lines of the module."""

    def trace(frame: FrameType, event: str, _: object) -> Any:
        nonlocal lines
        if not frame.f_globals["__name__"].startswith("amoebug"):
            return None
        lines -= event == "line"
        if lines < 0:
            raise KeyboardInterrupt
        return trace

    sys.settrace(trace)
    try:
        work()
    except KeyboardInterrupt:
        return True
    finally:
        sys.settrace(None)
    return False


def contract(plan: Plan) -> Plan:
    plan.round(contract=[2])
    return plan


#: For forked workers, which inherit it with its engine.
INHERITED: list[Plan] = []


def contract_inherited() -> int:
    return contract(INHERITED[0]).rounds


class ProcessTest(unittest.TestCase):
    def assert_is_true_to_itself(self, plan: Plan) -> None:
        """Its state is that of its steps, and it refuses just what it should."""
        with Plan(LINE) as again:
            for step in plan.scenario()["steps"]:
                again.step(**step)
            self.assertEqual((plan.rounds, list(plan.state)), (again.rounds, list(again.state)))
            for i in range(3):
                tries = [functools.partial(own.round, contract=[i]) for own in (plan, again)]
                self.assertEqual(str(plan.attempt(tries[0])), str(again.attempt(tries[1])))

    def test_an_interrupt_at_any_line_gives_no_wrong_answer(self) -> None:
        def work() -> None:
            plan.round(expand={1: E})
            plan.state.rows()
            plan.undo()

        lines, is_cut_short = 0, True
        while is_cut_short:
            with Plan(LINE) as plan:
                plan.round(expand={2: NE})
                is_cut_short = is_interrupted(work, lines)
                self.assert_is_true_to_itself(plan)
            lines += 1
        self.assertGreater(lines, 50)

    def test_ctrl_c_does_not_reach_the_engine(self) -> None:
        script = """if True:
            import amoebug, os, signal, time
            plan = amoebug.Plan([(0, 0)])
            engine = plan._record._engine
            try:
                os.killpg(0, signal.SIGINT)
                time.sleep(60)
            except KeyboardInterrupt:
                plan.round()
            assert plan.rounds == 1 and plan._record._engine is engine
        """
        ended = subprocess.run([sys.executable, "-B", "-c", script], start_new_session=True)
        self.assertEqual(ended.returncode, 0)

    def test_an_engine_that_was_killed_gets_a_successor(self) -> None:
        script = """if True:
            import amoebug, os, signal
            plan = amoebug.Plan([(0, 0)])
            plan.round(expand={0: amoebug.E})
            signal.signal(signal.SIGTERM, signal.SIG_IGN)
            os.killpg(0, signal.SIGTERM)
            os.wait()
            plan.round(contract=[0])
            assert plan.rounds == 2
        """
        ended = subprocess.run([sys.executable, "-B", "-c", script], start_new_session=True)
        self.assertEqual(ended.returncode, 0)

    def test_plans_states_and_exceptions_cross_between_processes(self) -> None:
        context = multiprocessing.get_context("spawn")
        with Plan(LINE) as plan, concurrent.futures.ProcessPoolExecutor(1, context) as pool:
            with self.assertRaises(Fault) as caught:
                pool.submit(contract, plan).result()
            self.assertEqual((caught.exception.kind, caught.exception.amoebots), ("illegal", [2]))
            with self.assertRaises(Error):
                pool.submit(plan.undo).result()
            with plan.span("mine"):
                plan.round(expand={2: NE})
            plan.set("role", {2: "scout"})
            with pool.submit(contract, plan).result() as further:
                self.assertEqual((plan.rounds, further.rounds), (1, 2))
                self.assertEqual(further.scenario()["variables"], plan.scenario()["variables"])
                self.assert_is_true_to_itself(further)
            self.assertEqual(list(pickle.loads(pickle.dumps(plan.state))), list(plan.state))

    def test_a_fork_and_a_copy_leave_the_plan_alone(self) -> None:
        with Plan(LINE) as plan:
            plan.round(expand={2: NE})
            INHERITED.append(plan)
            pool = multiprocessing.get_context("fork").Pool(1)
            self.assertEqual(pool.apply(contract_inherited), 2)
            contract(copy.copy(plan)).close()
            self.assertEqual((plan.rounds, plan.state[2].dir), (1, NE))
            self.assert_is_true_to_itself(plan)
        # The worker has held the engine's pipes all the while.
        pool.terminate()

    def test_threads_take_turns(self) -> None:
        def work(_: int) -> int:
            plan.round()
            return len(plan.state)

        with Plan(LINE) as plan, concurrent.futures.ThreadPoolExecutor(4) as pool:
            self.assertEqual(set(pool.map(work, range(200))), {3})
            self.assertEqual(plan.rounds, 200)
