"""The subjects that follow from a given system: its closed loop, its outputs, and the input behind an output.

A system's conditions are its initial conditions, such as y[−1] = 4.
"""

from dataclasses import replace

from ...notation import printing
from ...notation.tree import Name, Negative, Product, Quotient, Sample, letters, walk
from .givens import Givens, GivenSample, GivenSequence, Limits, Transform
from .subjects import Roles, Subject, roles_in

Z = Name("z")


def with_closed_loop(givens: Givens, systems: list[Subject]) -> list[Subject]:
    """Return the systems, with their closed loop among them if the givens suggest one."""
    if not systems:
        return []
    # A range of a gain K that no formula has can only be that of a loop.
    limits_a_gain = any(each.name == "K" for each in givens.all(Limits)) and "K" not in givens.letters_used
    if givens.has("loop") or limits_a_gain:
        return [_closed_loop(_open_loop(systems)), *systems]
    first, *others = systems
    if first.source not in ("transform", "analog") or "K" not in first.free:
        return systems
    if _has_gain_in_denominator(first):
        return [first, _closed_loop(first), *others]
    # A gain in the numerator alone can only matter to a loop around it, so the loop comes first.
    return [_closed_loop(first), *systems]


def _has_gain_in_denominator(system: Subject) -> bool:
    nodes = walk(*system.definition.nodes) if system.definition else ()
    return any(isinstance(node, Quotient) and "K" in letters(node.bottom) for node in nodes)


def _open_loop(systems: list[Subject]) -> Subject:
    """Return what a loop goes around: the first system or, if there are just two unrelated ones, both."""
    are_unrelated = all(not each.parents and each.source in ("transform", "analog") for each in systems)
    if len(systems) != 2 or not are_unrelated:
        return systems[0]
    return Subject(
        name="l",
        source="transform",
        is_system=True,
        words="·".join(each.words for each in systems),
        definition=Transform("l", Product(tuple(Sample(each.capital, Z) for each in systems))),
        parents=tuple(systems),
        free=systems[0].free | systems[1].free,
    )


def _closed_loop(open_loop: Subject) -> Subject:
    return Subject(
        name="t",
        source="loop",
        is_system=True,
        words=f"the closed loop around {open_loop.words}",
        proviso=", with unit negative feedback",
        parents=(open_loop,),
        free=open_loop.free,
    )


def _roles_of(givens: Givens, system: Subject) -> Roles:
    return roles_in(givens) if system.source == "equation" else Roles("y", "x", has_built_in_input=False)


def conditions_of(givens: Givens, system: Subject) -> list[GivenSample]:
    """Return the given samples of a system's output and of its input."""
    roles = _roles_of(givens, system)
    return [each for each in givens.all(GivenSample) if each.name in (roles.output, roles.input or "x")]


def _is_at_rest(conditions: list[GivenSample]) -> bool:
    """Return whether every condition is a 0 before n = 0."""
    return all(
        not printing.text(each.value).strip("0.") and isinstance(each.index, Negative) for each in conditions
    )


def _start_proviso(system: Subject, conditions: list[GivenSample]) -> str:
    """Return the words of a title that say how an output starts."""
    if not _is_at_rest(conditions):
        return ", from the initial conditions"
    return ", from rest" if system.proviso in (", taken as causal", ", if causal") else system.proviso


def _input_of(givens: Givens, system: Subject, signals: list[Subject]) -> Subject | None:
    """Return the given signal that drives a system, if there is one."""
    if system.source == "equation":
        name = roles_in(givens).input or "x"
        return next((each for each in signals if each.name == name), None)
    for signal in signals:
        if signal.name in ("x", "r"):
            return signal
    candidates = [each for each in signals if each.name != "y" and not each.parents]
    return candidates[0] if len(candidates) == 1 else None


def outputs_of(givens: Givens, system: Subject, signals: list[Subject]) -> list[Subject]:
    """Return a system's output, unless it is given or nothing drives it.

    There may be two, if the input does not say when it starts.
    """
    roles = _roles_of(givens, system)
    source = _input_of(givens, system, signals)
    conditions = conditions_of(givens, system)
    is_driven = source or roles.has_built_in_input or not _is_at_rest(conditions)
    if roles.output in givens.definitions or not is_driven:
        return []
    parents = (system, source) if source else (system,)
    output = Subject(
        name=roles.output,
        source="output",
        is_system=False,
        words=f"{roles.output}[{givens.index}]",
        proviso=_start_proviso(system, conditions),
        parents=parents,
        free=givens.free_letters(each.value for each in conditions).union(*(each.free for each in parents)),
    )
    if source and isinstance(source.definition, GivenSequence) and source.definition.has_no_start:
        return _for_each_onset(givens, output, conditions)
    return [output]


def _for_each_onset(givens: Givens, output: Subject, conditions: list[GivenSample]) -> list[Subject]:
    """Return the output for an input such as cos(πn/2): started at n = 0, lasting for all n, or both."""
    n = givens.index
    started = replace(output, onset="started", proviso=f"{output.proviso}, for an input from {n} = 0 on")
    lasting = replace(output, onset="lasting", proviso=f", for an input that lasts for all {n}")
    if conditions or givens.has("one-sided") or givens.has("at rest"):
        return [started]
    if givens.has("for all n"):
        return [lasting]
    started = replace(started, has_lasting_twin=True)
    # Control texts, which count with k, usually start their signals at 0.
    return [started, lasting] if n == "k" else [lasting, started]


def has_step_response(givens: Givens, subject: Subject) -> bool:
    """Return whether a subject may be a system, and has an input to put a step into."""
    return subject.may_be_system and bool(_roles_of(givens, subject).input)


def step_response_of(givens: Givens, system: Subject, *, is_main: bool) -> Subject:
    """Return a system's step response. Only the main system starts from the initial conditions."""
    if is_main:
        conditions = conditions_of(givens, system)
        proviso = _start_proviso(system, conditions)
    else:
        conditions = []
        proviso = system.proviso.replace(", taken as causal", ", from rest")
    return Subject(
        name="y",
        source="step",
        is_system=False,
        words=f"the step response of {system.words}",
        proviso=proviso,
        parents=(system,),
        onset="started" if conditions else "as given",
        free=givens.free_letters(each.value for each in conditions) | system.free,
    )


def unknown_input_of(givens: Givens, system: Subject, signals: list[Subject]) -> Subject | None:
    """Return the input X(z) = Y(z)/H(z), if the output is given and the input is not."""
    output = next((each for each in signals if each.name == "y" and each.given_form), None)
    if not output or "x" in givens.definitions or system.source == "pair":
        return None
    return Subject(
        name="x",
        source="transform",
        is_system=False,
        words=f"the input x[{givens.index}] that gives y[{givens.index}]",
        proviso=", taken as causal",
        definition=Transform("x", Quotient(Sample("Y", Z), Sample(system.capital, Z))),
        parents=(output, system),
        free=output.free | system.free,
    )
