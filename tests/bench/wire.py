"""A WebSocket client that costs little, since the load generator shares the cores with the server."""

import asyncio

from websockets.client import ClientProtocol
from websockets.frames import Frame, Opcode
from websockets.uri import parse_uri


class Socket(asyncio.Protocol):
    def __init__(self, url, on_message):
        self.protocol, self.on_message = ClientProtocol(parse_uri(url), max_size=None), on_message
        self.opened = asyncio.Event()

    @classmethod
    async def open(cls, port, path, on_message):
        socket = cls(f"ws://127.0.0.1:{port}{path}", on_message)
        await asyncio.get_running_loop().create_connection(lambda: socket, "127.0.0.1", port)
        await socket.opened.wait()
        return socket

    def connection_made(self, transport):
        self.transport = transport
        self.protocol.send_request(self.protocol.connect())
        self._flush()

    def _flush(self):
        for data in self.protocol.data_to_send():
            self.transport.write(data)

    def data_received(self, data):
        self.protocol.receive_data(data)
        for event in self.protocol.events_received():
            if not isinstance(event, Frame):
                self.opened.set()
            elif event.opcode in (Opcode.TEXT, Opcode.BINARY):
                self.on_message(bytes(event.data))
        self._flush()

    def send(self, text):
        self.protocol.send_text(text)
        self._flush()

    def close(self):
        self.transport.close()
