"""The Python module, against the real engine. `cargo test` runs this."""

import functools
import json
import pathlib
import random
import tempfile
import unittest
from collections.abc import Iterator
from xml.etree import ElementTree

from amoebug import NE, NW, SE, Dir, E, Error, Fault, Json, Node, Plan, State, call, moves

HOOK = [(0, 0), (1, 0), (2, 0), (-1, 1), (-1, 2), (0, 2)]


class PlanTest(unittest.TestCase):
    def test_the_state_after_a_call_can_be_read(self) -> None:
        with Plan([(0, 0), (1, 0), (2, 0)]) as plan:
            plan.call("shear", from_=0, to=2, onto=NE)
            self.assertEqual(plan.state.columns(), {0: [(0, 0), (0, 1), (0, 2)]})
            self.assertEqual((plan.rounds, list(plan.state.rows())), (2, [0, 1, 2]))

    def test_a_fault_changes_nothing_and_names_its_line(self) -> None:
        with Plan(HOOK) as plan:
            with self.assertRaises(Fault) as caught:
                plan.call("shear", from_=0, to=2, onto=NE)
            self.assertEqual((caught.exception.kind, plan.rounds), ("overlap", 0))
            self.assertTrue(caught.exception.details["file"].endswith("test_amoebug.py"))
            with self.assertRaises(Error):
                plan.call("sheer")

    def test_an_attempt_that_fails_leaves_no_step_and_no_span(self) -> None:
        def both() -> None:
            with plan.span("tried"):
                plan.call("shear", from_=0, to=2, onto=SE)
                plan.round(contract=[0])

        with Plan(HOOK) as plan, plan.span("all"):
            self.assertIsNotNone(plan.attempt(both))
            plan.parallel(call("shear", from_=0, to=2, onto=SE))
            self.assertEqual(plan.scenario()["spans"], [{"name": "all", "rounds": [1, 2]}])
            self.assertEqual(len(plan.scenario()["steps"]), 1)

    def test_poses_rounds_and_names(self) -> None:
        with Plan([(0, 0), (1, 0), (2, 0)]) as plan:
            plan.pose({1: (Node(1, 0), NW), 2: Node(1, 1)})
            posed = plan.state.amoebots
            self.assertEqual(plan.state.bonds([Node(0, 0)]), [(0, "1t"), (0, "1h")])
            plan.undo()
            plan.round(expand={1: NW}, carry={1: [2]})
            self.assertEqual(plan.state.amoebots, posed)
            self.assertEqual(
                (posed[1].head, -E.turned(2), Node(0, 0).step(E, 3)), ((0, 1), SE, (3, 0))
            )

    def test_auto_goes_on_to_the_target(self) -> None:
        with Plan(HOOK, target=[(x, y) for x in range(2) for y in range(3)]) as plan:
            plan.call("auto")
            self.assertEqual([len(row) for row in plan.state.rows().values()], [2, 2, 2])

    def test_a_call_with_releases_and_rounds_of_its_own(self) -> None:
        with Plan([(0, 0), (0, -1), (0, -2), (1, -2)]) as plan:
            fault = plan.attempt(lambda: plan.call("shear", from_=2, to=3, onto=SE))
            assert fault
            shear = call("shear", from_=2, to=3, onto=SE, release=fault.details["release"])
            plan.parallel(shear, [moves(expand={0: NE}), moves(contract=[0]), moves(expand={0: E})])
            self.assertEqual((plan.rounds, plan.state[3].tail, plan.state[0].dir), (3, (1, -3), E))

    def test_states_follow_the_plan_and_those_that_are_kept_stay(self) -> None:
        def looks(state: State) -> object:
            nodes = [node for row in state.rows().values() for node in row]
            names = [(state.name(node), state.at(node)) for node in nodes]
            return state.amoebots, state.columns(), names, state.bonds(nodes)

        chance = random.Random(0)
        kept: list[tuple[State, Json]] = []
        with Plan(HOOK) as plan:
            for _ in range(120):
                i = chance.randrange(len(HOOK))
                way, is_expanded = chance.choice(list(Dir)), plan.state[i].dir
                step = moves(contract=[i]) if is_expanded else moves(expand={i: way})
                if not plan.attempt(functools.partial(plan.step, **step)):
                    kept.append((plan.state, plan.scenario()))
                    plan.state.rows().popitem()[1].clear()
                elif plan.rounds:
                    plan.undo()
        self.assertGreater(len(kept), 20)
        for state, scenario in kept:
            with Plan(HOOK) as again:
                for step in scenario["steps"]:
                    again.step(**step)
                self.assertEqual(looks(state), looks(again.state))

    def test_arrays_stand_for_lists(self) -> None:
        class Array:
            """As much of numpy's as matters here."""

            def __init__(self, rows: object) -> None:
                self.tolist = lambda: rows

            def __iter__(self) -> Iterator[object]:
                raise NotImplementedError

            def __eq__(self, other: object) -> bool:
                raise ValueError("the truth value of an array is ambiguous")

        with Plan(Array([[0, 0], [1, 0]]), target=Array([[0, 0], [0, 1]])) as plan:
            plan.call("auto")
            self.assertEqual((len(plan.state.rows()), plan.target[1].tail), (2, (0, 1)))

    def test_a_plan_is_saved_for_the_debugger_and_shown_as_a_picture(self) -> None:
        with Plan(HOOK, "line") as plan, tempfile.TemporaryDirectory() as folder:
            with plan.span("<mine>"):
                plan.call("shear", from_=0, to=2, onto=SE)
            path = pathlib.Path(folder, "plan.json")
            plan.save(path)
            saved = json.loads(path.read_text())
            self.assertEqual((len(saved["steps"]), saved["spans"][0]["name"]), (2, "<mine>"))
            with self.assertRaisesRegex(Error, "yaml or .json"):
                plan.save(path.with_suffix(".png"))
            pictures = [own._repr_svg_() for own in (plan.state, plan)]
        for picture in pictures:
            self.assertTrue(ElementTree.fromstring(picture).tag.endswith("svg"))
        self.assertIn("after round 2", pictures[1])
        self.assertLess(len(State([(x, 0) for x in range(20_000)])._repr_svg_()), 200_000)

    def test_a_star_import_gives_the_names_of_version_1_and_hides_no_others(self) -> None:
        names: Json = {}
        exec("from amoebug import *", names)
        self.assertLessEqual({"Plan", "Node", "SE", "main", "json", "dataclass"}, set(names))
        self.assertEqual({"copy", "signal", "socket"} & set(names), set())

    def test_a_change_to_its_scenario_does_not_reach_the_plan(self) -> None:
        with Plan(HOOK) as plan:
            plan.scenario()["start"].pop()
            self.assertEqual(len(plan.scenario()["start"]), len(HOOK))

    def test_only_changes_of_variables_are_kept(self) -> None:
        with Plan(HOOK) as plan:
            plan.set("role", {0: "leader", 1: 1, 2: NE})
            plan.set("far", float("inf"))
            plan.round()
            plan.set("role", {0: "leader", 1: True, 2: None})
            plan.set("far", float("inf"))
            self.assertEqual(
                plan.scenario()["variables"],
                [
                    {"at": 0, "name": "role", "values": {0: "leader", 1: 1, 2: "NE"}},
                    {"at": 0, "name": "far", "value": "inf"},
                    {"at": 1, "name": "role", "values": {1: True, 2: None}},
                ],
            )

    def test_what_is_taken_back_can_be_set_again(self) -> None:
        def fail() -> None:
            plan.set("floor", 2)
            plan.round(contract=[0])

        with Plan(HOOK) as plan:
            plan.set("floor", 1)
            plan.round()
            plan.set("floor", 2)
            plan.undo()
            self.assertIsNotNone(plan.attempt(fail))
            self.assertEqual(len(plan.scenario()["variables"]), 1)
            plan.set("floor", 2)
            self.assertEqual([entry["value"] for entry in plan.scenario()["variables"]], [1, 2])

    def test_a_value_that_cannot_be_kept_is_refused_at_once(self) -> None:
        with Plan(HOOK) as plan:
            for value in ([1, 2], {6: "a"}, {Node(0, 0): "a"}, {0: "a", 1: Node(0, 0)}):
                with self.assertRaises(Error):
                    plan.set("role", value)
            self.assertNotIn("variables", plan.scenario())
