"""The errors of the package. Every refusal is a FilterError."""


class FilterError(ValueError):
    """A filter, or a request about one, cannot be honoured. The message is fit to show a learner.

    Examples
    --------
    >>> try:
    ...     Filter.from_ba([])
    ... except FilterError as error:
    ...     print(error)
    b is empty: it needs at least one coefficient.
    """

    def at(self, place: str) -> "FilterError":
        """Return the same refusal, with the place named before its message."""
        self.args = (f"{place}: {self}",)
        return self


class LimitError(FilterError):
    """The input is past a limit of size, so reading it in another way would not help."""


def quoted(text: object, limit: int = 40) -> str:
    """Quote a piece of the user's input for a message: on one line, and short."""
    # The input may be huge, so only its start is read: enough to fill the limit once spaces are squeezed.
    words = " ".join(str(text)[: 4 * limit].split())
    return f"“{words if len(words) <= limit else words[:limit] + '…'}”"
