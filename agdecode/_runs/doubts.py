"""Signs that the repairs of some frames are not what was sent, or that the input is not what the spec describes."""

from __future__ import annotations

from collections import Counter

import numpy as np

from agdecode._algebra.field import Array
from agdecode._runs.mending import RepairedFrames

# So many bits of agreement do not come by chance.
_TELLING_BITS = 32


def doubts(received: Array, mended: RepairedFrames) -> Counter[str]:
    """The blocks that were repaired to zeros, the frames that look shifted, and the failed blocks that may be text."""
    found: Counter[str] = Counter()
    layout, errors = mended.layout, mended.errors
    if (errors < 0).all() and ((received >= ord("\t")) & (received <= ord("~"))).all():
        found["text"] = errors.size
    if not (errors > 0).any():
        return found
    first = 0
    for rows in mended.blocks:
        own = errors[:, first : first + len(rows) // len(errors)]
        first += own.shape[1]
        found["zeroed"] += int(np.count_nonzero(~rows[(own.ravel() > 0) & (rows[:, 0] == 0)].any(axis=1)))
    if layout.framing.cyclic and not (layout.framing.marker or layout.framing.is_qr):
        order = layout.code.field.order
        sent, least = mended.frames, _TELLING_BITS if order == 2 else -(-_TELLING_BITS // order.bit_length())
        found["shifted"] = _late(received, sent, least) + _late(received[::-1, ::-1], sent[::-1, ::-1], least)
    return found


def _late(received: Array, sent: Array, least: int) -> int:
    """The frames in runs that show, by at least so many symbols, that the stream is late.

    A frame that is j symbols late starts with the end of the one before it. In a cyclic code it is then near its own
    rotation, and the repair puts in the j symbols that the next frame, also repaired, started with.
    """
    is_hit = sent[:, 0] != received[:, 0]
    rows = np.flatnonzero(is_hit[:-1] & is_hit[1:])
    rows = rows[sent[rows, 0] == received[rows + 1, 0]]
    agrees = np.logical_and.accumulate(sent[rows] == received[rows + 1], axis=1)
    symbols = (agrees & (sent[rows] != received[rows])).sum(axis=1)
    run = np.cumsum(np.diff(rows, prepend=-2) > 1)
    return int(np.count_nonzero(np.bincount(run, symbols)[run] > least))
