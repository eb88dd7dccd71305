import asyncio

from components.server import turns
from components.server.turns import Turns


def test_under_load_every_caller_gets_a_frame_before_any_gets_another(monkeypatch):
    monkeypatch.setattr(turns, "STRETCH", 0)
    served = []

    async def caller(name):
        for _ in range(3):
            await Turns.of_this_loop().wait()
            served.append(name)

    async def crowd():
        await asyncio.gather(*map(caller, "abcd"))

    asyncio.run(crowd())
    assert "".join(served) == "abcd" * 3
