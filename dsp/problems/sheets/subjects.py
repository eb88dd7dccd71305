"""A subject is a signal or a system that a question can be about.

finding.py finds the subjects of one part of an exercise, such as (b).
"""

from dataclasses import dataclass
from typing import Literal

from ...notation.tree import Node, Power, Quotient, Star, samples, walk
from .givens import Definition, Equation, Givens, GivenSequence, Method, Region, sequence_name, transform_name

Source = Literal[
    "sequence",  # x[n] = …
    "transform",  # X(z) = …
    "equation",  # the system of a difference equation
    "roots",  # lists of poles and zeros
    "pair",  # the system that turns a given input into a given output
    "analog",  # H(s) = …, to be sampled
    "characteristic",  # a system of which only the characteristic equation is given
    "loop",  # the closed loop around a system
    "output",  # a system's response to its input and its initial conditions
    "step",  # a system's step response
    "expression",  # a value that is asked for, such as h[4]
]
# How an input with no step in its formula is taken: "started" at n = 0, or "lasting" for all n.
Onset = Literal["as given", "started", "lasting"]
# The usual first letters of a signal's name.
SIGNAL_LETTERS = "xyurevw"
# The usual first letters of a system's name.
SYSTEM_LETTERS = "hg"


@dataclass(frozen=True)
class Subject:
    """A signal or a system, with how it is given and how a title speaks of it."""

    # The name of its sequence: h for H(z).
    name: str
    source: Source
    is_system: bool
    # What a title calls it, such as "x[n]" or "the step response of H".
    words: str
    # What a title adds to say what is assumed, such as ", taken as causal".
    proviso: str = ""
    definition: Definition | None = None
    # What is given about its region of convergence.
    regions: tuple[Region, ...] = ()
    # What it is made from. For an output, that is the system and then any input.
    parents: tuple["Subject", ...] = ()
    # How an analog system is sampled.
    method: Method | None = None
    onset: Onset = "as given"
    # The formula, if the source is "expression" or "characteristic".
    expression: Node | None = None
    # The letters in it that have no value.
    free: frozenset[str] = frozenset()
    # Whether another subject is this same output, with the input taken to last for all n.
    has_lasting_twin: bool = False

    @property
    def capital(self) -> str:
        """The name of its transform: H for h."""
        return transform_name(self.name)

    @property
    def transform_words(self) -> str:
        """What a title calls its transform: "X(z)" for "x[n]" or "X". Longer words stay as they are."""
        # The index may be another letter than n, so it is cut off by its length.
        is_a_name = self.words == self.capital or self.words[: -len("[n]")] == self.name
        return f"{self.capital}(z)" if is_a_name else self.words

    @property
    def given_form(self) -> str:
        """The form in which it is typed outright: "sequence", "transform", or "" if it must be worked out."""
        if self.source in ("sequence", "transform") and not self.parents and not self.is_convolution:
            return self.source
        return ""

    @property
    def is_convolution(self) -> bool:
        """Whether its formula has a star in it, as in x[n] * h[n]."""
        nodes = walk(*self.definition.nodes) if isinstance(self.definition, GivenSequence) else ()
        return any(isinstance(node, Star) for node in nodes)

    @property
    def has_transform(self) -> bool:
        """Whether it is worked as a transform with its region."""
        return self.source not in ("characteristic", "expression") and self.onset != "lasting"

    @property
    def may_be_system(self) -> bool:
        """Whether it is a system or could be one. F(z) could, and X(z) could not."""
        return self.is_system or (self.source == "transform" and self.name[0] not in SIGNAL_LETTERS)


@dataclass(frozen=True)
class Roles:
    """The names of the output and the input of the difference equations.

    The input is built in if a step or a pulse in the equation drives it, as in y[n] = y[n−1]/2 + u[n].
    """

    output: str
    input: str | None
    has_built_in_input: bool


def roles_in(givens: Givens) -> Roles:
    """Return which signal of the given equations is the output, and which is the input."""
    equations = givens.all(Equation)
    nodes = [node for equation in equations for node in equation.nodes]
    # `samples` finds each use of a signal, such as x[n−1]. An equation's lead is the signal that it defines.
    names = list(dict.fromkeys(sequence_name(each.name) for each in samples(*nodes)))
    leads = [equation.lead for equation in equations]
    output = "y" if "y" in names else leads[-1]
    others = [name for name in names if name not in (output, *leads, "δ")]
    # In control texts u is the input. With no other, it may as well be the unit step.
    input_name = next((name for name in others if name != "u"), "u" if "u" in others else None)
    has_built_in_input = input_name is None or (input_name == "u" and "u" not in givens.definitions)
    return Roles(output, input_name, has_built_in_input)


def divides_by_a_transform(formula: Node) -> bool:
    """Return whether a transform stands in a denominator or is raised to a power, as in Y(z)/H(z).

    The region of such a formula does not follow from the regions of its parts.
    """
    return any(
        samples(node.bottom if isinstance(node, Quotient) else node.base)
        for node in walk(formula)
        if isinstance(node, Quotient | Power)
    )
