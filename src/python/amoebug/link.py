"""The socket of the amoebug that has started the planner. `job/link.rs` has the other end."""

from __future__ import annotations

import socket


def _connect(link: str | None, service: str) -> socket.socket | None:
    """None if there is no link, or it is out of reach, as it is from a container."""
    if not link or not hasattr(socket, "AF_UNIX"):
        return None
    connection = socket.socket(socket.AF_UNIX)
    try:
        # A script may have set a default for its own sockets.
        connection.settimeout(None)
        connection.connect(link)
        connection.sendall(f"{service}\n".encode())
    except OSError:
        connection.close()
        return None
    return connection
