"""The page's port. It is taken before the slow start, so that one in use is reported at once."""

import os
import socket

LOOPBACK = "127.0.0.1"
USUAL_PORT = 8765


def listen(port: int | None) -> socket.socket:
    """Without a choice, any port will do if the usual one is taken."""
    try:
        return socket.create_server((LOOPBACK, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return listen(0)
        cause = os.strerror(error.errno or 0)
        raise OSError(f"cannot listen on port {port}: {cause}; choose another with --port") from None
