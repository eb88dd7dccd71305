"""Questions whose answer is a function of z, its region, or the difference equation that goes with it."""

from ...errors import FilterError
from ..algebra.ratios import for_fractions
from ..algebra.writing import scaled
from ..marking.functions import EquationKey, RegionKey, TransformKey
from ..sheets.givens import Givens
from ..sheets.subjects import Subject
from ..working.deriving import derive_transform
from ..working.desk import Desk, WrittenStep
from ..working.equations import equation_text, recursion_for
from .types import Answer, is_a_system, is_worked, question

# An example of form has unusual numbers, so that it is not the answer to a usual exercise.
A_TRANSFORM = "3/(1 - 0.35z^-1), |z| > 0.35"


def _has_a_transform_to_find(subject: Subject, givens: Givens) -> bool:
    """Return whether it is a signal or an impulse response whose transform is not simply given."""
    is_a_sequence = subject.source == "sequence" or not subject.is_system
    return is_worked(subject, givens) and is_a_sequence and subject.given_form != "transform"


def _transform_title(subject: Subject, _: Givens) -> str:
    return f"z-transform of {subject.name}[{{n}}]" if subject.source == "sequence" else "z-transform of {it}"


@question("transform", _transform_title, form=A_TRANSFORM, offered=_has_a_transform_to_find)
def transform(desk: Desk, subject: Subject) -> Answer:
    found, write = derive_transform(desk, subject), desk.write
    formula = write.ratio(for_fractions(found.ratio), in_z=found.in_z)
    line = f"{found.label} = {formula}, {write.region(found.ring, found.ratio)}"
    return Answer(line, TransformKey(found.ratio, found.ring), found.all_steps, found)


@question(
    "closed_loop",
    "Transfer function of {it}",
    form="3z/(z^2 - z + 0.35)",
    tags=("closed_loop", "transfer_function", "transform"),
    offered=lambda subject, _: subject.has_transform and subject.source == "loop",
)
@question(
    "transfer_function",
    "Transfer function of {it}",
    form="(1 + 3z^-1)/(1 - 0.35z^-1)",
    tags=("transfer_function", "transform"),
    offered=lambda subject, _: subject.has_transform and subject.is_system,
    uses_region=False,
)
def transfer_function(desk: Desk, subject: Subject) -> Answer:
    found = derive_transform(desk, subject)
    is_factored = subject.source in ("analog", "sequence", "pair") and subject.method != "bilinear"
    ratio = for_fractions(found.ratio)
    line = f"{found.label} = {desk.write.ratio(ratio, factored=is_factored, in_z=found.in_z)}"
    # The steps to the poles and the region are only needed if a region is stated, or if a factor cancels.
    steps = found.all_steps if subject.regions or ratio != found.ratio else found.steps
    steps = steps or (WrittenStep("It is given. Multiply out its numerator and its denominator.", line),)
    return Answer(line, TransformKey(found.ratio, found.ring), steps, found)


@question(
    "region",
    "Region of convergence of {transform}",
    form="1/4 < |z| < 3",
    offered=is_worked,
    prefers_system=True,
)
def region(desk: Desk, subject: Subject) -> Answer:
    found = derive_transform(desk, subject)
    return Answer(
        desk.write.region(found.ring, found.ratio), RegionKey(found.ratio, found.ring), found.all_steps, found
    )


@question(
    "difference_equation",
    "Difference equation of {it}",
    form="y[n] = 0.35y[n-1] + 3x[n]",
    offered=is_a_system,
    uses_region=False,
)
def difference_equation(desk: Desk, subject: Subject) -> Answer:
    found, write = derive_transform(desk, subject), desk.write
    ratio, recursion = found.ratio, recursion_for(found)
    if not ratio.top:
        raise FilterError("The transfer function is 0, so the output does not depend on the input.")
    left, right = write.polynomial(ratio.bottom), write.polynomial(ratio.top, ratio.shift)
    crossed = f"{scaled(left, 'Y(z)')} = {scaled(right, 'X(z)')}"
    ys = write.total((each, f"y[{write.time(lag)}]") for lag, each in enumerate(recursion.a))
    xs = write.total((each, f"x[{write.time(lag)}]") for lag, each in recursion.b.items())
    line = equation_text(desk, recursion)
    steps = [
        *found.steps,
        WrittenStep(
            "The transfer function is output over input. Write it in powers of z⁻¹, multiplied out.",
            f"Y(z)/X(z) = {write.ratio(ratio, factored=False)}",
        ),
        WrittenStep("Multiply across.", crossed),
        WrittenStep("Each factor z⁻ᵐ is a delay of m samples.", f"{ys} = {xs}"),
    ]
    if ratio.poles:
        steps.append(WrittenStep("Solve for the newest output.", line))
    return Answer(line, EquationKey(TransformKey(ratio, found.ring)), tuple(steps), found)
