"""Frames with each block replaced by its one nearest codeword, and every other block as it came."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from agdecode._algebra.field import Array
from agdecode._codes.framing import Framing
from agdecode._codes.received import Words
from agdecode._decoders.ladder import Ladder, Options
from agdecode._decoders.nearest import FAILED, Nearest, nearest
from agdecode._decoders.setup import Setup
from agdecode._runs.lengths import ladders
from agdecode._words.layout import Layout


@dataclass(frozen=True, eq=False)
class RepairedFrames:
    layout: Layout
    # The bodies as they came, and for each group its blocks as they are now.
    received: Array
    blocks: Sequence[Array]
    # For each frame and block: the number of symbols that were changed or filled in, or FAILED or AMBIGUOUS.
    errors: Array

    @staticmethod
    def of(layout: Layout, bodies: Array, blocks: Sequence[Array], counts: Sequence[Array]) -> RepairedFrames:
        return RepairedFrames(layout, bodies, blocks, np.hstack([count.reshape(len(bodies), -1) for count in counts]))

    @property
    def frames(self) -> Array:
        return self.layout.frames(self._bodies)

    @property
    def data(self) -> Array:
        if not self.layout.framing.is_qr:
            return self.layout.data(self._bodies)
        pairs = zip(self.layout.groups, self.blocks, strict=True)
        return np.hstack([rows[:, : group.code.k].reshape(len(self.errors), -1) for group, rows in pairs])

    @cached_property
    def _bodies(self) -> Array:
        """Only a frame that has changed is put together again."""
        layout, changed = self.layout, np.flatnonzero((self.errors > 0).any(axis=1))
        if len(changed) == len(self.errors) or layout.framing.is_bare:
            return layout.bodies_of(self.blocks)
        if not len(changed):
            return self.received
        bodies = self.received.copy()
        by_frame = [rows.reshape(len(bodies), -1, rows.shape[1]) for rows in self.blocks]
        bodies[changed] = layout.bodies_of([rows[changed].reshape(-1, rows.shape[2]) for rows in by_frame])
        return bodies


def mend(layout: Layout, ladder: Callable[[int], Ladder], frames: Array, erased: Array | None = None) -> RepairedFrames:
    bodies = layout.bodies(frames)
    pairs = zip(layout.blocks(bodies), layout.masks(erased), strict=True)
    blocks, counts = zip(*(_mended(ladder(rows.shape[1]), rows, mask) for rows, mask in pairs), strict=True)
    return RepairedFrames.of(layout, bodies, blocks, counts)


def mend_llrs(layout: Layout, ladder: Callable[[int], Ladder], llrs: Array) -> RepairedFrames:
    """A row of LLRs for each frame. A block that is left as it came is its hard decisions."""
    from agdecode._decoders.accepted import accepted

    bodies, blocks, counts = layout.bodies(layout.decisions(llrs)), [], []
    for rows, values in zip(layout.blocks(bodies), layout.llr_blocks(llrs), strict=True):
        codewords, errors = accepted(ladder(rows.shape[1]), values, layout.spelling)
        blocks.append(np.where(errors[:, None] < 0, rows, codewords))
        counts.append(errors)
    return RepairedFrames.of(layout, bodies, blocks, counts)


def mend_all(
    layout: Layout, ladder: Callable[[int], Ladder], frames: Array, erased: Array | None
) -> tuple[Array, Array, Array]:
    """The frames, the data and the errors of any number of frames, a batch at a time."""
    whole, data = np.empty_like(frames), np.empty((len(frames), layout.data_length), frames.dtype)
    errors = np.empty((len(frames), layout.framing.interleave), int)
    for start in range(0, len(frames), layout.batch):
        rows = slice(start, start + layout.batch)
        mended = mend(layout, ladder, frames[rows], None if erased is None else erased[rows])
        whole[rows], data[rows], errors[rows] = mended.frames, mended.data, mended.errors
    return whole, data, errors


def _mended(ladder: Ladder, blocks: Array, erased: Array | None) -> tuple[Array, Array]:
    field = ladder.setup.code.field
    if field.order < 256**field.dtype.itemsize and int(blocks.max()) >= field.order:
        codewords, errors = _with_strays(ladder, blocks, np.zeros(blocks.shape, bool) if erased is None else erased)
    else:
        codewords, errors = nearest(ladder, Words.masked(blocks, erased))
    if erased is not None:
        errors = np.where(errors < 0, errors, errors + erased.sum(axis=1))
    (left,) = (errors < 0).nonzero()
    if len(left):
        codewords = codewords.copy()
        codewords[left] = blocks[left]
    return codewords, errors


def _with_strays(ladder: Ladder, blocks: Array, erased: Array) -> Nearest:
    """Bytes that spell no element differ from every codeword, so the other positions decide which is nearest.

    They still count against the radius. As mere erasures they could use up every check, and any block would pass.
    """
    strays = (blocks >= ladder.setup.code.field.order) & ~erased
    codewords, distances = nearest(ladder, Words.masked(blocks, erased | strays))
    counts = strays.sum(axis=1)
    errors = np.where(distances < 0, distances, distances + counts)
    for row in np.flatnonzero(counts).tolist():
        if counts[row] + max(0, distances[row]) > ladder.reach(erased[row]):
            errors[row] = FAILED
    return Nearest(codewords, errors)


def frame_test(setup: Setup, framing: Framing, *, of_llrs: bool = False) -> Callable[[bytes], bool]:
    """Whether some block in the bytes of a frame is repaired, with half the distance as the radius."""
    layout, ladder = Layout.of(framing, setup.code, setup.limits), ladders(setup, framing, Options("half"))

    def mended(data: bytes) -> RepairedFrames:
        if of_llrs:
            return mend_llrs(layout, ladder, np.frombuffer(data, float)[None])
        return mend(layout, ladder, layout.symbols(data)[None])

    return lambda data: bool((mended(data).errors >= 0).any())
