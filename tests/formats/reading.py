"""The reader's batches as plain lists."""

import io
from typing import Any, NamedTuple

import numpy as np
import pytest

from agdecode._formats.items import Skipped
from agdecode._formats.options import ReadOptions
from agdecode._formats.reader import read_batches
from agdecode._limits import Limits
from tests.support import GF

LIMITS = Limits(line=200_000)


class Line(NamedTuple):
    label: dict
    # The symbols with None for an erasure, or else the LLRs.
    word: Any = None
    error: str = ""


class Trickle(io.RawIOBase):
    """A pipe that gives these pieces, one for each read."""

    def __init__(self, pieces):
        self.pieces = [piece for piece in pieces if piece]

    def readable(self):
        return True

    def readinto(self, buffer):
        piece = self.pieces.pop(0) if self.pieces else b""
        if len(piece) > len(buffer):
            self.pieces.insert(0, piece[len(buffer) :])
        buffer[: min(len(piece), len(buffer))] = piece[: len(buffer)]
        return min(len(piece), len(buffer))


def file_of(data):
    return io.BufferedReader(io.BytesIO(data if isinstance(data, bytes) else data.encode()))


def lines_of(batches, warnings=None):
    """Any warning fails the test, unless there is a list for it."""
    for batch in batches:
        words = batch.words
        rows = np.ma.array(words.rows, mask=False if words.erased is None else words.erased_rows).tolist()
        rows = words.reliabilities.values[:, 0].tolist() if words.reliabilities else rows
        for own in batch.in_order():
            if isinstance(own, slice):
                for row in range(own.start, own.stop):
                    yield Line({"line": batch.lines[row]} | batch.labels.get(row, {}), rows[row])
            elif isinstance(own, Skipped) and own.cause:
                yield Line({"line": own.line} | (own.label or {}), error=own.cause)
            elif isinstance(own, str):
                pytest.fail(own) if warnings is None else warnings.append(own)


def read(data, name="text", field=None, length=3, warnings=None, limits=LIMITS, command="decode"):
    return list(
        lines_of(read_batches(file_of(data), name, ReadOptions(field or GF(16), length, limits, command)), warnings)
    )


def outline(lines):
    """Each word, or else its error."""
    return [line.error or line.word for line in lines]


def first_words(pieces, name, field=None, length=3):
    """The first words that are read from a pipe, and how many of its pieces are still unread then."""
    pipe = Trickle(pieces)
    batches = read_batches(io.BufferedReader(pipe), name, ReadOptions(field or GF(16), length, Limits()))
    return next(batch.words.rows.tolist() for batch in batches if batch.lines), len(pipe.pieces)


def saved(array):
    np.save(stream := io.BytesIO(), array)
    return stream.getvalue()
