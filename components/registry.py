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
    assert function.__name__ not in VIEWS
    VIEWS[function.__name__] = function
    return function


def curves_of(plot: str) -> Callable[[View], View]:
    """Name the function that gives only a plot's traces.

    Between two whole frames of a drag, it stands for the view.
    """

    def register(function: View) -> View:
        CURVES[plot] = function
        return function

    return register


def action(function: Action) -> Action:
    """The annotations after `snapshot` validate what the browser sends."""
    assert function.__name__ not in ACTIONS
    checked = validate_call(config=ConfigDict(arbitrary_types_allowed=True, allow_inf_nan=False))
    ACTIONS[function.__name__] = checked(function)
    return function
