import json
import socket
import subprocess
import sys

import pytest
from starlette.websockets import WebSocketDisconnect

from components.registry import VIEWS
from components.server.wire import HEAD
from tests.harness import ROOT

REQUEST = {"document": {"poles": [[0.9, 0]]}, "views": ["verdict"]}


def test_socket_and_post_give_the_same_frame_with_only_the_views_asked_for(client):
    with client.websocket_connect("/live") as channel:
        channel.send_json(REQUEST)
        frame = channel.receive_json()
    assert frame == client.post("/live", json=REQUEST).json()
    assert list(frame["views"]) == ["verdict"]


def test_another_origin_is_refused(client):
    foreign = {"origin": "http://elsewhere.test"}
    assert client.post("/live", json=REQUEST, headers=foreign).status_code == 403
    with pytest.raises(WebSocketDisconnect), client.websocket_connect("/live", headers=foreign):
        pass


@pytest.mark.parametrize(
    ("body", "named"),
    [
        (REQUEST | {"document": {"poles": [[0.5, 0]] * 1025}}, "1024"),
        (REQUEST | {"document": {"delay": -1}}, "delay"),
        (REQUEST | {"document": {"colour": 1}}, "colour"),
        (REQUEST | {"views": ["nothing"]}, "nothing"),
        ("x" * 300_000, "limit"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_message_is_named(client, body, named):
    assert named in client.post("/live", json=body).json()["error"]


def test_an_oversized_body_is_refused(client):
    assert client.post("/action/open_link", content=bytes(3_000_000)).status_code == 413


def test_a_port_in_use_gets_one_line():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        done = subprocess.run(
            [sys.executable, ROOT / "app.py", "--port", port], capture_output=True, text=True
        )
    assert done.returncode == 1
    (line,) = done.stderr.splitlines()
    assert port in line and "in use" in line


def test_every_view_goes_by_the_wire_in_motion(client):
    request = json.dumps({"document": REQUEST["document"], "views": sorted(VIEWS), "rough": True})
    with client.websocket_connect("/live") as channel:
        channel.send_text(f"7{request}")
        reply = channel.receive_bytes()
    answered, size = HEAD.unpack_from(reply)
    assert answered == 7
    assert json.loads(reply[HEAD.size : HEAD.size + size])["views"].keys() == VIEWS.keys()
