"""What the givens of one part let a question be about: each signal and system, and what follows from them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, get_args

from ...notation import printing
from ...notation.letters import MAX_LETTERS, RESERVED
from ...notation.tree import (
    Name,
    Negative,
    Node,
    Power,
    Product,
    Quotient,
    Sample,
    Star,
    letters,
    samples,
    walk,
)
from .givens import (
    Characteristic,
    Definition,
    Equation,
    Fact,
    Givens,
    GivenSample,
    GivenSequence,
    Limits,
    Mapping,
    Method,
    Prewarp,
    Region,
    Roots,
    Scaling,
    Transform,
    sequence_name,
    signals_in,
    transform_name,
)
from .showing import shown

Source = Literal[
    "sequence", "transform", "equation", "roots", "pair", "analog", "characteristic", "loop", "output",
    "step", "expression",
]  # fmt: skip
# How an input that is given with no step is taken: from n = 0 on, or for all n.
Onset = Literal["as given", "started", "lasting"]
SIGNAL_NAMES, SYSTEM_NAMES = "xyurevw", "hg"
METHOD_WORDS = {
    "bilinear": "the bilinear transform",
    "impulse invariance": "impulse invariance",
    "zoh": "a zero-order hold",
}
Z = Name("z")


@dataclass(frozen=True)
class Subject:
    """A signal or a system. `name` is the letter of its sequence, and `source` says how it is given.

    `words` name it in a title, and `proviso` follows with what is taken for granted, such as its region.
    `parents` are what it is made from: for an output, the system and then any input. `free` are the letters
    in it that have no value.
    """

    name: str
    source: Source
    is_system: bool
    words: str
    proviso: str = ""
    definition: Definition | None = None
    regions: tuple[Region, ...] = ()
    parents: tuple["Subject", ...] = ()
    method: Method | None = None
    onset: Onset = "as given"
    expression: Node | None = None
    free: frozenset[str] = frozenset()
    # The same input is also taken to last for all n, in another subject.
    has_lasting_twin: bool = False

    @property
    def capital(self) -> str:
        return transform_name(self.name)

    @property
    def transform_words(self) -> str:
        """Its transform in a title: X(z) for x[n] or for X."""
        is_a_name = self.words == self.capital or self.words[:-3] == self.name
        return f"{self.capital}(z)" if is_a_name else self.words

    @property
    def is_given_as(self) -> str:
        """It is "sequence" or "transform" if that is typed outright, so that nobody would ask for it."""
        return (
            self.source
            if self.source in ("sequence", "transform") and not self.parents and not self.is_convolution
            else ""
        )

    @property
    def is_convolution(self) -> bool:
        nodes = walk(*self.definition.nodes) if isinstance(self.definition, GivenSequence) else ()
        return any(isinstance(node, Star) for node in nodes)

    @property
    def has_transform(self) -> bool:
        """Whether it is worked as a transform with its region."""
        return self.source not in ("characteristic", "expression") and self.onset != "lasting"

    @property
    def may_be_system(self) -> bool:
        """F(z) could be a signal or a system, and X(z) could not."""
        return self.is_system or (self.source == "transform" and self.name[0] not in SIGNAL_NAMES)


@dataclass(frozen=True)
class Roles:
    """The output and the input of the equations.

    With no input, a step or a pulse in them drives the output.
    """

    output: str
    input: str | None
    is_forced: bool


def roles_in(givens: Givens) -> Roles:
    equations = givens.all(Equation)
    nodes = [node for equation in equations for node in equation.nodes]
    names = [*dict.fromkeys(sequence_name(each.name) for each in samples(*nodes))]
    leads = [equation.lead for equation in equations]
    output = "y" if "y" in names else leads[-1]
    others = [name for name in names if name not in (output, *leads, "δ")]
    # In control texts u is the input. With no other, it may as well be the unit step.
    source = next((name for name in others if name != "u"), "u" if "u" in others else None)
    is_forced = source is None or (source == "u" and "u" not in givens.definitions)
    return Roles(output, source, is_forced)


def _region_words(regions: tuple[Region, ...], index: str) -> str:
    if not regions:
        return ", taken as causal"
    texts = [region.word or shown((region,), index)[0] for region in regions]
    return f", {'if ' if regions[0].word else 'for '}{' and '.join(dict.fromkeys(texts))}"


class _Finder:
    def __init__(self, givens: Givens) -> None:
        self.givens, self.index = givens, givens.index
        self.definitions = givens.definitions
        self.has_equation = bool(givens.all(Equation))
        # What the roots belong to is named only by the value that fixes its gain, as in X(1) = 2.
        scalings = givens.all(Scaling) if givens.all(Roots) and not self.has_equation else []
        self.unnamed_name = scalings[0].name if scalings else "h"
        self.input_name = (roles_in(givens).input if self.has_equation else None) or "x"
        self.made: dict[str, Subject | None] = {}
        self.problems: list[tuple[str, str]] = []

    def is_system_name(self, name: str) -> bool:
        is_the_input = (
            name == "g" and self.definitions.keys() == {"g", "h"} and not self.givens.all(Transform)
        )
        if is_the_input:
            return False
        if name[0] in SYSTEM_NAMES:
            return True
        drives = "x" in self.definitions or self.givens.has("loop")
        is_function = isinstance(self.definitions.get(name), Transform) and name[0] not in SIGNAL_NAMES
        return is_function and drives and not self.has_equation

    def regions_of(self, name: str, *, is_system: bool) -> tuple[Region, ...]:
        """Return a transform's own regions.

        One that names none is the system's or, with no system, everybody's.
        """
        any_system = (
            self.has_equation or self.givens.all(Roots) or any(map(self.is_system_name, self.definitions))
        )
        takes_the_rest = is_system or not (any_system or self.is_pair())
        regions = self.givens.all(Region)
        return tuple(each for each in regions if each.of == name or (not each.of and takes_the_rest))

    def free_in(self, nodes: list[Node], *parents: Subject) -> frozenset[str]:
        return self.givens.free_letters(nodes).union(*(parent.free for parent in parents))

    # What is given by name.

    def named(self, name: str) -> Subject | None:
        """Return the subject of that name, or None if it or something that it needs is not given."""
        if name not in self.made:
            self.made[name] = None
            if name in self.definitions:
                self.made[name] = self.defined(self.definitions[name])
            elif name == self.unnamed_name:
                self.made[name] = self.unnamed_system()
        return self.made[name]

    def defined(self, definition: Definition) -> Subject | None:
        name, used = definition.name, signals_in(*definition.nodes)
        parents = [self.named(each) for each in used]
        if None in parents:
            missing = used[parents.index(None)]
            self.problems.append(
                (shown((definition,), self.index)[0], f"It uses {missing}, which is not given.")
            )
            return None
        if name != self.input_name and any(each.name == name for each in self.givens.all(GivenSample)):
            reason = (
                "It is given both by a formula and by single samples. Give it in one way, such as a list."
            )
            self.problems.append((shown((definition,), self.index)[0], reason))
            return None
        known = tuple(parent for parent in parents if parent)
        is_system, free = self.is_system_name(name), self.free_in(definition.nodes, *known)
        words = transform_name(name) if is_system else f"{name}[{self.index}]"
        subject = Subject(name, "sequence", is_system, words, definition=definition, parents=known, free=free)
        if isinstance(definition, GivenSequence):
            is_cut = definition.has_no_start or self.givens.has("one-sided")
            return (
                replace(subject, onset="started", proviso=f", taken as 0 before {self.index} = 0")
                if is_cut
                else subject
            )
        if definition.variable == "s":
            return self.sampled(replace(subject, is_system=True, words=f"{transform_name(name)}(s)"))
        regions = self.regions_of(name, is_system=is_system)
        inherits = bool(known) and not regions and not divides_by_a_transform(definition.formula)
        proviso = (
            "".join(dict.fromkeys(each.proviso for each in known if "causal" in each.proviso))
            if inherits
            else _region_words(regions, self.index)
        )
        return replace(subject, source="transform", regions=regions, proviso=proviso)

    def sampled(self, analog: Subject) -> Subject | None:
        constants = self.givens.constants
        methods = [fact.method for fact in self.givens.all(Mapping)]
        nodes = [Name(name) for name in (constants.keys() & {"T", "f_s"} or {"T"})] + [
            each.frequency for each in self.givens.all(Prewarp)
        ]
        sampled = replace(analog, source="analog", free=self.free_in(list(nodes), analog))
        return _by(sampled, methods[0]) if methods else sampled

    def is_pair(self) -> bool:
        """Whether x and y are both given outright, with no system between them."""
        given = [self.definitions.get(name) for name in "xy"]
        has_system = self.has_equation or "h" in self.definitions or self.givens.all(Roots)
        return not has_system and all(
            each
            and not signals_in(*each.nodes)
            and not any(isinstance(node, Star) for node in walk(*each.nodes))
            for each in given
        )

    def unnamed_system(self) -> Subject | None:
        regions = self.regions_of("h", is_system=True)
        system = Subject("h", "equation", True, "H", _region_words(regions, self.index), regions=regions)
        if self.has_equation:
            nodes = [node for equation in self.givens.all(Equation) for node in equation.nodes]
            words = "H" if roles_in(self.givens).input else "the equation with its driving term as the input"
            return replace(system, words=words, free=self.free_in(nodes) - {"q"})
        if roots := self.givens.all(Roots):
            nodes = [place for each in roots for place in each.places]
            nodes += [node for each in self.givens.all(Scaling) for node in (each.point, each.value)]
            name = self.unnamed_name
            words = transform_name(name) if name[0] not in SIGNAL_NAMES else f"{name}[{self.index}]"
            return replace(
                system,
                name=name,
                words=words,
                is_system=name[0] not in SIGNAL_NAMES,
                source="roots",
                free=self.free_in(nodes),
            )
        source, output = (self.named(name) for name in "xy") if self.is_pair() else (None, None)
        if not (source and output):
            return None
        words = f"the system from x[{self.index}] to y[{self.index}]"
        proviso = system.proviso if regions else ""
        return replace(
            system,
            source="pair",
            words=words,
            proviso=proviso,
            parents=(source, output),
            free=source.free | output.free,
        )

    # What follows.

    def closed_loop(self, systems: list[Subject]) -> Subject:
        """Return the loop around the last system or, if just two unrelated ones are given, around both."""
        inside = systems[0]
        if (
            len(systems) == 2
            and not any(each.parents for each in systems)
            and all(each.source in ("transform", "analog") for each in systems)
        ):
            factors = tuple(Sample(each.capital, Z) for each in systems)
            inside = Subject(
                "l",
                "transform",
                True,
                "·".join(each.words for each in systems),
                definition=Transform("l", Product(factors)),
                parents=tuple(systems),
                free=systems[0].free | systems[1].free,
            )
        words = f"the closed loop around {inside.words}"
        return Subject(
            "t", "loop", True, words, ", with unit negative feedback", parents=(inside,), free=inside.free
        )

    def conditions_of(self, system: Subject) -> list[GivenSample]:
        names = {"x", "y"}
        if system.source == "equation":
            roles = roles_in(self.givens)
            names = {roles.output, roles.input or "x"}
        return [each for each in self.givens.all(GivenSample) if each.name in names]

    def starts_in_motion(self, system: Subject) -> bool:
        """Whether a condition is other than a 0 before n = 0."""
        conditions = self.conditions_of(system)
        return any(
            printing.text(each.value).strip("0.") or not isinstance(each.index, Negative)
            for each in conditions
        )

    def start_words(self, system: Subject) -> str:
        if self.starts_in_motion(system):
            return ", from the initial conditions"
        return ", from rest" if system.proviso in (", taken as causal", ", if causal") else system.proviso

    def input_of(self, system: Subject, signals: list[Subject]) -> Subject | None:
        if system.source == "equation":
            roles = roles_in(self.givens)
            return next((each for each in signals if each.name == (roles.input or "x")), None)
        candidates = [each for each in signals if each.name != "y" and not each.parents]
        return next(
            (each for each in signals if each.name in ("x", "r")),
            candidates[0] if len(candidates) == 1 else None,
        )

    def outputs(self, system: Subject, signals: list[Subject]) -> Iterator[Subject]:
        roles = roles_in(self.givens) if system.source == "equation" else Roles("y", "x", False)
        source, conditions = self.input_of(system, signals), self.conditions_of(system)
        is_forced = roles.is_forced
        if roles.output in self.definitions or not (source or is_forced or self.starts_in_motion(system)):
            return
        free = self.free_in([each.value for each in conditions], system, *filter(None, [source]))
        words = f"{roles.output}[{self.index}]"
        output = Subject(
            roles.output, "output", False, words, self.start_words(system), parents=(system,), free=free
        )
        if not source:
            yield output
            return
        output = replace(output, parents=(system, source))
        if not (isinstance(source.definition, GivenSequence) and source.definition.has_no_start):
            yield output
            return
        started = replace(
            output, onset="started", proviso=f"{output.proviso}, for an input from {self.index} = 0 on"
        )
        lasting = replace(output, onset="lasting", proviso=f", for an input that lasts for all {self.index}")
        if conditions or self.givens.has("one-sided") or self.givens.has("at rest"):
            yield started
        elif self.givens.has("for all n"):
            yield lasting
        else:
            started = replace(started, has_lasting_twin=True)
            yield from (started, lasting) if self.index == "k" else (lasting, started)

    def takes_a_step(self, subject: Subject) -> bool:
        return subject.may_be_system and (subject.source != "equation" or bool(roles_in(self.givens).input))

    def step(self, system: Subject, *, is_main: bool) -> Subject:
        proviso = (
            self.start_words(system)
            if is_main
            else system.proviso.replace(", taken as causal", ", from rest")
        )
        conditions = self.conditions_of(system) if is_main else []
        free = self.free_in([each.value for each in conditions], system)
        onset: Onset = "started" if conditions else "as given"
        return Subject(
            "y",
            "step",
            False,
            f"the step response of {system.words}",
            proviso,
            parents=(system,),
            onset=onset,
            free=free,
        )

    def unknown_input(self, system: Subject, signals: list[Subject]) -> list[Subject]:
        """Return the input that gives an output that is known."""
        output = next((each for each in signals if each.name == "y" and each.is_given_as), None)
        if not output or "x" in self.definitions or system.source == "pair":
            return []
        formula = Transform("x", Quotient(Sample("Y", Z), Sample(system.capital, Z)))
        words = f"the input x[{self.index}] that gives y[{self.index}]"
        return [
            Subject(
                "x",
                "transform",
                False,
                words,
                ", taken as causal",
                formula,
                parents=(output, system),
                free=output.free | system.free,
            )
        ]

    def all(self) -> list[Subject]:
        """Return the subjects, with those that are likeliest to be asked about first."""
        names = dict.fromkeys([*reversed(self.definitions), self.unnamed_name])
        given = [subject for name in names if (subject := self.named(name))]
        systems = [each for subject in given if subject.is_system for each in self.by_each_method(subject)]
        signals = [subject for subject in given if not subject.is_system]
        # A range of a gain K that no formula has can only be that of a loop.
        limits_a_gain = "K" in {each.name for each in self.givens.all(Limits)} - self.givens.letters_used
        if systems and (self.givens.has("loop") or limits_a_gain):
            systems.insert(0, self.closed_loop(systems))
        elif systems and systems[0].source in ("transform", "analog") and "K" in systems[0].free:
            # A gain in the numerator alone can only matter to a loop around it.
            systems.insert(int(_has_gain_below(systems[0])), self.closed_loop(systems[:1]))
        main = next(
            (each for each in systems if each.source in ("loop", "equation", "pair")),
            systems[0] if systems else None,
        )
        results = [*self.outputs(main, signals), *self.unknown_input(main, signals)] if main else []
        derived = [each for each in signals if not each.is_given_as]
        steps = [
            self.step(each, is_main=each == main) for each in (*systems, *signals) if self.takes_a_step(each)
        ]
        polynomials = [
            Subject(
                "p",
                "characteristic",
                True,
                "the system with that characteristic equation",
                expression=each.formula,
                free=self.free_in([each.formula]),
            )
            for each in self.givens.all(Characteristic)
        ]
        return [
            *polynomials,
            *derived,
            *results,
            *systems,
            *(each for each in signals if each.is_given_as),
            *steps,
        ]

    def by_each_method(self, system: Subject) -> list[Subject]:
        if system.source != "analog":
            return [system]
        methods = [fact.method for fact in self.givens.all(Mapping)] or get_args(Method)
        return [_by(system, method) for method in methods]


def _by(analog: Subject, method: Method) -> Subject:
    return replace(analog, method=method, words=f"{analog.capital}(s) sampled by {METHOD_WORDS[method]}")


def _has_gain_below(system: Subject) -> bool:
    nodes = walk(*system.definition.nodes) if system.definition else ()
    return any(isinstance(node, Quotient) and "K" in letters(node.bottom) for node in nodes)


def divides_by_a_transform(formula: Node) -> bool:
    return any(
        samples(node.bottom if isinstance(node, Quotient) else node.base)
        for node in walk(formula)
        if isinstance(node, Quotient | Power)
    )


def subjects_of(givens: Givens) -> tuple[list[Subject], list[tuple[str, str]]]:
    """Return the subjects, and the text and the reason of each given that cannot be used."""
    finder = _Finder(givens)
    subjects = finder.all()
    for subject in subjects:
        if misplaced := subject.free & RESERVED:
            finder.problems.append(
                (subject.words, f"It has a bare {min(misplaced)} in it, which cannot be a constant.")
            )
    if len(free := {letter for subject in subjects for letter in subject.free} - RESERVED) > MAX_LETTERS:
        finder.problems.append(
            (
                ", ".join(sorted(free)),
                f"That is more letters than the limit of {MAX_LETTERS}. Give some a value.",
            )
        )
    subjects = [
        each for each in subjects if not each.free & RESERVED and not (each.free and len(free) > MAX_LETTERS)
    ]
    used = [each for system in subjects if system.is_system for each in finder.conditions_of(system)]
    strays: list[Fact] = [
        each for each in givens.all(GivenSample) if each not in used and each.name not in givens.definitions
    ]
    strays += [] if givens.all(Roots) else givens.all(Scaling)
    reason = (
        "Nothing here takes it: it is no initial condition of a system, and no gain of one given by "
        "its roots."
    )
    return subjects, finder.problems + [(shown((each,), givens.index)[0], reason) for each in strays]


def value_of(expression: Node, givens: Givens, subjects: list[Subject]) -> Subject | None:
    """Return the subject for a bare expression such as h[4], or None if what it uses is not given."""
    parents = []
    for name in signals_in(expression):
        matches = [each for each in subjects if each.name == name and each.source != "characteristic"]
        systems = [each for each in subjects if each.is_system and each.source != "characteristic"]
        if not (matches := matches or (systems if name == "h" else [])):
            return None
        parents.append(replace(matches[0], name=name))
    free = givens.free_letters([expression]).union(*(each.free for each in parents))
    proviso = "".join(
        dict.fromkeys(
            f" in {each.words}{each.proviso}" if each.source == "step" else each.proviso
            for each in parents
            if any(sample.name == each.name for sample in samples(expression))
        )
    )
    return Subject(
        "",
        "expression",
        False,
        printing.text(expression),
        proviso,
        parents=tuple(parents),
        expression=expression,
        free=free,
    )
