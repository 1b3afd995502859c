"""Signs that repairs are not what was sent, or that the input is not what the spec describes.

A file that is j symbols late starts each frame with the end of the one before. In a cyclic code that is near the
frame's own rotation, and the repair puts in the j symbols that the next frame, also repaired, started with. The same
holds backwards for a file that is early. A batch gives only evidence, and the whole run draws the conclusions.
"""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import numpy as np

from agdecode._algebra.field import Array
from agdecode._frames.layout import Layout
from agdecode._runs.repair.frames import RepairedFrames

# So many bits of agreement do not come by chance; and so many are worth a warning at the end of a file.
_TELLING_BITS, _SUSPECT_BITS = 32, 8
_BLANKS = set(b" \t\r\n\x1a")


class Edges(NamedTuple):
    """The frames that were changed in their first or last symbol, and the last two, by their numbers in the run."""

    numbers: Array
    received: Array
    sent: Array

    def rows(self, rows: slice | Array, columns: slice = slice(None)) -> Edges:
        return Edges(self.numbers[rows], self.received[rows, columns], self.sent[rows, columns])


def suspect_blocks(received: Array, repaired: RepairedFrames) -> Counter[str]:
    """Count the blocks that were repaired to zeros, and those of frames that failed whole and are plain text."""
    found, errors, field, first = Counter[str](), repaired.errors, repaired.layout.code.field, 0
    if errors.min() < 0:
        failed = received[(errors < 0).all(axis=1)]
        octets = np.frombuffer(field.to_bytes(failed), np.uint8).reshape(
            len(failed), received.shape[1] * field.symbol_bytes
        )
        found["text"] = int(((octets >= ord("\t")) & (octets <= ord("~"))).all(axis=1).sum()) * errors.shape[1]
    for rows in repaired.blocks if errors.max() > 0 else ():
        own = errors[:, first : (first := first + len(rows) // len(errors))].ravel()
        found["zeroed"] += int(np.count_nonzero(~field.is_nonzero(rows[(own > 0) & ~field.is_nonzero(rows[:, :1])])))
    return found


def edges_of(received: Array, repaired: RepairedFrames, frames_before: int) -> Edges | None:
    """Return the evidence of a shift in one batch, or None if there can be none."""
    framing = repaired.layout.framing
    if not framing.cyclic or framing.marker or framing.is_qr or repaired.errors.max() <= 0:
        return None
    sent = repaired.frames
    is_kept = (sent[:, 0] != received[:, 0]) | (sent[:, -1] != received[:, -1])
    is_kept[-2:] = True
    return Edges(frames_before + np.arange(len(sent)), received, sent).rows(is_kept)


class ShiftDetector:
    """Follows the edges of a run's batches in their order."""

    def __init__(self, layout: Layout) -> None:
        self._layout, order = layout, layout.code.field.order
        self._least = _TELLING_BITS if order == 2 else -(-_TELLING_BITS // order.bit_length())
        # For a late and an early file, the symbols of agreement in the frames that lead up to the latest one.
        self._carried = [0, 0]
        self._last_two: list[Edges] = []
        self.is_shifted = False

    def add(self, edges: Edges) -> None:
        for side, step in enumerate((1, -1)):
            own = edges.rows(slice(None), slice(None, None, step))
            if self._last_two:
                before, width = self._last_two[-1].rows(slice(None), slice(None, None, step)), own.sent.shape[1]
                both = zip(before.rows(slice(None), slice(width)), own.rows(slice(1)), strict=True)
                self._follow(Edges(*map(np.concatenate, both)), side)
            self._follow(own, side)
        latest = [edges.rows(slice(row, row + 1)) for row in range(max(0, len(edges.numbers) - 2), len(edges.numbers))]
        self._last_two = [*self._last_two, *latest][-2:]

    def _follow(self, edges: Edges, side: int) -> None:
        """Add up the symbols that each frame was given from its neighbour, over runs of such frames."""
        numbers, received, sent = edges
        if len(numbers) < 2:
            return
        is_hit = sent[:, 0] != received[:, 0]
        rows = np.flatnonzero(is_hit[:-1] & is_hit[1:] & (np.diff(numbers) == 1))
        rows = rows[sent[rows + side, 0] == received[rows + 1 - side, 0]]
        own, other = rows + side, rows + 1 - side
        agrees = np.logical_and.accumulate(sent[own] == received[other], axis=1)
        runs = np.cumsum(np.diff(rows, prepend=-1) > 1)
        totals = np.bincount(runs, (agrees & (sent[own] != received[own])).sum(axis=1), minlength=1)
        totals[0] += self._carried[side]
        self.is_shifted |= bool(totals.max() > self._least)
        self._carried[side] = int(totals[-1]) if len(rows) and rows[-1] == len(numbers) - 2 else 0

    def doubt_of_last_block(self, frames: int) -> str:
        """Name the likely cause if the repair of a run's last block has only turned extra bytes into zeros.

        A shortened block with bytes before or after it is near the same block with zeros there, in a longer code.
        """
        if not (self._layout.framing.may_end_short and self._last_two and self._last_two[-1].numbers[0] == frames - 1):
            return ""
        *earlier, (_, (received,), (sent,)) = self._last_two
        field, is_short = self._layout.code.field, len(sent) < self._layout.length
        before = earlier[0] if earlier and earlier[0].numbers[0] == frames - 2 else None
        for step in (1, -1):
            zeros = int(field.is_nonzero(sent[::step, None]).argmax())
            (changed,) = field.is_nonzero(received[::step][:zeros, None]).nonzero()
            if not len(changed) or 2 * len(changed) <= changed[-1]:
                continue
            extra, bits = received[::step][: changed[-1] + 1], len(changed) * (field.order.bit_length() - 1)
            is_blank = set(field.to_bytes(extra)) <= _BLANKS
            is_odd = is_short and (bits >= _SUSPECT_BITS or field.non_elements(extra) is not None)
            if step == -1 and (is_blank or is_odd):
                return "its end; if a newline or other bytes were added to the file, the last data are wrong"
            is_linked = (
                before
                and np.array_equal(before.sent[0, : len(extra)], extra)
                and (before.sent != before.received).any()
            )
            if step == 1 and (2 * bits >= _SUSPECT_BITS if is_linked else frames == 1 and is_odd):
                return "its start; if a header or other bytes were put in front of the file, all data are shifted"
        return ""
