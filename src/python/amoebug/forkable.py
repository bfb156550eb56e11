"""Whether forks of the script, as it stands in `main`, would plan as new processes of it do."""

from __future__ import annotations

import ast
import linecache
import os
import signal
import sys
import threading
from types import FrameType


def _is_forkable(pipes: str, caller: FrameType | None) -> bool:
    """`pipes` names the standard streams that amoebug has given, and `caller` has called `main`."""
    try:
        return _has_the_pipes(pipes) and _holds_nothing_to_share() and _ends_with_main(caller)
    except (OSError, SyntaxError, ValueError):
        return False


def _has_the_pipes(pipes: str) -> bool:
    """Otherwise something stands between us and amoebug, and the forks would pass it by."""
    streams = (sys.stdin, sys.stdout, sys.stderr)
    are_the_first = streams == (sys.__stdin__, sys.__stdout__, sys.__stderr__)
    return are_the_first and pipes.split() == [str(os.fstat(fd).st_ino) for fd in (0, 1, 2)]


def _holds_nothing_to_share() -> bool:
    """Forks share open files and pools, and lose threads, alarms and what is to run at the exit."""
    has_an_alarm = signal.getitimer(signal.ITIMER_REAL)[0] > 0
    uses_atexit = "atexit" in vars(sys.modules["__main__"])
    if threading.active_count() > 1 or has_an_alarm or uses_atexit:
        return False
    return not any(_is_opened_by_python(int(name)) for name in os.listdir("/dev/fd"))


def _is_opened_by_python(fd: int) -> bool:
    try:
        return not os.get_inheritable(fd)
    except OSError:
        # That of the listing itself.
        return False


def _ends_with_main(frame: FrameType | None) -> bool:
    """A fork never returns from `main`, so nothing may wait for that."""
    while frame and frame.f_globals.get("__name__") != "runpy":
        source = "".join(linecache.getlines(frame.f_code.co_filename))
        if not _is_last(ast.parse(source), frame):
            return False
        frame = frame.f_back
    return True


def _is_last(file: ast.Module, frame: FrameType) -> bool:
    """Whether a frame is at the last statement of its function or file, and in no loop or `try`."""
    name, line = frame.f_code.co_name, frame.f_lineno
    if name == "<module>":
        return _ends_in(file.body, line)
    functions = [own for own in ast.walk(file) if isinstance(own, ast.FunctionDef)]
    return any(own.name == name and _ends_in(own.body, line) for own in functions)


def _ends_in(body: list[ast.stmt], line: int) -> bool:
    if not body or any((own.end_lineno or 0) >= line for own in body[:-1]):
        return False
    last = body[-1]
    if isinstance(last, ast.If):
        return _ends_in(last.body, line) or _ends_in(last.orelse, line)
    is_simple = isinstance(last, (ast.Expr, ast.Return, ast.Raise))
    return is_simple and last.lineno <= line <= (last.end_lineno or 0)
