"""What a proxy or a sick server may answer in OSRM's place."""

import json
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from geo.roads.osrm import OsrmServer
from geo.roads.source import RoadsUnavailableError

HOME = (51.5712, -3.0134)
GOOD = {"code": "Ok", "durations": [[7]], "distances": [[-0.1]]} | {
    end: [{"distance": 3}] for end in ("sources", "destinations")
}
HANG_UP = None, None


@pytest.fixture
def scripted():
    """A server that gives the (status, body) replies in turn, and the last one ever after."""
    replies = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            status, body = replies.pop(0) if len(replies) > 1 else replies[0]
            if status:
                self.send_response_only(status)
                self.end_headers()
                self.wfile.write(body if isinstance(body, bytes) else json.dumps(body).encode())

    def answering(*script):
        replies.extend(script)
        return OsrmServer(f"http://127.0.0.1:{server.server_port}/")

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield answering
        server.shutdown()


@pytest.mark.parametrize("blip", [HANG_UP, (502, b"Bad Gateway"), (414, b"URI Too Long")], ids=str)
def test_one_failure_is_ridden_out(scripted, blip):
    table = scripted(blip, (200, GOOD)).table([HOME])

    assert (table.seconds[0, 0], table.metres[0, 0]) == (7, 0)


@pytest.mark.parametrize(
    ("reply", "complaint"),
    [
        (HANG_UP, "cannot reach"),
        ((503, b"busy"), "HTTP status 503"),
        ((200, b"<html>Welcome</html>"), "not OSRM's"),
        ((200, []), "not OSRM's"),
        ((200, GOOD | {"durations": [[1, 2]]}), "not OSRM's"),
        ((200, GOOD | {"sources": []}), "not OSRM's"),
        ((400, {"code": "InvalidValue"}), r"refused the request \(InvalidValue\)"),
        ((400, {"code": "TooBig"}), "TooBig"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_lasting_failure_is_named_without_anybody_s_address(scripted, reply, complaint):
    with pytest.raises(RoadsUnavailableError, match=complaint) as raised:
        scripted(reply).table([HOME])

    assert "51.57" not in str(raised.value)


def test_a_server_that_never_answers_is_given_up_on():
    with socket.create_server(("127.0.0.1", 0)) as silent:
        server = OsrmServer(f"http://127.0.0.1:{silent.getsockname()[1]}", timeout_seconds=0.05)

        with pytest.raises(RoadsUnavailableError, match="Timeout"):
            server.table([HOME])


@pytest.mark.parametrize("url", ["127.0.0.1:5000", "ftp://127.0.0.1", "http://", "http://127.0.0.1/?key=1"])
def test_a_url_that_cannot_be_osrm_s_is_refused_at_once(url):
    with pytest.raises(ValueError, match="http://HOST:PORT"):
        OsrmServer(url)
