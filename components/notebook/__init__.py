"""Zetaplane in a notebook."""

from typing import TYPE_CHECKING, Any

from .report import figure

if TYPE_CHECKING:
    from .widget import Explorer

__all__ = ["explore", "figure"]


def explore(f: Any = None, *, height: int = 520, **settings: Any) -> "Explorer":
    """Return the live explorer for a cell. It needs ``pip install "zetaplane[notebook]"``, or anywidget.

    Parameters
    ----------
    f : Filter, (b, a), scipy.signal.dlti, control.TransferFunction or str, optional
        Text is whatever Open reads.
    height : int
        In pixels.
    **settings
        Any of the link's keys, such as ``unit="hz"``.

    Returns
    -------
    anywidget.AnyWidget
        Its ``filter`` follows the drag, and assigning to it moves the roots. For a formula with letters,
        ``letters`` does the same, as a dictionary.

    Examples
    --------
    >>> explore(([1], [1, -0.5])).filter
    Filter(zeros=[], poles=[0.5], gain=1.0, delay=0)
    """
    try:
        from .widget import Explorer
    except ModuleNotFoundError as error:
        raise ImportError("explore needs anywidget: pip install anywidget") from error
    return Explorer(f, height, settings)
