"""Write facts as text that can be typed again, and as LaTeX."""

from ...notation import printing
from ...notation.ranges import MIRRORED, Bound
from ...notation.tree import ZERO, Call, Name, Node, Sample, Statement
from . import givens
from .givens import Fact, transform_name

# A statement, or words.
Item = Statement | str
SEPARATOR = rf",\ {printing.BREAK}"


def _equality(left: Node, right: Node) -> Statement:
    return Statement((left, right), ("=",))


def _ranges(subject: Node, bounds: tuple[Bound, ...]) -> list[Item]:
    """Return the bounds as one chain, as in 0 ≤ n ≤ 3, or else one by one."""
    if len(bounds) == 2 and bounds[0].relation in ">≥" and bounds[1].relation in "<≤":
        low, high = bounds
        return [Statement((low.value, subject, high.value), (MIRRORED[low.relation], high.relation))]
    return [Statement((subject, value), (relation,)) for relation, value in bounds]


def _sequence(fact: givens.GivenSequence, index: str) -> list[Item]:
    """Return each piece and its range, as in "x[n] = 1, n < 3, 0, otherwise"."""
    items: list[Item] = []
    for place, (formula, bounds) in enumerate(fact.pieces):
        is_first = place == 0
        items.append(
            _equality(Sample(fact.name, Name(index)), formula) if is_first else Statement((formula,))
        )
        if bounds:
            items += _ranges(Name(index), bounds)
        elif not is_first:
            items.append("otherwise")
    return items


def _items(fact: Fact, index: str) -> list[Item]:
    """Return the statements and the words that show one fact."""
    match fact:
        case givens.GivenSequence():
            return _sequence(fact, index)
        case givens.Transform(name, formula, variable):
            return [_equality(Sample(transform_name(name), Name(variable)), formula)]
        case givens.Equation(left, right):
            return [_equality(left, right)]
        case givens.GivenSample(name, time, value):
            return [_equality(Sample(name, time), value)]
        case givens.Constant(name, value):
            return [_equality(Name(name), value)]
        case givens.Limits(name, bounds):
            return _ranges(Name(name), bounds)
        case givens.Region(bounds, word):
            return [word] if word else _ranges(Call("abs", Name("z")), bounds)
        case givens.Roots(kind, places):
            return [f"{kind}:", *(Statement((place,)) for place in places)]
        case givens.Scaling(point, value, is_magnitude, name):
            sample = Sample(transform_name(name), point)
            return [_equality(Call("abs", sample) if is_magnitude else sample, value)]
        case givens.Characteristic(formula):
            return [_equality(formula, ZERO)]
        case givens.Prewarp(frequency):
            return ["prewarp at", Statement((frequency,))]
        case givens.Mapping(method):
            return [method]
    return [fact.setting.replace("all n", f"all {index}")]


def show_facts(facts: tuple[Fact, ...], index: str) -> tuple[str, str]:
    """Return the facts of one row as text and as LaTeX."""
    text = latex = ""
    needs_comma = False
    for fact in facts:
        for item in _items(fact, index):
            if needs_comma:
                text += ", "
                latex += SEPARATOR
            # Words such as "poles:" and "prewarp at" lead into the next item, with a space and no comma.
            leads_in = isinstance(item, str) and item.endswith((":", " at"))
            if isinstance(item, str):
                words = f"{item} " if leads_in else item
                text += words
                latex += rf"\text{{{words}}}"
            else:
                text += printing.statement_text(item)
                latex += printing.statement_latex(item)
            needs_comma = not leads_in
    return text, latex
