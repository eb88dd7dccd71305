"""Drawings as SVG markup. A `kind` is a list of CSS classes, by which assets/styles/ colours a shape."""

from html import escape

import numpy as np

from dsp.analysis.digits import USUAL
from dsp.constants import Array
from dsp.notation.numerals import number_text

Point = tuple[float, float]
# The length of an arrow's head.
HEAD = 7.0
SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def element(tag: str, *children: str, **attributes: object) -> str:
    """Return an element. The attribute `kind` is written as class, and an underscore as a hyphen."""
    written = ""
    for key, value in attributes.items():
        name = "class" if key == "kind" else key.replace("_", "-")
        written += f' {name}="{escape(str(value))}"'
    return f"<{tag}{written}>{''.join(children)}</{tag}>"


def drawing(width: float, height: float, label: str, *parts: str) -> str:
    """Return a whole SVG of those parts. `label` describes it to a screen reader."""
    size = f"--width: {width:g}; --height: {height:g}"
    return element(
        "svg",
        *parts,
        viewBox=f"0 0 {width:g} {height:g}",
        kind="drawing",
        role="img",
        aria_label=label,
        style=size,
    )


def line(*points: Point, kind: str = "wire", closed: bool = False) -> str:
    path = "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points)
    if closed:
        path += "Z"
    return f'<path class="{kind}" d="{path}"/>'


def curve(x: Array, y: Array, kind: str) -> str:
    return line(*zip(x.tolist(), y.tolist(), strict=True), kind=kind)


def dots(x: Array, y: Array, kind: str) -> str:
    """Return a dot at each point, as one path of strokes that have no length."""
    places = "".join(f"M{across:.1f} {up:.1f}h0" for across, up in zip(x.tolist(), y.tolist(), strict=True))
    return f'<path class="{kind} dots" d="{places}"/>'


def arrow(*points: Point, kind: str = "wire") -> str:
    """Return a line through the points, with a head at the last. A very short arrow has a smaller head."""
    tail, tip = (complex(*point) for point in points[-2:])
    back = (tail - tip) / max(abs(tail - tip), HEAD) * HEAD
    barbs = [tip + back * (1 + side * 0.4j) for side in (-1, 1)]
    head = line(points[-1], *((barb.real, barb.imag) for barb in barbs), kind=f"{kind} solid", closed=True)
    return line(*points, kind=kind) + head


def circle(x: float, y: float, radius: float, kind: str) -> str:
    return f'<circle class="{kind}" cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}"/>'


def box(x: float, y: float, width: float, height: float, kind: str = "part") -> str:
    """Return a rounded rectangle centred on x, y."""
    return element("rect", kind=kind, x=x - width / 2, y=y - height / 2, width=width, height=height, rx=4)


def text(x: float, y: float, words: str, kind: str = "", **attributes: object) -> str:
    """Return text centred on x, y, or aligned to it if `kind` holds "start" or "end"."""
    return element("text", escape(words), kind=kind, x=round(x, 1), y=round(y, 1), **attributes)


def root(x: float, y: float, kind: str, size: float = 4.0) -> str:
    """Return a ring if `kind` is "zeros", and a cross if it is "poles"."""
    if kind == "zeros":
        return circle(x, y, size, kind)
    return "".join(line((x - size, y - side), (x + size, y + side), kind=kind) for side in (-size, size))


def numeral(value: complex, digits: int | None = None) -> str:
    """Return a number as a label, with a true minus sign. By default a complex one has one digit fewer."""
    if not np.isfinite(value):
        return "∞"
    if not digits:
        digits = USUAL - 1 if value.imag else USUAL
    return number_text(value, digits).replace("-", "−")
