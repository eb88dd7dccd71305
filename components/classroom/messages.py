"""What instructors and students send, and the limits on it."""

from typing import Annotated

from pydantic import Field

from ..model.document import Document, Message
from ..server.frames import FrameRequest

# Each is counted for one worker. None is by address, since a whole class may share one.
MAX_ROOMS = 200
MAX_MEMBERS = 1000
MAX_MESSAGE = 256 * 1024
# Updates from a room's instructor, votes from one device, and acknowledgements read from one socket.
LEADS_PER_SECOND = 100
VOTES_PER_SECOND = 5
ACKS_PER_SECOND = 60
# Seconds after its instructor was last heard that a room ends.
ROOM_LIFE = 30 * 60
# Roots of each kind that one answer adds to the picture of the class's answers.
MAX_VOTE_ROOTS = 16

Code = Annotated[str, Field(pattern=r"^[A-Z0-9]{6}$")]
Token = Annotated[str, Field(pattern=r"^[0-9a-f]{16,64}$")]


class ClassQuestion(Message):
    """A step that is put to the class. Students start from `document`, which names the step.

    Revealing the answers closes it. Each `round` of votes on the same step has an id of its own.
    """

    id: Token
    document: Document
    revealed: bool = False
    round: int = Field(default=1, ge=1, le=1000)


class Lead(Message):
    """An update from the instructor. With no `frame`, it only keeps the room alive and asks for its status.

    In a drag, `moved` lists the keys that have changed since the last whole document, and only those are
    passed on. Of the tabs that hold the secret, that with the highest `term` leads.
    """

    code: Code
    secret: str = Field(max_length=64)
    frame: FrameRequest | None = None
    moving: bool = False
    moved: frozenset[str] | None = None
    term: int = Field(default=0, ge=0, le=2**53)
    question: ClassQuestion | None = None
    end: bool = False


class Follow(Message):
    """A student's request for packets. On a socket it is sent again to acknowledge the `seen` so far.

    A student who works `alone` wants a packet only when the agenda changes. `plain` asks for no gzip. `after`
    is the last version seen, and `base` that of the last whole document.
    """

    code: Code
    device: Token
    alone: bool = False
    after: str = Field(default="", max_length=64)
    base: str = Field(default="", max_length=64)
    plain: bool = False
    seen: int = Field(default=0, ge=0)


class Vote(Message):
    """A student's answer. Of one device's votes, that with the highest `turn` counts.

    A vote that is sent again has its `receipt`, which shows that it first came in time.
    """

    code: Code
    device: Token
    question: Token
    turn: int = Field(ge=0, le=2**53)
    document: Document
    receipt: str = Field(default="", max_length=64)
