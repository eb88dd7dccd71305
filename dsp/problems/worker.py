"""The solver's process: one line of JSON in, one out. It ends when its input does."""

import json
import os
import signal
import sys
from contextlib import suppress
from dataclasses import asdict

from ..errors import FilterError
from .cases import FAULTS
from .process import SECONDS, adapter
from .results import Request
from .solver import answer

MAX_MEMORY = 2 * 1024**3


def _limit_resources() -> None:
    """Lower this process's priority, and limit its memory.

    Windows can do neither, and macOS refuses the second. There the time limit bounds the memory.
    """
    with suppress(ImportError, AttributeError, ValueError, OSError):
        import resource

        # The server's work on a drag comes first.
        os.nice(5)
        resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY, MAX_MEMORY))


def reply(request: dict[str, object]) -> dict[str, object]:
    """Return the result of a request, or an error in words for the user."""
    try:
        return {"result": answer(adapter(Request).validate_python(request))}
    except FilterError as error:
        return {"error": str(error)}
    except (MemoryError, RecursionError):
        return {"error": "This is past the limit of what can be worked out."}
    except ZeroDivisionError:
        return {"error": "It divides by zero."}
    except FAULTS:
        return {"error": "This could not be worked out. Is each letter where it belongs?"}


def main() -> None:
    _limit_resources()
    # Ctrl+C is for the parent, which then stops this process.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # The alarm ends this process if its parent dies while it is at work. Windows has none.
    alarm = getattr(signal, "alarm", lambda _: 0)
    # Build the validator now, outside any request's time, and then say that all is ready.
    adapter(Request)
    print("{}", flush=True)
    for line in sys.stdin:
        alarm(2 * SECONDS)
        print(json.dumps(reply(json.loads(line)), default=asdict), flush=True)
        alarm(0)


if __name__ == "__main__":
    main()
