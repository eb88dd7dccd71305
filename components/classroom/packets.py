"""Turn a message from the instructor into the packet that the whole class is sent.

A packet is a gzipped frame, with either the whole document or, in a drag, only the keys that changed.
The agenda is what even a student who has stopped following must know: the question, the instructor's step,
which plots are hidden, and whether the room has ended.
"""

import base64
import gzip
import hashlib
import secrets

import orjson

from ..lessons.library import has_step
from ..lessons.panel import step_help, step_links, step_reason, step_text, task
from ..model.document import HIDING_KEYS, STEP_KEYS, Document
from ..registry import Payload
from ..server.frames import FrameRequest, PreparedRequest
from ..server.live import compute_frame
from ..server.wire import envelope, pack_frame
from .messages import Lead

STEP_VIEWS = {view.__name__ for view in (step_text, step_reason, task, step_help, step_links)}
# What a student who is on their own must know of the instructor's step.
SHOWN_KEYS = {*STEP_KEYS, "prompt", "poll"} - {"written"}


def _class_document(document: Document) -> Document:
    """Return the instructor's document as followers get it.

    Its step is not marked for them until it is revealed, or the instructor has answered it on the projector.
    """
    withheld = has_step(document) and not document.revealed and document.answer < 0
    return document.model_copy(update={"panel": "", "poll": document.poll or withheld})


def _class_request(request: FrameRequest, *, with_step: bool) -> FrameRequest:
    """Return the request for the followers' frame, given the instructor's own."""
    document = _class_document(request.document)
    views = request.views
    if with_step and has_step(document):
        views = views | STEP_VIEWS
    # Whole figures, since a follower may have skipped any packet.
    return request.model_copy(update={"document": document, "views": views, "curves_only": False})


def _agenda(lead: Lead) -> Payload:
    """Return the agenda's fields. "hidden" has the plots that are hidden, and "shown" names the step."""
    question = lead.question.model_dump(mode="json", exclude_defaults=True) if lead.question else None
    agenda: Payload = {"question": question, "ended": lead.end}
    if not lead.frame:
        return agenda
    document = _class_document(lead.frame.document)
    hidden = document.model_dump(include=set(HIDING_KEYS))
    if lead.question and not lead.question.revealed and not lead.frame.document.poll:
        # The instructor is looking at something else while the class works, so the question decides.
        hidden = lead.question.document.model_dump(include=set(HIDING_KEYS))
    return agenda | {
        "hidden": hidden,
        "shown": document.model_dump(include=SHOWN_KEYS, exclude_defaults=True),
    }


async def build_state(lead: Lead) -> Payload:
    """Return the message that is published to every worker: the packet in base64, its header, and the term.

    The frame is computed and compressed here, once for the whole class. The header has the packet's version.
    Except in a drag it also has the agenda's fields and, under "agenda", a digest of them.
    """
    header: Payload = {"version": secrets.token_hex(4)}
    content: Payload = {"moving": lead.moving}
    samples = b""
    if lead.frame:
        request = _class_request(lead.frame, with_step=lead.moved is None)
        frame = await compute_frame(PreparedRequest(request))
        content["frame"], samples = pack_frame(frame) if request.rough else (frame, b"")
        if lead.moved is None:
            content["document"] = request.document.model_dump(exclude_defaults=True)
        else:
            content["changes"] = request.document.model_dump(include=set(lead.moved))
    if "changes" not in content:
        agenda = _agenda(lead)
        digest = hashlib.sha256(orjson.dumps(agenda, option=orjson.OPT_SORT_KEYS)).hexdigest()[:12]
        header |= agenda | {"agenda": digest}
    packet = gzip.compress(envelope(0, content | header, samples), compresslevel=6)
    return header | {"term": lead.term, "packet": base64.b64encode(packet).decode()}
