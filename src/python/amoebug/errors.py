"""What the module raises."""

from __future__ import annotations

from typing import Any

from .grid import Id, Json


class Error(Exception):
    """The engine cannot use a request."""


class Fault(Exception):
    """A step fails in the engine, and has been taken back. `details` is as in `run --json`."""

    def __init__(self, details: Json, ending: Any = None) -> None:
        super().__init__(
            f"{details['kind']} fault in round {details['round']}: {details['message']}"
        )
        self.details = details
        self.kind: str = details["kind"]
        self.amoebots: list[Id] = details["amoebots"]
        #: For `main`, if this is not caught.
        self._ending = ending

    def __reduce__(self) -> tuple[Any, ...]:
        # The plan stays in its own process.
        return type(self), (self.details,), {**vars(self), "_ending": None}
