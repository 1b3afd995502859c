"""Errors in the user's input. Any other exception is a bug."""

from collections.abc import Iterator
from contextlib import contextmanager


class UserError(ValueError):
    """Input that cannot be used. The message says what was found and what would work.

    ``where`` is the path to the spec's entry at fault, such as ("D", 3). The mathematics names the
    entry, and the reader of the spec turns that into a line number.
    """

    def __init__(self, message: str, *where: str | int) -> None:
        super().__init__(message)
        self.where = where


@contextmanager
def blame(*where: str | int) -> Iterator[None]:
    """Attribute to the spec's entry at this path any ``UserError`` that names no entry yet."""
    try:
        yield
    except UserError as error:
        error.where = error.where or where
        raise
