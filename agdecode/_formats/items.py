"""What the reader of a format yields. The next steps cut those items into frames, and collect them into batches."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from agdecode._errors import UserError
from agdecode._words import SymbolWeights

# The key "id" with the id that the input gives a word, or else nothing.
Label = dict[str, Any]


class Chunk(NamedTuple):
    """Symbols as the format `bytes` has them, which may lie outside the field; or else LLRs as doubles."""

    data: bytes
    # A 1 for each erased byte, which is 0 in the data. It may be empty if there is none.
    erased: bytes = b""
    # The hex digits that each symbol was given in, or 0 for two to each of its bytes.
    digits: int = 0
    is_llrs: bool = False

    def part(self, start: int, stop: int | None = None) -> Chunk:
        return Chunk(self.data[start:stop], self.erased[start:stop], self.digits, self.is_llrs)

    @staticmethod
    def joined(chunks: Sequence[Chunk]) -> Chunk:
        data, masks = [chunk.data for chunk in chunks], [chunk.erased for chunk in chunks]
        return Chunk(b"".join(filter(None, data)), join_masks(data, masks), *chunks[-1][2:])


def join_masks(data: Sequence[bytes], masks: Sequence[bytes]) -> bytes:
    """Join the masks of some pieces of data, where an empty mask stands for zeros."""
    return b"".join([mask or bytes(len(piece)) for piece, mask in zip(data, masks, strict=True)] if any(masks) else [])


class ParsedLine(NamedTuple):
    """What one line or cell holds."""

    content: Chunk | SymbolWeights
    # How the text is read instead if it is the input's last, as a short block.
    as_short_block: Chunk | None = None
    warning: str = ""


class Frames(NamedTuple):
    """Whole words of one size, each with its line. In a binary format, its number stands for that."""

    lines: Sequence[int]
    content: Chunk | SymbolWeights
    label: Label | None = None
    as_short_block: Chunk | None = None
    # For a short last block, the refusal if it turns out to be near no codeword.
    short_cause: str = ""


class StreamPart(NamedTuple):
    """A part of one stream of bytes, which is still to be cut into frames. The line is 0 in a binary format."""

    line: int
    chunk: Chunk


class Skipped(NamedTuple):
    """A line that is refused for a cause, or bytes between markers, which have none."""

    line: int
    cause: str
    label: Label | None = None
    # Any well-formed bytes, which then count for the offsets; and the line as it came. `repair` can keep either.
    chunk: Chunk | None = None
    text: str = ""
    offset: int = 0
    # Whether the bytes hold the marker with every bit inverted.
    is_inverted: bool = False


class BadLine(UserError):
    """The refusal of a line. It carries the line's bytes if only their number is wrong."""

    def __init__(self, cause: str, chunk: Chunk | None = None, text: str = "") -> None:
        super().__init__(cause)
        self.chunk, self.text = chunk, text


# A string is a warning. None says that all that has arrived has been given, so that the next item may take time.
Item = Frames | StreamPart | Skipped | str | None
