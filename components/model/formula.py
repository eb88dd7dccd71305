"""A document with a formula: its roots follow from the letters, and a pulled root moves the letters."""

from typing import Any, NamedTuple

import numpy as np

from dsp import Filter, FilterError
from dsp.analysis.locus import RootKind, match_roots
from dsp.notation.letters import Letter, settings_text, values_by_name, with_settings
from dsp.polynomials.conjugates import symmetrised
from dsp.reading.families import Family, family_of
from dsp.reading.sliders import pulled

from .document import Document, filter_changes, roots_of


class Resolved(NamedTuple):
    """A formula worked out at its letters' values.

    If they give no filter, `fault` says why, and `filter` is the last that they did give.
    """

    family: Family
    letters: tuple[Letter, ...]
    filter: Filter
    fault: str = ""

    @property
    def changes(self) -> dict[str, Any]:
        return filter_changes(self.filter) | {"letters": settings_text(self.letters)}


def _keep_order(
    before: list[complex], after: list[complex], held: tuple[int, complex] | None
) -> list[complex]:
    """Return the new roots in the old ones' places, so that a selected root stays selected.

    `held` is the index of the root that is being dragged, and where that root has got to.
    """
    if not held:
        return match_roots(before, after)
    # A filter leaves out a root at the origin, but the one in hand must keep its handle.
    after = after + [0j] * (len(before) - len(after))
    index, root = held
    own = after.pop(int(np.argmin(np.abs(np.array(after) - root))))
    others = match_roots(before[:index] + before[index + 1 :], after)
    return [*others[:index], own, *others[index:]]


def resolve_formula(document: Document) -> Resolved:
    """Work out the document's formula. If a root is being pulled, first move the letters to follow it."""
    family = family_of(document.formula)
    letters = with_settings(family.letters, document.letters)
    before: dict[RootKind, list[complex]] = {
        "zeros": roots_of(document.zeros),
        "poles": roots_of(document.poles),
    }
    held: dict[RootKind, tuple[int, complex]] = {}
    if document.pull and document.selected:
        kind: RootKind = "poles" if document.selected.startswith("pole") else "zeros"
        index = int(document.selected.removeprefix("pole").removeprefix("zero"))
        if index < len(before[kind]):
            letters, root = pulled(family, letters, kind, before[kind][index], complex(*document.pull))
            held[kind] = index, root
    try:
        f = family.filter(values_by_name(letters))
    except FilterError as error:
        where = ", ".join(f"{letter.name} = {letter.value:g}" for letter in letters).replace("-", "−")
        return Resolved(family, letters, document.filter(), f"There is no filter at {where}. {error}")
    roots = {
        kind: _keep_order(before[kind], symmetrised(getattr(f, kind)).tolist(), held.get(kind))
        for kind in before
    }
    return Resolved(family, letters, f.replace(zeros=roots["zeros"], poles=roots["poles"]))


def formula_changes(formula: str, letters: str = "") -> dict[str, Any]:
    """Return the changes that put a formula on the plane. Values that give no filter are refused."""
    found = resolve_formula(Document(formula=formula, letters=letters))
    if found.fault:
        raise FilterError(found.fault)
    return {
        "mirror": True,
        "reciprocal": False,
        "hold": "fixed",
        "selected": "",
        "formula": formula,
    } | found.changes
