"""Tells amoebug of a planner's exception, so that the debugger can open on the rounds before it."""

from __future__ import annotations

import contextlib
import os
import socket
import traceback

from .encoding import _encode
from .link import _connect
from .plan import Plan, _source

_MOST_CHARACTERS = 300


def _report_crash(plan: Plan, error: BaseException, link: str | None) -> None:
    """Sends a line about the exception, and the plan with one more step that stands for it."""
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if _is_users(frame)]
    frames.reverse()
    places = [_source(frame.filename, frame.lineno) for frame in frames]
    name = type(error).__name__
    about = {
        "what": f"{name} at {places[0]}" if places else name,
        "traceback": [f"{at} in {own.name}: {own.line}" for at, own in zip(places, frames)],
    }
    step = {"refused": f"the planner crashes: {_described(error)}"}
    if places:
        step["source"] = places[0]
    answer = plan._answer_ending_in(_encode(step), plan.rounds + 1, plan._spans.left_by(error))
    # A wrapper may have given us another start than amoebug has asked about.
    text = f'{{"start":{_encode(plan._record.head["start"])},{answer.text()[1:]}'
    connection = _connect(link, "crash")
    if connection:
        with connection, contextlib.suppress(OSError):
            connection.sendall(f"{_encode(about)}\n{text}".encode())
            connection.shutdown(socket.SHUT_WR)
            # The other end closes once it has all, and only then may we exit.
            connection.recv(1)


def _is_users(frame: traceback.FrameSummary) -> bool:
    """Whether it lies outside this module, Python's library and the installed packages."""
    library = os.path.dirname(os.__file__) + os.sep
    is_installed = "site-packages" in frame.filename or "dist-packages" in frame.filename
    is_pythons = frame.filename.startswith((library, "<frozen", "<string>"))
    return frame.filename != __file__ and not is_pythons and not is_installed


def _described(error: BaseException) -> str:
    """In one short line."""
    words = " ".join("".join(traceback.format_exception_only(type(error), error)).split())
    # JSON for Rust cannot hold half of a surrogate pair.
    return words[:_MOST_CHARACTERS].encode(errors="replace").decode()
