"""A class on loopback: followers, many people dragging, memory, and a slow network."""

import asyncio
import gzip
import json
import time

import httpx
import numpy as np
import orjson
import psutil
import uvloop

from components.server.wire import HEAD, encode
from tests.bench.filters import of_order
from tests.bench.frames import CURVES, VIEWS
from tests.bench.wire import Socket
from tests.harness import Server
from tests.views import after, document

FOLLOWERS, SECONDS, LEAD_HZ = 300, 10, 24
# As in assets/core/pace.mjs.
READING_PACE, FRAMES_A_TEXT, STALEST, TEXT_SHARE, SLOWEST = 0.1, 6, 0.5, 0.05, 1.5
CHURN_SECONDS, CHURN_BATCH = 300, 100
START = document(of_order(8)).model_dump(exclude_defaults=True)
QUESTION = after("open_link", "", link="lesson=notch&step=3&poll=1").model_dump(exclude_defaults=True)
# What a student's page shows of it.
STAGE, STAGE_TEXT = ["plane", "magnitude"], ["verdict", "step_text", "task", "step_help", "step_links"]


def request(step, views=VIEWS):
    """The frame request for the dragged pole at this step of its way round a circle."""
    pole = 0.3 + 0.4j + 0.1 * np.exp(0.2j * step)
    poles = [(pole.real, pole.imag), (pole.real, -pole.imag), *START["poles"][2:]]
    return {
        "document": START | {"poles": poles, "zoom": 1 + step * 1e-6},
        "views": views,
        "rough": True,
        "time_span": [0, 96],
        "held": {"poles": [0, 1]},
        "between": CURVES,
    }


def json_in(data):
    return data[HEAD.size : HEAD.size + HEAD.unpack_from(data)[1]]


def step_of(packet):
    content = orjson.loads(json_in(gzip.decompress(packet)))
    return round((content.get("changes", content.get("document")).get("zoom", 1) - 1) * 1e6)


async def follower(port, code, number, arrivals):
    """Acknowledges as the page does. A packet is kept by its checksum, and unpacked only afterwards."""
    wish, seen = {"code": code, "device": f"{number:016x}"}, 0

    def on_packet(packet):
        nonlocal seen
        if packet.startswith(b"{"):
            return
        seen += 1
        arrivals.setdefault(packet[-8:], (packet, []))[1].append((number, time.monotonic()))
        if seen % 3 == 0:
            socket.send(orjson.dumps(wish | {"seen": seen}))

    socket = await Socket.open(port, "/room/follow", on_packet)
    socket.send(orjson.dumps(wish))
    return socket


async def lead(client, room, seconds, sent):
    start = time.monotonic()
    while (now := time.monotonic()) < start + seconds:
        sent.append(now)
        # As the page leads: all of the document once, and text with one frame in ten.
        frame = request(step := len(sent) - 1, CURVES if step % 10 else VIEWS)
        body = encode(room | {"frame": frame, "moving": True, "moved": ["poles", "zoom"] if step else None})
        status = (await client.post("room/lead", content=body)).json()
        assert "error" not in status, status
        await asyncio.sleep(now + 1 / LEAD_HZ - time.monotonic())
    return status


async def following(server):
    async with httpx.AsyncClient(base_url=server.url, trust_env=False, timeout=30) as client:
        room, arrivals, sent = (await client.post("room/new", json={})).json(), {}, []
        await lead(client, room, 1, sent)
        sockets = [await follower(server.port, room["code"], number, arrivals) for number in range(FOLLOWERS)]
        await lead(client, room, 2, sent)
        first = len(sent)
        status = await lead(client, room, SECONDS, sent)
        await asyncio.sleep(0.5)
    timed = [(step_of(packet), times) for packet, times in arrivals.values()]
    lags = [(number, at - sent[step]) for step, times in timed if step >= first for number, at in times]
    rate = np.bincount([number for number, _ in lags], minlength=FOLLOWERS).min() / SECONDS
    lag, size = (
        1000 * np.percentile([lag for _, lag in lags], 95),
        np.mean([len(packet) for packet, _ in arrivals.values()]),
    )
    for socket in sockets:
        socket.close()
    figures = f"slowest {rate:.1f} frames/s, p95 {lag:.0f} ms, {size * rate * 8e-6:.2f} Mbit/s each"
    return (
        f"{FOLLOWERS} followers",
        figures,
        rate >= 20 and size * rate * 8 <= 3e5 and lag <= 100 and status["present"] == FOLLOWERS,
    )


async def dragger(socket, answers, until, messages):
    """As a page asks: one message in flight, at most once a refresh. It is a move unless text is due."""
    count, sound, read_at, read_count, interval = 0, True, 0.0, 0, READING_PACE
    while (now := time.monotonic()) < until:
        waited = now - read_at
        with_text = waited >= interval and (waited >= STALEST or count - read_count > FRAMES_A_TEXT)
        socket.send(b"1" + messages[count % len(messages)][with_text])
        answer = await answers.get()
        sound &= answer.startswith(b'{"views"', HEAD.size) and b'"refusal"' not in answer
        if with_text:
            cost = orjson.loads(json_in(answer))["ms"] / 1000
            read_at, read_count, interval = now, count, min(max(cost / TEXT_SHARE, READING_PACE), SLOWEST)
        count += 1
        await asyncio.sleep(now + 1 / 60 - time.monotonic())
    socket.send(json.dumps({"document": {"poles": [[0.5, 0]]}, "views": ["boxes"]}).encode())
    sound &= json.loads(await answers.get())["views"]["boxes"]["a"] == "1, -0.5"
    socket.close()
    return count, sound


def at_the_goal(student):
    """The move and the request at each step of one student's drag, in the class's question."""
    messages = []
    for step in range(97):
        pole = 0.6 + 0.6j + 0.08 * np.exp(0.2j * (step + student))
        poles = [(pole.real, pole.imag), (pole.real, -pole.imag)]
        # No two students' filters are alike, so they share nothing on the server.
        own = QUESTION | {"poles": poles, "gain": (1 + student / 1000, 0)}
        holding = {"held": {"poles": [0, 1]}, "between": STAGE, "rough": True, "time_span": [0, 32]}
        messages.append([encode(poles), encode({"document": own, "views": [*STAGE, *STAGE_TEXT]} | holding)])
    return messages


def at_the_workbench(_student):
    asked = [request(step) for step in range(97)]
    return [[encode(each["document"]["poles"][:2]), encode(each)] for each in asked]


async def dragging(server, students, least, script=at_the_goal):
    queues = [asyncio.Queue() for _ in range(students)]
    sockets = [(await Socket.open(server.port, "/live", queue.put_nowait), queue) for queue in queues]
    scripts = [script(student) for student in range(students)]
    until = time.monotonic() + SECONDS
    draggers = (dragger(*each, until, messages) for each, messages in zip(sockets, scripts, strict=True))
    counts, sound = zip(*await asyncio.gather(*draggers), strict=True)
    figures = f"slowest {min(counts) / SECONDS:.1f} frames/s, mean {np.mean(counts) / SECONDS:.1f}"
    return (
        f"{students} dragging {script.__name__.replace('_', ' ')}",
        figures + ", no errors" * all(sound),
        all(sound) and min(counts) / SECONDS >= least,
    )


def megabytes(server):
    top = psutil.Process(server.process.pid)
    return sum(process.memory_info().rss for process in [top, *top.children(recursive=True)]) / 1e6


async def churning(server):
    async with httpx.AsyncClient(base_url=server.url, trust_env=False, timeout=30) as client:
        room, sizes, joined = (await client.post("room/new", json={})).json(), [], 0
        end = time.monotonic() + CHURN_SECONDS
        while time.monotonic() < end:
            sockets = [await follower(server.port, room["code"], joined + n, {}) for n in range(CHURN_BATCH)]
            joined += CHURN_BATCH
            await lead(client, room, 2, [])
            for socket in sockets:
                socket.close()
            sizes.append(megabytes(server))
    early, late = (np.median(part) for part in np.array_split(sizes, 5)[1::3])
    return (
        "joining and leaving",
        f"{joined} joins; {early:.0f} MB in minute 2, {late:.0f} MB in minute 5",
        late < early + 5,
    )


def run(only=""):
    parts = {
        1: {
            "goal1": lambda server: dragging(server, 100, 20),
            "workbench1": lambda server: dragging(server, 100, 10, at_the_workbench),
        },
        2: {
            "follow": following,
            "goal2": lambda server: dragging(server, 100, 30),
            "workbench2": lambda server: dragging(server, 100, 20, at_the_workbench),
            "crowd": lambda server: dragging(server, 300, 5),
            "churn": churning,
        },
    }
    for workers, named in parts.items():
        if not (chosen := [part for name, part in named.items() if name.startswith(only)]):
            continue
        with Server("--workers", str(workers)) as server:
            # A second worker may still be starting.
            time.sleep(6 * (workers - 1))
            for part in chosen:
                label, *result = uvloop.run(part(server))
                yield f"{label}, {workers} worker{'s' if workers > 1 else ''}", *result
