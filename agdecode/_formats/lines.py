"""The lines of a text, numbered."""

from __future__ import annotations

import io
from collections.abc import Iterator
from itertools import chain

from agdecode._errors import UserError
from agdecode._formats.options import ReadOptions
from agdecode._formats.source import CHUNK
from agdecode._limits import Limits
from agdecode._text import text_chunks

# A line with its number, or why it is refused. None says that all that has arrived has been given.
Numbered = tuple[int, str | UserError] | None


class Lines:
    """Lines that several readers try in turn. Each puts back what is not for it."""

    def __init__(self, source: Iterator[Numbered]) -> None:
        self._source, self._returned = source, list[Numbered]()

    def __iter__(self) -> Lines:
        return self

    def __next__(self) -> Numbered:
        return self._returned.pop() if self._returned else next(self._source)

    def put_back(self, *lines: Numbered) -> None:
        self._returned += reversed(lines)

    def rest(self) -> Iterator[Numbered]:
        """Return the remaining lines as a plain iterator, which is faster, for a reader that puts nothing back."""
        return chain(reversed(self._returned), self._source)


def numbered_lines(stream: io.BufferedReader, options: ReadOptions) -> Iterator[Numbered]:
    """Split text into lines. A line past the limit is never held whole, and a fault ends the lines before its own."""
    # The start of a line whose end has not come, in pieces, and its size. A line that was refused has no pieces.
    number, pieces, size, limits = 0, [""], 0, options.limits
    try:
        for text in text_chunks(stream, CHUNK):
            *ended, rest = text.split("\n")
            for line in ended:
                if pieces:
                    number += 1
                    yield number, _checked("".join(pieces) + line if size else line, "\n", limits)
                pieces, size = [""], 0
            size += len(rest)
            if pieces and size > limits.line:
                number, pieces = number + 1, []
                yield number, _too_long(limits)
            elif pieces:
                pieces.append(rest)
            yield None
    except UserError as fault:
        options.fail(fault)
        return
    if pieces and size:
        yield number + 1, _checked("".join(pieces), "", limits)


def _checked(line: str, end: str, limits: Limits) -> str | UserError:
    # Joined files carry a byte-order mark at the start of each, and old ones end in Ctrl-Z.
    return _too_long(limits) if len(line) > limits.line else (line + end).lstrip("\ufeff").rstrip("\x1a")


def _too_long(limits: Limits) -> UserError:
    return limits.refusal("line", f"the line has at least {limits.line + 1:,} characters")
