"""How this server was started."""

from dataclasses import dataclass, field
from pathlib import Path

from ..model.document import Document
from ..model.link import read_link


@dataclass(frozen=True)
class Options:
    """The server's settings. `first` is the document that the page opens with.

    `lessons` are more folders of lessons. `address` is where other devices reach the server, and is empty if
    they cannot.
    """

    first: Document = field(default_factory=lambda: read_link(""))
    lessons: tuple[Path, ...] = ()
    address: str = ""
    port: int = 0
    workers: int = 1
