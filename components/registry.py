"""Views and actions, by name.

A view turns the snapshot into what one element shows; it runs only while an element with that
`data-view` is visible. An action answers one request, most often with changes to the document.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from pydantic import ConfigDict, validate_call

from .model.snapshot import Snapshot

Payload = dict[str, Any]
View = TypeVar("View", bound=Callable[[Snapshot], Any])
Action = TypeVar("Action", bound=Callable[..., Payload])

VIEWS: dict[str, Callable[[Snapshot], Any]] = {}
CURVES: dict[str, Callable[[Snapshot], Any]] = {}
ACTIONS: dict[str, Callable[..., Payload]] = {}


def view(function: View) -> View:
    """Register the function as a view, under its own name."""
    assert function.__name__ not in VIEWS
    VIEWS[function.__name__] = function
    return function


def curves_of(plot: str) -> Callable[[View], View]:
    """Register a function that returns only the traces of the view named `plot`.

    Between two whole frames of a drag, it is called in place of that view.
    """

    def register(function: View) -> View:
        CURVES[plot] = function
        return function

    return register


def action(function: Action) -> Action:
    """Register the function as an action, under its own name.

    Its annotations after `snapshot` validate the arguments that the browser sends.
    """
    assert function.__name__ not in ACTIONS
    checked = validate_call(config=ConfigDict(arbitrary_types_allowed=True, allow_inf_nan=False))
    ACTIONS[function.__name__] = checked(function)
    return function
