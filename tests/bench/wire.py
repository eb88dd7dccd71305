"""A WebSocket client that costs little, since the load generator shares the cores with the server."""

import asyncio
import struct

HANDSHAKE = (
    "GET {} HTTP/1.1\r\nHost: 127.0.0.1:{}\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
    "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\nSec-WebSocket-Version: 13\r\n\r\n"
)
TEXT, BINARY, PING, PONG = 1, 2, 9, 10
# A length past 125 follows the head, in this many bytes.
LONG_LENGTHS = {126: 2, 127: 8}


class Socket(asyncio.Protocol):
    def __init__(self, on_message):
        self.on_message, self.unread, self.opened = on_message, b"", asyncio.Event()

    @classmethod
    async def open(cls, port, path, on_message):
        socket = cls(on_message)
        socket.transport, _ = await asyncio.get_running_loop().create_connection(
            lambda: socket, "127.0.0.1", port
        )
        socket.transport.write(HANDSHAKE.format(path, port).encode())
        await socket.opened.wait()
        return socket

    def data_received(self, data):
        data = self.unread + data
        if not self.opened.is_set() and b"\r\n\r\n" in data:
            data = data.partition(b"\r\n\r\n")[2]
            self.opened.set()
        while self.opened.is_set() and len(data) >= 2:
            start = 2 + LONG_LENGTHS.get(data[1], 0)
            end = start + (int.from_bytes(data[2:start]) if start > 2 else data[1])
            if len(data) < end:
                break
            kind, payload, data = data[0] & 15, data[start:end], data[end:]
            if kind == PING:
                self.send(payload, PONG)
            elif kind in (TEXT, BINARY):
                self.on_message(payload)
        self.unread = data

    def send(self, payload, kind=TEXT):
        """With a mask of zeros, which leaves the payload as it is."""
        size = len(payload)
        head = bytes([128 + kind, 128 + size]) if size < 126 else struct.pack(">BBH", 128 + kind, 254, size)
        self.transport.write(head + bytes(4) + payload)

    def close(self):
        self.transport.close()
