"""Write an amoebug planner in Python, with the engine checking each step as it is made.

    import amoebug

    def hop(plan: amoebug.Plan) -> None:
        plan.round(expand={0: amoebug.NE})
        plan.round(contract=[0])
        plan.call("auto")

    amoebug.main(hop)

`amoebug FILE --planner 'python3 hop.py'` runs it. In a test or a notebook, make a `Plan` yourself.
The engine is the program that $AMOEBUG names, or else `amoebug` on the path.
"""

# Users get this package as one file. `job/python.rs` joins the parts, under the text above.

from .errors import Error, Fault
from .grid import NE, NW, SE, SW, Amoebot, Bond, Dir, E, Id, Json, Name, Node, Value, W
from .plan import Plan
from .planner import main
from .state import State
from .steps import call, moves

__all__ = [
    "Amoebot",
    "Bond",
    "Dir",
    "E",
    "Error",
    "Fault",
    "Id",
    "Json",
    "NE",
    "NW",
    "Name",
    "Node",
    "Plan",
    "SE",
    "SW",
    "State",
    "Value",
    "W",
    "call",
    "main",
    "moves",
]
