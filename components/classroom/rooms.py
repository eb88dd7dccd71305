"""Find or open a room, and check the instructor's right to lead it.

The instructor's page holds a secret. The room's code follows from it, and the server keeps only its hash.
"""

import asyncio
import hashlib
import re
import secrets
import time
from collections.abc import Callable

from dash import BaseSharedStorage

from dsp import FilterError

from .messages import LEADS_PER_SECOND, MAX_ROOMS, ROOM_LIFE
from .room import RENEW_EVERY, Room

# No letters that look like digits, and no vowels to spell words with.
ALPHABET = "BCDFGHJKMNPQRSTVWXZ23456789"
# A room with nobody in it may give up its place to a new one after this many quiet seconds.
ABANDONED = 60.0
# Seconds to wait for a new room to subscribe to shared storage.
SUBSCRIBE_TIMEOUT = 5.0
NOT_YOURS = "Only the instructor who opened this room can lead it."


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


def code_of(secret: str) -> str:
    """Return the room's code. It follows from the secret, so a room that a server forgot can be restored."""
    return "".join(ALPHABET[byte % len(ALPHABET)] for byte in bytes.fromhex(_digest(secret))[:6])


class Rooms:
    """This worker's rooms, by code. `storage` is a function, so that it starts only when a room needs it."""

    def __init__(self, storage: Callable[[], BaseSharedStorage]) -> None:
        self.storage = storage
        self.rooms: dict[str, Room] = {}

    def _make_space(self) -> None:
        """Drop closed rooms and, at the limit, abandoned ones. Raise FilterError if that is not enough."""
        if len(self.rooms) >= MAX_ROOMS:
            for room in self.rooms.values():
                if not room.waiting and time.monotonic() - max(room.heard_at, room.led_at) > ABANDONED:
                    room.close()
        self.rooms = {code: room for code, room in self.rooms.items() if not room.closed}
        if len(self.rooms) >= MAX_ROOMS:
            raise FilterError(f"This server has reached its limit of {MAX_ROOMS} rooms.")

    def _get_if_open(self, code: str) -> Room | None:
        room = self.rooms.get(code)
        return room if room and not room.closed else None

    async def find(self, code: str, create_with_hash: str = "") -> Room:
        """Return the room with that code, which may so far be known only to other workers.

        If there is none, create it for the secret with the given hash. With no hash, raise FilterError.
        """
        room = self._get_if_open(code)
        if not room:
            secret_hash = await self.storage().aget(f"zetaplane:room:{code}") or create_with_hash
            if not secret_hash:
                raise FilterError(f"There is no room {code} here yet.")
            # Another request may have opened it during the wait.
            room = self._get_if_open(code)
            if not room:
                self._make_space()
                room = self.rooms[code] = Room(self.storage(), code, secret_hash)
        if not room.subscribed.is_set():
            await asyncio.wait_for(room.subscribed.wait(), SUBSCRIBE_TIMEOUT)
        return room

    async def lead(self, code: str, secret: str) -> Room:
        """Return the room for its instructor, and keep it alive.

        Refuse a wrong secret, or too many updates a second.
        """
        if not re.fullmatch("[0-9a-f]{32}", secret) or code_of(secret) != code:
            raise FilterError(NOT_YOURS)
        room = await self.find(code, _digest(secret))
        if not secrets.compare_digest(room.secret_hash, _digest(secret)):
            raise FilterError(NOT_YOURS)
        if room.ended:
            raise FilterError("The room has ended.")
        now = time.monotonic()
        # Each update moves `led_at` on by its share of a second, so a burst runs it ahead of the clock.
        if room.led_at > now + 1:
            raise FilterError(f"The limit is {LEADS_PER_SECOND} updates a second.")
        room.led_at = max(room.led_at + 1 / LEADS_PER_SECOND, now)
        if not room.renewed_at or now - room.renewed_at > RENEW_EVERY:
            await room.storage.aset(room.key, room.secret_hash, ROOM_LIFE)
            room.renewed_at = now
        return room
