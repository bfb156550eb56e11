"""The program `amoebug`, which has the engine."""

from __future__ import annotations

import os
import subprocess

from .encoding import _encode
from .errors import Error
from .grid import Json

#: A figure takes 200 bytes for each amoebot, which a notebook would have to store.
_MOST_IN_A_FIGURE = 2000


def _program() -> str:
    return os.environ.get("AMOEBUG", "amoebug")


def _not_found() -> Error:
    return Error(f"cannot run {_program()}: put it on the path, or set $AMOEBUG")


def _run(subcommand: str, scenario: Json, *flags: str) -> str:
    """What the program prints about a scenario."""
    try:
        ended = subprocess.run(
            [_program(), subcommand, "-", *flags],
            input=_encode(scenario),
            capture_output=True,
            encoding="utf-8",
        )
    except OSError as error:
        raise _not_found() from error
    # Status 1 is a target that has not been reached yet.
    if ended.returncode not in (0, 1):
        raise Error(ended.stderr.strip().removeprefix("error: ") or "the engine has ended")
    return ended.stdout


def _picture(scenario: Json, size: int, *flags: str) -> str:
    """In SVG: a figure with some flags, or for many amoebots the debugger's screen at the end."""
    if size > _MOST_IN_A_FIGURE:
        screen = ["--format=screenshot", "--unicode", "--at=end", "--execute=zoom overview"]
        return _run("render", scenario, *screen)
    return _run("render", scenario, "--format=svg", *flags)
