"""One worker's share of a room: its own followers and votes, and what it hears of the other workers'.

Two kinds of message pass over the room's topic in shared storage. A state comes from the instructor, and
holds a packet for the followers; packets.py builds it, and says what its agenda is. A report lists one
worker's members and votes. Shared storage has no atomic update, so each worker publishes all that it holds,
and each adds the reports up.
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

# A worker looks this often for a change to report.
TICK_SECONDS = 0.25
# Seconds after which a report is repeated, though nothing has changed.
REPORT_EVERY = 2.0
# Seconds after which the report of a silent worker no longer counts.
REPORT_LIFE = 6.0
# Seconds between renewals of the room's key in storage, and between checks that it is still there.
RENEW_EVERY = 20.0
# Every follower hears something at least this often.
POLL_SECONDS = 3.0
# A follower over HTTP counts as present for this long after asking.
PRESENCE_SECONDS = 8.0
# An instructor who has not been heard for this long is away.
AWAY_SECONDS = 6.0
FULL = f"The room is full: the limit is {MAX_MEMBERS}."


class Packet(NamedTuple):
    gzipped: bytes = b""
    version: str = ""


class Broadcast:
    """An event that resets itself: `send` wakes those who are waiting at that moment."""

    def __init__(self) -> None:
        self._event = asyncio.Event()

    def send(self) -> None:
        self._event.set()
        self._event = asyncio.Event()

    async def wait(self) -> None:
        await self._event.wait()


def _latest_votes(reports: list[Payload]) -> list[Payload]:
    """Return each device's vote with the highest turn. A device may have voted through several workers."""
    cast = [(device, vote) for report in reports for device, vote in report["votes"].items()]
    cast.sort(key=lambda pair: pair[1]["turn"])
    # In a dict, a device's later vote replaces its earlier one.
    return list(dict(cast).values())


class Room:
    """This worker's view of one room. It listens and reports in the background until it is closed."""

    def __init__(self, storage: BaseSharedStorage, code: str, secret_hash: str) -> None:
        self.storage = storage
        self.code = code
        self.secret_hash = secret_hash
        # In storage, `key` holds the hash and names the topic. `state_key` holds the last whole state.
        self.key = f"zetaplane:room:{code}"
        self.state_key = f"zetaplane:state:{code}"
        self.worker = secrets.token_hex(4)

        # The newest packet, and the newest that holds a whole document, which the others build on.
        self.newest = self.base = Packet()
        # The digest of the present agenda.
        self.agenda = ""
        # Of the instructor's tabs, that with the highest term leads.
        self.term = 0
        self.question: ClassQuestion | None = None
        self.new_frame = Broadcast()
        self.new_agenda = Broadcast()
        # The instructor ends a room. A worker closes it when it stops serving it.
        self.ended = self.closed = False

        # When a state last came over the topic, when the instructor last posted to this worker, and when
        # this worker last renewed the key.
        self.heard_at = time.monotonic()
        self.led_at = 0.0
        self.renewed_at = 0.0

        # By device: how many sockets it has open, and until when its last poll keeps it present.
        self.sockets: Counter[str] = Counter()
        self.polling: dict[str, float] = {}
        # The number of open sockets and unanswered polls.
        self.waiting = 0
        # By device: its judged vote, and when it last voted.
        self.votes: dict[str, Payload] = {}
        self.voted_at: dict[str, float] = {}
        # By worker: when its last report came, and the report.
        self.reports: dict[str, tuple[float, Payload]] = {}

        self.subscribed = asyncio.Event()
        self.tasks = [asyncio.create_task(self._listen()), asyncio.create_task(self._keep_reporting())]

    def close(self) -> None:
        self.closed = True
        for task in self.tasks:
            task.cancel()
        self.new_frame.send()
        self.new_agenda.send()

    async def publish(self, state: Payload, *, keep: bool) -> None:
        """Send a state to every worker. With `keep`, also store it for workers that subscribe later.

        Even this worker's own followers get it from the topic, so that all see one order.
        """
        if keep:
            await self.storage.aset(self.state_key, state, ROOM_LIFE)
        await self.storage.apublish(self.key, state, ROOM_LIFE)

    def _receive(self, message: Payload) -> None:
        """Take in a message from the topic: a state, or another worker's report."""
        if "worker" not in message:
            self._receive_state(message)
        elif message["worker"] != self.worker:
            self.reports[message["worker"]] = time.monotonic(), message

    def _receive_state(self, message: Payload) -> None:
        """Keep the state's packet as the newest, and wake the followers."""
        if self.ended or message["term"] < self.term:
            return
        self.newest = Packet(base64.b64decode(message["packet"]), message["version"])
        self.term = max(self.term, message["term"])
        self.heard_at = time.monotonic()
        if "agenda" not in message:
            # It has only the changes of a drag.
            self.new_frame.send()
            return
        self.base = self.newest
        if message["agenda"] != self.agenda:
            question = ClassQuestion.model_validate(message["question"]) if message["question"] else None
            is_same_question = question and self.question and question.id == self.question.id
            if not is_same_question:
                self.votes, self.voted_at = {}, {}
            self.agenda = message["agenda"]
            self.question = question
            self.new_agenda.send()
        self.new_frame.send()
        self.ended = message["ended"]

    async def _listen(self) -> None:
        """Receive the stored state and then the topic's messages. After a gap or a failure, start again."""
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

    def _forget_absent(self) -> None:
        """Drop the polling devices, and the other workers, that have been silent for too long."""
        now = time.monotonic()
        self.polling = {device: until for device, until in self.polling.items() if until > now}
        self.reports = {
            worker: (received_at, report)
            for worker, (received_at, report) in self.reports.items()
            if received_at > now - REPORT_LIFE
        }

    def _report(self) -> Payload:
        """Return this worker's report. "led" says that the instructor has just posted to this worker."""
        return {
            "worker": self.worker,
            "members": sorted({*self.sockets, *self.polling}),
            "question": self.question.id if self.question else None,
            "votes": dict(self.votes),
            "led": time.monotonic() - self.led_at < AWAY_SECONDS / 2,
        }

    async def _keep_reporting(self) -> None:
        """Publish the report when it changes or falls due, and close the room once its key has expired."""
        last_report = None
        sent_at = 0.0
        checked_at = time.monotonic()
        while True:
            await asyncio.sleep(TICK_SECONDS)
            self._forget_absent()
            report = self._report()
            now = time.monotonic()
            is_in_use = report["members"] or report["votes"] or report["led"]
            with contextlib.suppress(Exception):
                if report != last_report or (is_in_use and now - sent_at > REPORT_EVERY):
                    await self.storage.apublish(self.key, report, ROOM_LIFE)
                    last_report, sent_at = report, now
                if now - checked_at > RENEW_EVERY:
                    checked_at = now
                    if await self.storage.aget(self.key) is None:
                        await self.storage.adelete(self.state_key)
                        self.close()

    def admit(self, device: str) -> None:
        """Raise FilterError if the room has no space for that device, or for one more connection."""
        is_member = device in self.sockets or device in self.polling
        is_full = len(self.sockets) + len(self.polling) >= MAX_MEMBERS
        if self.waiting >= 2 * MAX_MEMBERS or (is_full and not is_member):
            raise FilterError(FULL)

    @property
    def away(self) -> bool:
        """Whether no worker has heard from the instructor lately."""
        now = time.monotonic()
        elsewhere = any(report["led"] for _, report in self.reports.values())
        return now - max(self.led_at, self.heard_at) > AWAY_SECONDS and not elsewhere

    async def next_packet(self, after: str, base: str, *, alone: bool) -> Packet:
        """Wait for something newer than `after`, and return the packet that the follower needs.

        `after` is the last version that it saw or, if it works `alone`, the last agenda. Packets in between
        are skipped. But a follower that is alone, or whose `base` is out of date, gets the last whole
        document.
        """
        while not self.base.version or (self.agenda if alone else self.newest.version) == after:
            if self.closed:
                raise FilterError("The room has ended.")
            await (self.new_agenda if alone else self.new_frame).wait()
        return self.base if alone or base != self.base.version else self.newest

    def admit_vote(self, device: str, asked: str, *, in_time: bool) -> ClassQuestion:
        """Return the question with the id `asked`, or raise FilterError if the device may not answer it now.

        A vote is `in_time` if its receipt shows that it was first sent before the reveal.
        """
        if not self.question or self.question.id != asked or (self.question.revealed and not in_time):
            raise FilterError("That question is closed.")
        if device not in self.voted_at and len(self.voted_at) >= MAX_MEMBERS:
            raise FilterError(FULL)
        if time.monotonic() - self.voted_at.get(device, 0.0) < 1 / VOTES_PER_SECOND:
            raise FilterError(f"The limit is {VOTES_PER_SECOND} answers a second. Send it again.")
        self.voted_at[device] = time.monotonic()
        return self.question

    def status(self) -> Payload:
        """Return the head count and the tally over all workers, for the instructor. It names no device.

        The tally is under "split" while the question is open, and under "results" once it is revealed.
        """
        self._forget_absent()
        reports = [self._report(), *(report for _, report in self.reports.values())]
        asked = self.question.id if self.question else None
        votes = _latest_votes([report for report in reports if report["question"] == asked])
        status: dict[str, Any] = {
            "present": len({device for report in reports for device in report["members"]}),
            "question": asked,
            "answered": len(votes),
            "empty": not self.base.version,
        }
        if self.question:
            status["results" if self.question.revealed else "split"] = tally(votes)
        return status
