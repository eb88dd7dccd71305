"""Find the transform of any subject, by the method that suits the way in which it is given.

A subject is a signal or a system that a question is about. Its parents are the subjects that it is made from.
"""

from dataclasses import replace
from functools import lru_cache

from ..sheets.subjects import Subject
from .analog import sampled_system
from .combining import given_transform, made_sequence
from .desk import Desk, Transformed
from .equations import system_of_equations
from .lasting import Lasting, lasting_output
from .one_sided import Share
from .pairs import given_sequence
from .responses import response
from .systems import closed_loop, from_characteristic, from_pair, from_roots


def _parents(desk: Desk, subject: Subject) -> list[Transformed]:
    """Return the parents' transforms, under the names that the subject's formula has for them."""
    return [replace(derive_transform(desk, parent), name=parent.name) for parent in subject.parents]


def output_of(desk: Desk, subject: Subject, share: Share = "whole") -> Transformed:
    """Return a system's output, or only its zero-input or zero-state `share`."""
    system, *sources = subject.parents
    transfer_function = None if system.source == "equation" else derive_transform(desk, system)
    return response(
        desk, subject, transfer_function, derive_transform(desk, sources[0]) if sources else None, share
    )


def lasting(desk: Desk, subject: Subject) -> Lasting:
    """Return a system's output for an input that lasts for all n."""
    system, source = subject.parents
    return lasting_output(desk, derive_transform(desk, system), derive_transform(desk, source))


@lru_cache(maxsize=64)
def derive_transform(desk: Desk, subject: Subject) -> Transformed:
    """Return the subject's transform and region, with the steps to them."""
    match subject.source:
        case "sequence" if subject.given_form:
            return given_sequence(desk, subject)
        case "sequence":
            return made_sequence(desk, subject, _parents(desk, subject))
        case "transform":
            return given_transform(desk, subject, _parents(desk, subject))
        case "equation":
            return system_of_equations(desk, subject)
        case "roots":
            return from_roots(desk, subject)
        case "pair":
            return from_pair(desk, subject, *_parents(desk, subject))
        case "analog":
            return sampled_system(desk, subject)
        case "loop":
            return closed_loop(desk, derive_transform(desk, subject.parents[0]))
        case "characteristic":
            return from_characteristic(desk, subject)
    return output_of(desk, subject)
