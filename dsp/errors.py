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
        """Put a place, such as "Line 3", before this error's message, and return the error."""
        self.args = (f"{place}: {self}",)
        return self


class LimitError(FilterError):
    """The input is past a limit of size. A reader that tries several formats in turn stops at this."""


def quoted(text: object, limit: int = 40) -> str:
    """Quote a piece of the user's input for a message: on one line, and short."""
    # The input may be huge, so only its start is read, with some to spare for squeezing spaces.
    words = " ".join(str(text)[: 4 * limit].split())
    return f"“{words if len(words) <= limit else words[:limit] + '…'}”"
