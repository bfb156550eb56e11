"""Whether forks of the script, as it stands in `main`, would plan as new processes of it do.

A wrong no only costs time. After a wrong yes, amoebug still tries each failure in a new process.
"""

from __future__ import annotations

import ast
import linecache
import os
import signal
import sys
import threading
import weakref
from collections.abc import Iterator
from types import FrameType

from .crash import _is_users

#: Functions whose result is not the same in each process.
_CLOCKS = {"time", "monotonic", "perf_counter", "process_time", "now"}
_PLACES = {"getpid", "mkstemp", "mkdtemp", "TemporaryDirectory"}
_CHANCE_UNLESS_SEEDED = {"Random", "RandomState", "default_rng", "seed"}


def _is_forkable(pipes: str, caller: FrameType | None) -> bool:
    """`pipes` names the standard streams that amoebug has given, and `caller` has called `main`."""
    try:
        has_an_alarm = signal.getitimer(signal.ITIMER_REAL)[0] > 0
        # Such as that of a temporary folder, which the first fork to exit would remove.
        has_a_finalizer = bool(vars(weakref.finalize).get("_registry"))
        if not _has_the_pipes(pipes) or _has_files_or_threads() or has_an_alarm or has_a_finalizer:
            return False
        return _ends_with_main(caller) and not any(map(_needs_a_process, _users_sources()))
    except (OSError, SyntaxError, ValueError):
        return False


def _has_the_pipes(pipes: str) -> bool:
    """Otherwise something stands between us and amoebug, and the forks would pass it by."""
    streams = (sys.stdin, sys.stdout, sys.stderr)
    are_the_first = streams == (sys.__stdin__, sys.__stdout__, sys.__stderr__)
    return are_the_first and pipes.split() == [str(os.fstat(fd).st_ino) for fd in (0, 1, 2)]


def _has_files_or_threads() -> bool:
    """Forks would share the files, such as the pipes of a pool, and lose the threads."""
    if threading.active_count() > 1:
        return True
    return any(_is_opened_by_python(int(name)) for name in os.listdir("/dev/fd"))


def _is_opened_by_python(fd: int) -> bool:
    try:
        return not os.get_inheritable(fd)
    except OSError:
        # That of the listing itself.
        return False


def _users_sources() -> Iterator[str]:
    """The text of the script, and of the user's modules that it has imported."""
    for name, module in list(sys.modules.items()):
        file = getattr(module, "__dict__", {}).get("__file__") or ""
        if file.endswith(".py") and (name == "__main__" or _is_users(file)):
            yield "".join(linecache.getlines(file))


def _needs_a_process(source: str) -> bool:
    """Whether a module has work to do at the exit, or has taken what must differ between cases."""
    if "atexit" in source or "__del__" in source:
        return True
    waiting: list[ast.AST] = [ast.parse(source)]
    while waiting:
        node = waiting.pop()
        if isinstance(node, ast.Call):
            name = getattr(node.func, "attr", None) or getattr(node.func, "id", "")
            is_chance = name in _CHANCE_UNLESS_SEEDED and not node.args and not node.keywords
            if is_chance or name.removesuffix("_ns") in _CLOCKS | _PLACES:
                return True
        # Only what has run when the module was loaded.
        if not isinstance(node, (ast.FunctionDef, ast.Lambda)):
            waiting.extend(ast.iter_child_nodes(node))
    return False


def _ends_with_main(frame: FrameType | None) -> bool:
    """A fork usually exits inside `main`, so no statement may wait for that to return."""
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
