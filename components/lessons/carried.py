"""A lesson that travels in a link, so that no server need keep it."""

import base64
import re
import zlib
from functools import lru_cache

from dsp import FilterError

from ..model.document import MAX_WRITTEN
from .files import read_lesson
from .steps import Lesson

# Bytes in the lesson's file.
MAX_UNPACKED = 100_000
TOO_LONG = "This lesson is past the limit for one that travels. Split it, or serve it with --lessons."


def decompress_lesson(written: str) -> bytes:
    """Return the lesson's file from the text of `Document.written`, or raise FilterError."""
    inflater = zlib.decompressobj()
    try:
        content = inflater.decompress(base64.urlsafe_b64decode(written + "=="), MAX_UNPACKED)
    except (ValueError, zlib.error):
        content = b""
    if not inflater.eof:
        stopped_at_limit = inflater.unconsumed_tail and content
        raise FilterError(TOO_LONG if stopped_at_limit else "The lesson in it is cut short or garbled.")
    return content


@lru_cache(maxsize=64)
def unpack_lesson(written: str) -> Lesson:
    return read_lesson(decompress_lesson(written))


def lesson_link(text: str) -> str:
    """Return the link that holds a lesson's file. Its title gives the name under which progress is kept."""
    content = text.encode(errors="replace")
    written = base64.urlsafe_b64encode(zlib.compress(content, 9)).decode().rstrip("=")
    if len(written) > MAX_WRITTEN or len(content) >= MAX_UNPACKED:
        raise FilterError(TOO_LONG)
    name = re.sub(r"\W+", "-", unpack_lesson(written).title).lower()[:70]
    return f"lesson=own-{name}&written={written}"
