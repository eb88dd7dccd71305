"""Keys for a function of z, for a region, for a function of frequency, and for a difference equation."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from ...notation import tree
from ...notation.conventions import FREQUENCIES, in_z
from ...notation.tree import Node, letters
from ..algebra.numbers import key, mp
from ..algebra.ratios import Ratio
from ..algebra.sequences import ExactRing
from ..algebra.values import Numeric
from ..results import Mark
from ..sheets.facts import is_linear
from ..working.checks import PROBE_ANGLES, PROBE_RADIUS, PROBES
from .keys import ROUNDED, Comparison, Function, Key, Marker, digest, ends_agree
from .reading import Reply, one_reply, replies_in, statements_in

# The words for a region that is the whole plane, or all of it but a point.
EVERYWHERE = re.compile(
    r"""[,;]?\ ?(?:ROC:?\ ?)?(?:for\ )?(?:all\ z|(?:the\ )?(?:entire|whole)\ z[-\ ]plane).*  # all z except 0
      | (?:z|\|z\|)\ ?(?:≠|!=)\ ?0""",
    re.I | re.X,
)
TOO_WIDE = Mark(False, "The region is not all z: see what the formula does at z = 0 and at ∞.")
# Rounding shows most this close to a pole, as a share of its radius.
BESIDE_A_POLE = 1.05
# A radius well inside the unit circle, which no pole has by design.
INNER_RADIUS = 0.377
# This moves the usual probes well outside the unit circle.
OUTER_SCALE = 1.7
# Frequencies on both sides of 0, with no pattern to them.
ANGLES = (*PROBE_ANGLES, 0.0713, 1.1003, 2.3371, 3.0209, -0.8527)


def _is_too_wide(ratio: Ratio, text: str) -> bool:
    """Return whether it says a plain "all z", for a finite sequence whose sum fails at 0 or at ∞."""
    ratio = ratio.reduced
    said = EVERYWHERE.search(text)
    is_plain = bool(said and not re.search(r"0|∞|inf|origin|zero", text[said.start() :], re.I))
    return is_plain and not ratio.poles and (ratio.zeros_at_origin < 0 or ratio.shift < 0)


def _largest_error(pairs: Iterable[tuple[Any, Any]]) -> float:
    """Return the largest relative error among pairs of a given value and a true one that is not 0."""
    return max((float(abs(given / true - 1)) for given, true in pairs if true), default=0)


@dataclass(frozen=True)
class TransformKey(Key):
    """A function of z. Its region is marked if it is given."""

    ratio: Ratio
    ring: ExactRing

    def reply(self, marker: Marker, text: str) -> tuple[Node, Reply] | None:
        """Return the typed function of z and the reply that it is in, or None if the text has none."""
        reply = one_reply(EVERYWHERE.sub("", text))
        if not reply or len(reply.pieces) > 1:
            return None
        (node,) = in_z(tree.Statement((reply.pieces[0].formula,)), frozenset(marker.constants)).sides
        return None if letters(node) & {"n", "k", "s"} else (node, reply)

    def mark_formula(self, comparison: Comparison, marker: Marker) -> Mark:
        """Mark a typed function of z, apart from its region."""
        true = self.ratio.at
        agreement, place = comparison.against(true)
        if agreement != "different":
            return marker.verdict(agreement)
        slips: dict[str, Function] = {
            "It has a factor z too many: a shift by one sample.": lambda z: true(z) * z,
            "It has a factor z⁻¹ too many: a shift by one sample.": lambda z: true(z) / z,
            "It has z where z⁻¹ belongs.": lambda z: true(1 / z),
            "It has −z where z belongs: check the sign of a pole.": lambda z: true(-z),
            **comparison.multiples(true),
        }
        return comparison.wrong("z", place, true, slips)

    @property
    def points(self) -> list[Any]:
        """The z to compare at. A whole number outside every pole is first, since it is easy to follow."""
        largest = max((abs(key(pole)) for pole, _ in self.ratio.poles), default=0)
        whole = mp.mpf(math.floor(largest) + 2)
        radii = (INNER_RADIUS, PROBE_RADIUS, whole)
        return [whole, *(mp.expj(angle) * size for angle in PROBE_ANGLES for size in radii)]

    def mark(self, marker: Marker, text: str) -> Mark:
        read = self.reply(marker, text)
        if not read:
            return Mark(False, "The answer is one function of z, such as 1/(1 - z^-1).")
        node, reply = read
        typed = marker.typed([node], lambda numeric, z: numeric.at(z=z).of(node))
        mark = self.mark_formula(Comparison(typed, self.points), marker)
        if mark.right and _is_too_wide(self.ratio, text):
            return TOO_WIDE
        agreement = ends_agree(marker.ends(reply.region, 0), self.ring.edges) if reply.region else "equal"
        if not mark.right or agreement == "equal":
            return mark
        if agreement == "rounded":
            return marker.verdict(agreement) if self.ring.is_rational else ROUNDED
        return Mark(False, "The formula is right, but the region is wrong.")

    def meaning(self, marker: Marker, text: str) -> str:
        read = self.reply(marker, text)
        if not read:
            return ""
        node, reply = read
        ends = [end.at(0) for end in marker.ends(reply.region, 0)] if reply.region else self.ring.edges
        values = [marker.numeric().at(z=OUTER_SCALE * z).of(node) for z in PROBES]
        return digest([*map(mp.convert, ends), *values])

    def drift(self, marker: Marker, printed: str) -> float:
        read = self.reply(marker, printed)
        assert read
        points = [mp.mpc(key(pole)) * BESIDE_A_POLE for pole, _ in self.ratio.poles] + [PROBES[0]]
        node, _ = read
        return _largest_error((marker.numeric().at(z=z).of(node), self.ratio.at(z)) for z in points)


@dataclass(frozen=True)
class RegionKey(Key):
    """A region of convergence."""

    ratio: Ratio
    ring: ExactRing

    def mark(self, marker: Marker, text: str) -> Mark:
        if _is_too_wide(self.ratio, text):
            return TOO_WIDE
        bounds = [bound for reply in replies_in(EVERYWHERE.sub("", text)) for bound in reply.region]
        if not (bounds or EVERYWHERE.search(text)):
            return Mark(False, "The answer is a region, such as |z| > 1/2.")
        agreement = ends_agree(marker.ends(bounds, 0), self.ring.edges)
        if agreement == "different":
            return Mark(False, "The region is wrong. Poles lie on its edges.")
        return marker.verdict(agreement)


@dataclass(frozen=True)
class SpectrumKey(Key):
    """A function of the frequency w."""

    true: Function

    def comparison(self, marker: Marker, node: Node) -> Comparison:
        """Return a typed formula at some frequencies. Any letter for a frequency is its variable."""
        constants = {name: value for name, value in marker.constants.items() if name not in FREQUENCIES}
        free = replace(marker, constants=constants)
        given = free.typed([node], lambda numeric, w: numeric.at(**dict.fromkeys(FREQUENCIES, w)).of(node))
        return Comparison(given, [mp.mpf(angle) for angle in ANGLES])

    def mark(self, marker: Marker, text: str) -> Mark:
        reply = one_reply(text)
        if not reply or letters(reply.pieces[0].formula) & {"z", "s", "n"}:
            return Mark(False, "The answer is one function of w, such as 1 + e^(-j w).")
        comparison, true = self.comparison(marker, reply.pieces[0].formula), self.true
        agreement, place = comparison.against(true)
        if agreement != "different":
            return marker.verdict(agreement)
        slips: dict[str, Function] = {
            "It has w where −w belongs.": lambda w: true(-w),
            "That is the square of it.": lambda w: true(w) ** 2,
            "That is its magnitude alone.": lambda w: abs(true(w)),
            **comparison.multiples(true),
        }
        return comparison.wrong("w", place, true, slips)

    def drift(self, marker: Marker, printed: str) -> float:
        reply = one_reply(printed)
        assert reply
        values = self.comparison(marker, reply.pieces[0].formula).values
        return _largest_error((value, self.true(w)) for w, value in values.items())


@dataclass(frozen=True)
class EquationKey(Key):
    """Any difference equation with that transfer function."""

    transfer: TransformKey

    def comparison(self, marker: Marker, text: str) -> Comparison | None:
        """Return a typed equation's transfer function, or None if the text is not one linear equation."""
        equations = [
            each
            for each in statements_in(text)
            if len(each.sides) == 2 and each.relations in (("=",), ("≈",))
        ]
        names = {each.name for equation in equations for each in tree.samples(*equation.sides)}
        if len(equations) != 1 or "y" not in names or len(names) != 2:
            return None
        (source,) = names - {"y"}
        left, right = equations[0].sides
        if not (is_linear(left, names) and is_linear(right, names)):
            return None

        def gain(numeric: Numeric, z: Any) -> Any:
            """Return the H for which the input z^n has the output H·z^n. A constant term gives NaN."""

            def residual(x: int, y: int) -> Any:
                numeric.signals = {source: lambda n: x * z**n, "y": lambda n: y * z**n}
                return numeric.at(n=0).of(left) - numeric.of(right)

            if residual(0, 0):
                return mp.nan
            return -residual(1, 0) / residual(0, 1)

        return Comparison(marker.typed([left, right], gain), self.transfer.points)

    def mark(self, marker: Marker, text: str) -> Mark:
        comparison = self.comparison(marker, text)
        if not comparison or any(map(mp.isnan, comparison.values.values())):
            n = marker.index
            return Mark(
                False, f"The answer is one linear equation in x and y, such as y[{n}] = y[{n}-1] + x[{n}]."
            )
        mark = self.transfer.mark_formula(comparison, marker)
        if mark.reason.startswith("At z"):
            return Mark(False, f"Its transfer function is another one. {mark.reason}")
        return mark

    def drift(self, marker: Marker, printed: str) -> float:
        comparison = self.comparison(marker, printed)
        values = comparison.values.items() if comparison else ()
        return _largest_error((value, self.transfer.ratio.at(z)) for z, value in values)
