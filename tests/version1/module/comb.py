"""Combs any structure into a histogram, and lets a built-in algorithm finish."""

from amoebug import NW, SE, SW, E, Plan, W, main


def comb(plan: Plan) -> None:
    with plan.span("my-comb"):
        for y in reversed(list(plan.state.rows())[1:]):
            state = plan.state
            feet = [node for node in state.rows()[y] if node + SW not in state]
            if not feet:
                continue
            # Each stack that stands on a free node reaches into it, lets go, and falls.
            ids = [state.at(foot).id for foot in feet]
            floor = state.name(min(state.rows().items())[1][0])
            plan.round(expand=dict.fromkeys(ids, SW), anchor=floor, label="reach")
            columns = state.columns()
            stacks = [node for foot in feet for node in columns[foot.x] if node.y >= y]
            release = plan.state.bonds(stacks, [E, NW, W, SE])
            plan.round(release=release, contract=ids, anchor=floor, label="fall")
    plan.call("histogram2line")


if __name__ == "__main__":
    main(comb)
