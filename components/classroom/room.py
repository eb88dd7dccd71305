"""One worker's share of a room: its own followers and votes, and what it hears of the others'.

Shared storage has no atomic update. So each worker publishes all that it holds, and each adds the reports up.
"""

import asyncio
import base64
import contextlib
import logging
import secrets
import time
from collections import Counter
from typing import Any, NamedTuple

from dash import BaseSharedStorage, SharedStorageGap

from dsp import FilterError

from ..registry import Payload
from .answers import tally
from .messages import MAX_MEMBERS, ROOM_LIFE, VOTES_PER_SECOND, ClassQuestion

# Seconds. A follower over HTTP counts as present for PRESENCE after asking. Any hears something every POLL.
TICK, REPORT_EVERY, REPORT_LIFE, RENEW_EVERY, POLL, PRESENCE = 0.25, 2.0, 6.0, 20.0, 3.0, 8.0
# An instructor who has not been heard for this long is away.
AWAY = 6.0
FULL = f"The room is full: the limit is {MAX_MEMBERS}."


class Packet(NamedTuple):
    gzipped: bytes = b""
    version: str = ""


class Broadcast:
    """Wakes everyone who is waiting, once."""

    def __init__(self) -> None:
        self._event = asyncio.Event()

    def send(self) -> None:
        self._event.set()
        self._event = asyncio.Event()

    async def wait(self) -> None:
        await self._event.wait()


class Room:
    def __init__(self, storage: BaseSharedStorage, code: str, holder: str) -> None:
        self.storage, self.code, self.holder = storage, code, holder
        self.key, self.state_key = f"zetaplane:room:{code}", f"zetaplane:state:{code}"
        self.worker = secrets.token_hex(4)
        # The newest packet, and the newest that holds a whole document, which the others build on.
        self.newest = self.base = Packet()
        self.agenda, self.term = "", 0
        self.question: ClassQuestion | None = None
        self.new_frame, self.new_agenda = Broadcast(), Broadcast()
        self.ended = self.closed = False
        self.heard_at, self.led_at, self.renewed_at = time.monotonic(), 0.0, 0.0
        self.sockets: Counter[str] = Counter()
        self.polling: dict[str, float] = {}
        self.waiting = 0
        self.votes: dict[str, Payload] = {}
        self.voted_at: dict[str, float] = {}
        self.reports: dict[str, tuple[float, Payload]] = {}
        self.subscribed = asyncio.Event()
        self.tasks = [asyncio.create_task(work()) for work in (self._listen, self._keep_reporting)]

    def close(self) -> None:
        self.closed = True
        for task in self.tasks:
            task.cancel()
        self.new_frame.send()
        self.new_agenda.send()

    async def publish(self, state: Payload, *, keep: bool) -> None:
        """Even this worker's own followers get it from the topic, so that all see one order."""
        if keep:
            await self.storage.aset(self.state_key, state, ROOM_LIFE)
        await self.storage.apublish(self.key, state, ROOM_LIFE)

    def _receive(self, message: Payload) -> None:
        if "worker" not in message:
            self._take(message)
        elif message["worker"] != self.worker:
            self.reports[message["worker"]] = time.monotonic(), message

    def _take(self, message: Payload) -> None:
        if self.ended or message["term"] < self.term:
            return
        self.newest = Packet(base64.b64decode(message["packet"]), message["version"])
        self.term = max(self.term, message["term"])
        self.heard_at = time.monotonic()
        if "agenda" not in message:
            self.new_frame.send()
            return
        self.base = self.newest
        if message["agenda"] != self.agenda:
            question = ClassQuestion.model_validate(message["question"]) if message["question"] else None
            if not (question and self.question and question.id == self.question.id):
                self.votes, self.voted_at = {}, {}
            self.agenda, self.question = message["agenda"], question
            self.new_agenda.send()
        self.new_frame.send()
        self.ended = message["ended"]

    async def _listen(self) -> None:
        while True:
            try:
                async with await asyncio.to_thread(self.storage.subscribe, self.key) as subscription:
                    if state := await self.storage.aget(self.state_key):
                        self._receive(state)
                    self.subscribed.set()
                    async for message in subscription:
                        self._receive(message)
            except SharedStorageGap:
                continue
            # Each backend has its own errors, and the room must outlast an outage of any.
            except Exception as error:
                logging.warning("Shared storage failed: %s", type(error).__name__)
            await asyncio.sleep(1)

    def _report(self) -> Payload:
        now = time.monotonic()
        self.polling = {device: until for device, until in self.polling.items() if until > now}
        self.reports = {
            worker: entry for worker, entry in self.reports.items() if entry[0] > now - REPORT_LIFE
        }
        members, asked = sorted({*self.sockets, *self.polling}), self.question and self.question.id
        report = {"worker": self.worker, "members": members, "question": asked, "votes": dict(self.votes)}
        return report | {"led": now - self.led_at < AWAY / 2}

    async def _keep_reporting(self) -> None:
        last, sent_at, checked_at = None, 0.0, time.monotonic()
        while True:
            await asyncio.sleep(TICK)
            report, now = self._report(), time.monotonic()
            with contextlib.suppress(Exception):
                if report != last or (
                    now - sent_at > REPORT_EVERY and (report["members"] or report["votes"] or report["led"])
                ):
                    await self.storage.apublish(self.key, report, ROOM_LIFE)
                    last, sent_at = report, now
                if now - checked_at > RENEW_EVERY:
                    checked_at = now
                    if await self.storage.aget(self.key) is None:
                        await self.storage.adelete(self.state_key)
                        self.close()

    def admit(self, device: str) -> None:
        known = device in self.sockets or device in self.polling
        if self.waiting >= 2 * MAX_MEMBERS or (
            not known and len(self.sockets) + len(self.polling) >= MAX_MEMBERS
        ):
            raise FilterError(FULL)

    @property
    def away(self) -> bool:
        now = time.monotonic()
        elsewhere = any(report["led"] for _, report in self.reports.values())
        return now - max(self.led_at, self.heard_at) > AWAY and not elsewhere

    async def news(self, after: str, base: str, *, alone: bool) -> Packet:
        """The newest packet, once it is not the one already seen.

        Those between are skipped, but not a base.
        """
        while not self.base.version or (self.agenda if alone else self.newest.version) == after:
            if self.closed:
                raise FilterError("The room has ended.")
            await (self.new_agenda if alone else self.new_frame).wait()
        return self.base if alone or base != self.base.version else self.newest

    def open_question(self, device: str, asked: str, *, in_time: bool) -> ClassQuestion:
        """The question, if this device may answer it now."""
        if not self.question or self.question.id != asked or (self.question.revealed and not in_time):
            raise FilterError("That question is closed.")
        if device not in self.voted_at and len(self.voted_at) >= MAX_MEMBERS:
            raise FilterError(FULL)
        if time.monotonic() - self.voted_at.get(device, 0.0) < 1 / VOTES_PER_SECOND:
            raise FilterError(f"The limit is {VOTES_PER_SECOND} answers a second. Send it again.")
        self.voted_at[device] = time.monotonic()
        return self.question

    def status(self) -> Payload:
        """For the instructor alone, and with no device in it.

        The `split` becomes the `results` at the reveal.
        """
        reports = [self._report(), *(report for _, report in self.reports.values())]
        asked = self.question and self.question.id
        cast = [vote for report in reports if report["question"] == asked for vote in report["votes"].items()]
        votes = list(dict(sorted(cast, key=lambda vote: vote[1]["turn"])).values())
        status: dict[str, Any] = {
            "present": len({device for report in reports for device in report["members"]}),
            "question": asked,
            "answered": len(votes),
            "empty": not self.base.version,
        }
        if self.question:
            status["results" if self.question.revealed else "split"] = tally(votes)
        return status
