"""Tells amoebug of a planner's exception, so that the debugger can open on the rounds before it."""

from __future__ import annotations

import contextlib
import os
import socket
import traceback

from .encoding import _encode
from .link import _connect
from .plan import Plan, _Answer, _source

_MOST_CHARACTERS = 300


def _report_crash(plan: Plan, error: BaseException, link: str | None) -> None:
    """Sends a line about the exception, and then the plan up to it."""
    calls, name = _users_calls(error), type(error).__name__
    about = {
        "what": f"{name} at {_place(calls[0])}" if calls else name,
        "traceback": [f"{_place(call)} in {call.name}: {call.line}" for call in calls],
    }
    answer = _answer_up_to(plan, error, "the planner crashes")
    # A wrapper may have given us another start than amoebug has asked about.
    text = f'{{"start":{_encode(plan._record.head["start"])},{answer.text()[1:]}'
    connection = _connect(link, "crash")
    if connection:
        with connection, contextlib.suppress(OSError):
            connection.sendall(f"{_encode(about)}\n{text}".encode())
            connection.shutdown(socket.SHUT_WR)
            # The other end closes once it has all, and only then may we exit.
            connection.recv(1)


def _answer_up_to(plan: Plan, error: BaseException, words: str) -> _Answer:
    """The steps so far, and an illegal round that stands for an exception."""
    step = {"refused": f"{words}: {_described(error)}"}
    if calls := _users_calls(error):
        step["source"] = _place(calls[0])
    return plan._answer_ending_in(_encode(step), plan.rounds + 1, plan._spans.left_by(error))


def _users_calls(error: BaseException) -> list[traceback.FrameSummary]:
    """The innermost first."""
    calls = traceback.extract_tb(error.__traceback__)
    return [call for call in reversed(calls) if _is_users(call.filename)]


def _is_users(file: str) -> bool:
    """Whether a file lies outside this module, Python's library and the installed packages."""
    library = os.path.dirname(os.__file__) + os.sep
    is_installed = "site-packages" in file or "dist-packages" in file
    is_pythons = file.startswith((library, "<frozen", "<string>"))
    return file != __file__ and not is_pythons and not is_installed


def _place(call: traceback.FrameSummary) -> str:
    return _source(call.filename, call.lineno)


def _described(error: BaseException) -> str:
    """In one short line."""
    words = " ".join("".join(traceback.format_exception_only(type(error), error)).split())
    # JSON for Rust cannot hold half of a surrogate pair.
    return words[:_MOST_CHARACTERS].encode(errors="replace").decode()
