"""The program `amoebug`, which has the engine."""

from __future__ import annotations

import os

from .errors import Error


def _program() -> str:
    return os.environ.get("AMOEBUG", "amoebug")


def _not_found() -> Error:
    return Error(f"cannot run {_program()}: put it on the path, or set $AMOEBUG")
