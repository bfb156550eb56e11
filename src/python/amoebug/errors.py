"""What the module raises."""

from __future__ import annotations

from .grid import Id, Json


class Error(Exception):
    """The engine cannot use a request."""


class Fault(Exception):
    """A step fails in the engine, and has been taken back. `details` is as in `run --json`."""

    def __init__(self, details: Json, answer: Json) -> None:
        super().__init__(
            f"{details['kind']} fault in round {details['round']}: {details['message']}"
        )
        self.details = details
        self.kind: str = details["kind"]
        self.amoebots: list[Id] = details["amoebots"]
        #: What `main` prints if nobody catches this.
        self._answer = answer
