import gzip
import json

import pytest

from components.classroom import room as room_module
from components.classroom import rooms as rooms_module
from components.classroom.routes import MAX_UNACKNOWLEDGED

DEVICE, QUESTION = "a" * 16, "b" * 16


@pytest.fixture
def room(client):
    return client.post("/room/new", json={}).json()


def lead(client, room, pole=0.5, **more):
    frame = {"document": {"poles": [[pole, 0]]}, "views": ["verdict"]}
    return client.post("/room/lead", json=room | {"frame": frame} | more).json()


def pole_of(packet):
    return json.loads(gzip.decompress(packet)[8:])["document"]["poles"][0][0]


def next_packet(socket):
    while not (data := socket.receive().get("bytes")):
        pass
    return data


def test_a_stalled_follower_skips_to_the_newest(client, room):
    wish = {"code": room["code"], "device": DEVICE}
    lead(client, room, 0.01)
    with client.websocket_connect("/room/follow") as socket:
        socket.send_json(wish)
        for step in range(1, MAX_UNACKNOWLEDGED + 1):
            assert pole_of(next_packet(socket)) == step / 100
            lead(client, room, (step + 1) / 100)
        for step in range(20):
            lead(client, room, step / 25)
        socket.send_json(wish | {"seen": MAX_UNACKNOWLEDGED})
        assert pole_of(next_packet(socket)) == 19 / 25


def test_answers_are_anonymous_and_hidden_until_they_close(client, room):
    question = {"id": QUESTION, "document": {"lesson": "one-pole", "step": 3}}
    vote = {
        "code": room["code"],
        "device": DEVICE,
        "question": QUESTION,
        "turn": 1,
        "document": {"poles": [[0.896, 0]]},
    }
    lead(client, room, question=question)
    seen = client.post("/room/follow", json={"code": room["code"], "device": DEVICE})
    assert room["secret"].encode() not in seen.content
    receipt = client.post("/room/vote", json=vote).json()
    assert "results" not in lead(client, room, question=question)
    lead(client, room, question=question | {"revealed": True})
    client.post(
        "/room/follow",
        json={
            "code": room["code"],
            "device": DEVICE,
            "alone": True,
            "after": json.loads(seen.content[8:])["agenda"],
        },
    )
    assert "closed" in client.post("/room/vote", json=vote).json()["error"]
    forged = vote | receipt | {"turn": 2, "document": {}}
    assert "closed" in client.post("/room/vote", json=forged).json()["error"]
    status = client.post("/room/lead", json=room)
    assert status.json()["results"]["met"] == 1 and DEVICE not in status.text


def test_limits_are_named(client, room, monkeypatch):
    lead(client, room)
    monkeypatch.setattr(room_module, "MAX_MEMBERS", 1)
    answers = [
        client.post("/room/follow", json={"code": room["code"], "device": digit * 16}).content
        for digit in "121"
    ]
    assert [b"is full" in answer for answer in answers] == [False, True, False]
    assert "256 kB" in client.post("/room/lead", content=" " * 300_000).json()["error"]
    monkeypatch.setattr(rooms_module, "MAX_ROOMS", 1)
    assert "limit of 1 rooms" in client.post("/room/new", json={}).json()["error"]


def test_a_room_expires(client, monkeypatch):
    monkeypatch.setattr(rooms_module, "ROOM_LIFE", 0.2)
    monkeypatch.setattr(room_module, "RENEW_EVERY", 0.1)
    wish = {"code": client.post("/room/new", json={}).json()["code"], "device": DEVICE}
    assert "ended" in client.post("/room/follow", json=wish).json()["error"]
    assert "no room" in client.post("/room/follow", json=wish).json()["error"]
