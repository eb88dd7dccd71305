"""The command line: its options, `zetaplane show` and `zetaplane solve`."""

import argparse
import re
import sys
from pathlib import Path
from textwrap import indent
from typing import NoReturn

import numpy as np

from dsp import FilterError, exports, stability
from dsp.analysis.digits import coefficient_digits
from dsp.constants import MAX_TEXT, Array
from dsp.notation.numerals import number_text
from dsp.problems.worksheets import solve_all
from dsp.reading import Reading
from dsp.reading.text import decode_text

from ..drawing.mathml import TOO_NARROW
from ..model.opening import read_source

DEFAULT_PORT = 8050
# Significant digits that `show` prints. Coefficients get more if they need them.
DIGITS = 10
MAX_WORKERS = 64


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"zetaplane: {message}. See zetaplane --help.\n")


def _folder(text: str) -> Path:
    if not Path(text).is_dir():
        raise argparse.ArgumentTypeError(f"{text!r} is not a folder")
    return Path(text)


def _public_url(text: str) -> str:
    if not re.fullmatch(r"https?://[^/?#\s]+(/(?:[\w./~@+-]|%[0-9A-Fa-f]{2})*)?", text):
        raise argparse.ArgumentTypeError(f"{text!r} should read like https://host/path/")
    return text.rstrip("/") + "/"


def _workers(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= MAX_WORKERS:
        raise argparse.ArgumentTypeError(f"give a whole number from 1 to {MAX_WORKERS}")
    return int(text)


def _add_serving_options(parser: argparse.ArgumentParser) -> None:
    """Add the options that `zetaplane` and `zetaplane open` share."""
    parser.add_argument("--port", type=int, help=f"default {DEFAULT_PORT}; 0 picks a free one")
    parser.add_argument("--host", help="default 127.0.0.1: this computer only")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument("--classroom", action="store_true", help="listen on the room's network")
    parser.add_argument("--public-url", type=_public_url, metavar="URL", help="the address behind a proxy")
    parser.add_argument("--workers", type=_workers, metavar="N", help="processes to serve with; default 1")
    parser.add_argument(
        "--lessons", type=_folder, action="append", metavar="DIR", help="add a folder of lessons"
    )


def parse(arguments: list[str] | None = None) -> argparse.Namespace:
    """Return the parsed command line. Its `command` is "open", "show", "solve", or None to serve the app."""
    parser = Parser(prog="zetaplane", description="Learn poles and zeros by dragging them.")
    _add_serving_options(parser)
    parser.set_defaults(port=DEFAULT_PORT, file=None, lessons=[], workers=1)
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", help="with none, serve the app")
    # Suppressed, so that an option given before the command is not reset by it.
    opening = commands.add_parser(
        "open", help="serve with a filter loaded", argument_default=argparse.SUPPRESS
    )
    _add_serving_options(opening)
    showing = commands.add_parser("show", help="print a filter's roots, coefficients and verdict")
    showing.add_argument("--format", choices=["json", *exports.LANGUAGES], help="print that export instead")
    for command in (opening, showing):
        command.add_argument(
            "file", metavar="FILE", help="in any format that Open takes; - is standard input"
        )
    solving = commands.add_parser("solve", help="print the steps of a problem")
    solving.add_argument("problem", metavar="PROBLEM", help="in quotes; - is standard input")
    solving.add_argument("--latex", action="store_true", help="print them for a LaTeX document")
    return parser.parse_args(arguments)


def read_file(path: str) -> Reading:
    """Read a filter from a file, or from standard input for "-".

    Notes go to standard error, so that what is printed can be piped.
    """
    try:
        with sys.stdin.buffer if path == "-" else open(path, "rb") as file:
            content = file.read(MAX_TEXT + 1)
    except OSError as error:
        raise FilterError(f"cannot read {path!r}: {error.strerror}.") from None
    reading = read_source(content, "" if path == "-" else Path(path).name)
    for note in reading.notes:
        print(f"note: {note}", file=sys.stderr)
    return reading


def _list_text(values: Array, digits: int = DIGITS) -> str:
    return ", ".join(number_text(value, digits) for value in values.tolist()) or "none"


def _origin_text(origin: int) -> str:
    """Return the roots at the origin in words: 1 gives "1 zero", and -2 gives "2 poles"."""
    if not origin:
        return "none"
    kind = "zero" if origin > 0 else "pole"
    return f"1 {kind}" if abs(origin) == 1 else f"{abs(origin)} {kind}s"


def show_output(reading: Reading, form: str | None) -> str:
    """Return what `zetaplane show` prints: the export in that `form`, or else a table of the filter."""
    f = reading.filter
    if form == "json":
        return exports.filter_file(f, reading.fs, reading.title)
    if form:
        return exports.LANGUAGES[form](f)
    b, a = f.to_ba()
    result = stability(f, roc=reading.roc)
    digits = coefficient_digits(f, [(b, a)])
    b_digits, a_digits = digits.at_least(DIGITS)
    rows = {
        "zeros": _list_text(f.zeros),
        "poles": _list_text(f.poles),
        "origin": _origin_text(f.origin),
        "gain": _list_text(np.array([f.gain])),
        "delay": str(f.delay),
        "b": _list_text(b, b_digits),
        "a": _list_text(a, a_digits),
        "caution": "" if digits.suffice else TOO_NARROW,
        "verdict": f"{result.verdict}: {result.reason}",
        "warning": result.warning,
    }
    return "".join(f"{name:<8} {value}\n" for name, value in rows.items() if value)


def solve_output(problem: str, *, latex: bool) -> str:
    """Return what `zetaplane solve` prints: each question's working, or else why it has none.

    In LaTeX, such a reason is a comment.
    """
    found = solve_all(decode_text(sys.stdin.buffer.read(MAX_TEXT)) if problem == "-" else problem)
    if latex:
        return "\n".join(
            indent(each, "% ") + "\n" if isinstance(each, str) else each.latex() for each in found
        )
    return "\n\n".join(map(str, found))
