"""Find the subjects of one part: the signals and systems that it gives, and those that follow from them.

The main system is the one that the input and the initial conditions belong to.
"""

from dataclasses import replace
from typing import get_args

from ...notation import printing
from ...notation.letters import MAX_LETTERS, RESERVED
from ...notation.tree import Name, Node, Star, samples, walk
from . import implied
from .givens import (
    Characteristic,
    Definition,
    Equation,
    Fact,
    Givens,
    GivenSample,
    Mapping,
    Method,
    Prewarp,
    Region,
    Roots,
    Scaling,
    Transform,
    signals_in,
    transform_name,
)
from .showing import show_facts
from .subjects import SIGNAL_LETTERS, SYSTEM_LETTERS, Subject, divides_by_a_transform, roles_in

# The text of a given that cannot be used, and the reason.
Unusable = tuple[str, str]
METHOD_WORDS = {
    "bilinear": "the bilinear transform",
    "impulse invariance": "impulse invariance",
    "zoh": "a zero-order hold",
}
GIVEN_TWICE = "It is given both by a formula and by single samples. Give it in one way, such as a list."
NOT_TAKEN = (
    "Nothing here takes it: it is no initial condition of a system, and no gain of one given by its roots."
)


def subjects_of(givens: Givens) -> tuple[list[Subject], list[Unusable]]:
    """Return the subjects, the likeliest to be asked about first, and the givens that cannot be used."""
    finder = _Finder(givens)
    subjects = _with_implied(givens, finder.given_subjects())
    subjects, bad_letters = _check_letters(subjects)
    return subjects, finder.unusable + bad_letters + _unused_values(givens, subjects)


class _Finder:
    """Makes a subject of each signal and system that is given. One may be defined in terms of others."""

    def __init__(self, givens: Givens) -> None:
        self.givens = givens
        self.index = givens.index
        self.definitions = givens.definitions
        self.has_equation = bool(givens.all(Equation))
        # What an equation, roots or a pair describe is called h. A gain such as X(1) = 2 renames the roots.
        scalings = givens.all(Scaling) if givens.all(Roots) and not self.has_equation else []
        self.described_name = scalings[0].name if scalings else "h"
        self.input_name = (roles_in(givens).input or "x") if self.has_equation else "x"
        self.made: dict[str, Subject | None] = {}
        self.unusable: list[Unusable] = []

    def given_subjects(self) -> list[Subject]:
        """Return the subjects that are defined, the last first, and then any that is only described."""
        names = dict.fromkeys([*reversed(self.definitions), self.described_name])
        return [subject for subject in map(self.subject_named, names) if subject]

    def subject_named(self, name: str) -> Subject | None:
        """Return the subject of that name, or None if it or something that it needs is not given."""
        if name not in self.made:
            # A circular definition finds this None, and so ends.
            self.made[name] = None
            if name in self.definitions:
                self.made[name] = self.from_definition(self.definitions[name])
            elif name == self.described_name:
                self.made[name] = self.from_description()
        return self.made[name]

    def is_system_name(self, name: str) -> bool:
        """Return whether the definition of that name is a system, and not a signal."""
        if name == "g" and self.definitions.keys() == {"g", "h"} and not self.givens.all(Transform):
            # With just the sequences g[n] and h[n], g is the input.
            return False
        if name[0] in SYSTEM_LETTERS:
            return True
        # A transform such as F(z) is the system if something needs one and no equation gives it.
        needs_a_system = "x" in self.definitions or self.givens.has("loop")
        could_be_one = isinstance(self.definitions.get(name), Transform) and name[0] not in SIGNAL_LETTERS
        return could_be_one and needs_a_system and not self.has_equation

    def is_pair(self) -> bool:
        """Return whether x and y are both given outright, with no system between them."""
        has_system = self.has_equation or "h" in self.definitions or self.givens.all(Roots)
        return not has_system and all(_is_outright(self.definitions.get(name)) for name in "xy")

    def regions_of(self, name: str, *, is_system: bool) -> tuple[Region, ...]:
        """Return the regions stated for a transform.

        A region that names no transform is the system's. With no system, it holds for every transform.
        """
        any_system = (
            self.has_equation or self.givens.all(Roots) or any(map(self.is_system_name, self.definitions))
        )
        takes_the_rest = is_system or not (any_system or self.is_pair())
        regions = self.givens.all(Region)
        return tuple(each for each in regions if each.of == name or (not each.of and takes_the_rest))

    def from_definition(self, definition: Definition) -> Subject | None:
        """Return the subject of "x[n] = …" or "X(z) = …". If there is none, note why in `unusable`."""
        name = definition.name
        used = signals_in(*definition.nodes)
        found = [self.subject_named(each) for each in used]
        reason = ""
        if None in found:
            reason = f"It uses {used[found.index(None)]}, which is not given."
        elif name != self.input_name and any(each.name == name for each in self.givens.all(GivenSample)):
            reason = GIVEN_TWICE
        if reason:
            self.unusable.append((show_facts((definition,), self.index)[0], reason))
            return None

        parents = tuple(filter(None, found))
        is_system = self.is_system_name(name)
        subject = Subject(
            name=name,
            source="sequence",
            is_system=is_system,
            words=transform_name(name) if is_system else f"{name}[{self.index}]",
            definition=definition,
            parents=parents,
            free=self.givens.free_letters(definition.nodes).union(*(each.free for each in parents)),
        )
        if isinstance(definition, Transform):
            return (
                self.as_analog(subject)
                if definition.variable == "s"
                else self.as_transform(subject, definition)
            )
        if definition.has_no_start or self.givens.has("one-sided"):
            return replace(subject, onset="started", proviso=f", taken as 0 before {self.index} = 0")
        return subject

    def as_transform(self, subject: Subject, definition: Transform) -> Subject:
        """Return the subject as a function of z, with its regions."""
        regions = self.regions_of(subject.name, is_system=subject.is_system)
        if subject.parents and not regions and not divides_by_a_transform(definition.formula):
            # Its region follows from those of its parents, so it assumes what they assume.
            inherited = [each.proviso for each in subject.parents if "causal" in each.proviso]
            proviso = "".join(dict.fromkeys(inherited))
        else:
            proviso = _region_proviso(regions, self.index)
        return replace(subject, source="transform", regions=regions, proviso=proviso)

    def as_analog(self, subject: Subject) -> Subject:
        """Return the subject as a system H(s), sampled by the first method that is named, if any is."""
        period_or_rate = (self.givens.constants.keys() & {"T", "f_s"}) or {"T"}
        nodes = [*map(Name, period_or_rate), *(each.frequency for each in self.givens.all(Prewarp))]
        analog = replace(
            subject,
            source="analog",
            is_system=True,
            words=f"{subject.capital}(s)",
            free=self.givens.free_letters(nodes) | subject.free,
        )
        mappings = self.givens.all(Mapping)
        return _sampled_by(analog, mappings[0].method) if mappings else analog

    def from_description(self) -> Subject | None:
        """Return what has no formula, and is described by equations, by roots, or by an input and output."""
        regions = self.regions_of("h", is_system=True)
        system = Subject("h", "equation", True, "H", _region_proviso(regions, self.index), regions=regions)
        if self.has_equation:
            nodes = [node for equation in self.givens.all(Equation) for node in equation.nodes]
            words = "H" if roles_in(self.givens).input else "the equation with its driving term as the input"
            # In an equation, q is the shift operator.
            return replace(system, words=words, free=self.givens.free_letters(nodes) - {"q"})
        if self.givens.all(Roots):
            return self.from_roots(system)
        return self.from_pair(system) if self.is_pair() else None

    def from_roots(self, system: Subject) -> Subject:
        nodes = [place for each in self.givens.all(Roots) for place in each.places]
        nodes += [node for each in self.givens.all(Scaling) for node in (each.point, each.value)]
        name = self.described_name
        is_system = name[0] not in SIGNAL_LETTERS
        return replace(
            system,
            name=name,
            source="roots",
            is_system=is_system,
            words=transform_name(name) if is_system else f"{name}[{self.index}]",
            free=self.givens.free_letters(nodes),
        )

    def from_pair(self, system: Subject) -> Subject | None:
        source, output = self.subject_named("x"), self.subject_named("y")
        if not (source and output):
            return None
        return replace(
            system,
            source="pair",
            words=f"the system from x[{self.index}] to y[{self.index}]",
            proviso=system.proviso if system.regions else "",
            parents=(source, output),
            free=source.free | output.free,
        )


def _is_outright(definition: Definition | None) -> bool:
    """Return whether there is a definition, and it uses no other signal and no convolution."""
    if not definition or signals_in(*definition.nodes):
        return False
    return not any(isinstance(node, Star) for node in walk(*definition.nodes))


def _region_proviso(regions: tuple[Region, ...], index: str) -> str:
    """Return the words of a title for those regions, such as ", if stable" or ", for |z| > 2"."""
    if not regions:
        return ", taken as causal"
    texts = dict.fromkeys(region.word or show_facts((region,), index)[0] for region in regions)
    opening = "if" if regions[0].word else "for"
    return f", {opening} {' and '.join(texts)}"


def _sampled_by(analog: Subject, method: Method) -> Subject:
    return replace(analog, method=method, words=f"{analog.capital}(s) sampled by {METHOD_WORDS[method]}")


def _systems_among(givens: Givens, given: list[Subject]) -> list[Subject]:
    """Return the systems. An H(s) gives one for each sampling method named, or else for every method."""
    methods = [fact.method for fact in givens.all(Mapping)] or get_args(Method)
    systems = []
    for subject in given:
        if subject.source == "analog":
            systems += [_sampled_by(subject, method) for method in methods]
        elif subject.is_system:
            systems.append(subject)
    return systems


def _characteristic_systems(givens: Givens) -> list[Subject]:
    return [
        Subject(
            name="p",
            source="characteristic",
            is_system=True,
            words="the system with that characteristic equation",
            expression=each.formula,
            free=givens.free_letters([each.formula]),
        )
        for each in givens.all(Characteristic)
    ]


def _main_system(systems: list[Subject]) -> Subject | None:
    for system in systems:
        if system.source in ("loop", "equation", "pair"):
            return system
    return systems[0] if systems else None


def _with_implied(givens: Givens, given: list[Subject]) -> list[Subject]:
    """Return the given subjects and those that follow from them, the likeliest to be asked about first."""
    systems = implied.with_closed_loop(givens, _systems_among(givens, given))
    signals = [subject for subject in given if not subject.is_system]
    main = _main_system(systems)

    subjects = _characteristic_systems(givens)
    subjects += [each for each in signals if not each.given_form]
    if main:
        subjects += implied.outputs_of(givens, main, signals)
        if unknown_input := implied.unknown_input_of(givens, main, signals):
            subjects.append(unknown_input)
    subjects += systems
    subjects += [each for each in signals if each.given_form]
    for each in systems + signals:
        if implied.has_step_response(givens, each):
            subjects.append(implied.step_response_of(givens, each, is_main=each == main))
    return subjects


def _check_letters(subjects: list[Subject]) -> tuple[list[Subject], list[Unusable]]:
    """Return the subjects whose free letters can be worked with, and why the others were dropped."""
    kept, unusable = [], []
    for subject in subjects:
        if reserved := subject.free & RESERVED:
            reason = f"It has a bare {min(reserved)} in it, which cannot be a constant."
            unusable.append((subject.words, reason))
        else:
            kept.append(subject)
    free = {letter for subject in subjects for letter in subject.free} - RESERVED
    if len(free) > MAX_LETTERS:
        reason = f"That is more letters than the limit of {MAX_LETTERS}. Give some a value."
        unusable.append((", ".join(sorted(free)), reason))
        kept = [each for each in kept if not each.free]
    return kept, unusable


def _unused_values(givens: Givens, subjects: list[Subject]) -> list[Unusable]:
    """Return the givens such as y[−1] = 4 and H(1) = 1 that no subject has a use for."""
    conditions = []
    for subject in subjects:
        if subject.is_system:
            conditions += implied.conditions_of(givens, subject)
    unused: list[Fact] = [
        each
        for each in givens.all(GivenSample)
        if each not in conditions and each.name not in givens.definitions
    ]
    if not givens.all(Roots):
        unused += givens.all(Scaling)
    return [(show_facts((each,), givens.index)[0], NOT_TAKEN) for each in unused]


def _subject_called(name: str, subjects: list[Subject]) -> Subject | None:
    """Return the subject that an expression means by that name. With no h, the first system is called so."""
    candidates = [each for each in subjects if each.source != "characteristic"]
    matches = [each for each in candidates if each.name == name]
    if not matches and name == "h":
        matches = [each for each in candidates if each.is_system]
    return replace(matches[0], name=name) if matches else None


def expression_subject(expression: Node, givens: Givens, subjects: list[Subject]) -> Subject | None:
    """Return the subject for a bare expression such as h[4], or None if what it uses is not given."""
    parents, provisos = [], []
    for name in signals_in(expression):
        parent = _subject_called(name, subjects)
        if not parent:
            return None
        parents.append(parent)
        # A sample such as h[4] depends on the region, and a value such as H(1) does not.
        if any(sample.name == name for sample in samples(expression)):
            provisos.append(
                f" in {parent.words}{parent.proviso}" if parent.source == "step" else parent.proviso
            )
    return Subject(
        name="",
        source="expression",
        is_system=False,
        words=printing.text(expression),
        proviso="".join(dict.fromkeys(provisos)),
        parents=tuple(parents),
        expression=expression,
        free=givens.free_letters([expression]).union(*(each.free for each in parents)),
    )
